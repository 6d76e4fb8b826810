package io.kspectra.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import io.kspectra.testing.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A broker or a processor that is killed and started again. Each of its lives leaves a log. */
final class Node implements AutoCloseable {
  /** Five of these JVMs run at once, and none for long. */
  static final String LEAN = Child.QUICK_START + " -XX:+UseSerialGC -Xmx256m";

  private final Path logs;
  private final ProcessBuilder command;
  private Child child;

  Node(Path logs, ProcessBuilder command) throws IOException {
    this.logs = Files.createDirectories(logs);
    this.command = command;
    start();
  }

  void start() throws IOException {
    child = new Child(logs, command);
  }

  void kill() {
    assertAlive();
    child.close();
  }

  /** Sends SIGTERM, and expects an orderly end. */
  void terminate() throws IOException, InterruptedException {
    signal("TERM");
    assertThat(child.awaitExit()).as(this::toString).isZero();
  }

  void signal(String name) throws IOException, InterruptedException {
    assertAlive();
    child.signal(name);
  }

  void assertAlive() {
    assertThat(child.handle().isAlive()).as(() -> "It ended by itself: " + this).isTrue();
  }

  String log() {
    return child.log();
  }

  @Override
  public String toString() {
    return logs.getFileName() + ", whose log is:\n" + log();
  }

  @Override
  public void close() {
    child.close();
  }
}
