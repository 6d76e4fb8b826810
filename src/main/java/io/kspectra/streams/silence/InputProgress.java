package io.kspectra.streams.silence;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * How far the whole group has read the input topics. Any partition may hold a reading of any
 * signal, and any instance may read it, so only the group's committed offsets can tell.
 */
final class InputProgress {
  private final List<String> topics;
  private final String group;
  private final int timeoutMillis;
  // Where the partitions ended at the look that the group has yet to reach.
  private final Map<TopicPartition, Long> pendingEnds = new HashMap<>();
  private OptionalLong pendingAt = OptionalLong.empty();
  private OptionalLong settledAt = OptionalLong.empty();

  InputProgress(List<String> topics, String group, int timeoutMillis) {
    this.topics = topics;
    this.group = group;
    this.timeoutMillis = timeoutMillis;
  }

  /** The latest time of which it is known that all sent by then is in the repartition topic. */
  OptionalLong settledAt(Admin admin, long nowMillis)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetAndMetadata> committed =
        admin
            .listConsumerGroupOffsets(
                group, new ListConsumerGroupOffsetsOptions().timeoutMs(timeoutMillis))
            .partitionsToOffsetAndMetadata()
            .get();
    if (settle(committed)) {
      pendingEnds.putAll(ends(admin));
      pendingAt = OptionalLong.of(nowMillis);
      settle(committed);
    }
    return settledAt;
  }

  private boolean settle(Map<TopicPartition, OffsetAndMetadata> committed) {
    pendingEnds
        .entrySet()
        .removeIf(
            end -> {
              OffsetAndMetadata read = committed.get(end.getKey());
              return (read == null ? 0 : read.offset()) >= end.getValue();
            });
    if (pendingEnds.isEmpty()) {
      settledAt = pendingAt;
    }
    return pendingEnds.isEmpty();
  }

  /** The partitions are listed afresh, since an input topic may gain some. */
  private Map<TopicPartition, Long> ends(Admin admin)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    var options = new DescribeTopicsOptions().timeoutMs(timeoutMillis);
    for (TopicDescription topic :
        admin.describeTopics(topics, options).allTopicNames().get().values()) {
      for (int partition = 0; partition < topic.partitions().size(); partition++) {
        request.put(new TopicPartition(topic.name(), partition), OffsetSpec.latest());
      }
    }
    Map<TopicPartition, Long> ends = new HashMap<>();
    admin
        .listOffsets(request, new ListOffsetsOptions().timeoutMs(timeoutMillis))
        .all()
        .get()
        .forEach((partition, end) -> ends.put(partition, end.offset()));
    return ends;
  }
}
