package io.kspectra.streams;

import static io.kspectra.streams.Pipeline.header;
import static io.kspectra.streams.Pipeline.patiently;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kspectra.avro.Gap;
import io.kspectra.avro.Spectrum;
import io.kspectra.config.Config;
import io.kspectra.service.Service;
import io.kspectra.testing.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.KafkaStreams;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The processor in this JVM, on a real broker. */
class ServiceIT {
  private static final Cluster CLUSTER = Cluster.shared();
  private static final String BRIEF =
      Wave.ANALYSES.replace("grace: 3s, idle: 4s", "grace: 1s, idle: 2s");

  @TempDir private Path directory;
  private Pipeline pipeline;

  @BeforeEach
  void createTopic() throws Exception {
    pipeline = new Pipeline(CLUSTER.settings(), CLUSTER.newName("service"), 1);
  }

  @AfterEach
  void closeClients() {
    pipeline.close();
  }

  @Test
  void emitsAFullWindowAtOnceAndOthersAfterGraceAndIdle() throws Exception {
    Wave full = new Wave("smooth-a");
    Wave gapped = new Wave("quick-a");
    pipeline.send(full, 0, 1000);
    pipeline.send(gapped, 400, 1200);
    try (Service service = start(BRIEF)) {
      pipeline.settle();
      full.assertWindows(pipeline.spectra(), 1);

      List<Spectrum> closed = pipeline.awaitSpectra(gapped, 2);
      gapped.assertSpectrum(closed.get(0), 0, "GRACE", new Gap(0L, 400L));
      gapped.assertSpectrum(closed.get(1), 1000, "IDLE", new Gap(1200L, 2000L));
    }
  }

  @Test
  void commitsASpectrumWithoutWaitingForTheInterval() throws Exception {
    Wave wave = new Wave("quick-a");
    var rarely = Map.of("commit.interval.ms", "600000", "transaction.timeout.ms", "900000");
    String patient = Wave.ANALYSES.replace("grace: 3s, idle: 4s", "grace: 1h, idle: 1h");
    try (Service service = Service.start(config(rarely, patient))) {
      service.awaitRunning();
      // Several, since the first frame after a quiet second is committed anyway.
      for (int windows = 1; windows <= 3; windows++) {
        pipeline.send(wave, 1000L * windows - 1000, 1000L * windows);
        wave.assertWindows(pipeline.awaitSpectra(wave, windows), windows);
      }
    }
  }

  @Test
  void countsSilencePastMarkersAndAbortedFramesButNotPastAnOpenTransaction() throws Exception {
    Wave wave = new Wave("quick-a");
    Map<String, Object> transactional = Map.of("transactional.id", pipeline.name + "-sender");
    try (KafkaProducer<byte[], byte[]> producer = pipeline.producer(transactional)) {
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(pipeline.record(wave, 0, 500));
      producer.commitTransaction();
      producer.beginTransaction();
      producer.send(pipeline.record(wave, 500, 1000)).get();
      try (Service service = start(Wave.ANALYSES.replace("idle: 4s", "idle: 200ms"))) {
        patiently().until(() -> metrics(service).metric("kspectra_open_windows") == 1);
        Thread.sleep(3000);
        assertThat(pipeline.spectra()).isEmpty();

        producer.abortTransaction();
        wave.assertSpectrum(pipeline.awaitSpectra(wave, 1).get(0), 0, "IDLE", new Gap(500L, 1000L));
        patiently().until(() -> metrics(service).metric("kspectra_consumer_lag_records") == 0);
      }
    }
  }

  /** Without an offset in its transaction, the broker would let a deposed instance commit too. */
  @Test
  void commitsAnOffsetWithAWindowThatClosesAfterARestartWithNoNewFrame() throws Exception {
    Wave wave = new Wave("quick-a");
    TopicPartition partition = new TopicPartition(pipeline.framesTopic, 0);
    pipeline.send(wave, 0, 500);
    try (Service service = start(Wave.ANALYSES)) {
      pipeline.settle();
    }
    // Streams writes a note beside each offset that it commits.
    Map<TopicPartition, OffsetAndMetadata> withoutNote =
        Map.of(partition, new OffsetAndMetadata(1));
    pipeline.admin.alterConsumerGroupOffsets(pipeline.name, withoutNote).all().get();

    try (Service service = start(Wave.ANALYSES)) {
      wave.assertSpectrum(pipeline.awaitSpectra(wave, 1).get(0), 0, "IDLE", new Gap(500L, 1000L));
    }

    assertThat(pipeline.committed().get(partition).offset()).isEqualTo(1);
    assertThat(pipeline.committed().get(partition).metadata()).isNotEmpty();
  }

