package io.kspectra.dft.kernel;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The steps of a non-uniform FFT: a piece of samples is transformed on a grid finer than its bins,
 * and each point is interpolated between the grid's bins around it. Threads may share an instance.
 *
 * <p>Every {@link #PHASES}-th sample makes one phase, which has one lane of a strip. Each phase is
 * transformed and interpolated alone, and only then turned by its delay and added to the others.
 *
 * <p>Bin j lies at j + 1/2, which halves the FFT of a real phase y. With n counted from the piece's
 * middle, row n of M holds y(n) + i y(n - M). If Z is the transform of that, shifted by a quarter
 * of a bin, then bin 2k is Z(k), and bin -2k - 1 is its conjugate.
 */
public final class PolyphaseFft {
  public static final int PHASES = FftKernels.ACTIVE.lanes();

  /**
   * How the points are interpolated.
   *
   * @param count how many bins each point takes, an even number
   * @param places where the row of each bin starts in the strip
   * @param points which point each of the following belongs to
   * @param weights for each point, those of its even bins and of its odd ones, in turn
   * @param phases for each point, a row of a strip: what each phase's delay turns it by
   */
  @SuppressWarnings("ArrayRecordComponent") // Handed on, never compared.
  record Taps(
      int count, int[] places, int[] points, int[] firstBins, double[] weights, double[] phases) {}

  /** What the points do not change, and so many sets of them can share. */
  public static final class Grid {
    private final int length;
    private final int half;
    private final StripFft fft;
    private final int[] places;
    // For the rows before the piece's middle, and for those from it on.
    private final double[] earlyCorrections;
    private final double[] lateCorrections;

    /**
     * @param length above the piece, a multiple of 2 {@link #PHASES} with no prime factor above 5
     * @param correction the weight of a sample that lies so many lengths from the piece's middle
     */
    public Grid(int piece, int length, int taps, DoubleUnaryOperator correction) {
      this.length = length;
      half = piece / 2;
      int rows = length / (2 * PHASES);
      fft = new StripFft(FftKernels.ACTIVE, rows, 0.25);
      // A phase's bins repeat, and the last point's taps run on past the end.
      places = new int[2 * rows + taps];
      for (int row = 0; row < rows; row++) {
        places[2 * fft.bin(row)] = 2 * PHASES * row;
        places[2 * (rows - fft.bin(row)) - 1] = 2 * PHASES * row;
      }
      for (int bin = 2 * rows; bin < places.length; bin++) {
        places[bin] = places[bin - 2 * rows];
      }
      earlyCorrections = new double[half / PHASES];
      lateCorrections = new double[half / PHASES];
      double step = (double) PHASES / length;
      Arrays.setAll(earlyCorrections, n -> correction.applyAsDouble((n - half / PHASES) * step));
      Arrays.setAll(lateCorrections, n -> correction.applyAsDouble(n * step));
    }
  }

  private final Grid grid;
  private final Taps taps;

  /** {@code weight} is that of a bin which lies so many bins from the point. */
  public PolyphaseFft(Grid grid, Turns turns, int count, DoubleUnaryOperator weight) {
    this.grid = grid;
    int period = grid.length / PHASES;
    int[] below = new int[turns.count];
    Arrays.setAll(below, p -> (int) Math.floor(turns.high[p] * grid.length - 0.5));
    // Points that read the same rows follow each other, while those are in the cache.
    int[] points =
        IntStream.range(0, turns.count)
            .boxed()
            .sorted(
                Comparator.comparingInt(
                    p -> Math.abs(Math.floorMod(below[p], period) - period / 2)))
            .mapToInt(Integer::intValue)
            .toArray();
    int[] firstBins = new int[points.length];
    double[] weights = new double[count * points.length];
    double[] phases = new double[2 * PHASES * points.length];
    for (int i = 0; i < points.length; i++) {
      int p = points[i];
      firstBins[i] = Math.floorMod(below[p] - count / 2 + 1, period);
      double fraction =
          Math.fma(turns.high[p], grid.length, -(below[p] + 0.5)) + turns.low[p] * grid.length;
      for (int tap = 0; tap < count; tap++) {
        int evenFirst = tap ^ (firstBins[i] & 1);
        weights[i * count + evenFirst] = weight.applyAsDouble(fraction + (count / 2 - 1 - tap));
      }
      for (int phase = 0; phase < PHASES; phase++) {
        phases[2 * PHASES * i + phase] = Math.cos(turns.angle(p, phase));
        phases[2 * PHASES * i + PHASES + phase] = -Math.sin(turns.angle(p, phase));
      }
    }
    taps = new Taps(count, grid.places, points, firstBins, weights, phases);
  }

  /**
   * Sets {@code row} to the sums of up to a piece of samples, with n = 0 at the piece's middle.
   * Zeros must follow them, up to a multiple of {@link #PHASES}.
   *
   * @param strip room for the grid
   */
  public void sum(double[] f, int from, int count, double[] strip, double[] row) {
    FftKernels kernels = FftKernels.ACTIVE;
    int rows = (count + PHASES - 1) / PHASES;
    int early = Math.min(rows, grid.half / PHASES);
    Arrays.fill(strip, 0, grid.length, 0);
    int firstEarly = grid.length - 2 * grid.half + PHASES;
    kernels.spread(f, from, early, grid.earlyCorrections, strip, firstEarly);
    kernels.spread(f, from + grid.half, rows - early, grid.lateCorrections, strip, 0);
    grid.fft.transform(strip);
    kernels.interpolate(strip, taps, row);
  }
}
