package io.kspectra.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kspectra.avro.Gap;
import io.kspectra.avro.RecordSerializer;
import io.kspectra.avro.SignalFrame;
import io.kspectra.testing.TestRegistry;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The shipped topology and its real store, with silence that the test counts. */
class SpectraTopologyTest {
  @RegisterExtension static final TestRegistry REGISTRY = new TestRegistry();

  private static final String CHANGELOG = "kspectra-windows-changelog";

  @TempDir private Path directory;
  private final RecordSerializer<SignalFrame> serializer =
      RecordSerializer.frames(REGISTRY.client());
  private Driven driven;

  @AfterEach
  void closeDriver() {
    driven.close();
  }

  @Test
  void storesOnlyTheSelectedSamplesAndASummaryOfEachPanel() {
    int bytes = stateOfAlmostFullWindow(10_001);
    driven.close();
    int bytesOfTenTimesTheWindow = stateOfAlmostFullWindow(100_001);

    assertThat(bytesOfTenTimesTheWindow).isEqualTo(bytes);
    // The samples come in cells of 32; the definition lists the plan; the rest is keys, heads
    // and the fingerprints of a few frames.
    int samples = 4 * (8 + 32 * Double.BYTES);
    int summaries = 50 * (20 + 4 * Double.BYTES);
    int definition = 101 * Long.BYTES;
    assertThat(bytes - samples - summaries - definition).isBetween(0, 1200);
  }

  /** Checks which samples the store holds, and returns its size. */
  private int stateOfAlmostFullWindow(int length) {
    start(
        """
        analyses:
          - name: planned
            window: {length: %d}
            points: {unit: rad, values: [0.1]}
            selection: {plan: [{spacing: uniform, count: 101}]}
        """
            .formatted(length));
    Wave wave = new Wave("noisy-a");
    for (int from = 0; from < length - 1; from += length / 10) {
      send(wave, from, from + length / 10);
    }

    Set<Double> stored = new HashSet<>();
    int bytes = 0;
    for (KeyValue<byte[], byte[]> entry : store()) {
      bytes += entry.key.length + entry.value.length;
      for (int at = 0; at + Double.BYTES <= entry.value.length; at++) {
        stored.add(ByteBuffer.wrap(entry.value).getDouble(at));
      }
    }
    assertThat(LongStream.range(0, length).filter(n -> stored.contains(wave.sample(n))).toArray())
        .containsExactly(LongStream.range(0, 100).map(i -> i * (length / 100)).toArray());
    return bytes;
  }

  @Test
  void passesNoHeaderOfAFrameOn() {
    start("topics: {points: points}\n" + Wave.ANALYSES);
    Wave wave = new Wave("noisy-a");
    byte[] value = serializer.serialize("signal-frames", wave.frame(0, 1500));
    RecordHeaders headers = new RecordHeaders();
    headers.add("__value_schema_id", Arrays.copyOf(value, 5));

    send(new TestRecord<>(wave.key(), Arrays.copyOfRange(value, 5, value.length), headers));

    List<TestRecord<byte[], byte[]>> spectra = driven.read("signal-spectra");
    wave.assertWindows(driven.decode(spectra), 1);
    for (var records : List.of(spectra, driven.read("points"), driven.read(CHANGELOG))) {
      assertThat(records).isNotEmpty().allSatisfy(record -> assertThat(record.headers()).isEmpty());
    }
  }

  @Test
  void writesEachPointAsFlatJson() throws Exception {
    start(
        """
        topics: {points: points}
        analyses:
          - {name: mains, window: {length: 100}, points: {unit: hz, values: {'"dc"': 0, hum: 50}}}
        """);
    List<Double> values =
        LongStream.range(0, 100).mapToObj(n -> 2 + 3 * Math.cos(0.1 * Math.PI * n + 0.7)).toList();
    SignalFrame frame =
        SignalFrame.newBuilder()
            .setFirstIndex(200)
            .setEpoch(7)
            .setValues(values)
            .setSampleRate(1000.0)
            .setTime(Instant.parse("2030-01-02T03:04:05Z"))
            .build();

    send("pump".getBytes(UTF_8), frame);

    List<TestRecord<byte[], byte[]>> points = driven.read("points");
    assertThat(points).map(point -> new String(point.key(), UTF_8)).containsExactly("pump", "pump");
    JsonNode dc = new ObjectMapper().readTree(points.get(0).value());
    assertThat(dc.get("label").textValue()).isEqualTo("\"dc\"");
    assertThat(dc.get("magnitude").doubleValue()).isCloseTo(2, within(1e-6));
    JsonNode hum = new ObjectMapper().readTree(points.get(1).value());
    assertThat(hum).allMatch(JsonNode::isValueNode);
    assertThat(hum.get("signal").textValue()).isEqualTo("pump");
    assertThat(hum.get("analysis").textValue()).isEqualTo("mains");
    assertThat(hum.get("epoch").longValue()).isEqualTo(7);
    assertThat(hum.get("firstIndex").longValue()).isEqualTo(200);
    assertThat(hum.get("time").textValue()).isEqualTo("2030-01-02T03:04:05Z");
    assertThat(hum.get("hz").doubleValue()).isEqualTo(50);
    assertThat(hum.get("k").doubleValue()).isCloseTo(0.1 * Math.PI, within(1e-15));
    assertThat(hum.get("magnitude").doubleValue()).isCloseTo(3, within(1e-6));
    assertThat(hum.get("phase").doubleValue()).isCloseTo(0.7, within(1e-6));
    assertThat(hum.get("error").doubleValue()).isStrictlyBetween(0.0, 1e-3);
    assertThat(hum.get("complete").booleanValue()).isTrue();
  }

