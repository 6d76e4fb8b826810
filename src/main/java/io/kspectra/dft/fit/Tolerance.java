package io.kspectra.dft.fit;

import io.kspectra.dft.fit.Stretch.Panel;
import io.kspectra.dft.kernel.Rounding;

/** Decides whether a least-squares panel may stand for its samples. */
public final class Tolerance {
  private final double allowed;
  private final double maxK;
  private final boolean aboutMean;

  /**
   * If all panels pass, the window's bound is at most {@code tolerance} x length x RMS.
   *
   * @param maxK the largest |k|, a taper's shifts included
   * @param aboutMean whether the mean will be removed, so that an offset must not excuse an error
   */
  public Tolerance(double tolerance, double maxK, boolean aboutMean) {
    // Rounding gets its share first: up to three allowances, for a complex, detrended signal.
    this.allowed = 0.9999 * tolerance - 3 * Rounding.ALLOWANCE;
    this.maxK = maxK;
    this.aboutMean = aboutMean;
  }

  public boolean admits(Panel panel) {
    double error = panel.residual() * damping(maxK, (double) panel.length());
    if (!aboutMean) {
      return error <= allowed * panel.rms();
    }
    // The second term lets a constant pass, whose deviation is nothing but rounding.
    return error <= allowed * panel.deviation() + Rounding.ALLOWANCE / 8 * panel.rms();
  }

  /**
   * How much of a least-squares residual can show at k. The residual is orthogonal to parabolas, so
   * only the distance of exp(-ikn) from them counts: an RMS of at most (kL)^3 / sqrt(100800).
   */
  public static double damping(double k, double length) {
    double angle = Math.abs(k) * length;
    return Math.min(1, angle * angle * angle * (1 / 317.0));
  }
}
