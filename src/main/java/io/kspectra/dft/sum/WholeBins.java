package io.kspectra.dft.sum;

import static io.kspectra.dft.kernel.RealFft.MARGIN;

import io.kspectra.dft.kernel.RealFft;
import io.kspectra.dft.kernel.Turns;
import org.jspecify.annotations.Nullable;

/** Points that are whole bins of their window, so that one FFT of its length gives them all. */
final class WholeBins {
  // In turns a sample: more than converting a bin or a frequency to k can round by.
  private static final double ROUNDING = 1e-15;

  /**
   * A k in a double misses its bin a little. This is the phase that the worst one has lost by the
   * window's end, and so bounds the error as a part of the sum of |f|.
   */
  final double error;

  private final RealFft fft;
  private final int[] bins;
  private final boolean consecutive;

  private WholeBins(int length, int[] bins, double error) {
    this.bins = bins;
    this.error = error;
    fft = Tables.fft(length);
    boolean rising = bins[0] >= 0;
    for (int p = 1; p < bins.length; p++) {
      rising &= bins[p] == bins[0] + p;
    }
    consecutive = rising;
  }

  /** Null unless the points are bins, to within the error allowed, of a length with an FFT. */
  static @Nullable WholeBins of(Turns turns, int length, double allowed) {
    int[] bins = new int[turns.count];
    double worst = 0;
    for (int p = 0; p < bins.length; p++) {
      bins[p] = (int) Math.rint(turns.high[p] * length);
      double miss = Math.fma(turns.high[p], length, -bins[p]) + turns.low[p] * length;
      worst = Math.max(worst, Math.abs(miss));
    }
    double error = 2 * Math.PI * worst;
    boolean whole = worst <= ROUNDING * length && error <= allowed;
    return whole && RealFft.supports(length) ? new WholeBins(length, bins, error) : null;
  }

  /** Writes the sums of the workspace's samples. */
  void sum(RealFft.Workspace work, double[] re, double[] im) {
    fft.transform(work);
    if (consecutive) {
      System.arraycopy(work.re(), MARGIN + bins[0], re, 0, bins.length);
      System.arraycopy(work.im(), MARGIN + bins[0], im, 0, bins.length);
      return;
    }
    for (int p = 0; p < bins.length; p++) {
      int at = MARGIN + Math.abs(bins[p]);
      re[p] = work.re()[at];
      im[p] = bins[p] < 0 ? 0 - work.im()[at] : work.im()[at];
    }
  }
}
