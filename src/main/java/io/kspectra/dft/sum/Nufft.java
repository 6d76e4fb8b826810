package io.kspectra.dft.sum;

import io.kspectra.dft.kernel.Turns;
import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/**
 * Sums a block of real samples at many arbitrary points: an FFT on a grid twice as fine as the
 * block's bins, then a Kaiser-Bessel interpolation of 16 grid values for each point. Its error is
 * below 5e-14 x the sum of |f|, which {@link Rounding#ALLOWANCE} covers.
 */
final class Nufft {
  static final int MIN_BLOCK = 64;

  private static final int REACH = 8;
  private static final int TAPS = 2 * REACH;
  private static final double SHAPE = 1.5 * Math.PI;
  private static final double PEAK = besselI0(REACH * SHAPE);
  // The spectrum is mirrored into a margin on both sides, so that no tap has to wrap around.
  private static final int MARGIN = 2 * REACH;

  static {
    // Or JTransforms starts a pool whose threads compete with ours and keep the JVM alive.
    ConcurrencyUtils.setNumberOfThreads(1);
  }

  private final Transform transform;
  private final Turns turns;
  private final int[] firstTap;
  private final double[] taps;

  /** {@code block} is a power of two. */
  static Nufft of(Frequencies frequencies, int block) {
    long doubles = (TAPS + 1L) * frequencies.k.length + 3L * block;
    return frequencies.table(
        block, Nufft.class, doubles, () -> new Nufft(frequencies.turns(0), block));
  }

  static int gridSize(int block) {
    return 2 * block + 2 * MARGIN + 2;
  }

  private Nufft(Turns turns, int block) {
    this.turns = turns;
    transform = Tables.SHARED.get(block, Transform.class, 3L * block, () -> new Transform(block));
    firstTap = new int[turns.count];
    taps = new double[turns.count * TAPS];
    for (int p = 0; p < turns.count; p++) {
      double sign = turns.high[p] < 0 ? -1 : 1;
      double place = sign * turns.high[p] * 2 * block;
      int below = (int) place;
      double fraction = (place - below) + sign * turns.low[p] * 2 * block;
      firstTap[p] = MARGIN + 2 * (below - REACH + 1);
      for (int tap = 0; tap < TAPS; tap++) {
        taps[p * TAPS + tap] = kernel(fraction + REACH - 1 - tap);
      }
    }
  }

  /** Sets {@code row} to the sums of f[0, count), with the phase counted from sample block / 2. */
  void sum(double[] f, int count, double[] row) {
    double[] grid = transform.spectrum(f, count);
    int half = row.length / 2;
    for (int p = 0; p < turns.count; p++) {
      double re = 0;
      double im = 0;
      for (int tap = 0, at = firstTap[p]; tap < TAPS; tap++, at += 2) {
        re += taps[p * TAPS + tap] * grid[at];
        im += taps[p * TAPS + tap] * grid[at + 1];
      }
      row[p] = re;
      row[half + p] = turns.high[p] < 0 ? -im : im;
    }
  }

  private static double kernel(double x) {
    double root = Math.sqrt(Math.max(0, (REACH - x) * (REACH + x)));
    return (root == 0 ? SHAPE : Math.sinh(SHAPE * root) / root) / (Math.PI * PEAK);
  }

  private static double besselI0(double x) {
    double sum = 1;
    double term = 1;
    for (int m = 1; term > 1e-17 * sum; m++) {
      term *= x * x / (4.0 * m * m);
      sum += term;
    }
    return sum;
  }

  /** The part that does not depend on the points. */
  private static final class Transform {
    private final int block;
    private final DoubleFFT_1D fft;
    // One over the kernel's own transform, which the interpolation multiplies each sample by.
    private final double[] correction;

    Transform(int block) {
      this.block = block;
      fft = new DoubleFFT_1D(2L * block);
      correction = new double[block];
      for (int i = 0; i <= block / 2; i++) {
        double angle = Math.PI * (i - block / 2) / block;
        correction[i] = PEAK / besselI0(REACH * Math.sqrt(SHAPE * SHAPE - angle * angle));
        correction[i == 0 ? 0 : block - i] = correction[i];
      }
    }

    double[] spectrum(double[] f, int count) {
      double[] grid = Scratch.get().grid;
      int middle = block / 2;
      int end = MARGIN + 2 * block;
      Arrays.fill(grid, MARGIN, end, 0);
      for (int i = 0; i < Math.min(count, middle); i++) {
        grid[end - middle + i] = f[i] * correction[i];
      }
      for (int i = middle; i < count; i++) {
        grid[MARGIN - middle + i] = f[i] * correction[i];
      }
      fft.realForward(grid, MARGIN);
      // JTransforms keeps the value at pi in the imaginary slot of the value at 0.
      grid[end] = grid[MARGIN + 1];
      grid[end + 1] = 0;
      grid[MARGIN + 1] = 0;
      for (int i = 2; i <= MARGIN; i += 2) {
        grid[MARGIN - i] = grid[MARGIN + i];
        grid[MARGIN - i + 1] = -grid[MARGIN + i + 1];
        grid[end + i] = grid[end - i];
        grid[end + i + 1] = -grid[end - i + 1];
      }
      return grid;
    }
  }
}
