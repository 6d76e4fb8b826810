package io.kspectra.dft.kernel;

/**
 * Frequencies in turns a sample, k / 2 pi, each as the sum of two doubles. A plain k x n has lost
 * the whole phase by n = 2^53; with 106 bits and whole turns dropped exactly, it loses nothing.
 */
public final class Turns {
  private static final double INVERSE_TAU_HIGH = 0.15915494309189535;
  private static final double INVERSE_TAU_LOW = -9.839338337591243e-18;

  public final int count;
  public final double[] high;
  public final double[] low;

  private Turns(int count) {
    this.count = count;
    high = new double[(count + Kernels.PADDING - 1) / Kernels.PADDING * Kernels.PADDING];
    low = new double[high.length];
  }

  /** k / 2 pi + shift / length for each k, brought into [-1/2, 1/2] and padded for the kernels. */
  public Turns(double[] k, int shift, long length) {
    this(k.length);
    double shiftHigh = (double) shift / length;
    double shiftLow = Math.fma(-shiftHigh, (double) length, shift) / length;
    for (int p = 0; p < count; p++) {
      high[p] = k[p] * INVERSE_TAU_HIGH;
      low[p] = Math.fma(k[p], INVERSE_TAU_HIGH, -high[p]) + k[p] * INVERSE_TAU_LOW + shiftLow;
      Rounding.add(high, low, p, shiftHigh);
      high[p] -= Math.rint(high[p]);
      // After a cancellation the low part may be the larger one.
      double rest = low[p];
      low[p] = 0;
      Rounding.add(high, low, p, rest);
    }
  }

  /** Frequencies that are given in turns already. */
  public static Turns exactly(double[] turns) {
    Turns exact = new Turns(turns.length);
    System.arraycopy(turns, 0, exact.high, 0, turns.length);
    return exact;
  }

  /** Several sets of as many frequencies, one after the other. */
  public static Turns joined(Turns[] sets) {
    int each = sets[0].count;
    Turns all = new Turns(sets.length * each);
    for (int set = 0; set < sets.length; set++) {
      System.arraycopy(sets[set].high, 0, all.high, set * each, each);
      System.arraycopy(sets[set].low, 0, all.low, set * each, each);
    }
    return all;
  }

  /** Point p's phase at {@code position}, in [-pi, pi]. */
  public double angle(int p, double position) {
    double product = high[p] * position;
    double rest = Math.fma(high[p], position, -product) + low[p] * position;
    double fraction = (product - Math.rint(product)) + rest;
    return 2 * Math.PI * (fraction - Math.rint(fraction));
  }
}
