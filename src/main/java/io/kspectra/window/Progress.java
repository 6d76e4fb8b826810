package io.kspectra.window;

import io.kspectra.state.Encoder;
import java.nio.ByteBuffer;

/**
 * How far a signal has come. A frame counts only once another has landed near it, so that one wild
 * index does not make every open window look passed.
 */
final class Progress {
  private static final long NONE = Long.MIN_VALUE / 2;

  private long reached;
  // The ends of the last two frames: one of them may have been wild.
  private long latest = NONE;
  private long earlier = NONE;

  /** The index below which the signal has surely been. */
  long reached() {
    return reached;
  }

  void note(long endIndex, long near) {
    if (endIndex == latest || endIndex == earlier) {
      return; // A repeat confirms nothing.
    }
    confirm(endIndex, latest, near);
    confirm(endIndex, earlier, near);
    earlier = latest;
    latest = endIndex;
  }

  private void confirm(long one, long other, long near) {
    if (Math.abs(one - other) <= near) {
      reached = Math.max(reached, Math.max(one, other));
    }
  }

  void write(Encoder out) {
    out.putLong(reached).putLong(latest).putLong(earlier);
  }

  void read(ByteBuffer in) {
    reached = in.getLong();
    latest = in.getLong();
    earlier = in.getLong();
  }
}
