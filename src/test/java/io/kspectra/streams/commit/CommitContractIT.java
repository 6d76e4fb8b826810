package io.kspectra.streams.commit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kspectra.testing.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What this package expects of the internals of Streams. Run it first on a new version. */
class CommitContractIT {
  private static final Cluster CLUSTER = Cluster.shared();
  private static final ByteArraySerializer OUT = new ByteArraySerializer();
  private static final ByteArrayDeserializer IN = new ByteArrayDeserializer();
  private static final int SLOW_PARTITIONS = 3;

  @TempDir private Path directory;
  // Three partitions have a slow record and a quick one, and the last has none.
  private final String input = CLUSTER.newTopic("contract-in", SLOW_PARTITIONS + 1);
  private final String output = CLUSTER.newTopic("contract-out", 1);
  private final List<String> events = new CopyOnWriteArrayList<>();

  @Test
  void savesInEachTransactionEndsItForTheWholeThreadAndFencesWithoutARecord() throws Exception {
    try (var producer =
        new KafkaProducer<>(Map.of("bootstrap.servers", CLUSTER.bootstrapServers()), OUT, OUT)) {
      for (int p = 0; p < SLOW_PARTITIONS; p++) {
        producer.send(new ProducerRecord<>(input, p, null, new byte[] {1}));
        producer.send(new ProducerRecord<>(input, p, null, new byte[] {0}));
      }
    }
    Topology topology = new Topology();
    topology.addSource("in", IN, IN, input);
    topology.addProcessor(
        "work", PacedProcessor.supplier(input, "hook", Set.of(), Gathering::new), "in");
    topology.addSink("out", output, OUT, OUT, "work");

    try (KafkaStreams streams = new KafkaStreams(topology, properties());
        Admin admin = CLUSTER.admin()) {
      streams.start();

      assertThat(awaitCommittedOutput()).containsExactlyInAnyOrder(0, 0, 0, 1, 1, 1);
      patiently()
          .until(
              () -> admin.listConsumerGroupOffsets(input).partitionsToOffsetAndMetadata().get(),
              offsets -> offsets.containsKey(new TopicPartition(input, SLOW_PARTITIONS)));
    }
    // No task took a record between a slow one and the commit.
    assertThat(String.join(" ", events).replace("slow save", "")).doesNotContain("slow");
  }

  private List<Integer> awaitCommittedOutput() {
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers", CLUSTER.bootstrapServers(),
            "isolation.level", "read_committed",
            "auto.offset.reset", "earliest");
    List<Integer> values = new ArrayList<>();
    try (var consumer = new KafkaConsumer<>(settings, IN, IN)) {
      consumer.assign(Set.of(new TopicPartition(output, 0)));
      patiently()
          .until(
              () -> {
                consumer.poll(Duration.ofMillis(100)).forEach(r -> values.add((int) r.value()[0]));
                return values.size() >= 2 * SLOW_PARTITIONS;
              });
    }
    return values;
  }

  private static ConditionFactory patiently() {
    return await().atMost(Duration.ofSeconds(90)).pollInSameThread();
  }

  private Properties properties() {
    Properties properties = new Properties();
    properties.put("bootstrap.servers", CLUSTER.bootstrapServers());
    properties.put("application.id", input);
    properties.put("processing.guarantee", "exactly_once_v2");
    properties.put("producer.transaction.timeout.ms", 60_000);
    properties.put("state.dir", directory.toString());
    return properties;
  }

  /** Forwards nothing before it is asked to save. */
  private final class Gathering implements PartitionWork {
    private final TaskHandle task;
    private final List<Record<byte[], byte[]>> held = new ArrayList<>();

    Gathering(TaskHandle task) {
      this.task = task;
      task.fenceNextCommit();
    }

    @Override
    public void process(Record<byte[], byte[]> record, RecordMetadata source) {
      held.add(record);
      boolean slow = record.value()[0] == 1;
      events.add(slow ? "slow" : "quick");
      Utils.sleep(slow ? 1050 : 0);
    }

    @Override
    public void tick() {}

    @Override
    public void save() {
      events.add("save");
      held.forEach(task.context()::forward);
      held.clear();
    }

    @Override
    public boolean hasUnsavedChanges() {
      return !held.isEmpty();
    }

    @Override
    public void close() {}
  }
}
