package io.kspectra.streams;

import static io.kspectra.streams.Pipeline.patiently;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kspectra.avro.ClosedBy;
import io.kspectra.avro.SignalFrame;
import io.kspectra.avro.Spectrum;
import io.kspectra.testing.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Unkeyed readings of 20 signals, at random over 6 partitions, beside the same as frames. */
@Tag("faults")
class ScatteredReadingsIT {
  private static final int PARTITIONS = 6;
  private static final int WINDOW = 1000;
  // At 1,000 Hz, a reading's time in milliseconds is its index.
  private static final long START = 1_790_000_000_000L;
  private static final String ANALYSES =
      """
      analyses:
        - name: patient
          signals: "*noisy-*"
          window: {length: 1s, grace: 1h, idle: 1h}
          points: {unit: rad, values: %1$s}
        - name: quick
          signals: "quick-*"
          window: {length: 1s, grace: 1s, idle: 2s}
          points: {unit: rad, values: %1$s}
        - name: short
          signals: "history-*"
          window: {length: 10ms, grace: 1s, idle: 2s}
          points: {unit: rad, values: %1$s}
      """
          .formatted(Wave.K);

  @TempDir private Path directory;
  private final SplittableRandom scatter = new SplittableRandom(10);
  private final List<Wave> noisy = waves("noisy-");
  private final List<Wave> quick = waves("quick-");
  private Pipeline pipeline;

  @Test
  void giveTheSpectraOfFramesThroughAKillASecondInstanceAndABacklog() throws Exception {
    try (Pipeline opened = new Pipeline(Cluster.shared().settings(), "scattered", PARTITIONS)) {
      pipeline = opened;
      pipeline.createTopic(topic());
      try (Instance withoutInputs = start("first", ANALYSES)) {
        sendFrames(0, 1400);
        pipeline.settle();
        withoutInputs.terminate();
      }
      try (Instance killed = start("first", withInput())) {
        sendReadings(noisy, 0, 1400);
        awaitWindows(noisy, 1);
        sendReadings(noisy, 1400, 3300);
        patiently()
            .until(() -> killed.get("/metrics").metric("kspectra_samples_total") > 20 * 1500);
      }
      try (Instance first = start("first", withInput())) {
        awaitWindows(noisy, 3);
        try (Instance second = start("second", withInput())) {
          sendReadings(noisy, 3300, 4500);
          patiently().until(() -> second.log().contains("Took scattered-readings-repartition"));
          sendReadings(noisy, 4500, 6000);
          sendFrames(1400, 6000);
          awaitWindows(noisy, 6);
          holdOnePartitionBack();
          first.assertNoStackTrace();
          second.assertNoStackTrace();
        }
      }
      checkSpectra(pipeline.spectra());
      assertThat(pipeline.rejected()).isEmpty();
    }
  }

  /** One partition lies 3,000 windows behind the others, and the processor is killed meanwhile. */
  @Test
  void aHistoryFarPastTheLimitOnOpenWindowsComesWhole() throws Exception {
    Wave history = new Wave("history-1");
    try (Pipeline opened = new Pipeline(Cluster.shared().settings(), "history", PARTITIONS);
        KafkaProducer<byte[], byte[]> held =
            opened.producer(Map.of("transactional.id", "old", "transaction.timeout.ms", 600_000))) {
      pipeline = opened;
      pipeline.createTopic(topic());
      held.initTransactions();
      held.beginTransaction();
      held.send(new ProducerRecord<>(topic(), 0, null, json(history, 0))).get();
      sendReadings(List.of(history), 1, 30_000);
      pipeline.flush();
      try (Instance killed = start("first", withInput())) {
        patiently()
            .ignoreExceptions()
            .pollInterval(Duration.ofSeconds(1))
            .until(
                () ->
                    pipeline.read("history-readings-changelog").stream()
                        .anyMatch(r -> r.key()[0] == 'R'));
        killed.assertNoStackTrace();
      }
      held.commitTransaction();
      try (Instance last = start("second", withInput())) {
        awaitWindows(List.of(history), 3000);
        last.assertNoStackTrace();
      }
      List<Spectrum> spectra = inOrder(pipeline.spectra());
      assertThat(spectra).hasSize(3000);
      for (int window = 0; window < 3000; window++) {
        history.assertSpectrum(spectra.get(window), START + 10 * window, "FILLED");
      }
      assertThat(pipeline.rejected()).isEmpty();
    }
  }

