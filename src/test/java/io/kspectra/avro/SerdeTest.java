package io.kspectra.avro;

import static io.kspectra.avro.Wire.FRAME;
import static io.kspectra.avro.Wire.SPECTRUM;
import static io.kspectra.testing.Spectra.example;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kspectra.dft.kernel.SampleType;
import io.kspectra.dft.kernel.Samples;
import io.kspectra.registry.RegistryClient;
import io.kspectra.registry.SchemaRefusedException;
import io.kspectra.signal.Frame;
import io.kspectra.testing.TestRegistry;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SerdeTest {
  @RegisterExtension static final TestRegistry REGISTRY = new TestRegistry();

  private final RegistryClient client = REGISTRY.client();
  private final RegistryClient latest = REGISTRY.client(Map.of("use.latest.version", true));
  private final SpectrumDeserializer deserializer = new SpectrumDeserializer(client);

  @Test
  void carriesASpectrumBitForBitOnManyThreads() throws Exception {
    RecordSerializer<Spectrum> serializer = RecordSerializer.spectra(client);
    List<Spectrum> back =
        IntStream.range(0, 200)
            .parallel()
            .mapToObj(i -> deserializer.deserialize("t", serializer.serialize("t", example(i))))
            .toList();
    assertThat(back).isEqualTo(IntStream.range(0, 200).mapToObj(i -> example(i)).toList());
    assertThat(back.get(0).getRe()).containsExactly(40.001, 1e100);
    assertThat(back.get(0).getIm()).containsExactly(-0.0, Double.MIN_VALUE);
    assertThat(back.get(0).getLabels().get(0)).isEqualTo("mains");
    byte[] value = serializer.serialize("t", example(0));
    assertThat(Wire.read(SPECTRUM, SPECTRUM, value).get("re")).isEqualTo(List.of(40.001, 1e100));
  }

  @Test
  void carriesAFramesValuesBitForBit() throws Exception {
    SignalFrame frame =
        SignalFrame.newBuilder().setFirstIndex(0).setValues(List.of(40.001, 1e100)).build();
    byte[] value = RecordSerializer.frames(client).serialize("f", frame);
    Samples back = new FrameDecoder(client, "f").decode(new RecordHeaders(), value).samples();
    assertThat(List.of(back.get(0, 0), back.get(1, 0))).containsExactly(40.001, 1e100);
    assertThat(Wire.read(FRAME, FRAME, value).get("values")).isEqualTo(List.of(40.001, 1e100));
  }

  @Test
  void buildsAndCopiesRecordsWithoutAvrosTrustSetting() throws Exception {
    assertThat(System.getProperty("org.apache.avro.SERIALIZABLE_PACKAGES")).isNull();
    assertThat(Spectrum.newBuilder().build().getScale()).isEqualTo(Scale.AMPLITUDE);
    assertThat(Spectrum.newBuilder(example(1)).build()).isEqualTo(example(1));
    assertThat(Spectrum.fromByteBuffer(example(1).toByteBuffer())).isEqualTo(example(1));
  }

  @Test
  void readsAnOlderOrNewerSpectrum() {
    Schema other =
        Wire.parse(
            """
            {'type': 'record', 'name': 'Spectrum', 'namespace': 'io.kspectra.avro', 'fields': [
              {'name': 'site', 'type': 'string', 'default': 'here'},
              {'name': 'closedBy', 'default': 'NEW',
               'type': {'type': 'enum', 'name': 'ClosedBy', 'symbols': ['NEW']}},
              {'name': 'kept', 'type': 'int', 'default': 9},
              {'name': 're', 'type': {'type': 'array', 'items': 'float'}, 'default': [1.5, 2]}]}
            """);
    byte[] value = Wire.framed(REGISTRY.register(other), Wire.datum(Wire.record(other, Map.of())));
    assertThat(deserializer.deserialize("t", value))
        .isEqualTo(
            Spectrum.newBuilder()
                .setClosedBy(ClosedBy.UNKNOWN)
                .setKept(9)
                .setRe(List.of(1.5, 2.0))
                .build());
  }

  @Test
  void carriesAFrameThatViewsPartOfAnArray() throws Exception {
    byte[] bytes = {9, 9, 1, 0, 2, 0, 3, 0, -4, -1, 9};
    Samples samples = new Samples(bytes, 2, 2, SampleType.INT16, true, 0.5, 10);
    Frame frame = new Frame(5, samples, new long[] {0, 1L << 40}, 8.0, -1_000_001L, "V", 3, true);
    byte[] value = RecordSerializer.frames(client).serialize("f", Frames.toRecord(frame));
    Frame back = new FrameDecoder(client, "f").decode(new RecordHeaders(), value);
    assertThat(back)
        .usingRecursiveComparison()
        .ignoringFields("samples.bytes", "samples.offset")
        .isEqualTo(frame);
    assertThat(List.of(back.samples().get(0, 0), back.samples().get(1, 1)))
        .containsExactly(10.5, 8.0);
  }

  @Test
  void findsTheSchemaFileWithAutoRegistrationOff() {
    RecordSerializer<SignalFrame> strict =
        RecordSerializer.frames(REGISTRY.client(Map.of("auto.register.schemas", false)));
    assertThatThrownBy(() -> strict.prepare("strict")).isInstanceOf(SchemaRefusedException.class);
    int id = client.writerSchema("strict-value", Schemas.FRAME).id();
    assertThat(ByteBuffer.wrap(strict.serialize("strict", frame(1))).getInt(1)).isEqualTo(id);
  }

  @Test
  void dropsASchemaHeaderThatWouldOverruleThePrefix() {
    Headers headers = new RecordHeaders().add("__value_schema_id", new byte[17]).add("trace", null);
    byte[] value = RecordSerializer.spectra(client).serialize("t", headers, example(1));
    assertThat(headers).map(header -> header.key()).containsExactly("trace");
    assertThat(deserializer.deserialize("t", headers, value)).isEqualTo(example(1));
  }

  @Test
  void writesAndReadsTheSubjectsLatestSchema() throws Exception {
    Schema theirs = Wire.evolved(SPECTRUM, "kept");
    client.writerSchema("theirs-value", theirs.toString());
    byte[] value = RecordSerializer.spectra(latest).serialize("theirs", example(4));
    GenericRecord read = Wire.read(theirs, theirs, value);
    assertThat(read.get("site")).hasToString("here");
    assertThat(read.get("re")).isEqualTo(List.of(40.001, 1e100));
    Spectrum expected = example(4);
    expected.setKept(0);
    assertThat(deserializer.deserialize("theirs", value)).isEqualTo(expected);
  }

  @Test
  void refusesALatestSchemaThatWouldChangeTheNumbers() throws Exception {
    client.writerSchema("old-value", Wire.evolved(FRAME, "gain").toString());
    RecordSerializer<SignalFrame> serializer = RecordSerializer.frames(latest);
    byte[] value = serializer.serialize("old", frame(1));
    Frame back = new FrameDecoder(client, "old").decode(new RecordHeaders(), value);
    assertThat(back.samples().get(0, 0)).isEqualTo(40.001);
    assertThatThrownBy(() -> serializer.serialize("old", frame(2)))
        .isInstanceOf(SchemaRefusedException.class)
        .hasMessageContaining("no field gain");

    client.writerSchema("ms-value", Schemas.FRAME.replace("-micros", "-millis"));
    assertThatThrownBy(() -> serializer.prepare("ms")).hasMessageContaining("time has another");
    client.writerSchema("other-value", Schemas.SPECTRUM);
    assertThatThrownBy(() -> serializer.prepare("other"))
        .isInstanceOf(SchemaRefusedException.class);
  }

  @Test
  void refusesBytesThatAreNoSpectrum() {
    byte[] good = RecordSerializer.spectra(client).serialize("t", example(1));
    Schema wrongType =
        Wire.parse(
            "{'type': 'record', 'name': 'Spectrum', 'fields': [{'name': 'k', 'type': 'int'}]}");
    for (byte[] bad :
        List.of(
            Arrays.copyOf(good, good.length - 1),
            Arrays.copyOf(good, good.length + 1),
            RecordSerializer.frames(client).serialize("f", frame(1)),
            Wire.framed(REGISTRY.register(wrongType), new byte[1]),
            Wire.framed(REGISTRY.register(SPECTRUM), HexFormat.of().parseHex("e0ffffff0f00")))) {
      assertThatThrownBy(() -> deserializer.deserialize("t", bad))
          .isInstanceOf(SerializationException.class);
    }
  }

  private static SignalFrame frame(double gain) {
    Samples samples = Samples.of(new double[] {40.001}, false);
    SignalFrame frame =
        Frames.toRecord(new Frame(0, samples, new long[0], null, null, "", 0, false));
    frame.setGain(gain);
    return frame;
  }
}
