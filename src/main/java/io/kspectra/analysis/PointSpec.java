package io.kspectra.analysis;

/** An analysis's `points`: the very points, or a range whose bins depend on the signal. */
public sealed interface PointSpec permits Points, PointSpec.Bins {
  Bins ALL_BINS = new Bins(Points.Unit.BIN, Band.ALL);

  /** The whole bins within a band that is given in {@code unit}. */
  record Bins(Points.Unit unit, Band band) implements PointSpec {}
}
