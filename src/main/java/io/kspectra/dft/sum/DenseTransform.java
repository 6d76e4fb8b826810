package io.kspectra.dft.sum;

import io.kspectra.dft.Detrend;
import io.kspectra.dft.Transform;
import io.kspectra.dft.fit.Fit;
import io.kspectra.dft.fit.Stretch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Transforms whole windows or segments of raw samples, every one of them usable. {@code parts} is
 * one row of real samples, or a real and an imaginary row; it is only read. Threads may share an
 * instance.
 */
public final class DenseTransform {
  /** The most samples in a window or segment. */
  public static final int MAX_LENGTH = 1 << 20;

  private final Frequencies frequencies;
  private final Detrend detrend;
  private final double tolerance;
  private final int length;
  private final double[] taperSums;

  private DenseTransform(Frequencies frequencies, Detrend detrend, double tolerance) {
    this.frequencies = frequencies;
    this.detrend = detrend;
    this.tolerance = tolerance;
    length = (int) frequencies.length;
    taperSums = frequencies.tapering.sums(0, length);
  }

  /** Errors stay within {@code tolerance} x length x RMS. Equal arguments share their tables. */
  public static DenseTransform of(Frequencies frequencies, Detrend detrend, double tolerance) {
    if (frequencies.length > MAX_LENGTH) {
      throw new IllegalArgumentException("too long to transform whole: " + frequencies.length);
    }
    return new DenseTransform(frequencies, detrend, tolerance);
  }

  /** The window that starts at {@code from} in the rows, with its first sample at n = origin. */
  public Sums sums(double[][] parts, int from, Transform transform, long origin) {
    List<Stretch> runs = new ArrayList<>();
    for (int at = 0; at < length; at += Fit.MAX_SAMPLES) {
      double[][] copy = new double[parts.length][];
      for (int part = 0; part < copy.length; part++) {
        copy[part] =
            Arrays.copyOfRange(
                parts[part], from + at, from + Math.min(length, at + Fit.MAX_SAMPLES));
      }
      runs.add(new Stretch.Run(at, copy));
    }
    SpectrumAccumulator sum =
        new SpectrumAccumulator(frequencies, parts.length, detrend, tolerance);
    sum.addFitted(frequencies, runs);
    return sum.sums(frequencies, transform, origin);
  }

  /**
   * Adds each segment's |F|^2 to power[point], or with {@code max} keeps the larger of the two.
   *
   * @return a bound on the error of |F|, at every point of each of these segments
   */
  public double addPowers(
      double[][] parts, int from, int hop, int segments, boolean max, double[] power) {
    double error = 0;
    for (int segment = 0; segment < segments; segment++) {
      Sums sums = sums(parts, from + segment * hop, Transform.FOURIER, 0);
      for (int p = 0; p < sums.re().length; p++) {
        double square = sums.re()[p] * sums.re()[p] + sums.im()[p] * sums.im()[p];
        power[p] = max ? Math.max(power[p], square) : power[p] + square;
        error = Math.max(error, sums.error()[p]);
      }
    }
    return error;
  }

  /** The sum of the taper over a segment. */
  public double taperSum() {
    return taperSums[0];
  }

  /** The sum of the taper's square over a segment. */
  public double taperSquares() {
    return taperSums[1];
  }
}
