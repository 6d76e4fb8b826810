package io.kspectra.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A process that a test started. Its output is kept in files, and closing kills it. */
public final class Child implements AutoCloseable {
  /** Light work is done sooner without the optimising compiler and the checks of bytecode. */
  public static final String QUICK_START =
      "-XX:TieredStopAtLevel=1 -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote";

  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final Process process;
  private final Path out;
  private final Path err;

  public Child(Path directory, ProcessBuilder command) throws IOException {
    out = Files.createTempFile(directory, "child", ".out");
    err = Files.createTempFile(directory, "child", ".err");
    process = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
  }

  /** A port on loopback that was free a moment ago. */
  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      return socket.getLocalPort();
    }
  }

  /** Waits until the process answers the URL with success. */
  public void awaitServing(String url) {
    await()
        .atMost(PATIENCE)
        .failFast(() -> assertThat(process.isAlive()).as(this::log).isTrue())
        .ignoreExceptionsInstanceOf(IOException.class)
        .untilAsserted(() -> URI.create(url).toURL().openStream().close());
  }

  /** Waits for the process to succeed, and returns its standard output. */
  public String awaitOutput() throws InterruptedException {
    assertThat(awaitExit()).as(this::log).isZero();
    return read(out);
  }

  /** Waits for the process to end, and returns its exit status. */
  public int awaitExit() throws InterruptedException {
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).as(this::log).isTrue();
    return process.exitValue();
  }

  /** Sends a signal such as STOP or TERM. */
  public void signal(String name) throws IOException, InterruptedException {
    String kill = "kill -" + name + " " + process.pid();
    assertThat(new ProcessBuilder("bash", "-c", kill).start().waitFor()).isZero();
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  /** All that the process has printed so far. */
  public String log() {
    return read(out) + read(err);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
