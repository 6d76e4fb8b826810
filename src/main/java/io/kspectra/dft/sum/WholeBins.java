package io.kspectra.dft.sum;

import static io.kspectra.dft.kernel.RealFft.MARGIN;

import io.kspectra.dft.kernel.Kernels;
import io.kspectra.dft.kernel.RealFft;
import io.kspectra.dft.kernel.Turns;
import java.util.Arrays;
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
  private final int[] powerPlaces;
  private final double[] taper;
  private final double @Nullable [][] taperStrips;

  private WholeBins(double[] taper, int[] bins, double error) {
    this.taper = taper;
    this.bins = bins;
    this.error = error;
    fft = Tables.fft(taper.length);
    taperStrips = fft.weightStrips(taper);
    powerPlaces = Arrays.stream(bins).map(bin -> fft.powerPlace(Math.abs(bin))).toArray();
    boolean rising = bins[0] >= 0;
    for (int p = 1; p < bins.length; p++) {
      rising &= bins[p] == bins[0] + p;
    }
    consecutive = rising;
  }

  /** Null unless the points are bins, to within the error allowed, of a length with an FFT. */
  static @Nullable WholeBins of(Turns turns, double[] taper, double allowed) {
    int length = taper.length;
    int[] bins = new int[turns.count];
    double worst = 0;
    for (int p = 0; p < bins.length; p++) {
      bins[p] = (int) Math.rint(turns.high[p] * length);
      double miss = Math.fma(turns.high[p], length, -bins[p]) + turns.low[p] * length;
      worst = Math.max(worst, Math.abs(miss));
    }
    double error = 2 * Math.PI * worst;
    boolean whole = worst <= ROUNDING * length && error <= allowed;
    return whole && RealFft.supports(length) ? new WholeBins(taper, bins, error) : null;
  }

  /** Starts the transform of (f - mean - slope x) x taper. One of the next two finishes it. */
  void start(double[] f, int from, double mean, double slope, RealFft.Workspace work) {
    if (taperStrips != null && slope == 0) {
      fft.transformColumns(f, from, mean, taperStrips, work);
    } else {
      Kernels.ACTIVE.weigh(
          f, from, taper.length, mean, slope, taper, work.samples(taper.length), 0);
      fft.transformColumns(work);
    }
  }

  /** The real and the imaginary parts of the sums. */
  double[][] sums(RealFft.Workspace work) {
    fft.writeBins(work);
    if (consecutive) {
      int first = MARGIN + bins[0];
      return new double[][] {
        Arrays.copyOfRange(work.re(), first, first + bins.length),
        Arrays.copyOfRange(work.im(), first, first + bins.length)
      };
    }
    double[][] sums = new double[2][bins.length];
    for (int p = 0; p < bins.length; p++) {
      int at = MARGIN + Math.abs(bins[p]);
      sums[0][p] = work.re()[at];
      sums[1][p] = bins[p] < 0 ? 0 - work.im()[at] : work.im()[at];
    }
    return sums;
  }

  /** Adds |F|^2 to powers that lie in the FFT's own order, or keeps the larger of the two. */
  void addPowers(RealFft.Workspace work, boolean max, double[] unsorted) {
    fft.addPowers(work, max, unsorted);
  }

  /** Zeros for {@link #addPowers}, in the thread's scratch space. */
  double[] unsortedPowers() {
    return Scratch.get().zeros(fft.powerCount());
  }

  /** Adds those to each point's power in the same way. */
  void sortPowers(double[] unsorted, boolean max, double[] power) {
    for (int p = 0; p < powerPlaces.length; p++) {
      double next = unsorted[powerPlaces[p]];
      power[p] = max ? Math.max(power[p], next) : power[p] + next;
    }
  }
}
