package io.kspectra.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.json.JsonConverter;

/** Writes a tone as each source of docs/inputs.md would, with that source's bad habits. */
final class Shapes {
  /** A whole hour of the clock. */
  static final long START_MILLIS = 1_790_002_800_000L;

  static final double AMPLITUDE = 3;

  /**
   * @param signal the id that the page's mapping gives the tone
   * @param hertz of the tone
   * @param tolerance of its amplitude
   */
  record Shape(String signal, double hertz, double tolerance, List<String> lines) {}

  private static final int SECONDS = 20;

  private Shapes() {}

  static double tone(double hertz, double millis) {
    return AMPLITUDE * Math.cos(2 * Math.PI * hertz * millis / 1000);
  }

  /** A line for each step, from the time in milliseconds since 1970 and the value. */
  private static Shape steady(
      String signal, int stepMillis, BiFunction<Long, Double, String> line) {
    List<String> lines = new ArrayList<>();
    for (int millis = 0; millis < SECONDS * 1000; millis += stepMillis) {
      lines.add(line.apply(START_MILLIS + millis, tone(2, millis)));
    }
    return new Shape(signal, 2, 1e-5, lines);
  }

  private static String json(String template, Object... values) {
    return String.format(Locale.ROOT, template.replace('\'', '"'), values);
  }

  static Shape of(String heading) {
    return switch (heading) {
      case "Telegraf, JSON" ->
          steady(
              "p7.x",
              10,
              (t, v) ->
                  json(
                      "{'name':'vib','tags':{'pump':'p7'},'fields':{'x':%s,'y':-0.03},'timestamp':%d}",
                      v, t));
      case "Telegraf, line protocol" ->
          steady(
              "p 7.x",
              10,
              (t, v) -> json("vib,pump=p\\ 7 x=%s,n=3i,state='a, b',ok=true %d000000", v, t));
      case "Kafka Connect, JSON" -> connect();
      case "Apache PLC4X" -> poller();
      case "EMQX" ->
          scattered(
              steady(
                  "d1",
                  10,
                  (t, v) ->
                      json("d1\t{'clientid':'d1','timestamp':%d,'payload':'{\\'v\\':%s}'}", t, v)));
      case "OPC UA PubSub" -> changes();
      case "A phasor gateway" ->
          scattered(
              steady(
                  "pmu-4",
                  20,
                  (t, v) ->
                      json(
                          "{'pmu_id':4,'time':%s,'frequency_a':%s}",
                          BigDecimal.valueOf(t, 3), 50 + v)));
      case "QuakeFlow" ->
          steady(
              "XX.ABC..HHZ",
              1000,
              (t, v) ->
                  json(
                      "'XX.ABC..HHZ'\t{'timestamp':'%s','vec':%s}",
                      LocalDateTime.ofInstant(Instant.ofEpochMilli(t), ZoneOffset.UTC)
                          .format(DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS")),
                      array(100, 10)));
      case "NCD vibration sensor" ->
          scattered(
              steady(
                  "00:aa.x",
                  5003,
                  (t, v) ->
                      json(
                          "{'mac_address':'00:aa','odr':'800Hz','received':%d,'data':{'x':%s,'y':%2$s}}",
                          t * 2 - START_MILLIS, array(3200, 1.25))));
      case "Sensor Logger" -> steady("d1.x", 1000, (t, v) -> phone(t));
      case "Quix" ->
          steady(
              "car.x",
              1000,
              (t, v) ->
                  json(
                      "car\t{'Timestamps':%s,'NumericValues':{'x':%s}}",
                      LongStream.range(0, 100).mapToObj(n -> (t + 10 * n) * 1_000_000).toList(),
                      array(100, 10)));
      default -> throw new AssertionError("No test writes the shape of " + heading);
    };
  }

  private static List<Double> array(int count, double stepMillis) {
    return IntStream.range(0, count).mapToObj(n -> tone(2, n * stepMillis)).toList();
  }

  /** As if read from several partitions, one after the other. */
  private static Shape scattered(Shape shape) {
    Collections.shuffle(shape.lines, new Random(1));
    return shape;
  }

  private static Shape connect() {
    var schema =
        SchemaBuilder.struct()
            .field("sensor", SchemaBuilder.string().build())
            .field("ts", Timestamp.SCHEMA)
            .field("value", SchemaBuilder.float64().optional().build())
            .build();
    try (JsonConverter converter = new JsonConverter()) {
      converter.configure(Map.of(), false);
      return steady(
          "p7",
          10,
          (t, v) -> {
            Struct row = new Struct(schema).put("sensor", "p7").put("value", v);
            row.put("ts", Date.from(Instant.ofEpochMilli(t)));
            return new String(converter.fromConnectData("raw", schema, row), UTF_8);
          });
    }
  }

  static List<GenericRecord> avro(Schema schema) {
    List<GenericRecord> records = new ArrayList<>();
    for (int millis = 0; millis < SECONDS * 1000; millis += 10) {
      GenericRecord record = new GenericData.Record(schema);
      record.put("sensor", "p7");
      record.put("ts", START_MILLIS + millis);
      BigInteger unscaled = BigInteger.valueOf(Math.round(tone(2, millis) * 1e9));
      record.put("value", ByteBuffer.wrap(unscaled.toByteArray()));
      records.add(record);
    }
    return records;
  }

  /** Late by up to 0.4 of a step, and it skips one poll in thirty. */
  private static Shape poller() {
    SplittableRandom random = new SplittableRandom(2);
    List<String> lines = new ArrayList<>();
    for (int poll = -1; poll < 1000; poll++) {
      int millis = 100 * poll + random.nextInt(40);
      if (poll % 30 != 7) {
        lines.add(
            json(
                "{'tags':{'current':%s,'speed':1480},'timestamp':%d}",
                tone(0.2, millis), START_MILLIS + millis));
      }
    }
    return new Shape("raw.current", 0.2, 0.03, lines);
  }

  /** Sampled every 10 ms, and sent when it has moved by 0.02, with keep-alives between. */
  private static Shape changes() {
    List<String> lines = new ArrayList<>();
    double sent = Double.NaN;
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSSSX").withZone(ZoneOffset.UTC);
    for (int millis = 0; millis < 31_000; millis += 10) {
      if (!(Math.abs(tone(0.2, millis) - sent) < 0.02)) {
        sent = tone(0.2, millis);
        lines.add(
            json(
                "{'PublisherId':'plc4','Messages':[{'Payload':{'Flow':{'Value':%s,'SourceTimestamp':'%s'}}}]}",
                sent, format.format(Instant.ofEpochMilli(START_MILLIS + millis))));
      } else if (millis % 500 == 0) {
        lines.add(json("{'PublisherId':'plc4','Messages':[{'MessageType':'ua-keepalive'}]}"));
      }
    }
    return new Shape("plc4.flow", 0.2, 0.03, lines);
  }

  /** A second of an accelerometer at 100 Hz, and of a barometer at 5 Hz. */
  private static String phone(long millis) {
    StringJoiner rows = new StringJoiner(",");
    for (int n = 0; n < 100; n++) {
      long nanos = (millis + 10 * n) * 1_000_000 + 1234;
      rows.add(
          json(
              "{'name':'accelerometer','time':%d,'values':{'x':%s,'z':9.8}}",
              nanos, tone(2, 10 * n)));
      if (n % 20 == 0) {
        rows.add(json("{'name':'barometer','time':%d,'values':{'pressure':1013}}", nanos));
      }
    }
    return json("{'deviceId':'d1','payload':[%s]}", rows);
  }
}
