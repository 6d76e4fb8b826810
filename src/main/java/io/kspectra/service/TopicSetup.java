package io.kspectra.service;

import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;

import io.kspectra.config.Config;
import io.kspectra.streams.RejectedRecords;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates the missing topics, and gives the rejected topic room for the largest frame. */
record TopicSetup(Admin admin, Config config) {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
  // Half of a producer's buffer.
  private static final int LARGEST_RECORD = 16 << 20;
  private static final int METADATA_TRIES = 50;

  String clusterId() {
    return get(admin.describeCluster().clusterId());
  }

  /** Returns the size of the largest record that the rejected topic takes. */
  int prepare() {
    Config.Topics topics = config.topics();
    Set<String> existing = get(admin.listTopics().names());
    for (String topic :
        new String[] {topics.frames(), topics.spectra(), topics.rejected(), topics.points()}) {
      if (topic != null && !existing.contains(topic)) {
        create(topic);
      }
    }
    int limit = RejectedRecords.DEFAULT_LIMIT;
    try {
      limit = recordLimit(topics.rejected());
      int wanted =
          Math.min(LARGEST_RECORD, recordLimit(topics.frames())) + 2 * RejectedRecords.HEADROOM;
      if (limit < wanted) {
        setRecordLimit(topics.rejected(), wanted);
      }
      return wanted;
    } catch (AuthorizationException | PolicyViolationException e) {
      LOG.info(
          "May not set {} of {}: a large rejected record will come in parts.",
          MAX_MESSAGE_BYTES_CONFIG,
          topics.rejected());
      return Math.min(LARGEST_RECORD, limit);
    }
  }

  private void create(String topic) {
    Optional<Short> replicas =
        Optional.ofNullable(config.kafka().get("replication.factor"))
            .map(count -> Short.valueOf(count.strip()));
    int partitions = config.topics().partitions();
    try {
      get(
          admin
              .createTopics(List.of(new NewTopic(topic, Optional.of(partitions), replicas)))
              .all());
      LOG.info("Created the topic {} with {} partitions.", topic, partitions);
    } catch (TopicExistsException e) {
      LOG.debug("Another instance created {}.", topic);
    } catch (TopicAuthorizationException e) {
      // The broker's answer does not name it. It may exist, but be hidden from this user.
      throw new TopicAuthorizationException(Set.of(topic));
    }
  }

  private int recordLimit(String topic) {
    for (int tries = 1; ; tries++) {
      try {
        var settings = get(admin.describeConfigs(List.of(resource(topic))).all()).values();
        ConfigEntry entry = settings.iterator().next().get(MAX_MESSAGE_BYTES_CONFIG);
        return entry == null ? RejectedRecords.DEFAULT_LIMIT : Integer.parseInt(entry.value());
      } catch (UnknownTopicOrPartitionException e) {
        // A broker learns of a new topic a moment after the controller.
        if (tries == METADATA_TRIES) {
          throw e;
        }
        Utils.sleep(100);
      }
    }
  }

  private void setRecordLimit(String topic, int bytes) {
    ConfigEntry entry = new ConfigEntry(MAX_MESSAGE_BYTES_CONFIG, String.valueOf(bytes));
    AlterConfigOp change = new AlterConfigOp(entry, AlterConfigOp.OpType.SET);
    get(admin.incrementalAlterConfigs(Map.of(resource(topic), List.of(change))).all());
    for (int tries = 1; tries < METADATA_TRIES && recordLimit(topic) < bytes; tries++) {
      Utils.sleep(100);
    }
  }

  private static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }

  private static <T> T get(KafkaFuture<T> future) {
    try {
      return future.toCompletionStage().toCompletableFuture().join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : e;
    }
  }
}