  @Test
  void rejectsWithHeadersAndCountsAllWithoutNamingASignal() throws Exception {
    Wave wave = new Wave("smooth-a");
    var json = new ProducerRecord<>(pipeline.framesTopic, wave.key(), "{}".getBytes(UTF_8));
    json.headers().add("trace", "7".getBytes(UTF_8));
    pipeline.send(wave, 0, 1200);
    pipeline.send(json);
    pipeline.send(wave, 1000, 1100);
    pipeline.send(new Wave("stranger"), 0, 10);
    try (Service service = start(Wave.ANALYSES)) {
      pipeline.settle();

      assertThat(pipeline.rejected())
          .singleElement()
          .satisfies(
              record -> {
                assertThat(record.key()).isEqualTo(json.key());
                assertThat(record.value()).isEqualTo(json.value());
                assertThat(header(record, "trace")).isEqualTo("7");
                assertThat(header(record, "kspectra.reason")).isEqualTo("MALFORMED");
                assertThat(header(record, "kspectra.detail")).contains("JSON");
                assertThat(header(record, "kspectra.topic")).isEqualTo(pipeline.framesTopic);
                assertThat(header(record, "kspectra.partition")).isEqualTo("0");
                assertThat(header(record, "kspectra.offset")).isEqualTo("1");
              });
      Status metrics =
          patiently().until(() -> metrics(service), m -> m.metric("kspectra_open_windows") == 1);
      Map.of(
              "kspectra_frames_total", 3,
              "kspectra_samples_total", 1310,
              "kspectra_kept_values_total", 101,
              "kspectra_spectra_total{closed_by=\"FILLED\"}", 1,
              "kspectra_spectra_total{closed_by=\"IDLE\"}", 0,
              "kspectra_rejections_total{reason=\"MALFORMED\"}", 1,
              "kspectra_repeated_frames_total", 1,
              "kspectra_unmatched_frames_total", 1,
              "kspectra_relative_error_bucket{le=\"1.0E-6\"}", 1,
              "kspectra_relative_error_bucket{le=\"1.0E-12\"}", 0)
          .forEach((series, n) -> assertThat(metrics.metric(series)).as(series).isEqualTo(1.0 * n));
      assertThat(metrics.text()).doesNotContain(wave.id(), "stranger");
      assertThat(Status.of(service.port(), "/health/ready")).isEqualTo(new Status(200, "ok\n"));
      assertThat(Status.of(service.port(), "/other").code()).isEqualTo(404);
    }
  }

  @Test
  void reportsItsLagWhileItWaitsForTheRegistry() throws Exception {
    Wave wave = new Wave("smooth-a");
    for (int frame = 0; frame < 10; frame++) {
      pipeline.send(wave.key(), pipeline.bytesUnderNewId(wave.frame(frame, frame + 1))).get();
    }
    try (FlakyRegistry registry = new FlakyRegistry(CLUSTER.registryUrl())) {
      registry.delay(300);
      Map<String, String> kafka =
          Map.of("schema.registry.url", registry.url(), "max.poll.records", "1");
      try (Service service = Service.start(config(kafka, Wave.ANALYSES))) {
        patiently()
            .until(
                () -> metrics(service).metric("kspectra_consumer_lag_records"),
                lag -> lag > 0 && lag <= 10);
        registry.mend();
        patiently().until(() -> metrics(service).metric("kspectra_consumer_lag_records") == 0);
      }
    }
  }

  @Test
  void failsLivenessAfterAFatalError() throws Exception {
    try (Service service = start(Wave.ANALYSES)) {
      assertThat(Status.of(service.port(), "/health/live").code()).isEqualTo(200);
      pipeline.configure(pipeline.spectraTopic, "max.message.bytes", "150");

      pipeline.send(new Wave("noisy-a"), 0, 1000);

      patiently().until(() -> Status.of(service.port(), "/health/live").code() == 503);
      assertThat(Status.of(service.port(), "/health/ready").code()).isEqualTo(503);
      assertThatThrownBy(service::awaitEnd).hasMessageContaining(pipeline.spectraTopic);
    }
  }

  @Test
  void stopsWithinSecondsWhenTheFramesTopicGainsPartitionsAndDoesNotStartAgain() throws Exception {
    try (Service service = start(Wave.ANALYSES)) {
      var more = Map.of(pipeline.framesTopic, NewPartitions.increaseTo(2));
      pipeline.admin.createPartitions(more).all().get();
      assertFailsSoon(service, "as many partitions");
    }

    try (Service service = Service.start(config(Map.of(), Wave.ANALYSES))) {
      assertThatThrownBy(service::awaitRunning).hasMessageContaining("as many partitions");
    }
  }

  @Test
  void stopsWhenTheFramesTopicIsMadeAnew() throws Exception {
    try (Service service = start(Wave.ANALYSES)) {
      pipeline.admin.deleteTopics(List.of(pipeline.framesTopic)).all().get();
      pipeline.createTopic(pipeline.framesTopic);
      assertFailsSoon(service, "was deleted");
    }
  }

  @Test
  void runsInsideAnotherProgram() throws Exception {
    pipeline.createTopic(pipeline.spectraTopic);
    pipeline.createTopic(pipeline.rejectedTopic);
    Traffic traffic = new Traffic(pipeline);
    traffic.send(10);

    SpectraTopology spectra =
        SpectraTopology.fromYaml(pipeline.yaml(directory, Map.of(), Wave.ANALYSES));
    KafkaStreams streams = new KafkaStreams(spectra.topology(), spectra.properties());
    streams.start();
    try {
      traffic.finishAndCheck();
      assertThat(streams.metrics().values())
          .filteredOn(metric -> metric.metricName().name().equals("block-cache-capacity"))
          .extracting(metric -> ((Number) metric.metricValue()).longValue())
          .containsExactly(64L << 20);
    } finally {
      spectra.close();
      streams.close();
    }

    assertThat(streams.state()).isEqualTo(KafkaStreams.State.NOT_RUNNING);
  }

  private static void assertFailsSoon(Service service, String words) {
    patiently()
        .atMost(Duration.ofSeconds(20))
        .until(() -> Status.of(service.port(), "/health/live").code() == 503);
    assertThatThrownBy(service::awaitEnd).hasMessageContaining(words);
  }

  private Service start(String analyses) throws Exception {
    Service service = Service.start(config(Map.of(), analyses));
    service.awaitRunning();
    return service;
  }

  private Config config(Map<String, String> kafka, String analyses) {
    return Config.parse(pipeline.yaml(directory, kafka, analyses), Map.of());
  }

  private static Status metrics(Service service) throws Exception {
    return Status.of(service.port(), "/metrics");
  }
}
