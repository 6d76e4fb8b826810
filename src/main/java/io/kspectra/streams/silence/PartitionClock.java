package io.kspectra.streams.silence;

import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Counts the time between two looks at a partition's end, once the processor has reached the end
 * that the later look saw. The stream thread reads it, and the probe's thread moves it.
 */
final class PartitionClock implements Silence.Watch {
  private static final long UNKNOWN = -1;
  // A longer step had an outage, a backlog or a pause in it.
  private static final long LONGEST_STEP_MILLIS = 1000;

  private final int stepsInFlight;
  private final LongSupplier nowMillis;
  private final Consumer<PartitionClock> onClose;
  private volatile long processedUntil;
  private volatile long confirmedMillis;
  private volatile long confirmedAt;
  // The end that an earlier look saw, if the processor had not reached it by the last one.
  private volatile long backlogEnd = UNKNOWN;
  // The look that the processor has yet to reach.
  private long pendingEnd = UNKNOWN;
  private long pendingAt;

  /**
   * Starts at 0.
   *
   * @param hops how many topics a record passes, this one included. Each can hold two steps of time
   *     before now: the look that is pending, and the one after it.
   */
  PartitionClock(
      long firstOffset, int hops, LongSupplier nowMillis, Consumer<PartitionClock> onClose) {
    stepsInFlight = 2 * hops;
    processedUntil = firstOffset;
    this.nowMillis = nowMillis;
    this.onClose = onClose;
    confirmedAt = nowMillis.getAsLong();
  }

  /** Whatever was sent by the time {@code at} lies before the offset {@code end}. */
  void saw(long end, long at) {
    confirmIfReached();
    backlogEnd = pendingEnd;
    if (pendingEnd == UNKNOWN) {
      pendingEnd = end;
      pendingAt = at;
      confirmIfReached();
    }
  }

  /** Drops all time up to {@code at}. */
  void skipTo(long at) {
    pendingEnd = UNKNOWN;
    confirmedAt = at;
  }

  private void confirmIfReached() {
    if (pendingEnd != UNKNOWN && processedUntil >= pendingEnd) {
      long step = Math.max(0, Math.min(LONGEST_STEP_MILLIS, pendingAt - confirmedAt));
      long total = confirmedMillis + step;
      // In this order, so that latestMillis never reads too little.
      confirmedMillis = total;
      skipTo(Math.max(confirmedAt, pendingAt));
    }
  }

  @Override
  public void processed(long offset) {
    processedUntil = offset + 1;
  }

  @Override
  public long confirmedMillis() {
    return confirmedMillis;
  }

  @Override
  public long latestMillis() {
    long unconfirmed =
        Math.min(stepsInFlight * LONGEST_STEP_MILLIS, nowMillis.getAsLong() - confirmedAt);
    return Math.max(0, unconfirmed) + confirmedMillis;
  }

  @Override
  public boolean hasBacklog() {
    return processedUntil < backlogEnd;
  }

  @Override
  public void close() {
    onClose.accept(this);
  }
}
