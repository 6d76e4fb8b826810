package io.kspectra.dft.sum;

import io.kspectra.dft.kernel.Kernels;
import io.kspectra.dft.kernel.ScalarKernels;
import java.util.Arrays;
import java.util.function.Supplier;

/** Chooses the fastest way to sum a block that is accurate enough, and sums it. */
final class BlockSums {
  // Rough costs in nanoseconds. They only choose between ways to the same sum.
  private static final boolean SCALAR = Kernels.ACTIVE instanceof ScalarKernels;
  static final double TURN_PER_POINT = SCALAR ? 40 : 2.5;
  private static final double PER_PIECE = 60;
  private static final double TABLE_PER_SAMPLE_AND_POINT = SCALAR ? 0.3 : 0.05;
  private static final double TABLE_PER_POINT = 7 + TURN_PER_POINT;
  private static final double BLEND_PER_NODE_AND_POINT = SCALAR ? 0.8 : 0.15;
  private static final double FFT_PER_SAMPLE = SCALAR ? 6 : 2.2;
  private static final double PER_TAP = SCALAR ? 1 : 0.5;

  private static final KaiserBessel[] KERNELS = KaiserBessel.values();

  /** A way to sum, whose tables are not yet made. The error is a part of the sum of |f|. */
  record Choice(double nanos, double error, Supplier<BlockSum> way) {
    Choice or(Choice other) {
      return other.nanos < nanos ? other : this;
    }
  }

  private BlockSums() {}

  /**
   * Adds the transform of f[0, count), of which the first lies at n = position. The {@link
   * BlockSum#SLACK} elements after them are overwritten.
   *
   * @param allowed the error that may be spent, as a part of the sum of |f|
   * @return the error that was spent
   */
  static double add(
      PointSet points, double[] f, int count, double position, double allowed, Totals sums) {
    Arrays.fill(f, count, count + BlockSum.SLACK, 0);
    Choice choice = fastest(points, count, allowed);
    choice.way.get().add(f, 0, count, position, sums);
    return choice.error;
  }

  static Choice fastest(PointSet points, int count, double allowed) {
    Choice best =
        new Choice(tableNanos(points.turns.count, count), 0, () -> PhaseTable.of(points, count));
    int longest = Math.min(BlockSum.MAX_SAMPLES, Integer.highestOneBit(2 * count - 1));
    // Weighing the others would take longer than a small sum does.
    for (int piece = longest; piece >= Nufft.MIN_PIECE && best.nanos > 2000; piece /= 2) {
      best = best.or(band(points, count, piece, allowed));
      for (KaiserBessel kernel : KERNELS) {
        best = kernel.error <= allowed ? best.or(nufft(points, count, piece, kernel)) : best;
      }
    }
    return best;
  }

  static double fftNanos(int length) {
    // A long FFT leaves the second-level cache, and a short one is mostly the starts of its loops.
    return FFT_PER_SAMPLE * (length * Math.min(2, 1 + length / 150_000.0) + 100);
  }

  private static double tableNanos(int points, int count) {
    double perPiece = PER_PIECE + points * TABLE_PER_POINT;
    return pieces(count, PhaseTable.PIECE) * perPiece + TABLE_PER_SAMPLE_AND_POINT * points * count;
  }

  private static Choice band(PointSet points, int count, int piece, double allowed) {
    int nodes = BandInterpolation.nodesFor(points, piece, allowed);
    BandInterpolation.Shape shape = new BandInterpolation.Shape(piece, nodes);
    double perPoint = nodes * BLEND_PER_NODE_AND_POINT + TURN_PER_POINT;
    double perPiece = PER_PIECE + tableNanos(nodes, piece) + points.turns.count * perPoint;
    return new Choice(
        nodes > BandInterpolation.MAX_NODES
            ? Double.POSITIVE_INFINITY
            : pieces(count, piece) * perPiece,
        BandInterpolation.error(points, shape),
        () -> BandInterpolation.of(points, shape));
  }

  private static Choice nufft(PointSet points, int count, int piece, KaiserBessel kernel) {
    double fft = fftNanos(kernel.grid(piece));
    double perPoint = kernel.taps * PER_TAP + TURN_PER_POINT;
    return new Choice(
        pieces(count, piece) * (fft + points.turns.count * perPoint),
        kernel.error,
        () -> Nufft.of(points, new Nufft.Shape(piece, kernel)));
  }

  private static int pieces(int count, int piece) {
    return (count + piece - 1) / piece;
  }
}
