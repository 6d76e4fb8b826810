package io.kspectra.analysis;

import org.jspecify.annotations.Nullable;

/** Welch's method: segment s covers the offsets [s x hop, s x hop + segment) of a window. */
public record Averaging(int segment, long hop, Method method) {
  /** How the segments' squared magnitudes are combined. */
  public enum Method {
    MEAN,
    MAX
  }

  /**
   * An analysis's `average`.
   *
   * @param hop null for half a segment
   */
  public record Spec(Length segment, @Nullable Length hop, Method method) {}

  /** How many segments fit in so many samples. */
  public long segmentsIn(long samples) {
    return Math.max(0, Math.floorDiv(samples - segment, hop) + 1);
  }

  /** The first segment that starts at or after {@code offset}. */
  public long firstFrom(long offset) {
    return (offset + hop - 1) / hop;
  }

  /** Past this much heap, a window stops waiting for the samples of its oldest hole. */
  public long waitingBytes(int parts) {
    return 4L * segment * parts * Double.BYTES + (4 << 20);
  }
}