  @Test
  void writesLabelledPointsAsLinesAtTheWindowsTime() {
    start(
        """
        topics: {lines: lines}
        analyses:
          - {name: mains, window: {length: 4}, points: {unit: hz, values: {dc: 0}}}
        """);
    SignalFrame frame =
        SignalFrame.newBuilder()
            .setFirstIndex(0)
            .setValues(List.of(1.0, 2.0, 3.0, 4.0))
            .setSampleRate(1000.0)
            .setTime(Instant.ofEpochSecond(1_790_000_040))
            .build();

    send("p 7".getBytes(UTF_8), frame);

    assertThat(driven.read("lines"))
        .singleElement()
        .satisfies(
            message -> {
              assertThat(message.key()).asString(UTF_8).isEqualTo("p 7");
              assertThat(message.value())
                  .asString(UTF_8)
                  .startsWith("point,analysis=mains,label=dc,signal=p\\ 7 hz=0,magnitude=2.5,")
                  .endsWith(",complete=true 1790000040000000000\n");
            });
  }

  @Test
  void writesPointsThatHaveNoPhase() throws Exception {
    start(
        """
        topics: {points: points}
        analyses:
          - {name: welch, window: {length: 16}, average: {segment: 4}, emit: magnitudes}
        """);
    SignalFrame frame = new Wave("noisy-a").frame(0, 16);
    frame.setSampleRate(4.0);

    send("pump".getBytes(UTF_8), frame);

    List<TestRecord<byte[], byte[]>> points = driven.read("points");
    assertThat(points).hasSize(3);
    JsonNode last = new ObjectMapper().readTree(points.get(2).value());
    assertThat(last.get("hz").doubleValue()).isEqualTo(2);
    assertThat(last.get("magnitude").doubleValue()).isPositive();
    assertThat(last.get("phase").isNull()).isTrue();
  }

  @Test
  void closesNoWindowByTheWallClockAlone() {
    start(Wave.ANALYSES);
    Wave wave = new Wave("quick-a");
    send(wave, 0, 500);

    driven.pass(Duration.ofDays(30));
    driven.staySilent(Duration.ofMillis(3999));
    assertThat(driven.read("signal-spectra")).isEmpty();

    driven.staySilent(Duration.ofMillis(1));
    assertThat(driven.spectra())
        .singleElement()
        .satisfies(spectrum -> wave.assertSpectrum(spectrum, 0, "IDLE", new Gap(500L, 1000L)));
  }

  @Test
  void forgetsASignalAWeekAfterItsLastWindowClosed() {
    start(Wave.ANALYSES);
    List<Wave> waves = LongStream.range(0, 20).mapToObj(i -> new Wave("noisy-" + i)).toList();
    waves.forEach(wave -> send(wave, 0, 1700));
    driven.staySilent(Duration.ofHours(1));
    assertThat(driven.read("signal-spectra")).hasSize(40);

    driven.staySilent(Duration.ofDays(7).minusMillis(1));
    assertThat(store()).filteredOn(SpectraTopologyTest::namesASignal).hasSize(40);

    driven.staySilent(Duration.ofMillis(1));
    assertThat(store()).noneMatch(SpectraTopologyTest::namesASignal).hasSize(2);
    send(waves.get(0), 0, 1000);
    waves.get(0).assertWindows(driven.spectra(), 1);
  }

  private static boolean namesASignal(KeyValue<byte[], byte[]> entry) {
    return new String(entry.key, UTF_8).contains("noisy-");
  }

  private void start(String yaml) {
    driven = new Driven(REGISTRY, directory, yaml);
  }

  private void send(Wave wave, long from, long until) {
    send(wave.key(), wave.frame(from, until));
  }

  private void send(byte[] key, SignalFrame frame) {
    send(new TestRecord<>(key, serializer.serialize("signal-frames", frame)));
  }

  private void send(TestRecord<byte[], byte[]> record) {
    driven.send("signal-frames", record);
  }

  private List<KeyValue<byte[], byte[]>> store() {
    return driven.store(Nodes.FRAMES_STORE);
  }
}
