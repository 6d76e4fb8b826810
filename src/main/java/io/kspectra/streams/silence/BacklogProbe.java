package io.kspectra.streams.silence;

import io.kspectra.client.ClientSettings;
import io.kspectra.streams.Health;
import io.kspectra.streams.KafkaSettings;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;

/**
 * Asks the brokers where the watched partitions end, which a processor cannot learn from Streams.
 * Its thread runs while any partition is watched.
 */
public final class BacklogProbe implements Silence {
  private static final long PERIOD_MILLIS = 200;
  private static final int TIMEOUT_MILLIS = 5000;
  private static final long SLOW_MILLIS = 1000;
  // After an outage, producers need a moment to reconnect and send what they hold.
  private static final long RECOVERY_MILLIS = 3000;

  private final Map<String, String> settings;
  private final Health health;
  private final Map<PartitionClock, TopicPartition> clocks = new HashMap<>();
  private boolean running;

  public BacklogProbe(Map<String, String> settings, Health health) {
    this.settings = settings;
    this.health = health;
  }

  @Override
  public synchronized Watch watch(TopicPartition partition, long firstOffset) {
    PartitionClock clock = new PartitionClock(firstOffset, BacklogProbe::nowMillis, this::remove);
    clocks.put(clock, partition);
    if (!running) {
      running = true;
      Thread thread = new Thread(this::run, "kspectra-backlog-probe");
      thread.setDaemon(true);
      thread.start();
    }
    return clock;
  }

  private synchronized void remove(PartitionClock clock) {
    clocks.remove(clock);
  }

  /** None, once the thread is to end. */
  private synchronized Map<PartitionClock, TopicPartition> watched() {
    running = !clocks.isEmpty();
    return Map.copyOf(clocks);
  }

  private void run() {
    for (boolean done = false; !done; Utils.sleep(PERIOD_MILLIS)) {
      try {
        probeWhileWatched();
        done = true;
      } catch (RuntimeException e) {
        // The clients could not be made, as when the brokers' names do not resolve for a while.
        // Whatever the cause, this thread must go on: without it, silence closes no window.
        fail(e);
        done = watched().isEmpty();
      }
    }
  }

  private void probeWhileWatched() {
    Admin admin = Admin.create(ClientSettings.admin(settings));
    try (EmptyTails tails = new EmptyTails(settings)) {
      for (var watched = watched(); !watched.isEmpty(); watched = watched()) {
        probe(admin, tails, watched);
        Utils.sleep(PERIOD_MILLIS);
      }
      health.clear(Health.Part.BROKER);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private void probe(Admin admin, EmptyTails tails, Map<PartitionClock, TopicPartition> watched) {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    watched.values().forEach(partition -> request.put(partition, OffsetSpec.latest()));
    long askedAt = nowMillis();
    // Uncommitted records count: frames may be waiting behind someone's open transaction.
    ListOffsetsResult ends =
        admin.listOffsets(request, new ListOffsetsOptions().timeoutMs(TIMEOUT_MILLIS));
    Throwable failure = null;
    for (Map.Entry<PartitionClock, TopicPartition> entry : watched.entrySet()) {
      PartitionClock clock = entry.getKey();
      try {
        long end = ends.partitionResult(entry.getValue()).get().offset();
        if (nowMillis() - askedAt > SLOW_MILLIS) {
          clock.skipTo(nowMillis() + RECOVERY_MILLIS);
        }
        clock.saw(end, askedAt);
      } catch (ExecutionException | InterruptedException e) {
        clock.skipTo(nowMillis() + RECOVERY_MILLIS);
        failure = e.getCause() == null ? e : e.getCause();
      }
    }
    try {
      tails.skip(watched);
    } catch (KafkaException e) {
      failure = e;
    }
    if (failure == null) {
      health.clear(Health.Part.BROKER);
    } else {
      fail(failure);
    }
  }

  private void fail(Throwable cause) {
    health.report(Health.Part.BROKER, KafkaSettings.unreachable(settings, cause));
  }

  private static long nowMillis() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }
}
