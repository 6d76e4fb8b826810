package io.kspectra.dft.sum;

import io.kspectra.dft.Taper;
import io.kspectra.dft.Transform;
import io.kspectra.dft.kernel.Kernels;
import io.kspectra.dft.kernel.Turns;
import java.util.Arrays;
import java.util.function.Supplier;

/** The points k of a window with a given length and taper, and the tables made for them. */
public final class Frequencies {
  /** How far from pi a k may lie, through rounding in what the user typed, and still be pi. */
  public static final double NYQUIST_SLACK = 1e-13;

  final double[] k;
  final long length;
  final Taper taper;
  final Tapering tapering;

  /** The length of a row of complex numbers, one for each point. */
  final int width;

  private final Turns[] shifted;
  // Names these points in the keys of their tables, which so keep no arrays alive.
  private final Object identity = new Object();

  private Frequencies(double[] k, Taper taper, long length) {
    this.k = k;
    this.length = length;
    this.taper = taper;
    tapering = new Tapering(taper, length);
    shifted = new Turns[2 * taper.reach() + 1];
    Arrays.setAll(shifted, i -> new Turns(k, i - taper.reach(), length));
    width = 2 * shifted[0].high.length;
  }

  /** Equal arguments share one instance, and so its tables. {@code k} must not change. */
  public static Frequencies of(double[] k, Taper taper, long length) {
    // A taper needs two samples to have a shape; SciPy leaves a single one as it is.
    Taper shape = length == 1 ? Taper.NONE : taper;
    long doubles = (k.length + Kernels.PADDING) * (4L * shape.reach() + 3) + 1024;
    return Tables.SHARED.get(
        new Key(k, shape, length),
        Frequencies.class,
        doubles,
        () -> new Frequencies(k, shape, length));
  }

  /** The points moved by {@code shift} bins. */
  Turns turns(int shift) {
    return shifted[shift + taper.reach()];
  }

  /**
   * Makes the real and imaginary results from a row of Fourier sums for each part of the samples,
   * with the window's first sample at n = {@code origin}. The rows are overwritten.
   */
  double[][] combineParts(double[][] rows, Transform transform, long origin) {
    int half = width / 2;
    double[] re = new double[k.length];
    double[] im = new double[k.length];
    for (int part = 0; part < rows.length; part++) {
      double[] row = rows[part];
      for (int p = 0; origin != 0 && p < k.length; p++) {
        double angle = turns(0).angle(p, (double) origin);
        double real = row[p];
        row[p] = real * Math.cos(angle) + row[half + p] * Math.sin(angle);
        row[half + p] = row[half + p] * Math.cos(angle) - real * Math.sin(angle);
      }
      for (int p = 0; p < k.length; p++) {
        // Written as 0 - x, so that no result is -0.0.
        double real = transform == Transform.SINE ? 0 - row[half + p] : row[p];
        double imaginary = transform == Transform.FOURIER ? row[half + p] : 0;
        re[p] += part == 0 ? real : 0 - imaginary;
        im[p] += part == 0 ? imaginary : real;
      }
    }
    return new double[][] {re, im};
  }

  /** The table that {@code name} stands for, made once for these points. */
  <T> T table(Object name, Class<T> type, long doubles, Supplier<T> make) {
    return Tables.SHARED.get(new TableKey(identity, name, type), type, doubles, make);
  }

  private record TableKey(Object frequencies, Object name, Class<?> type) {}

  @SuppressWarnings("ArrayRecordComponent") // Compared by content below.
  private record Key(double[] k, Taper taper, long length) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Key key
          && taper == key.taper
          && length == key.length
          && Arrays.equals(k, key.k);
    }

    @Override
    public int hashCode() {
      return Double.hashCode(k[0] + 3 * k[k.length - 1]) + 31 * k.length + Long.hashCode(length);
    }
  }
}
