package io.kspectra.avro;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kspectra.dft.kernel.Samples;
import io.kspectra.signal.Frame;
import io.kspectra.signal.Rejection;
import io.kspectra.testing.TestRegistry;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Frames of random compatible schemas, whole and damaged, against Avro's own resolving reader. */
class FrameFuzzTest {
  @RegisterExtension static final TestRegistry REGISTRY = new TestRegistry();

  private static final Map<String, List<String>> OTHER_TYPES =
      Map.of(
          "firstIndex", List.of("'int'", "['null', 'long']"),
          "values",
              List.of(
                  array("'float'"),
                  array("'int'"),
                  array("'long'"),
                  array("['null', 'double']"),
                  "['null', " + array("'double'") + "]"),
          "encoding",
              List.of("{'type': 'enum', 'name': 'Encoding', 'symbols': ['FLOAT64', 'INT16']}"),
          "gain", List.of("'float'", "'int'", "'long'"),
          "bias", List.of("['int', 'double']"),
          "offsets", List.of(array("'int'")),
          "sampleRate", List.of("'float'", "['double', 'null']"),
          "time", List.of("'long'", "'null'"),
          "unit", List.of("'bytes'"),
          "epoch", List.of("'int'"));
  private static final List<String> ADDED_TYPES =
      List.of(
          "'null'",
          "{'type': 'map', 'values': " + array("['null', 'string', 'float']") + "}",
          "{'type': 'fixed', 'name': 'Tag', 'size': 8}",
          "{'type': 'record', 'name': 'Site', 'fields': [{'name': 'on', 'type': 'boolean'},"
              + " {'name': 'at', 'type': "
              + array("'double'")
              + "},"
              + " {'name': 'kind', 'type': {'type': 'enum', 'name': 'Kind', 'symbols': ['A', 'B']}}]}");

  private final Random random = new Random(20_240_101);
  private final FrameDecoder decoder = new FrameDecoder(REGISTRY.client(), "frames");

  @Test
  void readsWhatAvroReadsAndOnlyEverRejectsTheRest() throws Exception {
    int survivors = 0;
    int rejected = 0;
    for (int s = 0; s < 70; s++) {
      Schema writer = s % 7 == 0 ? Wire.FRAME : schema();
      int id = REGISTRY.register(writer);
      for (int f = 0; f < 10; f++) {
        byte[] value = Wire.framed(id, Wire.datum(frame(writer), random.nextBoolean()));
        assertSame(decoder.decode(new RecordHeaders(), value), writer, value);
        for (int d = 0; d < 30; d++) {
          byte[] damaged = damage(value);
          try {
            assertSame(decoder.decode(new RecordHeaders(), damaged), writer, damaged);
            survivors++;
          } catch (Rejection e) {
            rejected++;
          }
        }
      }
    }
    assertThat(survivors).isGreaterThan(1000);
    assertThat(rejected).isGreaterThan(1000);
  }

  private static void assertSame(Frame frame, Schema writer, byte[] value) throws IOException {
    GenericRecord avro = Wire.read(writer, Wire.FRAME, value);
    Samples s = frame.samples();
    assertThat(
            Arrays.asList(
                frame.firstIndex(),
                s.complex(),
                Arrays.stream(frame.offsets()).boxed().toList(),
                frame.sampleRate(),
                frame.timeMicros(),
                frame.unit(),
                frame.epoch(),
                frame.last(),
                IntStream.range(0, s.count() * s.parts())
                    .mapToObj(i -> s.get(i / s.parts(), i % s.parts()))
                    .toList()))
        .isEqualTo(
            Arrays.asList(
                avro.get("firstIndex"),
                avro.get("complex"),
                avro.get("offsets"),
                avro.get("sampleRate"),
                avro.get("time"),
                avro.get("unit").toString(),
                avro.get("epoch"),
                avro.get("last"),
                numbers(avro)));
  }

  private static List<Double> numbers(GenericRecord avro) {
    List<Double> stored = new ArrayList<>();
    ((List<?>) avro.get("values")).forEach(value -> stored.add((Double) value));
    ByteBuffer packed =
        ((ByteBuffer) avro.get("packed")).duplicate().order(ByteOrder.LITTLE_ENDIAN);
    while (packed.hasRemaining()) {
      stored.add(
          switch (avro.get("encoding").toString()) {
            case "INT16" -> (double) packed.getShort();
            case "INT32" -> (double) packed.getInt();
            case "FLOAT32" -> (double) packed.getFloat();
            default -> packed.getDouble();
          });
    }
    return stored.stream()
        .map(x -> x * (Double) avro.get("gain") + (Double) avro.get("bias"))
        .toList();
  }

