package io.kspectra.client;

import static io.kspectra.testing.Spectra.example;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.kspectra.avro.Measure;
import io.kspectra.avro.RecordSerializer;
import io.kspectra.avro.Spectrum;
import io.kspectra.config.Config;
import io.kspectra.local.LocalRegistry;
import io.kspectra.registry.RegistryClient;
import io.kspectra.registry.RegistryUnavailableException;
import io.kspectra.service.Service;
import io.kspectra.testing.Cluster;
import io.kspectra.testing.Spectra;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpectrumReaderIT {
  private final Cluster cluster = Cluster.shared();
  private final Map<String, String> settings = cluster.settings();
  private String topic = cluster.newTopic("spectra", 1);

  @Test
  void startsAtTheBeginningNowOrTheLastCommittedRecords() {
    settings.put("producer.transactional.id", topic);
    try (Producer<byte[], byte[]> producer = producer()) {
      producer.initTransactions();
      for (int index = 0; index < 8; index++) {
        producer.beginTransaction();
        producer.send(new ProducerRecord<>(topic, bytes(index)));
        producer.flush();
        if (index == 5 || index == 6) {
          producer.abortTransaction();
        } else {
          producer.commitTransaction();
        }
      }
      try (SpectrumReader all = SpectrumReader.fromBeginning(settings, topic)) {
        assertThat(indices(all, 6)).containsExactly(0L, 1L, 2L, 3L, 4L, 7L);
      }
    }
    settings.remove("producer.transactional.id");
    try (SpectrumReader now = SpectrumReader.fromNow(settings, topic);
        SpectrumReader last = SpectrumReader.fromLast(settings, topic, 3)) {
      send(0, bytes(8));
      assertThat(Spectra.take(now, 1)).containsExactly(example(8));
      assertThat(indices(last, 4)).containsExactly(3L, 4L, 7L, 8L);
    }
  }

  @Test
  void missesNothingInATopicOrPartitionThatComesLater() throws Exception {
    topic = cluster.newName("later");
    try (SpectrumReader reader = SpectrumReader.fromNow(settings, topic);
        Admin admin = cluster.admin()) {
      assertThat(reader.poll(Duration.ofMillis(10))).isEmpty();
      assertThat(admin.listTopics().names().get()).doesNotContain(topic);
      send(0, bytes(1));
      assertThat(indices(reader, 1)).containsExactly(1L);
      // The broker gave it 4.
      admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(5))).all().get();
      send(4, bytes(2));
      assertThat(indices(reader, 1)).containsExactly(2L);
    }
  }

  @Test
  void readsAProcessorsAveragesAndMeasures(@TempDir Path state) throws Exception {
    Map<String, String> kafka = cluster.settings();
    kafka.putAll(Map.of("application.id", topic, "state.dir", state.toString()));
    String yaml =
        """
        kafka: %s
        topics: {frames: %2$s-in, spectra: %2$s, rejected: %2$s-bad, partitions: 1}
        http: {host: 127.0.0.1, port: 0}
        analyses:
          - name: health
            window: {length: 4s}
            average: {segment: 1s}
            taper: hann
            scale: psd
            measures:
              - {name: velocity, kind: rms, from: 10, to: 400, integrate: 1, factor: 9806.65, unit: mm/s}
              - {name: dominant, kind: peak}
        """
            .formatted(new ObjectMapper().valueToTree(kafka), topic);
    Spectrum spectrum;
    try (Service unused = Service.start(Config.parse(yaml, Map.of()));
        SignalPublisher publisher = new SignalPublisher(settings, topic + "-in");
        SpectrumReader reader = SpectrumReader.fromBeginning(settings, topic)) {
      try (SignalWriter pump = publisher.signal("pump").rate(1000).unit("g").open()) {
        pump.append(
            IntStream.range(0, 4000)
                .mapToDouble(n -> 0.4 * Math.sin(2 * Math.PI * 83.3 * n / 1000))
                .toArray());
      }
      spectrum = Spectra.take(reader, 1).get(0);
    }

    assertThat(spectrum.getAverages()).isEqualTo(7);
    assertThat(spectrum.getRe()).isEmpty();
    // The bins are 1 Hz wide, so the densities add up to the sine's power.
    assertThat(spectrum.getMagnitude().stream().mapToDouble(density -> density).sum())
        .isCloseTo(0.4 * 0.4 / 2, within(1e-5));
    assertThat(spectrum.getMeasures())
        .map(measure -> measure.getName() + " in " + measure.getUnit())
        .containsExactly("velocity in mm/s", "dominant in g");
    Measure velocity = spectrum.getMeasures().get(0);
    Measure dominant = spectrum.getMeasures().get(1);
    assertThat(velocity.getValue()).isCloseTo(5.30, within(0.005));
    assertThat(velocity.getError()).isStrictlyBetween(0.0, 0.005);
    assertThat(dominant.getValue()).isCloseTo(0.4, within(0.002));
    assertThat(dominant.getHz()).isCloseTo(83.3, within(0.02));
  }

  @Test
  void skipsWhatIsNoSpectrum() {
    send(0, "{}".getBytes(UTF_8), null, new byte[] {0, 127, 0, 0, 0, 1}, bytes(1));
    try (SpectrumReader reader = SpectrumReader.fromBeginning(settings, topic)) {
      assertThat(indices(reader, 1)).containsExactly(1L);
    }
  }

  @Test
  void resumesWhereItsGroupLeftOff() {
    settings.put("group.id", topic);
    SpectrumReader.fromNow(settings, topic).close();
    for (long index = 1; index <= 2; index++) {
      send(0, bytes(index));
      try (SpectrumReader reader = SpectrumReader.fromNow(settings, topic)) {
        assertThat(indices(reader, 1)).containsExactly(index);
      }
    }
  }

  @Test
  void losesNothingWhileTheRegistryIsDown(@TempDir Path data) throws Exception {
    int port;
    try (LocalRegistry registry = LocalRegistry.start(data, 0)) {
      port = registry.port();
      settings.putAll(Map.of("schema.registry.url", registry.url(), "max.retries", "0"));
      send(0, bytes(1), bytes(2));
    }
    try (SpectrumReader reader = SpectrumReader.fromBeginning(settings, topic)) {
      assertThatThrownBy(() -> indices(reader, 1)).isInstanceOf(RegistryUnavailableException.class);
      try (LocalRegistry back = LocalRegistry.start(data, port)) {
        assertThat(indices(reader, 2)).as("from %s", back.url()).containsExactly(1L, 2L);
      }
    }
  }

  private byte[] bytes(long index) {
    return RecordSerializer.spectra(new RegistryClient(settings)).serialize(topic, example(index));
  }

  private Producer<byte[], byte[]> producer() {
    return new KafkaProducer<>(
        ClientSettings.producer(settings), new ByteArraySerializer(), new ByteArraySerializer());
  }

  private void send(int partition, byte[]... values) {
    try (Producer<byte[], byte[]> producer = producer()) {
      for (byte[] value : values) {
        producer.send(new ProducerRecord<>(topic, partition, null, value));
      }
    }
  }

  private static List<Long> indices(SpectrumReader reader, int count) {
    return Spectra.take(reader, count).stream().map(Spectrum::getFirstIndex).toList();
  }
}
