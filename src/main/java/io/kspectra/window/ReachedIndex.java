package io.kspectra.window;

import io.kspectra.state.StoredFormat.ProgressHead;

/**
 * How far a signal has come. A frame counts only once another has landed near it, so that one wild
 * index does not make every open window look passed.
 */
final class ReachedIndex {
  private static final long NONE = Long.MIN_VALUE / 2;

  private long reached;
  // The ends of the last two frames: one of them may have been wild.
  private long latest = NONE;
  private long earlier = NONE;

  /** The highest index that two frames have agreed on. */
  long reached() {
    return reached;
  }

  /** Returns the index that this frame and one of the last two agree on, or 0. */
  long note(long endIndex, long near) {
    if (endIndex == latest || endIndex == earlier) {
      return 0; // A repeat confirms nothing.
    }
    long confirmed = Math.max(agreed(endIndex, latest, near), agreed(endIndex, earlier, near));
    reached = Math.max(reached, confirmed);
    earlier = latest;
    latest = endIndex;
    return confirmed;
  }

  private static long agreed(long one, long other, long near) {
    return Math.abs(one - other) <= near ? Math.max(one, other) : 0;
  }

  ProgressHead head() {
    return new ProgressHead(reached, latest, earlier);
  }

  void restore(ProgressHead head) {
    reached = head.reached();
    latest = head.latest();
    earlier = head.earlier();
  }
}