  /** Our schema with fields dropped, narrowed, added and shuffled. */
  private Schema schema() {
    List<Schema.Field> fields = new ArrayList<>();
    for (Schema.Field ours : Wire.FRAME.getFields()) {
      if (List.of("firstIndex", "values").contains(ours.name()) || random.nextInt(5) > 0) {
        List<String> others = OTHER_TYPES.get(ours.name());
        boolean same = others == null || random.nextBoolean();
        fields.add(new Schema.Field(ours.name(), same ? ours.schema() : Wire.parse(pick(others))));
      }
    }
    for (String type : ADDED_TYPES) {
      if (random.nextBoolean()) {
        fields.add(new Schema.Field("added" + fields.size(), Wire.parse(type)));
      }
    }
    Collections.shuffle(fields, random);
    return Schema.createRecord("SignalFrame", null, "io.kspectra.avro", false, fields);
  }

  private GenericRecord frame(Schema writer) {
    int numbers = 2 + 2 * random.nextInt(20);
    boolean packed = writer.getField("packed") != null && random.nextBoolean();
    boolean sparse = !packed && random.nextBoolean();
    GenericRecord frame = new GenericData.Record(writer);
    for (Schema.Field field : writer.getFields()) {
      frame.put(
          field.pos(),
          switch (field.name()) {
            case "values" -> any(field.schema(), packed ? 0 : numbers, false);
            case "packed" -> bytes(packed ? 8 * numbers : 0);
            case "complex" -> !sparse && random.nextBoolean();
            case "offsets" -> offsets(field.schema(), sparse ? numbers : 0);
            case "firstIndex" -> any(field.schema(), 0, false);
            default -> any(field.schema(), random.nextInt(12), true);
          });
    }
    return frame;
  }

  private static List<Number> offsets(Schema array, int count) {
    boolean ints = array.getElementType().getType() == Schema.Type.INT;
    return IntStream.range(0, count)
        .mapToObj(i -> ints ? (Number) (i * i) : (Number) ((long) i << 35))
        .toList();
  }

  private Object any(Schema schema, int size, boolean nulls) {
    return switch (schema.getType()) {
      case NULL -> null;
      case BOOLEAN -> random.nextBoolean();
      case INT -> random.nextInt(Integer.MAX_VALUE);
      case LONG -> random.nextLong(1L << random.nextInt(52));
      case FLOAT -> 1 + random.nextFloat();
      case DOUBLE -> 1 + random.nextDouble();
      case STRING -> "µV".repeat(size);
      case BYTES -> ByteBuffer.wrap("µV".repeat(size).getBytes(UTF_8));
      case FIXED -> new GenericData.Fixed(schema, bytes(schema.getFixedSize()).array());
      case ENUM -> new GenericData.EnumSymbol(schema, pick(schema.getEnumSymbols()));
      case MAP -> Map.of("key", any(schema.getValueType(), size, nulls));
      case ARRAY ->
          IntStream.range(0, size).mapToObj(i -> any(schema.getElementType(), 2, nulls)).toList();
      case UNION ->
          any(
              pick(schema.getTypes().stream().filter(t -> nulls || !t.isNullable()).toList()),
              size,
              nulls);
      case RECORD -> {
        GenericRecord record = new GenericData.Record(schema);
        schema
            .getFields()
            .forEach(field -> record.put(field.pos(), any(field.schema(), size, nulls)));
        yield record;
      }
    };
  }

  /** Changes bytes after the id, and now and then the length. */
  private byte[] damage(byte[] value) {
    int change = random.nextInt(4) == 0 ? random.nextInt(-2, 3) : 0;
    byte[] damaged = Arrays.copyOf(value, value.length + change);
    for (int hits = random.nextInt(1, 4); hits > 0; hits--) {
      int at = random.nextInt(5, damaged.length);
      if (random.nextInt(4) == 0) {
        Arrays.fill(damaged, at, Math.min(damaged.length, at + random.nextInt(10)), (byte) 0xFF);
      } else {
        damaged[at] = (byte) random.nextInt(random.nextBoolean() ? 8 : 256);
      }
    }
    return damaged;
  }

  private ByteBuffer bytes(int count) {
    byte[] bytes = new byte[count];
    random.nextBytes(bytes);
    return ByteBuffer.wrap(bytes);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static String array(String items) {
    return "{'type': 'array', 'items': " + items + "}";
  }
}
