package io.kspectra.service;

import static io.kspectra.service.Brokers.get;
import static java.util.Objects.requireNonNull;

import io.kspectra.config.Config;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;

/**
 * What a running processor's offsets and open windows depend on. After a change, Kafka Streams
 * would go on with them, and stall or emit windows twice.
 */
record ClusterIdentity(Config config, String clusterId, Map<String, TopicDescription> sources) {

  static ClusterIdentity read(Admin admin, Config config) {
    return new ClusterIdentity(config, clusterId(admin), sources(admin, config));
  }

  /** Asks the brokers again, and says what is no longer as it was. */
  Optional<String> change(Admin admin) {
    String id = clusterId(admin);
    if (!id.equals(clusterId)) {
      return Optional.of(
          ("The Kafka cluster at %s was replaced (its id is %s, and was %s), and the open windows"
                  + " are gone with the old one: start the processor again.")
              .formatted(config.kafka().get("bootstrap.servers"), id, clusterId));
    }
    return sources(admin, config).values().stream().flatMap(now -> change(now).stream()).findAny();
  }

  private Optional<String> change(TopicDescription now) {
    TopicDescription before = requireNonNull(sources.get(now.name()));
    if (!now.topicId().equals(before.topicId())) {
      return Optional.of(
          "The topic %s was deleted and made anew: start the processor again to read it."
              .formatted(now.name()));
    }
    // An input may gain partitions, since its readings are repartitioned.
    boolean isFrames = now.name().equals(config.topics().frames());
    return isFrames && now.partitions().size() > before.partitions().size()
        ? Optional.of(Failures.FRAMES_REPARTITIONED)
        : Optional.empty();
  }

  private static String clusterId(Admin admin) {
    return get(admin.describeCluster().clusterId());
  }

  private static Map<String, TopicDescription> sources(Admin admin, Config config) {
    return get(admin.describeTopics(TopicSetup.sources(config)).allTopicNames());
  }
}
