package io.kspectra.streams;

import io.kspectra.avro.FrameDecoder;
import io.kspectra.config.Config;
import io.kspectra.registry.RegistryClient;
import io.kspectra.state.Store;
import io.kspectra.streams.commit.PacedProcessor;
import io.kspectra.streams.commit.PartitionWork;
import io.kspectra.streams.commit.RepartitioningTopology;
import io.kspectra.streams.commit.TaskHandle;
import io.kspectra.streams.silence.Silence;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** Builds the topology. */
final class Nodes {
  // These names are part of the stored format: a changelog's topic is named after its store.
  static final String FRAMES_STORE = "windows";

  private static final String FRAMES_SOURCE = "frames";
  private static final String FRAMES_PROCESSOR = "spectra-of-frames";

  private final RepartitioningTopology topology = new RepartitioningTopology();
  private final Config config;
  private final RegistryClient registry;
  private final Silence silence;
  private final Outputs outputs;

  private Nodes(Config config, RegistryClient registry, Silence silence, Outputs outputs) {
    this.config = config;
    this.registry = registry;
    this.silence = silence;
    this.outputs = outputs;
  }

  static Topology build(Config config, RegistryClient registry, Silence silence, Outputs outputs) {
    Nodes nodes = new Nodes(config, registry, silence, outputs);
    nodes.addFrames();
    return nodes.topology;
  }

  private void addFrames() {
    String topic = config.topics().frames();
    FrameDecoder decoder = new FrameDecoder(registry, topic);
    // A record's own timestamp may be missing or wild, and no rule needs it.
    addSource(FRAMES_SOURCE, topic, new WallclockTimestampExtractor());
    topology.addProcessor(
        FRAMES_PROCESSOR,
        PacedProcessor.supplier(
            topic, "commit-hook", Set.of(store(FRAMES_STORE)), task -> startFrames(task, decoder)),
        FRAMES_SOURCE);
    addSinks(outputs.sinks(), FRAMES_PROCESSOR);
  }

  private PartitionWork startFrames(TaskHandle task, FrameDecoder decoder) {
    Store store = new StreamsStore(task.context().getStateStore(FRAMES_STORE));
    Silence.Watch watch = silence.watch(task.partition(), task.firstOffset());
    Windows windows = new Windows(task, config.analyses(), store, watch, outputs);
    return new FrameWork(task, decoder, windows, outputs);
  }

  private void addSource(String name, String topic, TimestampExtractor time) {
    var bytes = new ByteArrayDeserializer();
    // With no policy of its own, a source starts where auto.offset.reset says.
    topology.addSource((AutoOffsetReset) null, name, time, bytes, bytes, topic);
  }

  private void addSinks(Map<String, String> sinks, String parent) {
    var bytes = new ByteArraySerializer();
    sinks.forEach((sink, topic) -> topology.addSink(sink, topic, bytes, bytes, parent));
  }

  private static StoreBuilder<?> store(String name) {
    return Stores.keyValueStoreBuilder(
        Stores.persistentKeyValueStore(name), Serdes.ByteArray(), Serdes.ByteArray());
  }
}
