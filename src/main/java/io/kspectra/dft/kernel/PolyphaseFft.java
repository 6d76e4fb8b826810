package io.kspectra.dft.kernel;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The grid of a non-uniform FFT: a piece of samples is transformed at bins finer than its own, and
 * each point is interpolated between those around it. Threads may share an instance.
 *
 * <p>Every {@link #PHASES}-th sample makes one phase, which has one lane of a strip. Each phase is
 * transformed and interpolated alone, and only then turned by its delay and added to the others.
 *
 * <p>Bin j lies at j + 1/2, which halves the FFT of a real phase y. With n counted from the piece's
 * middle, y(n) exp(-2 pi i n / 4M) is added to row n modulo M. If Z is the transform of these M
 * rows, then bin 2k is Z(k), and bin -2k - 1 is its conjugate.
 */
public final class PolyphaseFft {
  public static final int PHASES = FftKernels.ACTIVE.lanes();

  private final int length;
  private final int half;
  private final StripFft fft;
  // Where the row of each bin starts, from bin -Taps.MARGIN on.
  private final int[] places;
  // For the rows before the piece's middle, and for those from it on.
  private final double[] earlyWeights;
  private final double[] lateWeights;

  /**
   * @param length above the piece, a multiple of 2 {@link #PHASES} with no prime factor above 5
   * @param correction the weight of a sample that lies so many lengths from the piece's middle
   */
  public PolyphaseFft(int piece, int length, DoubleUnaryOperator correction) {
    this.length = length;
    half = piece / 2;
    int rows = length / (2 * PHASES);
    fft = new StripFft(FftKernels.ACTIVE, rows);
    int[] period = new int[2 * rows];
    for (int row = 0; row < rows; row++) {
      period[2 * fft.bin(row)] = 2 * PHASES * row;
      period[2 * (rows - fft.bin(row)) - 1] = 2 * PHASES * row;
    }
    places = new int[rows + 2 * Taps.MARGIN];
    Arrays.setAll(places, i -> period[Math.floorMod(i - Taps.MARGIN, period.length)]);
    earlyWeights = weights(-half, correction);
    lateWeights = weights(0, correction);
  }

  /** For each row of the half piece that starts so many samples from the middle: (re, im). */
  private double[] weights(int first, DoubleUnaryOperator correction) {
    double[] weights = new double[2 * half / PHASES];
    for (int i = 0, n = first; i < weights.length; i += 2, n += PHASES) {
      double size = correction.applyAsDouble((double) n / length);
      weights[i] = size * Math.cos(StripFft.angle(n, 2 * length));
      weights[i + 1] = size * Math.sin(StripFft.angle(n, 2 * length));
    }
    return weights;
  }

  /**
   * Sets {@code row} to the sums of up to a piece of samples, with n = 0 at the piece's middle.
   * Zeros must follow them, up to a multiple of {@link #PHASES}.
   *
   * @param strip room for the grid
   */
  public void sum(double[] f, int from, int count, Taps taps, double[] strip, double[] row) {
    FftKernels kernels = FftKernels.ACTIVE;
    int rows = (count + PHASES - 1) / PHASES;
    int early = Math.min(rows, half / PHASES);
    int late = rows - early;
    kernels.spread(f, from + half, late, lateWeights, strip, 0, false);
    Arrays.fill(strip, 2 * PHASES * late, length, 0);
    kernels.spread(f, from, early, earlyWeights, strip, (length / 2 - half) / PHASES, true);
    fft.transform(strip);
    kernels.interpolate(strip, places, taps, row);
  }
}
