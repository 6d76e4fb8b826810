package io.kspectra.streams;

import static io.kspectra.streams.Pipeline.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.kspectra.testing.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.awaitility.core.ConditionFactory;

/** `bin/kspectra run` as a process of its own, in 256 MB. Its log is kept in target/faults. */
final class Instance implements AutoCloseable {
  static final String QUICK_START = Child.QUICK_START;

  private static final Pattern PORT = Pattern.compile("http://127\\.0\\.0\\.1:(\\d+)/\n");

  private final Pipeline pipeline;
  private final Child child;

  /** Starts it, with time-outs so short that a dead one is soon replaced. */
  Instance(
      Pipeline pipeline,
      Path stateDir,
      Map<String, String> kafka,
      String analyses,
      String javaOptions)
      throws IOException {
    this.pipeline = pipeline;
    Map<String, String> settings = new HashMap<>(kafka);
    settings.putIfAbsent("consumer.session.timeout.ms", "5000");
    settings.putIfAbsent("consumer.heartbeat.interval.ms", "300");
    settings.putIfAbsent("producer.transaction.timeout.ms", "8000");
    Path logs = Files.createDirectories(Path.of("target", "faults", pipeline.name));
    Path config = Files.createTempFile(logs, "config", ".yaml");
    Files.writeString(config, pipeline.yaml(stateDir, settings, analyses));
    ProcessBuilder command =
        new ProcessBuilder("bin/kspectra", "run", "--config", config.toString());
    // RocksDB unpacks its library there, and a killed process leaves it behind.
    Path temporary = Files.createTempDirectory(stateDir.getParent(), "tmp");
    command
        .environment()
        .put("JAVA_OPTS", "-Xmx256m -Djava.io.tmpdir=" + temporary + " " + javaOptions);
    command.environment().remove("KSPECTRA_LOG");
    child = new Child(logs, command);
    pipeline.processors.add(child);
  }

  Instance(Pipeline pipeline, Path stateDir, Map<String, String> kafka) throws IOException {
    this(pipeline, stateDir, kafka, Wave.ANALYSES, QUICK_START);
  }

  Status get(String route) throws IOException, InterruptedException {
    Matcher port = whileAlive().until(() -> PORT.matcher(log()), Matcher::find);
    return Status.of(Integer.parseInt(port.group(1)), route);
  }

  void awaitReady() {
    whileAlive().untilAsserted(() -> assertThat(get("/health/ready").code()).isEqualTo(200));
  }

  /** Waits until readiness and the log give this reason. The processor stays live. */
  void awaitNotReady(String why) throws IOException, InterruptedException {
    whileAlive()
        .untilAsserted(
            () -> {
              Status ready = get("/health/ready");
              assertThat(ready.code()).isEqualTo(503);
              assertThat(ready.text()).contains(why);
              assertThat(log()).contains(why);
            });
    assertThat(get("/health/live").code()).isEqualTo(200);
  }

  /** How many partitions it works on, by its log. */
  long partitions() {
    return log()
        .lines()
        .mapToLong(l -> l.contains(" Took ") ? 1 : l.contains(" Left ") ? -1 : 0)
        .sum();
  }

  String log() {
    return child.log();
  }

  /** The lines of its log above INFO, but for the JVM's own notice of the Vector API. */
  List<String> complaints() {
    return log()
        .lines()
        .filter(line -> !line.matches("\\S+ INFO .*|WARNING: Using incubator modules.*"))
        .toList();
  }

  void assertNoStackTrace() {
    assertThat(log()).doesNotContain("\tat ");
  }

  void signal(String name) throws IOException, InterruptedException {
    child.signal(name);
  }

  /** Sends SIGTERM, and expects an orderly end. */
  void terminate() throws IOException, InterruptedException {
    signal("TERM");
    assertThat(child.awaitExit()).as(this::log).isZero();
    assertNoStackTrace();
  }

  /** Waits for it to fail, and returns its last line. */
  String awaitFailure() throws InterruptedException {
    assertThat(child.awaitExit()).as(this::log).isEqualTo(1);
    assertNoStackTrace();
    return log().lines().reduce("", (earlier, later) -> later);
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    pipeline.processors.remove(child);
    child.close();
  }

  private ConditionFactory whileAlive() {
    return patiently().failFast(() -> assertThat(child.handle().isAlive()).as(this::log).isTrue());
  }
}
