package io.kspectra.streams;

import io.kspectra.avro.FrameDecoder;
import io.kspectra.avro.RecordSerializer;
import io.kspectra.avro.Spectrum;
import io.kspectra.config.Config;
import io.kspectra.dft.Internal;
import io.kspectra.registry.RegistryClient;
import io.kspectra.streams.commit.CommitHook;
import io.kspectra.streams.silence.BacklogProbe;
import io.kspectra.streams.silence.Silence;
import io.micrometer.core.instrument.Metrics;
import java.util.Properties;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * The processor, for running inside another program.
 *
 * <pre>{@code
 * SpectraTopology spectra = SpectraTopology.fromYaml(Files.readString(config));
 * KafkaStreams streams = new KafkaStreams(spectra.topology(), spectra.properties());
 * streams.start();
 * // and to stop:
 * spectra.close();
 * streams.close();
 * }</pre>
 *
 * <p>The topics must exist. Give the brokers' address and credentials in the YAML, since the
 * processor has clients of its own. It relies on internals of Kafka Streams: use the version that
 * it ships with. Metrics go to Micrometer's global registry.
 */
public final class SpectraTopology implements AutoCloseable {
  // These names are part of the stored format: the changelog's topic is named after the store.
  static final String STORE = "windows";
  static final String SOURCE = "frames";
  static final String PROCESSOR = "spectra-of-frames";

  private final Config config;
  private final Health health = new Health();
  private final RegistryWait registryWait = new RegistryWait(health);
  private final RegistryClient registry;
  private final RecordSerializer<Spectrum> serializer;
  private final Meters meters;
  private final Silence silence;

  @Internal
  public SpectraTopology(Config config, Meters meters, Function<Health, Silence> silence) {
    this.config = config;
    config.requireAnalyses();
    KafkaSettings.check(config.kafka());
    registry = new RegistryClient(config.kafka());
    serializer = RecordSerializer.spectra(registry);
    this.meters = meters;
    this.silence = silence.apply(health);
  }

  @Internal
  public SpectraTopology(Config config, Meters meters) {
    this(config, meters, health -> new BacklogProbe(config.kafka(), health));
  }

  /**
   * Reads the text of a configuration file, with this process's environment variables.
   *
   * @throws IllegalArgumentException naming the key that is wrong
   */
  public static SpectraTopology fromYaml(String yaml) {
    return new SpectraTopology(
        Config.parse(yaml, System.getenv()), new Meters(Metrics.globalRegistry));
  }

  /** A new topology, to which a program may add its own nodes. */
  public Topology topology() {
    return topology(RejectedRecords.DEFAULT_LIMIT);
  }

  /** The configuration's `kafka` section over the settings that the topology needs. */
  public Properties properties() {
    return KafkaSettings.forStreams(config.kafka());
  }

  /** Ends any wait for the schema registry, so that closing Kafka Streams does not hang on it. */
  @Override
  public void close() {
    registryWait.cancel();
  }

  @Internal
  public Topology topology(int rejectedLimit) {
    Config.Topics topics = config.topics();
    FrameDecoder decoder = new FrameDecoder(registry, topics.frames());
    Outputs outputs = new Outputs(topics, serializer, registryWait, rejectedLimit, meters);
    Topology topology = new Topology();
    // A record's own timestamp may be missing or wild, and no rule needs it.
    topology.addSource(
        (AutoOffsetReset) null, // As auto.offset.reset says.
        SOURCE,
        new WallclockTimestampExtractor(),
        Serdes.ByteArray().deserializer(),
        Serdes.ByteArray().deserializer(),
        topics.frames());
    topology.addProcessor(
        PROCESSOR,
        new ProcessorSupplier<byte[], byte[], byte[], byte[]>() {
          @Override
          public Processor<byte[], byte[], byte[], byte[]> get() {
            return new FrameProcessor(config, decoder, registryWait, outputs, meters, silence);
          }

          @Override
          public Set<StoreBuilder<?>> stores() {
            return Set.of(
                Stores.keyValueStoreBuilder(
                    Stores.persistentKeyValueStore(STORE), Serdes.ByteArray(), Serdes.ByteArray()),
                CommitHook.builder());
          }
        },
        SOURCE);
    Serializer<byte[]> bytes = Serdes.ByteArray().serializer();
    outputs
        .sinks()
        .forEach((sink, topic) -> topology.addSink(sink, topic, bytes, bytes, PROCESSOR));
    return topology;
  }

  /** Registers the spectrum's schema, waiting for the registry if need be. */
  @Internal
  public void prepare() {
    registryWait.until(
        () -> {
          serializer.prepare(config.topics().spectra());
          return true;
        });
  }

  @Internal
  public Health health() {
    return health;
  }
}
