package io.kspectra.avro;

import static io.kspectra.avro.Wire.FRAME;
import static io.kspectra.avro.Wire.frameWith;
import static io.kspectra.signal.Rejection.Reason.LIMIT;
import static io.kspectra.signal.Rejection.Reason.MALFORMED;
import static io.kspectra.signal.Rejection.Reason.UNKNOWN_SCHEMA;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.management.ThreadMXBean;
import io.kspectra.dft.kernel.SampleType;
import io.kspectra.local.LocalRegistry;
import io.kspectra.registry.RegistryClient;
import io.kspectra.registry.RegistryUnavailableException;
import io.kspectra.signal.Frame;
import io.kspectra.signal.Rejection;
import io.kspectra.testing.FakeServer;
import io.kspectra.testing.FakeServer.Answer;
import io.kspectra.testing.TestRegistry;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FrameDecoderTest {
  @RegisterExtension static final TestRegistry REGISTRY = new TestRegistry();

  private static final String VALUES =
      "{'name': 'values', 'type': {'type': 'array', 'items': 'double'}}";
  private static final Map<String, ?> TWO = Map.of("values", List.of(40.001, 1e100));

  private final FrameDecoder decoder = new FrameDecoder(REGISTRY.client(), "frames");
  private final Headers headers = new RecordHeaders();

  @Test
  void viewsTheSamplesWhereTheyLieAndAllocatesNothingForThem() throws Rejection {
    Schema floats = frameWith(VALUES.replace("double", "float"));
    for (byte[] value :
        List.of(
            value(FRAME, Map.of("values", Collections.nCopies(16_384, 1.5))),
            value(FRAME, Map.of("packed", ByteBuffer.allocate(65_536))),
            value(floats, Map.of("values", Collections.nCopies(16_384, 1.5f))))) {
      assertThat(decoder.decode(headers, value).samples().count()).isEqualTo(16_384);
      long before = allocated();
      Frame frame = decoder.decode(headers, value);
      assertThat(allocated() - before).isLessThan(4096);
      assertThat(frame.samples().bytes()).isSameAs(value);
    }
  }

  @Test
  void takesTheIdOrGuidFromTheLastHeader() throws Exception {
    byte[] value = value(FRAME, TWO);
    String url = REGISTRY.url() + "/schemas/ids/" + REGISTRY.register(FRAME);
    String guid;
    try (var reply = URI.create(url).toURL().openStream()) {
      guid = new ObjectMapper().readTree(reply).path("guid").asText().replace("-", "");
    }
    byte[] datum = Arrays.copyOfRange(value, 5, value.length);
    headers.add("__value_schema_id", new byte[] {9});
    assertRejected(datum, MALFORMED, "header");
    for (byte[] id : List.of(Arrays.copyOf(value, 5), HexFormat.of().parseHex("01" + guid))) {
      headers.add("__value_schema_id", id);
      assertThat(decoder.decode(headers, datum).samples().get(1, 0)).isEqualTo(1e100);
    }
    headers.add("__value_schema_id", HexFormat.of().parseHex("01" + "00".repeat(16)));
    assertRejected(datum, UNKNOWN_SCHEMA, "GUID");
    headers.add("__value_schema_id", null);
    assertThat(decoder.decode(headers, value).samples().get(0, 0)).isEqualTo(40.001);
  }

  @Test
  void heedsARenamedFieldAndTheUnitOfTime() throws Rejection {
    Schema schema =
        frameWith(
            VALUES
                + ", {'name': 'factor', 'aliases': ['gain'], 'type': 'int'},"
                + " {'name': 'time', 'type': {'type': 'long', 'logicalType': 'timestamp-millis'}}");
    Frame frame =
        decoder.decode(
            headers, value(schema, Map.of("values", List.of(2.0), "factor", 3, "time", 5L)));
    assertThat(frame.samples().get(0, 0)).isEqualTo(6);
    assertThat(frame.timeMicros()).isEqualTo(5000);
  }

  @Test
  void rejectsWhatIsNotInTheWireFormat() {
    byte[] good = value(FRAME, TWO);
    assertRejected(null, MALFORMED, "no value");
    assertRejected("{\"firstIndex\": 0}".getBytes(UTF_8), MALFORMED, "JSON");
    assertRejected(Arrays.copyOfRange(good, 5, good.length), MALFORMED, "bare Avro");
    assertRejected(
        Wire.datum(Wire.record(FRAME, Map.of("firstIndex", 64L, "values", List.of(1.0)))),
        MALFORMED,
        "wire format");
    assertRejected(Arrays.copyOf(good, good.length + 2), MALFORMED, "2 bytes follow");
    for (int length = 0; length < good.length; length++) {
      assertRejected(Arrays.copyOf(good, length), MALFORMED, "The value");
    }
    assertRejected(Wire.framed(999_999, new byte[9]), UNKNOWN_SCHEMA, "id 999999");
    assertRejected(Wire.framed(-1, new byte[9]), UNKNOWN_SCHEMA, "id -1");
  }

  @Test
  void rejectsAnotherSchema() {
    assertRejected(value(Wire.SPECTRUM, Map.of()), MALFORMED, "Spectrum, not a SignalFrame");
    assertRejected(
        Wire.framed(REGISTRY.register(Wire.parse("'long'")), new byte[1]), MALFORMED, "long");
    Schema noIndex = Wire.evolved(FRAME, "firstIndex");
    assertRejected(
        Wire.framed(REGISTRY.register(noIndex), new byte[1]), MALFORMED, "no firstIndex");
    Schema words = frameWith(VALUES.replace("double", "string"));
    assertRejected(value(words, Map.of("values", List.of("1"))), MALFORMED, "values cannot hold");
    Schema newer =
        frameWith(
            "{'name': 'encoding', 'type': {'type': 'enum', 'name': 'Encoding', 'symbols': ['INT8']}}");
    Object symbol = new GenericData.EnumSymbol(newer.getField("encoding").schema(), "INT8");
    assertRejected(value(newer, Map.of("encoding", symbol)), MALFORMED, "INT8");
  }

  @Test
  void rejectsSamplesThatMakeNoSense() throws Rejection {
    List<Double> one = List.of(1.0);
    assertRejected(value(FRAME, Map.of()), MALFORMED, "no samples");
    assertRejected(
        value(FRAME, Map.of("values", one, "packed", ByteBuffer.allocate(4))), MALFORMED, "both");
    assertRejected(value(FRAME, Map.of("packed", ByteBuffer.allocate(6))), MALFORMED, "6 bytes");
    assertRejected(value(FRAME, Map.of("values", one, "complex", true)), MALFORMED, "imaginary");
    assertRejected(
        value(FRAME, Map.of("values", List.of(1.0, 2.0), "offsets", List.of(3L, 2L))),
        MALFORMED,
        "rise");
    assertRejected(
        value(FRAME, Map.of("values", one, "firstIndex", Long.MAX_VALUE)), LIMIT, "2^53");
    Frame end = decoder.decode(headers, value(FRAME, Map.of("last", true)));
    assertThat(end.samples().count()).isZero();
    assertThat(end.samples().type()).isEqualTo(SampleType.FLOAT32);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "packed|'bytes'",
        "unit|'string'",
        "values|{'type': 'array', 'items': 'double'}",
        "values|{'type': 'array', 'items': 'int'}",
        "values|{'type': 'array', 'items': 'null'}",
        "offsets|{'type': 'array', 'items': 'long'}",
        "offsets|{'type': 'array', 'items': 'null'}",
        "extra|'string'",
        "extra|{'type': 'fixed', 'name': 'Huge', 'size': 2000000000}",
        "extra|{'type': 'map', 'values': 'null'}",
        "extra|{'type': 'array', 'items': 'null'}",
        "extra|{'type': 'array', 'items': {'type': 'record', 'name': 'Empty', 'fields': []}}",
        "extra|'SignalFrame'"
      })
  void rejectsAHugeDeclaredLengthWithoutAllocatingIt(String name, String type) {
    int id = REGISTRY.register(frameWith("{'name': '" + name + "', 'type': " + type + "}"));
    // 2^31 - 16, its negative, 2^61 (which overflows when multiplied by 8), and -2^63.
    for (String length :
        List.of("e0ffffff0f", "dfffffff0f", "808080808080808040", "ffffffffffffffffff01")) {
      byte[] value = Arrays.copyOf(Wire.framed(id, HexFormat.of().parseHex("00" + length)), 20);
      assertRejected(value, MALFORMED, "does not fit");
      long before = allocated();
      assertRejected(value, MALFORMED, "does not fit");
      assertThat(allocated() - before).isLessThan(1 << 20);
    }
  }

  @Test
  void rejectsABlockWhoseSizeIsWrong() throws Rejection {
    int id = REGISTRY.register(frameWith(VALUES.replace("double", "int")));
    // One item, 3, in a block said to take one byte, and then two.
    byte[] sound = Wire.framed(id, HexFormat.of().parseHex("0001020600"));
    assertThat(decoder.decode(headers, sound).samples().get(0, 0)).isEqualTo(3);
    assertRejected(Wire.framed(id, HexFormat.of().parseHex("0001040600")), MALFORMED, "size");
  }

  @Test
  void rejectsEndlessNesting() {
    int id = REGISTRY.register(frameWith("{'name': 'next', 'type': ['null', 'SignalFrame']}"));
    byte[] chain = new byte[1_000_000];
    Arrays.fill(chain, (byte) 2);
    assertRejected(Wire.framed(id, chain), MALFORMED, "nested");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 401, 403, 404, 429, 500, 503})
  void rejectsNothingWhileTheRegistryIsSlowOrFailing(int status) throws Exception {
    try (FakeServer server = FakeServer.plain()) {
      RegistryClient client = server.client(Map.of("http.read.timeout.ms", 500, "max.retries", 0));
      FrameDecoder waiting = new FrameDecoder(client, "frames");
      byte[] value = value(FRAME, TWO);
      server.script = target -> status == 0 ? FakeServer.STALL : new Answer(status, "");
      assertThatThrownBy(() -> waiting.decode(headers, value))
          .isInstanceOf(RegistryUnavailableException.class);
      String schema = new ObjectMapper().writeValueAsString(Map.of("schema", Schemas.FRAME));
      server.script = target -> new Answer(200, schema);
      await()
          .pollDelay(Duration.ZERO)
          .ignoreException(RegistryUnavailableException.class)
          .until(() -> waiting.decode(headers, value).samples().get(1, 0) == 1e100);
    }
  }

  @Test
  void rejectsNothingWhileTheRegistryIsDown(@TempDir Path data) throws Exception {
    RegistryClient cutOff;
    try (LocalRegistry gone = LocalRegistry.start(data, 0)) {
      cutOff = new RegistryClient(Map.of("schema.registry.url", gone.url(), "max.retries", 0));
    }
    byte[] value = value(FRAME, TWO);
    assertThatThrownBy(() -> new FrameDecoder(cutOff, "frames").decode(headers, value))
        .isInstanceOf(RegistryUnavailableException.class)
        .hasMessageContaining("cannot be reached");
  }

  private static byte[] value(Schema schema, Map<String, ?> fields) {
    Map<String, Object> all = new HashMap<>(fields);
    all.putIfAbsent("firstIndex", 0L);
    return Wire.framed(REGISTRY.register(schema), Wire.datum(Wire.record(schema, all)));
  }

  private void assertRejected(byte[] value, Rejection.Reason reason, String words) {
    assertThatThrownBy(() -> decoder.decode(headers, value))
        .hasMessageContaining(words)
        .isInstanceOfSatisfying(Rejection.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }

  private static long allocated() {
    return ((ThreadMXBean) ManagementFactory.getThreadMXBean()).getCurrentThreadAllocatedBytes();
  }
}
