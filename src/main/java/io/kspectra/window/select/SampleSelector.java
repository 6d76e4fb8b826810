package io.kspectra.window.select;

import io.kspectra.analysis.Averaging;
import io.kspectra.analysis.ResolvedAnalysis;
import io.kspectra.analysis.Selection;
import io.kspectra.dft.kernel.Samples;
import io.kspectra.dft.sum.Frequencies;
import io.kspectra.dft.sum.SharedBlocks;
import io.kspectra.dft.sum.Sums;
import io.kspectra.signal.Frame;
import io.kspectra.signal.Range;
import io.kspectra.signal.SignalFormat;
import io.kspectra.state.Persistent;
import io.kspectra.state.RangeSet;
import io.kspectra.state.StoredFormat;
import java.util.List;
import java.util.Map;

/** Keeps what a window needs of its samples. Offsets count from the window's start. */
public sealed interface SampleSelector
    permits AdaptiveSelector, PlanSelector, WholeWindowSelector, SegmentAverager {

  /**
   * What the window came to.
   *
   * @param sums of an average: the magnitudes as the real part, and the sums of one segment's taper
   * @param bound whether the error is a bound, and not an estimate
   * @param gaps as offsets
   * @param averages how many segments were averaged
   */
  record Summary(Sums sums, long kept, boolean bound, List<Range> gaps, long averages) {}

  /** {@code arrived} is the window's, and has each sample before the selector is given it. */
  static SampleSelector of(ResolvedAnalysis analysis, SignalFormat format, RangeSet arrived) {
    if (analysis.options().selection() instanceof Selection.Planned planned) {
      return new PlanSelector(analysis, planned, format.parts(), arrived);
    }
    Selection.Adaptive adaptive = (Selection.Adaptive) analysis.options().selection();
    Averaging averaging = analysis.averaging();
    if (averaging != null) {
      return new SegmentAverager(analysis, averaging, adaptive, format, arrived);
    }
    return analysis.holdsSamples()
        ? new WholeWindowSelector(analysis, adaptive, format, arrived)
        : new AdaptiveSelector(analysis, adaptive, format, arrived);
  }

  /** Takes consecutive samples, none of which has arrived in a dense frame before. */
  void add(long offset, Samples samples);

  /** The same, where the frame's other windows may have summed some of them already. */
  default void add(long offset, Samples samples, SharedBlocks shared) {
    add(offset, samples);
  }

  /** Takes a sparse frame; returns whether it had anything new. Only a plan has a use for one. */
  default boolean addSparse(Frame frame, long firstIndex) {
    return false;
  }

  /** Whether nothing that is needed before {@code offset} is still to come. */
  boolean hasAllBefore(long offset);

  /** The result, with the window's first sample at n = {@code origin}. */
  Summary finish(Frequencies frequencies, long origin);

  /** Its state, by the key that each structure is stored under. */
  Map<StoredFormat.KeyLetter, Persistent> structures();

  /** The rest of its state, which goes in the window's own entry. */
  default StoredFormat.Counters counters() {
    return new StoredFormat.Counters(0, 0);
  }

  default void restore(StoredFormat.Counters counters) {}
}
