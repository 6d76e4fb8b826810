package io.kspectra.bench;

import io.kspectra.avro.SignalFrame;
import io.kspectra.avro.Spectrum;
import io.kspectra.client.SignalPublisher;
import io.kspectra.streams.SpectraTopology;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads a backlog of the frames of 16 signals. */
final class ThroughputRows {
  static final int SIGNALS = 16;

  /** A topic that is ready to read. */
  private record Backlog(String topic, int windows, int frameSize) {
    long frames() {
      return (long) SIGNALS * windows * Work.WINDOW / frameSize;
    }
  }

  private final Broker broker;
  private final float[] samples;
  private final String analyses;
  private long changelogBytes;

  private ThroughputRows(Broker broker, float[] samples, String analyses) {
    this.broker = broker;
    this.samples = samples;
    this.analyses = analyses;
  }

  static ThroughputRows slowTones(Broker broker) {
    return new ThroughputRows(broker, Work.slowTones(Work.WINDOW), Work.slowYaml(Work.WINDOW));
  }

  static ThroughputRows noise(Broker broker) {
    String analyses = Work.yaml(Work.WINDOW, Work.points(64, Math.PI), "{tolerance: 1e-6}");
    return new ThroughputRows(broker, Work.whiteNoise(Work.WINDOW), analyses);
  }

  void printLargeFrames() throws Exception {
    Backlog large = publish(12, Work.FRAME);
    double one = compare("end to end / a topology that only reads", large, 0.8);
    long input = broker.bytes(large.topic);
    Row.atMost(
        "changelog / input, in percent",
        100.0 * changelogBytes / input,
        1,
        "%,d against %,d bytes",
        changelogBytes,
        input);
    double plain = Row.median(plainConsumer(large), plainConsumer(large), plainConsumer(large));
    Row.report("end to end / a plain consumer", one / plain, Race.RATES, one, plain);
    double two = Row.median(process(large, 2), process(large, 2), process(large, 2));
    Row.report("two stream threads / one", two / one, Race.RATES, two, one);
    broker.delete(large.topic);
  }

  void printNoise() throws Exception {
    Backlog noise = publish(8, Work.FRAME);
    compare("noise, 64 points / a topology that only reads", noise, 0.5);
    broker.delete(noise.topic);
  }

  void printSmallFrames() throws Exception {
    Backlog small = publish(2, 64);
    compare("frames of 64 samples / a topology that only reads", small, 0.5);
    broker.delete(small.topic);
  }

  private Backlog publish(int windows, int frameSize) throws Exception {
    String topic = broker.newTopic();
    try (SignalPublisher publisher = new SignalPublisher(broker.settings, topic)) {
      for (long index = 0; index < (long) windows * Work.WINDOW; index += frameSize) {
        SignalFrame frame = Work.frame(samples, index, frameSize);
        for (int signal = 0; signal < SIGNALS; signal++) {
          publisher.send("signal-" + signal, frame);
        }
      }
    }
    broker.sync();
    return new Backlog(topic, windows, frameSize);
  }

  /** The peer has the very same settings, exactly-once included. */
  private double compare(String work, Backlog backlog, double target) throws Exception {
    return Race.compare(
        work,
        target,
        () -> process(backlog, 1),
        () ->
            backlog.frameSize
                * Race.peer(backlog.topic, backlog.frames(), broker.properties(), value -> {}));
  }

  /** Millions of samples a second through the real topology, whose spectra are checked. */
  private double process(Backlog backlog, int threads) throws Exception {
    try (SpectraTopology spectra =
        SpectraTopology.fromYaml(broker.yaml(backlog.topic, threads, analyses))) {
      Properties properties = spectra.properties();
      DoubleSupplier frames = Race.counter("kspectra.frames");
      double rate = Race.run(spectra.topology(), properties, backlog.frames(), frames, frames);
      String id = properties.getProperty("application.id");
      List<Spectrum> all = broker.read(id, SIGNALS * backlog.windows);
      Work.check(all.get(all.size() - 1), samples);
      changelogBytes = broker.bytes(id + "-windows-changelog");
      return rate * backlog.frameSize;
    }
  }

  private double plainConsumer(Backlog backlog) throws Exception {
    Map<String, Object> settings = new HashMap<>();
    broker
        .properties()
        .forEach((key, value) -> settings.put(("" + key).replace("consumer.", ""), value));
    settings.put("auto.offset.reset", "earliest");
    try (var consumer =
        new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(
          IntStream.range(0, Broker.PARTITIONS)
              .mapToObj(p -> new TopicPartition(backlog.topic, p))
              .toList());
      long first = 0;
      while (first < backlog.frames() / 5) {
        first += consumer.poll(Duration.ofMinutes(1)).count();
      }
      long start = System.nanoTime();
      for (long seen = first; seen < backlog.frames(); ) {
        seen += consumer.poll(Duration.ofMinutes(1)).count();
      }
      return (backlog.frames() - first) * backlog.frameSize * 1e3 / (System.nanoTime() - start);
    }
  }
}
