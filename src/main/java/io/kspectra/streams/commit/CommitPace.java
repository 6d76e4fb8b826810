package io.kspectra.streams.commit;

import java.util.concurrent.TimeUnit;

/**
 * When a stream thread should commit out of turn. Its tasks share one transaction, and so one pace.
 *
 * <p>A commit holds the thread for some 20 ms. So the regular ones are rare, and a spectrum asks
 * for its own.
 */
public final class CommitPace {
  public static final int INTERVAL_MILLIS = 500;

  private static final long SPACING_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
  private static final long FULL_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final ThreadLocal<CommitPace> PACE = ThreadLocal.withInitial(CommitPace::new);

  private long committedAt = System.nanoTime();
  private long hurriedAt = committedAt - SPACING_NANOS;
  private long tickedNanos;
  private boolean hasOutput;

  private CommitPace() {}

  public static CommitPace ofThisThread() {
    return PACE.get();
  }

  void noteCommit() {
    committedAt = System.nanoTime();
    tickedNanos = 0;
    hasOutput = false;
  }

  public void noteOutput() {
    hasOutput = true;
  }

  /** Whether to commit now for the sake of a waiting spectrum. */
  public boolean takeEarlyCommit() {
    if (!hasOutput || System.nanoTime() - hurriedAt < SPACING_NANOS) {
      return false;
    }
    hurriedAt = System.nanoTime();
    return true;
  }

  /** Whether Streams has gone on for long without a commit. */
  public boolean isOverdue() {
    return System.nanoTime() - committedAt > FULL_NANOS;
  }

  /**
   * Runs a task's tick, unless ticks have filled this transaction. Streams would run those of all
   * its tasks before it commits.
   */
  public boolean tickIfRoom(Runnable tick) {
    if (tickedNanos > FULL_NANOS) {
      return false;
    }
    long start = System.nanoTime();
    tick.run();
    tickedNanos += System.nanoTime() - start;
    return true;
  }
}
