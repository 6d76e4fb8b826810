package io.kspectra.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kspectra.avro.SignalFrame;
import io.kspectra.avro.Spectrum;
import io.kspectra.avro.Taper;
import io.kspectra.signal.Limits;
import io.kspectra.testing.Cluster;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The largest configurations that are accepted, against the broker's default record size. */
@Tag("faults")
class LargestRecordsIT {
  private static final int LENGTH = 200_001;
  private static final long START = Limits.INDEX - LENGTH;
  private static final String SIGNAL = "s".repeat(Limits.NAME_BYTES);
  private static final int DEFAULT_REQUEST_LIMIT = 1 << 20;

  // A plan of 100,001 goes with all the points only if few of its samples are in panels.
  private static final String ANALYSES =
      """
      analyses:
        - name: %1$s1
          window: &window {length: 200001, start: %2$d}
          points: &points {unit: bin, values: {%3$s}}
          detrend: mean
          selection:
            plan: [{spacing: all, until: 99000}, {spacing: uniform, count: 1001}]
        - name: %1$s2
          window: *window
          points: {unit: bin, linear: {from: 0, to: 100, count: 256}}
          detrend: mean
          selection: {plan: [{spacing: uniform, count: 100001}]}
        - {name: %1$s3, window: *window, points: *points, detrend: mean, taper: flattop}
        - name: %1$s4
          window: *window
          points: *points
          detrend: mean
          selection: {tolerance: 1.0e-12, maxKept: 1048576}
      """
          .formatted(
              "a".repeat(Limits.NAME_BYTES - 1),
              START,
              IntStream.range(0, Limits.POINTS)
                  .mapToObj(p -> "'%s': %s".formatted(label(p), 6.1 * p))
                  .collect(Collectors.joining(", ")));

  @TempDir private Path directory;

  @Test
  void fitTheBrokersDefaultAndFailLoudlyBelowIt() throws Exception {
    // Compression must not be what makes them fit.
    Map<String, String> kafka =
        Map.of("compression.type", "none", "producer.transaction.timeout.ms", "30000");
    try (Pipeline pipeline = new Pipeline(Cluster.shared().settings(), "largest", 1);
        Instance processor =
            new Instance(pipeline, directory.resolve("state"), kafka, ANALYSES, "")) {
      for (int from = 0; from < LENGTH - 1; from += 20_000) {
        pipeline.send(frame(pipeline, 0, from, from + 20_000));
      }
      pipeline.settle();
      pipeline.send(frame(pipeline, 0, LENGTH - 1, LENGTH));
      pipeline.settle();

      List<Spectrum> spectra = pipeline.spectra();
      assertThat(spectra.stream().map(s -> s.getK().size()))
          .containsExactly(Limits.POINTS, 256, Limits.POINTS, Limits.POINTS);
      spectra.forEach(LargestRecordsIT::assertRight);
      assertThat(largest(pipeline.read(pipeline.spectraTopic)))
          .isBetween(1_000_000, DEFAULT_REQUEST_LIMIT);
      assertThat(largest(pipeline.read(pipeline.changelogTopic)))
          .isBetween(200_000, DEFAULT_REQUEST_LIMIT);
      assertThat(processor.complaints()).isEmpty();

      pipeline.configure(pipeline.spectraTopic, "max.message.bytes", "500000");
      pipeline.send(frame(pipeline, 1, 0, 100));
      pipeline.send(frame(pipeline, 2, 0, 100));
      assertThat(processor.awaitFailure()).contains(pipeline.spectraTopic, "max.message.bytes");
      assertThat(pipeline.spectra().size()).isEqualTo(4);
    }
  }

  /** Together they take all of {@link Limits#LABEL_BYTES}. */
  private static String label(int point) {
    boolean isShort = point < 4 * Limits.POINTS - Limits.LABEL_BYTES;
    return (isShort ? "%03x" : "%04x").formatted(point);
  }

