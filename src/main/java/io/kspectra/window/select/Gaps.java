package io.kspectra.window.select;

import io.kspectra.signal.Range;
import java.util.ArrayList;
import java.util.List;

/** Collects a window's first gaps from its covered ranges, which are given in order. */
public final class Gaps {
  public static final int LISTED = 100;

  private final List<Range> gaps = new ArrayList<>();
  private long reached;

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
