package io.kspectra.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.kspectra.avro.Spectrum;
import io.kspectra.streams.SpectraTopology;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.StringJoiner;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Reads a backlog of unkeyed JSON records of white noise at 1 kHz, to spectra at 64 points. The
 * peer only binds each record to a class, with Jackson's fast parser of numbers.
 */
final class InputRows {
  private static final int WINDOW = 16_000;
  private static final int ARRAY = 1000;
  private static final long START_MILLIS = 111_875_000L * WINDOW;
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER).build();

  record OneValue(String sensor, long ts, double value) {}

  record ManyValues(String sensor, long ts, double[] value) {}

  /**
   * What is on the topic.
   *
   * @param dealt whether a signal's records go to the partitions in turn. Else they go as Kafka's
   *     producer sends them, a batch to each.
   */
  private record Shape(int signals, int windows, int valuesPerRecord, boolean dealt) {
    long values() {
      return (long) signals * windows * WINDOW;
    }
  }

  private final Broker broker;
  // Multiples of 1/64, so that their short decimals are exact.
  private final float[] samples = Work.whiteNoise(WINDOW);

  InputRows(Broker broker) {
    this.broker = broker;
    for (int n = 0; n < WINDOW; n++) {
      samples[n] = Math.round(samples[n] * 64) / 64f;
    }
  }

  void print() throws Exception {
    compare("JSON, one reading / only parsing", new Shape(20, 10, 1, false), 0.5);
    compare("the same, dealt to the partitions in turn", new Shape(20, 4, 1, true), Double.NaN);
    compare("JSON, arrays of 1,000 / only parsing", new Shape(20, 150, ARRAY, false), 0.7);
  }

  void printGrowth() throws Exception {
    // The larger comes first, so a cold JIT cannot flatter the ratio.
    double many = rate(new Shape(200, 2, 1, false));
    double few = rate(new Shape(20, 2, 1, false));
    Row.atMost("ten times the signals: time", 10 * few / many, 11, Race.RATES, many, few);
  }

  private double rate(Shape shape) throws Exception {
    String topic = publish(shape);
    double rate = process(topic, shape);
    broker.delete(topic);
    return rate;
  }

  private void compare(String work, Shape shape, double target) throws Exception {
    String topic = publish(shape);
    ObjectReader reader =
        JSON.readerFor(shape.valuesPerRecord == 1 ? OneValue.class : ManyValues.class);
    long records = shape.values() / shape.valuesPerRecord;
    Race.compare(
        work,
        target,
        () -> process(topic, shape),
        () ->
            shape.valuesPerRecord
                * Race.peer(topic, records, broker.properties(), json -> parse(reader, json)));
    broker.delete(topic);
  }

  private static void parse(ObjectReader reader, byte[] json) {
    try {
      reader.readValue(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String publish(Shape shape) throws Exception {
    String topic = broker.newTopic();
    String[] texts = new String[WINDOW / shape.valuesPerRecord];
    for (int i = 0; i < texts.length; i++) {
      StringJoiner text =
          shape.valuesPerRecord == 1 ? new StringJoiner("") : new StringJoiner(",", "[", "]");
      for (int n = 0; n < shape.valuesPerRecord; n++) {
        text.add(Double.toString(samples[i * shape.valuesPerRecord + n]));
      }
      texts[i] = text.toString();
    }
    Map<String, Object> settings =
        Map.of("bootstrap.servers", broker.settings.get("bootstrap.servers"));
    try (var producer =
        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
      for (int i = 0; i < shape.windows * texts.length; i++) {
        long millis = START_MILLIS + (long) i * shape.valuesPerRecord;
        String rest = "\",\"ts\":" + millis + ",\"value\":" + texts[i % texts.length] + "}";
        for (int signal = 0; signal < shape.signals; signal++) {
          byte[] json = ("{\"sensor\":\"pump-" + signal + rest).getBytes(UTF_8);
          Integer partition = shape.dealt ? (i + signal) % Broker.PARTITIONS : null;
          producer.send(new ProducerRecord<>(topic, partition, null, json));
        }
      }
    }
    broker.sync();
    return topic;
  }

  /** Millions of samples a second, until the last has reached its window. */
  private double process(String topic, Shape shape) throws Exception {
    String inputs =
        """
        inputs:
          - {name: bench, topic: %s, signal: "{sensor}", values: value, time: {at: ts, unit: ms}, rate: 1000}
        """
            .formatted(topic);
    String analyses = Work.yaml(WINDOW, Work.points(64, Math.PI), "{tolerance: 1e-6}");
    try (SpectraTopology spectra =
        SpectraTopology.fromYaml(broker.yaml(broker.newTopic(), 1, inputs + analyses))) {
      Properties properties = spectra.properties();
      double rate =
          Race.run(
              spectra.topology(),
              properties,
              shape.values(),
              Race.counter("kspectra.readings"),
              Race.counter("kspectra.samples"));
      String id = properties.getProperty("application.id");
      List<Spectrum> all = broker.read(id, shape.signals * shape.windows);
      Work.check(all.get(0), samples);
      Work.check(all.get(all.size() - 1), samples);
      broker.delete(id + "-readings-repartition");
      broker.delete(id + "-readings-changelog");
      return rate;
    }
  }
}
