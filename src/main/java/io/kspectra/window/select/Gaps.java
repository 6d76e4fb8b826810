package io.kspectra.window.select;

import io.kspectra.signal.Range;
import io.kspectra.state.RangeSet;
import java.util.ArrayList;
import java.util.List;

/** Collects a window's first gaps from its covered ranges, which are given in order. */
public final class Gaps {
  public static final int LISTED = 100;

  private final List<Range> gaps = new ArrayList<>();
  private long reached;

  /** Notes samples that have arrived but do not count, as far as the list can need them. */
  static void noteUnusable(RangeSet unusable, RangeSet arrived, long from, long until) {
    unusable.add(from, until);
    // Two of the listed gaps can still join across each hole.
    if (unusable.size() > LISTED + 2 + arrived.size()) {
      unusable.removeHighest();
    }
  }

  /** The gaps of a window in which every sample counts that has arrived and is usable. */
  static List<Range> of(RangeSet arrived, RangeSet unusable, long length) {
    Gaps gaps = new Gaps();
    for (Range range : arrived.values()) {
      long from = range.from();
      for (Range gap : unusable.within(from, range.until())) {
        gaps.covered(from, gap.from());
        from = gap.until();
      }
      gaps.covered(from, range.until());
    }
    return gaps.inWindowOf(length);
  }

  void covered(long from, long until) {
    if (from < until) {
      gapUntil(from);
      reached = until;
    }
  }

  List<Range> inWindowOf(long length) {
    gapUntil(length);
    return gaps;
  }

  private void gapUntil(long until) {
    if (reached < until && gaps.size() < LISTED) {
      gaps.add(new Range(reached, until));
    }
  }
}