  /**
   * Each 900th of the first 90,000 is missing, for 100 gaps. The imaginary part is half the real
   * one.
   */
  private static float sample(int n) {
    return n < 90_000 && n % 900 == 700
        ? Float.NaN
        : (float) (3 + Math.cos(n / 5000.0) + 1e-6 * Math.sin(n));
  }

  private static ProducerRecord<byte[], byte[]> frame(
      Pipeline pipeline, long epoch, int from, int until) {
    ByteBuffer packed = ByteBuffer.allocate(8 * (until - from)).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.range(from, until).forEach(n -> packed.putFloat(sample(n)).putFloat(sample(n) / 2));
    SignalFrame frame =
        SignalFrame.newBuilder()
            .setFirstIndex(START + from)
            .setPacked(packed.flip())
            .setComplex(true)
            .setSampleRate(1000.0)
            .setTime(Instant.parse("2026-01-01T00:00:00Z").plusMillis(from))
            .setUnit("u".repeat(Limits.NAME_BYTES))
            .setEpoch(Long.MAX_VALUE - 2 + epoch)
            .build();
    var record =
        new ProducerRecord<>(pipeline.framesTopic, SIGNAL.getBytes(UTF_8), pipeline.bytes(frame));
    // Were it passed on, it would make a spectrum or a changelog record too large.
    record.headers().add("ballast", new byte[850_000]);
    return record;
  }

  /** Compares a few points with the sum of their terms. */
  private static void assertRight(Spectrum spectrum) {
    assertThat(spectrum.getGaps()).hasSize(100);
    BitSet covered = new BitSet();
    covered.set(0, LENGTH);
    spectrum
        .getGaps()
        .forEach(
            gap -> covered.clear((int) (gap.getFrom() - START), (int) (gap.getUntil() - START)));
    // A missing sample costs the uniform plan the two panels that share it, of 4 indices each.
    int lost = spectrum.getAnalysis().endsWith("2") ? 800 : 100;
    assertThat(spectrum.getCovered()).isEqualTo(covered.cardinality()).isEqualTo(LENGTH - lost);
    double mean = covered.stream().mapToDouble(n -> sample(n)).average().orElseThrow();
    boolean tapered = spectrum.getTaper() == Taper.FLATTOP;
    double[] terms =
        IntStream.range(0, LENGTH)
            .mapToDouble(n -> (sample(n) - mean) * (tapered ? flatTop(n) : 1))
            .toArray();
    for (int point : List.of(0, 1, 100, spectrum.getK().size() - 1)) {
      double k = spectrum.getK().get(point);
      double re = covered.stream().mapToDouble(n -> terms[n] * Math.cos(k * n)).sum();
      double im = covered.stream().mapToDouble(n -> -terms[n] * Math.sin(k * n)).sum();
      double distance =
          Math.hypot(
              spectrum.getRe().get(point) - (re - im / 2),
              spectrum.getIm().get(point) - (im + re / 2));
      assertThat(distance).isBetween(0.0, spectrum.getError().get(point) + 1e-7);
      assertThat(spectrum.getError().get(point)).isLessThan(1e-5 * LENGTH);
    }
  }

  /** With SciPy's coefficients. */
  private static double flatTop(int n) {
    double[] weights = {0.21557895, -0.41663158, 0.277263158, -0.083578947, 0.006947368};
    return IntStream.range(0, 5)
        .mapToDouble(j -> weights[j] * Math.cos(2 * Math.PI * j * n / LENGTH))
        .sum();
  }

  private static int largest(List<ConsumerRecord<byte[], byte[]>> records) {
    assertThat(records.stream().filter(r -> r.headers().lastHeader("ballast") != null).count())
        .isZero();
    return records.stream()
        .mapToInt(r -> r.serializedKeySize() + r.serializedValueSize())
        .max()
        .orElseThrow();
  }
}
