package io.kspectra.state;

import io.kspectra.dft.sum.SpectrumAccumulator;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A window's running sums, which exist from its first fold on. Each array is one entry. */
public final class FoldedSums implements Persistent {
  private final Supplier<SpectrumAccumulator> empty;
  private @Nullable SpectrumAccumulator tally;
  private List<double[]> arrays = List.of();
  private long heapBytes;
  private boolean changed;
  private boolean saved;

  public FoldedSums(Supplier<SpectrumAccumulator> empty) {
    this.empty = empty;
  }

  /** The tally, for adding to it. */
  public SpectrumAccumulator edit() {
    changed = true;
    return tally();
  }

  private SpectrumAccumulator tally() {
    if (tally == null) {
      tally = empty.get();
      arrays = tally.arrays();
      arrays.forEach(array -> heapBytes += (long) array.length * Double.BYTES);
    }
    return tally;
  }

  @Override
  public void save(KeyPrefix shelf) {
    for (int i = 0; changed && i < arrays.size(); i++) {
      shelf.number(i).put(new Encoder().putDoubles(arrays.get(i)).toBytes());
      saved = true;
    }
    changed = false;
  }

  @Override
  public void erase(KeyPrefix shelf) {
    for (int i = 0; saved && i < arrays.size(); i++) {
      shelf.number(i).delete();
    }
  }

  @Override
  public void load(ByteBuffer key, ByteBuffer value) {
    value.asDoubleBuffer().get(tally().arrays().get((int) key.getLong()));
    saved = true;
  }

  @Override
  public long heapBytes() {
    return heapBytes;
  }
}
