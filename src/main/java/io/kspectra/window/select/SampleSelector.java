package io.kspectra.window.select;

import io.kspectra.dft.kernel.Samples;
import io.kspectra.dft.sum.Frequencies;
import io.kspectra.dft.sum.SpectrumAccumulator;
import io.kspectra.signal.Range;
import io.kspectra.state.Encoder;
import io.kspectra.state.Persistent;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;

/** Keeps what a window's selection needs of its samples. Offsets count from the window's start. */
public sealed interface SampleSelector permits AdaptiveSelector, PlanSelector {
  /** What the window came to, with its gaps as offsets. */
  record Summary(SpectrumAccumulator tally, long kept, boolean bound, List<Range> gaps) {}

  /** Takes consecutive samples, none of which has arrived in a dense frame before. */
  void add(long offset, Samples samples);

  /** Whether nothing that is needed before {@code offset} is still to come. */
  boolean hasAllBefore(long offset);

  Summary finish(Frequencies frequencies);

  /** Its state, by the letter that each part has in a key. */
  Map<Character, Persistent> parts();

  /** Writes the few numbers that go in the window's own entry. */
  void writeHead(Encoder out);

  void readHead(ByteBuffer in);
}
