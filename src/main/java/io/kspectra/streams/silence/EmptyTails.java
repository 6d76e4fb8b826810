package io.kspectra.streams.silence;

import io.kspectra.client.ClientSettings;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Looks into the log for a processor that seems behind but does not move. Transaction markers and
 * aborted records take offsets that it will never see.
 */
final class EmptyTails implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMillis(200);

  /** Where a clock stood at the last look, and whether a record is known to wait there. */
  private record Stand(long position, boolean recordWaits) {}

  private final Consumer<byte[], byte[]> consumer;
  private final Map<PartitionClock, Stand> stands = new HashMap<>();

  EmptyTails(Map<String, String> settings) {
    Map<String, Object> config = ClientSettings.consumer(settings);
    config.keySet().removeIf(key -> key.startsWith("group.") || key.equals("client.id"));
    config.put("enable.auto.commit", false);
    config.put("allow.auto.create.topics", false);
    config.put("isolation.level", "read_committed");
    config.put("auto.offset.reset", "earliest");
    config.put("max.poll.records", 1);
    config.put("fetch.max.wait.ms", 10);
    config.put("default.api.timeout.ms", 5000);
    consumer =
        new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** Moves each stalled clock on to the next real record. */
  void skip(Map<PartitionClock, TopicPartition> watched) {
    stands.keySet().retainAll(watched.keySet());
    watched.forEach(
        (clock, partition) -> {
          Stand stand = stands.get(clock);
          if (stand == null || stand.position != clock.position()) {
            stands.put(clock, new Stand(clock.position(), false));
          } else if (clock.isBehind() && !stand.recordWaits) {
            stands.put(clock, look(clock, partition, stand.position));
          }
        });
  }

  private Stand look(PartitionClock clock, TopicPartition partition, long from) {
    consumer.assign(Set.of(partition));
    try {
      consumer.seek(partition, from);
      List<ConsumerRecord<byte[], byte[]>> next = consumer.poll(PATIENCE).records(partition);
      long reached = next.isEmpty() ? consumer.position(partition) : next.get(0).offset();
      clock.noRecordBefore(reached);
      return new Stand(reached, !next.isEmpty());
    } finally {
      consumer.unsubscribe();
    }
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
