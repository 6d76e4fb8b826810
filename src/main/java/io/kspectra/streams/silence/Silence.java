package io.kspectra.streams.silence;

import org.apache.kafka.common.TopicPartition;

/**
 * The clock of `grace` and `idle`. It runs only through time of which it is known that every frame
 * sent by then has been processed, so downtime, an outage and a backlog stop it.
 */
public interface Silence {
  /** For a processor that starts to read at {@code firstOffset}. */
  Watch watch(TopicPartition partition, long firstOffset);

  /** One partition's clock, from 0. */
  interface Watch {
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
