package io.kspectra.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.kspectra.avro.RecordSerializer;
import io.kspectra.avro.SpectrumDeserializer;
import io.kspectra.client.SignalPublisher;
import io.kspectra.client.TopicFollower;
import io.kspectra.registry.RegistryClient;
import io.kspectra.registry.RegistryUnavailableException;
import io.kspectra.registry.SchemaId;
import io.kspectra.registry.SchemaRefusedException;
import io.kspectra.registry.UnknownSchemaException;
import io.kspectra.testing.Child;
import io.kspectra.testing.Cluster;
import io.kspectra.testing.Spectra;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The examples on Confluent's Python client, and Apicurio's registry beside the embedded one. */
@Tag("interop")
class PythonAndApicurioIT {
  private static final String SIGNAL = "pump-7";
  private static final Pattern PRINTED_SPECTRUM =
      Pattern.compile(
          """
          'pump-7' 'tone' from sample (?<first>\\d+)
            'line': (?<rms>\\S+) \\+/- \\S+ 'V'
            strongest, at 50 Hz: (?<amplitude>\\S+) \\+/- \\S+
          """);

  @TempDir private static Path directory;
  private static Child apicurio;
  private static String apicurioUrl;

  private final Cluster cluster = Cluster.shared();

  @BeforeAll
  static void startApicurio() throws IOException {
    int port = Child.freePort();
    apicurioUrl = "http://127.0.0.1:" + port + "/apis/ccompat/v6";
    apicurio =
        new Child(
            directory,
            new ProcessBuilder(
                Child.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-Dquarkus.http.host=127.0.0.1",
                "-Dquarkus.http.port=" + port,
                "-Dquarkus.oidc.tenant-enabled=false",
                "-jar",
                "target/apicurio/apicurio-registry-app-2.3.1.Final-runner.jar"));
    apicurio.awaitServing(apicurioUrl + "/subjects");
  }

  @AfterAll
  static void stopApicurio() {
    apicurio.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"embedded", "apicurio"})
  void pythonPublishesFramesAndReadsTheirSpectra(String registry) throws Exception {
    String url = registry.equals("apicurio") ? apicurioUrl : cluster.registryUrl();
    Map<String, String> settings = cluster.settings();
    settings.put("schema.registry.url", url);
    String name = cluster.newName(registry);
    String printed;
    String measures = "measures: [{name: line, kind: rms, from: 50, to: 50, unit: V}]";
    try (Child processor = Tone.startProcessor(directory, name, settings, measures)) {
      publish(name + "-frames", url);
      printed = run(example("read_spectra.py", "--count=2", name + "-spectra", url));
      assertThat(processor.log()).doesNotContain("ERROR");
    }
    Matcher spectrum = PRINTED_SPECTRUM.matcher(printed);
    for (int window = 0; window < 2; window++) {
      assertThat(spectrum.find()).as(printed).isTrue();
      assertThat(spectrum.group("first")).isEqualTo("" + window * Tone.WINDOW);
      assertThat(Double.parseDouble(spectrum.group("amplitude")))
          .isCloseTo(Tone.amplitude(window, 50), within(1e-5));
      assertThat(Double.parseDouble(spectrum.group("rms")))
          .isCloseTo(Tone.amplitude(window, 50) / Math.sqrt(2), within(1e-5));
    }
  }

  @Test
  void pythonAndJavaGiveASignalTheSamePartition() throws Exception {
    String topic = cluster.newTopic("shared", 7);
    try (SignalPublisher publisher = new SignalPublisher(cluster.settings(), topic)) {
      publisher.signal(SIGNAL).open().append(1);
    }
    publish(topic, cluster.registryUrl());
    try (TopicFollower follower =
        new TopicFollower(cluster.settings(), topic, TopicFollower.EVERYTHING)) {
      List<ConsumerRecord<byte[], byte[]>> frames = Spectra.take(follower::poll, 4);
      assertThat(frames).map(ConsumerRecord::partition).containsOnly(frames.get(0).partition());
    }
  }

  @Test
  void looksUpASchemaOrTakesTheLatestAtApicurio() {
    String topic = cluster.newName("spectra");
    List<RegistryClient> readOnly =
        List.of(apicurio("auto.register.schemas", false), apicurio("use.latest.version", true));
    for (RegistryClient client : readOnly) {
      assertThatThrownBy(() -> RecordSerializer.spectra(client).prepare(topic))
          .isInstanceOf(SchemaRefusedException.class);
    }
    RecordSerializer.spectra(apicurio("auto.register.schemas", true)).prepare(topic);
    for (RegistryClient client : readOnly) {
      byte[] value = RecordSerializer.spectra(client).serialize(topic, Spectra.example(1));
      assertThat(new SpectrumDeserializer(client).deserialize(topic, value))
          .isEqualTo(Spectra.example(1));
    }
  }

  @Test
  void tellsAnUnknownIdFromAWrongPathAtApicurio() {
    RegistryClient client = apicurio("max.retries", 0);
    for (SchemaId id :
        List.of(
            new SchemaId.Numbered(999_999),
            new SchemaId.Numbered(-1),
            new SchemaId.Guid(new UUID(1, 2)))) {
      assertThatThrownBy(() -> client.schema(id, "s"), "%s", id)
          .isInstanceOf(UnknownSchemaException.class);
    }
    String root = apicurioUrl.replace("/apis/ccompat/v6", "");
    for (String url : List.of(root, root + "/apis/ccompat/v99", root + "/apis/registry/v2")) {
      RegistryClient astray = new RegistryClient(Map.of("schema.registry.url", url));
      assertThatThrownBy(() -> astray.schema(new SchemaId.Numbered(1), "s"), url)
          .isInstanceOf(RegistryUnavailableException.class);
    }
  }

  private static RegistryClient apicurio(String key, Object value) {
    return new RegistryClient(Map.of("schema.registry.url", apicurioUrl, key, value));
  }

  private void publish(String topic, String registryUrl) throws Exception {
    Path input = directory.resolve("samples.txt");
    Files.write(input, Arrays.stream(Tone.SAMPLES).mapToObj(Double::toString).toList());
    ProcessBuilder publish = example("publish.py", "--rate=" + Tone.RATE, topic, registryUrl);
    publish.command().add(SIGNAL);
    run(publish.redirectInput(input.toFile()));
  }

  private ProcessBuilder example(String script, String flag, String topic, String registryUrl) {
    return new ProcessBuilder(
        "examples/" + script,
        flag,
        "--topic=" + topic,
        "--brokers=" + cluster.bootstrapServers(),
        "--registry=" + registryUrl);
  }

  private static String run(ProcessBuilder command) throws Exception {
    try (Child child = new Child(directory, command)) {
      return child.awaitOutput();
    }
  }
}
