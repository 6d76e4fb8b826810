package io.kspectra.streams.silence;

import org.apache.kafka.common.TopicPartition;

/**
 * The clock of `grace` and `idle`. It runs only through time of which it is known that every frame
 * sent by then has been processed, so downtime, an outage and a backlog stop it.
 */
public interface Silence {
  /** For a processor that starts to read at {@code firstOffset}. */
  Watch watch(TopicPartition partition, long firstOffset);

  /**
   * For a partition of the repartition topic, whose records may still be waiting in an input topic.
   *
   * @param group the consumer group that reads the inputs
   */
  default Watch watchBehindInputs(TopicPartition partition, long firstOffset, String group) {
    return watch(partition, firstOffset);
  }

  /** One partition's clock, from 0. */
  interface Watch {
    /** No record waits at this offset or before it. */
    void processed(long offset);

    long confirmedMillis();

    /** The most that the clock can read once the present moment is confirmed. */
    long latestMillis();

    /** Whether frames have been waiting for a while. */
    default boolean hasBacklog() {
      return false;
    }

    void close();
  }
}
