package io.kspectra.streams;

import static io.kspectra.streams.Pipeline.header;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kspectra.avro.Gap;
import io.kspectra.avro.SignalFrame;
import io.kspectra.avro.Spectrum;
import io.kspectra.signal.Warning;
import io.kspectra.testing.Cluster;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.avro.SchemaBuilder;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** All goes to one partition of one process, which must live through it. */
@Tag("faults")
class BadInputIT {
  private static final Wave BAD = new Wave("noisy-bad");
  private static final Wave GOOD = new Wave("noisy-good");
  private static final int DEFAULT_TOPIC_LIMIT = 1_048_588;

  @TempDir private static Path directory;
  private static Pipeline pipeline;
  private static Instance processor;
  private static long goodWindows;

  record Case(String name, byte[] key, byte[] value, String reason, String detail) {
    Case(String name, byte[] value, String reason, String detail) {
      this(name, BAD.key(), value, reason, detail);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  @BeforeAll
  static void start() throws Exception {
    pipeline = new Pipeline(Cluster.shared().settings(), "bad", 1);
    pipeline.configure(pipeline.framesTopic, "message.timestamp.after.max.ms", "" + Long.MAX_VALUE);
    processor = new Instance(pipeline, directory.resolve("state"), Map.of());
    processor.awaitReady();
  }

  @AfterAll
  static void stop() {
    processor.close();
    pipeline.close();
    assertThat(processor.complaints())
        .allMatch(line -> line.matches(".* (Rejected|No analysis|Signal 'noisy-mixed' has) .*"));
  }

  static Stream<Case> badRecords() {
    byte[] frame = frame(builder -> builder);
    int otherType =
        pipeline.register(SchemaBuilder.record("Order").fields().requiredLong("id").endRecord());
    // After firstIndex comes the count of values, or an empty array and the length of packed.
    String id = HexFormat.of().formatHex(frame, 0, 5);
    byte[] hugeArray = Arrays.copyOf(HexFormat.of().parseHex(id + "02" + "8080808002"), 20);
    byte[] hugeBytes = Arrays.copyOf(HexFormat.of().parseHex(id + "0200" + "eeffffff0f"), 20);
    ByteBuffer nothing = ByteBuffer.allocate(0);
    return Stream.of(
        new Case("bare Avro", Arrays.copyOfRange(frame, 5, frame.length), "MALFORMED", "bare"),
        new Case("JSON", "{\"firstIndex\": 0}".getBytes(UTF_8), "MALFORMED", "JSON"),
        new Case("truncated", Arrays.copyOf(frame, frame.length - 9), "MALFORMED", ""),
        new Case("unknown id", withId(frame, 987_654), "UNKNOWN_SCHEMA", "987654"),
        new Case("another record type", withId(frame, otherType), "MALFORMED", "Order"),
        new Case("tombstone", null, "MALFORMED", "no value"),
        new Case("no key", null, frame, "NO_KEY", "no key"),
        new Case("key not UTF-8", new byte[] {-1}, frame, "NO_KEY", "UTF-8"),
        new Case("long key", new byte[257], frame, "LIMIT", "256"),
        new Case("both", frame(b -> b.setValues(List.of(1.0))), "MALFORMED", "packed"),
        new Case("neither", frame(b -> b.setPacked(nothing)), "MALFORMED", "no samples"),
        new Case("ragged", frame(b -> b.setPacked(ByteBuffer.allocate(13))), "MALFORMED", "13"),
        new Case("falling", frame(b -> b.setOffsets(List.of(0L, 5L, 4L))), "MALFORMED", "rise"),
        new Case("overflow", frame(b -> b.setFirstIndex(Long.MAX_VALUE - 1)), "LIMIT", "2^53"),
        new Case("sparse", frame(b -> b.setOffsets(List.of(0L, 4L, 5L))), "MISMATCH", "adaptive"),
        new Case("2 GB of values", hugeArray, "MALFORMED", ""),
        new Case("2 GB packed", hugeBytes, "MALFORMED", ""));
  }

  @ParameterizedTest
  @MethodSource("badRecords")
  void rejectsWithTheReasonAndGoesOn(Case bad) throws Exception {
    long offset = pipeline.send(bad.key, bad.value).get().offset();

    assertThat(rejectedAt(offset))
        .singleElement()
        .satisfies(
            rejected -> {
              assertThat(header(rejected, "kspectra.reason")).isEqualTo(bad.reason);
              assertThat(header(rejected, "kspectra.detail")).endsWith(".").contains(bad.detail);
              assertThat(rejected.key()).isEqualTo(bad.key);
              assertThat(rejected.value()).isEqualTo(bad.value);
            });
  }

  @Test
  void rejectsWholeARecordAtTheTopicsSizeLimit() throws Exception {
    int wrapping = 72 + BAD.key().length;
    byte[] tooLarge = noise(DEFAULT_TOPIC_LIMIT - wrapping + 1);
    assertThatThrownBy(() -> pipeline.send(BAD.key(), tooLarge).get())
        .hasCauseInstanceOf(RecordTooLargeException.class);
    byte[] largest = Arrays.copyOf(tooLarge, tooLarge.length - 1);

    long offset = pipeline.send(BAD.key(), largest).get().offset();

    assertThat(rejectedAt(offset))
        .singleElement()
        .matches(r -> Arrays.equals(r.value(), largest) && Arrays.equals(r.key(), BAD.key()));
  }

  @Test
  void rejectsInPartsARecordThatFitOnlyCompressed() throws Exception {
    byte[] value = Arrays.copyOf(noise(900_000), 5_000_000);
    long offset;
    try (KafkaProducer<byte[], byte[]> zstd =
        pipeline.producer(Map.of("compression.type", "zstd"))) {
      offset =
          zstd.send(new ProducerRecord<>(pipeline.framesTopic, BAD.key(), value)).get().offset();
    }

    List<ConsumerRecord<byte[], byte[]>> parts = rejectedAt(offset);

    assertThat(parts)
        .extracting(part -> header(part, "kspectra.part"))
        .containsExactly("1/5", "2/5", "3/5", "4/5", "5/5");
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    parts.forEach(part -> joined.writeBytes(part.value()));
    assertThat(Arrays.equals(joined.toByteArray(), value)).isTrue();
  }

  @Test
  void countsAndExplainsMixedData() throws Exception {
    Wave wave = new Wave("noisy-mixed");
    pipeline.send(wave.key(), timed(wave.frame(0, 300), 1000, 0));
    long conflict = pipeline.send(wave.key(), timed(BAD.frame(0, 300), 1000, 0)).get().offset();
    pipeline.send(wave.key(), timed(wave.frame(300, 600), 1000.02, 300));
    pipeline.send(wave.key(), timed(wave.frame(600, 800), 1000, 3_600_600));
    pipeline.send(wave.key(), timed(wave.frame(800, 1000), 1000, 3_600_800));

    assertThat(rejectedAt(conflict)).hasSize(1);
    Status metrics = processor.get("/metrics");
    for (Warning warning : List.of(Warning.CONFLICT, Warning.RATE_VARIES, Warning.CLOCK_JUMP)) {
      assertThat(metrics.metric("kspectra_warnings_total{warning=\"" + warning + "\"}")).isOne();
      assertThat(processor.log())
          .containsOnlyOnce("'noisy-mixed' has " + warning + ": " + warning.explanation());
    }
  }

  private static byte[] timed(SignalFrame frame, double rate, long millis) {
    frame.setSampleRate(rate);
    frame.setTime(Instant.ofEpochMilli(1_790_000_000_000L + millis));
    return pipeline.bytes(frame);
  }

  @Test
  void letsNoClockHarmAWindow() throws Exception {
    Instant now = Instant.now();
    Map<Wave, Instant> clocks =
        Map.of(
            new Wave("quick-punctual"), now,
            new Wave("quick-behind"), now.minus(Duration.ofDays(7)),
            new Wave("quick-ahead"), now.plus(Duration.ofDays(7)),
            new Wave("quick-missing"), Instant.ofEpochMilli(-1));
    for (int from = 0; from < 2000; from += 400) {
      for (Wave wave : clocks.keySet()) {
        SignalFrame frame = wave.frame(from, from + 400);
        frame.setTime(clocks.get(wave));
        pipeline.send(stamped(clocks.get(wave), wave.key(), pipeline.bytes(frame)));
      }
    }
    for (Instant clock : clocks.values()) {
      assertThat(rejectedAt(pipeline.send(stamped(clock, null, null)).get().offset())).hasSize(1);
    }

    List<Spectrum> spectra = pipeline.spectra();
    clocks.keySet().forEach(wave -> wave.assertWindows(spectra, 2));
  }

  @Test
  void letsAWildIndexHarmNoOtherWindow() throws Exception {
    Wave wave = new Wave("quick-wild");
    long wild = 1_000_000_000_000L;
    pipeline.send(wave, 0, 500);
    pipeline.send(wave, wild, wild + 10);

    // Had the wild frame counted as progress, GRACE would close the first window.
    List<Spectrum> closed = pipeline.awaitSpectra(wave, 2);
    wave.assertSpectrum(closed.get(0), 0, "IDLE", new Gap(500L, 1000L));
    assertThat(closed.get(1).getFirstIndex()).isEqualTo(wild);

    pipeline.send(wave, 1000, 2000);
    pipeline.settle();
    assertThat(wave.of(pipeline.spectra()))
        .hasSize(3)
        .last()
        .satisfies(next -> wave.assertSpectrum(next, 1000, "FILLED"));
  }

  @Test
  void takesARestartedIndexOnlyUnderANewEpoch() throws Exception {
    Wave before = new Wave("noisy-device", 0);
    Wave after = new Wave("noisy-device", 1);
    pipeline.send(before, 0, 1400);
    long sameEpoch = pipeline.send(pipeline.record(before, 0, 300)).get().offset();
    pipeline.send(after, 0, 1000);
    long olderEpoch = pipeline.send(pipeline.record(before, 1400, 1500)).get().offset();

    for (var late : Map.of(sameEpoch, "raise its epoch", olderEpoch, "send a higher").entrySet()) {
      ConsumerRecord<byte[], byte[]> rejected = rejectedAt(late.getKey()).get(0);
      assertThat(header(rejected, "kspectra.reason")).isEqualTo("LATE");
      assertThat(header(rejected, "kspectra.detail")).contains(late.getValue());
    }
    List<Spectrum> spectra = pipeline.spectra();
    after.assertWindows(spectra, 1);
    assertThat(before.of(spectra)).hasSize(2);
    before.assertSpectrum(before.of(spectra).get(0), 0, "FILLED");
    before.assertSpectrum(before.of(spectra).get(1), 1000, "EPOCH", new Gap(1400L, 2000L));
  }

  @Test
  void saysThatItsStateDirectoryIsInUse() throws Exception {
    try (Instance second = new Instance(pipeline, directory.resolve("state"), Map.of())) {
      String line = second.awaitFailure();

      assertThat(line).contains(directory.resolve("state").toString(), "in use", "state.dir");
      assertThat(second.complaints()).containsExactly(line);
    }
  }

  private static List<ConsumerRecord<byte[], byte[]>> rejectedAt(long offset) throws Exception {
    assertNextFrameIsProcessed();
    return pipeline.rejected().stream()
        .filter(record -> header(record, "kspectra.offset").equals(String.valueOf(offset)))
        .toList();
  }

  private static void assertNextFrameIsProcessed() throws Exception {
    pipeline.send(GOOD, goodWindows * Wave.WINDOW, ++goodWindows * Wave.WINDOW);
    pipeline.settle();
    List<Spectrum> spectra = pipeline.spectra();
    GOOD.assertWindows(spectra, goodWindows);
    assertThat(BAD.of(spectra)).isEmpty();
  }

  private static byte[] frame(UnaryOperator<SignalFrame.Builder> change) {
    SignalFrame.Builder builder =
        SignalFrame.newBuilder().setFirstIndex(0).setPacked(ByteBuffer.allocate(3 * Float.BYTES));
    return pipeline.bytes(change.apply(builder).build());
  }

  private static byte[] withId(byte[] frame, int id) {
    return ByteBuffer.wrap(frame.clone()).putInt(1, id).array();
  }

  private static byte[] noise(int size) {
    byte[] bytes = new byte[size];
    new Random(1).nextBytes(bytes);
    return bytes;
  }

  /** The constructor would refuse the -1 with which other clients say that there is no time. */
  private static ProducerRecord<byte[], byte[]> stamped(Instant time, byte[] key, byte[] value) {
    return new ProducerRecord<>(pipeline.framesTopic, key, value) {
      @Override
      public Long timestamp() {
        return time.toEpochMilli();
      }
    };
  }
}