  /** An open transaction keeps one partition's readings unread for thrice `grace` and `idle`. */
  private void holdOnePartitionBack() throws Exception {
    try (KafkaProducer<byte[], byte[]> held = pipeline.producer(Map.of("transactional.id", "h"))) {
      held.initTransactions();
      held.beginTransaction();
      for (Wave wave : quick) {
        held.send(new ProducerRecord<>(topic(), 0, null, json(wave, 0))).get();
      }
      sendReadings(quick, 1, 2500);
      pipeline.flush();
      patiently()
          .during(Duration.ofSeconds(9))
          .pollInterval(Duration.ofSeconds(1))
          .atMost(Duration.ofSeconds(30))
          .until(() -> pipeline.spectra().stream().noneMatch(s -> s.getAnalysis().equals("quick")));
      held.commitTransaction();
    }
    // The third window is half filled, so only silence closes it.
    awaitWindows(quick, 3);
  }

  private void checkSpectra(List<Spectrum> all) {
    for (Wave wave : noisy) {
      List<Spectrum> read = inOrder(wave.of(all));
      List<Spectrum> framed = inOrder(new Wave("framed-" + wave.id()).of(all));
      assertThat(read).hasSize(6);
      assertThat(framed).hasSize(6);
      for (int window = 0; window < 6; window++) {
        checkWhole(wave, read.get(window), window);
        checkAlike(read.get(window), framed.get(window));
      }
    }
    for (Wave wave : quick) {
      List<Spectrum> read = inOrder(wave.of(all));
      assertThat(read).hasSize(3);
      checkWhole(wave, read.get(0), 0);
      checkWhole(wave, read.get(1), 1);
      assertThat(read.get(2).getClosedBy()).isEqualTo(ClosedBy.IDLE);
      assertThat(read.get(2).getCovered()).isEqualTo(500);
    }
  }

  private static void checkWhole(Wave wave, Spectrum spectrum, int window) {
    wave.assertSpectrum(spectrum, START + window * WINDOW, "FILLED");
    assertThat(spectrum.getTime()).isEqualTo(Instant.ofEpochMilli(START + window * WINDOW));
    assertThat(spectrum.getWarnings()).isEmpty();
  }

  private static void checkAlike(Spectrum one, Spectrum other) {
    for (int p = 0; p < Wave.K.size(); p++) {
      double re = one.getRe().get(p) - other.getRe().get(p);
      double im = one.getIm().get(p) - other.getIm().get(p);
      assertThat(Math.hypot(re, im))
          .isBetween(0.0, one.getError().get(p) + other.getError().get(p));
    }
  }

  private String topic() {
    return pipeline.name + "-json";
  }

  private String withInput() {
    return ANALYSES
        + """
        inputs:
          - {name: plant, topic: %s, signal: "{id}", values: v, time: {at: t, unit: ms}, rate: 1000}
        """
            .formatted(topic());
  }

  private Instance start(String name, String yaml) throws Exception {
    // Without warm-up copies, a new instance gets its share at once.
    Map<String, String> kafka = Map.of("acceptable.recovery.lag", "100000000");
    return new Instance(pipeline, directory.resolve(name), kafka, yaml, Instance.QUICK_START);
  }

  private void awaitWindows(List<Wave> waves, int count) {
    patiently()
        .pollInterval(Duration.ofMillis(500))
        .until(pipeline::spectra, all -> waves.stream().allMatch(w -> w.of(all).size() >= count));
  }

  private void sendFrames(int from, int until) {
    for (Wave wave : noisy) {
      SignalFrame frame = wave.frame(START + from, START + until);
      frame.setSampleRate(1000.0);
      pipeline.send(("framed-" + wave.id()).getBytes(UTF_8), pipeline.bytes(frame));
    }
  }

  private void sendReadings(List<Wave> waves, int from, int until) {
    for (int n = from; n < until; n++) {
      for (Wave wave : waves) {
        pipeline.send(
            new ProducerRecord<>(topic(), scatter.nextInt(PARTITIONS), null, json(wave, n)));
      }
    }
  }

  private static byte[] json(Wave wave, int n) {
    return "{\"id\": \"%s\", \"t\": %s, \"v\": %s}"
        .formatted(wave.id(), START + n, wave.sample(START + n))
        .getBytes(UTF_8);
  }

  private static List<Spectrum> inOrder(List<Spectrum> spectra) {
    return spectra.stream().sorted(Comparator.comparing(Spectrum::getFirstIndex)).toList();
  }

  private static List<Wave> waves(String prefix) {
    return IntStream.range(0, 20).mapToObj(n -> new Wave(prefix + n)).toList();
  }
}
