package io.kspectra.dft.sum;

import static io.kspectra.dft.kernel.PolyphaseFft.PHASES;
import static io.kspectra.dft.kernel.RealFft.MARGIN;

import io.kspectra.dft.kernel.Kernels;
import io.kspectra.dft.kernel.PolyphaseFft;
import io.kspectra.dft.kernel.RealFft;
import io.kspectra.dft.kernel.Turns;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Sums samples at many points anywhere, by a non-uniform FFT: a plain FFT of each piece, on a grid
 * finer than its bins, and then an interpolation between the grid's values around each point. For
 * few points, a {@link PolyphaseFft} does less for each sample and more for each point.
 */
final class Nufft implements BlockSum {
  static final int MIN_PIECE = 64;

  /** How long the pieces are, a power of two, and how their grid is interpolated. */
  record Shape(int piece, KaiserBessel kernel, boolean polyphase) {}

  private final Turns turns;
  private final int piece;
  private final int grid;
  private final double[][] corrections;
  // From the workspace's samples to a row of their sums at each |k|.
  private final BiConsumer<RealFft.Workspace, double[]> sum;
  // The points below 0, which are summed at |k| and then conjugated.
  private final int[] negative;

  static Nufft of(PointSet points, Shape shape) {
    long doubles =
        (shape.kernel.taps + (shape.polyphase ? 2L * PHASES : 0) + 5) * points.turns.count
            + 3L * shape.piece;
    return points.table(shape, Nufft.class, doubles, () -> new Nufft(points.turns, shape));
  }

  private Nufft(Turns turns, Shape shape) {
    this.turns = turns;
    piece = shape.piece;
    grid = shape.kernel.grid(piece);
    corrections = Tables.SHARED.get(shape, double[][].class, piece, () -> corrections(shape));
    int taps = shape.kernel.taps;
    int stride = shape.polyphase ? taps : Kernels.ACTIVE.wholeVectors(taps);
    int[] firstBins = new int[turns.count];
    double[] weights = new double[turns.count * stride];
    for (int p = 0; p < turns.count; p++) {
      double sign = turns.high[p] < 0 ? -1 : 1;
      int below = (int) (sign * turns.high[p] * grid);
      double fraction = Math.fma(sign * turns.high[p], grid, -below) + sign * turns.low[p] * grid;
      firstBins[p] = (shape.polyphase ? 0 : MARGIN) + below - taps / 2 + 1;
      for (int tap = 0; tap < taps; tap++) {
        weights[p * stride + tap] = shape.kernel.weight(fraction + (taps / 2 - 1 - tap));
      }
    }
    sum =
        shape.polyphase
            ? new PolyphaseFft(grid, turns, firstBins, weights)::sum
            : fromAllBins(Tables.fft(grid), firstBins, weights);
    negative = IntStream.range(0, turns.count).filter(p -> turns.high[p] < 0).toArray();
  }

  /** For the first and the second half of a piece. */
  private static double[][] corrections(Shape shape) {
    int half = shape.piece / 2;
    double grid = shape.kernel.grid(shape.piece);
    double[][] halves = new double[2][half];
    // The samples in one row of a strip count as simultaneous.
    int row = shape.polyphase ? PHASES : 1;
    Arrays.setAll(halves[0], i -> shape.kernel.correction((i - i % row - half) / grid));
    Arrays.setAll(halves[1], i -> shape.kernel.correction((i - i % row) / grid));
    return halves;
  }

  private BiConsumer<RealFft.Workspace, double[]> fromAllBins(
      RealFft fft, int[] firstBins, double[] weights) {
    return (work, row) -> {
      fft.transform(work);
      mirrorEnds(work.re(), 1);
      mirrorEnds(work.im(), -1);
      Kernels.ACTIVE.interpolate(work.re(), work.im(), firstBins, weights, row);
    };
  }

  @Override
  public void add(double[] f, int from, int count, double position, Totals sums) {
    RealFft.Workspace work = Scratch.get().fft;
    for (int done = 0; done < count; done += piece) {
      spread(f, from + done, Math.min(piece, count - done), work.samples(grid));
      double[] row = Scratch.get().row(sums.sum.length);
      sum.accept(work, row);
      for (int p : negative) {
        row[row.length / 2 + p] *= -1;
      }
      sums.addTurned(turns, position + done + piece / 2.0, row);
    }
  }

  /** Puts the piece's middle at n = 0, where the weights are real. Its first half wraps around. */
  private void spread(double[] f, int from, int count, double[] samples) {
    int half = piece / 2;
    int first = Math.min(count, half);
    Kernels.ACTIVE.weigh(f, from + half, count - first, 0, 0, corrections[1], samples, 0);
    Arrays.fill(samples, count - first, grid - half, 0);
    Kernels.ACTIVE.weigh(f, from, first, 0, 0, corrections[0], samples, grid - half);
    Arrays.fill(samples, grid - half + first, grid, 0);
  }

  /** Continues the bins below 0 and above pi, so that no tap has to wrap around. */
  private void mirrorEnds(double[] bins, int sign) {
    int last = MARGIN + grid / 2;
    for (int i = 1; i <= MARGIN; i++) {
      bins[MARGIN - i] = sign * bins[MARGIN + i];
      bins[last + i] = sign * bins[last - i];
    }
  }
}
