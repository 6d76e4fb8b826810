package io.kspectra.analysis;

import java.util.Arrays;
import java.util.List;

/** Where an analysis evaluates the transform, in the unit that the user chose. */
public final class Points {
  /** Radians a sample, hertz, or cycles a window. */
  public enum Unit {
    RAD,
    HZ,
    BIN
  }

  private final Unit unit;
  private final double[] values;
  private final List<String> labels;
  private final double largest;

  /** {@code labels} is empty, or has one for each value. */
  public Points(Unit unit, double[] values, List<String> labels) {
    this.unit = unit;
    this.values = values.clone();
    this.labels = List.copyOf(labels);
    largest = Arrays.stream(values).map(Math::abs).max().orElseThrow();
  }

  public Unit unit() {
    return unit;
  }

  public int size() {
    return values.length;
  }

  public double[] values() {
    return values;
  }

  public List<String> labels() {
    return labels;
  }

  /** The largest absolute value, in this unit. */
  public double largest() {
    return largest;
  }

  /** The largest |k|. As elsewhere, an unknown rate is NaN. */
  public double maxK(long length, double sampleRate) {
    return k(largest, length, sampleRate);
  }

  public double[] k(long length, double sampleRate) {
    double[] k = new double[values.length];
    Arrays.setAll(k, p -> k(values[p], length, sampleRate));
    return k;
  }

  /** Empty without a rate. */
  public double[] hertz(long length, double sampleRate) {
    double[] hertz = new double[Double.isNaN(sampleRate) ? 0 : values.length];
    Arrays.setAll(
        hertz,
        p -> unit == Unit.HZ ? values[p] : values[p] * sampleRate / cycle(length, sampleRate));
    return hertz;
  }

  private double k(double value, long length, double sampleRate) {
    double cycle = cycle(length, sampleRate);
    if (unit == Unit.RAD) {
      return value;
    }
    // In the usual order, since the last bit of k shows in the phase of a long window.
    return Math.abs(2 * value) == cycle
        ? Math.copySign(Math.PI, value)
        : 2 * Math.PI * value / cycle;
  }

  /** One cycle a sample, in this unit. */
  private double cycle(long length, double sampleRate) {
    return switch (unit) {
      case RAD -> 2 * Math.PI;
      case HZ -> sampleRate;
      case BIN -> (double) length;
    };
  }
}
