package io.kspectra.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kspectra.avro.Spectrum;
import io.kspectra.client.SpectrumReader;
import io.kspectra.config.Config;
import io.kspectra.streams.SpectraTopology;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;

/** `kspectra broker` as a process of its own. */
final class Broker implements AutoCloseable {
  static final int PARTITIONS = 4;

  final Path directory;
  final Map<String, String> settings;

  private final Process process;
  private final String addresses;
  private final Admin admin;
  private int names;

  Broker(Path directory) throws IOException {
    this.directory = directory;
    process =
        kspectra("-Xmx1g", "broker", "--port=0", "--registry-port=0", "--data-dir=" + directory);
    BufferedReader out = process.inputReader(UTF_8);
    addresses = out.readLine() + ", " + out.readLine();
    settings = Config.parse("kafka: {" + addresses + "}", Map.of()).kafka();
    admin = Admin.create(Map.of("bootstrap.servers", settings.get("bootstrap.servers")));
  }

  static Process kspectra(String javaOptions, String... args) throws IOException {
    ProcessBuilder command =
        new ProcessBuilder(Stream.concat(Stream.of("bin/kspectra"), Stream.of(args)).toList());
    command.environment().put("JAVA_OPTS", javaOptions);
    return command.redirectError(ProcessBuilder.Redirect.DISCARD).start();
  }

  String newTopic() throws ExecutionException, InterruptedException {
    String name = "bench-" + names++;
    admin.createTopics(List.of(new NewTopic(name, PARTITIONS, (short) 1))).all().get();
    // A producer can lose its first batch to a partition whose leader is not ready.
    Thread.sleep(200);
    return name;
  }

  void delete(String topic) throws ExecutionException, InterruptedException {
    admin.deleteTopics(List.of(topic)).all().get();
  }

  /** The configuration of a new application, whose id is the name of its spectrum topic. */
  String yaml(String frames, int threads, String analyses)
      throws ExecutionException, InterruptedException {
    String spectra = newTopic();
    return """
        kafka: {%s, application.id: %s, num.stream.threads: %d, state.dir: '%s'}
        topics: {frames: %s, spectra: %s, rejected: %s}
        http: {port: 0}
        %s"""
        .formatted(
            addresses,
            spectra,
            threads,
            directory.resolve("state"),
            frames,
            spectra,
            newTopic(),
            analyses);
  }

  /** The processor's own settings of Kafka Streams, for a new application. */
  Properties properties() throws ExecutionException, InterruptedException {
    return SpectraTopology.fromYaml(yaml("unread", 1, Work.slowYaml(1))).properties();
  }

  /** Waits for the disk, whose writing would compete with the first rounds. */
  void sync() throws IOException, InterruptedException {
    new ProcessBuilder("sync").start().waitFor();
  }

  List<Spectrum> read(String topic, int count) {
    List<Spectrum> spectra = new ArrayList<>();
    try (SpectrumReader reader = SpectrumReader.fromBeginning(settings, topic)) {
      while (spectra.size() < count) {
        if (!spectra.addAll(reader.poll(Duration.ofMinutes(1)))) {
          throw new AssertionError(spectra.size() + " spectra came, not " + count);
        }
      }
    }
    return spectra;
  }

  /** On disk, with the transactions' markers. */
  long bytes(String topic) throws ExecutionException, InterruptedException {
    return admin.describeLogDirs(List.of(1)).allDescriptions().get().get(1).values().stream()
        .flatMap(dir -> dir.replicaInfos().entrySet().stream())
        .filter(replica -> replica.getKey().topic().equals(topic))
        .mapToLong(replica -> replica.getValue().size())
        .sum();
  }

  @Override
  public void close() {
    admin.close();
    process.destroyForcibly().onExit().join();
  }
}
