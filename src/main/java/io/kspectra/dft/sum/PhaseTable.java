package io.kspectra.dft.sum;

import io.kspectra.dft.kernel.Kernels;
import io.kspectra.dft.kernel.Turns;

/**
 * Sums samples point by point, with a table of phases, and exactly. About the middle of a piece,
 * cosines meet only f(m) + f(-m) and sines only f(m) - f(-m), which halves the multiplications.
 * {@link Kernels#sumPhases} has the table's layout.
 */
final class PhaseTable implements BlockSum {
  /** The longest piece: it stays in the first-level cache while each point reads it. */
  static final int PIECE = 2048;

  private static final int COLUMNS = Kernels.ACTIVE.phaseColumns();

  private final Turns turns;
  private final int piece;
  private final double[] rowPhases;
  private final double[] columnPhases;

  /** A table that suits blocks of {@code count} samples. */
  static PhaseTable of(PointSet points, int count) {
    int piece = Math.min(PIECE, Math.max(SLACK, Integer.highestOneBit(2 * count - 1)));
    return points.table(
        piece,
        PhaseTable.class,
        doubles(points.turns.count, piece),
        () -> new PhaseTable(points.turns, piece));
  }

  static long doubles(int points, int piece) {
    return (points + 1L) * (piece / COLUMNS + 2 * COLUMNS);
  }

  /** {@code piece} is a power of two, from {@link #SLACK} up. */
  PhaseTable(Turns turns, int piece) {
    this.turns = turns;
    this.piece = piece;
    int pairs = piece / (2 * COLUMNS);
    int points = (turns.count + 1) / 2 * 2;
    rowPhases = new double[2 * pairs * points];
    columnPhases = new double[2 * COLUMNS * points];
    for (int p = 0; p < turns.count; p++) {
      for (int pair = 0; pair < pairs; pair++) {
        double angle = turns.angle(p, (pair + 0.5) * COLUMNS);
        int at = 4 * (p / 2 * pairs + pair) + 2 * (p % 2);
        rowPhases[at] = Math.cos(angle);
        rowPhases[at + 1] = Math.sin(angle);
      }
      for (int column = 0; column < COLUMNS; column++) {
        double angle = turns.angle(p, column - (COLUMNS - 1) / 2.0);
        columnPhases[2 * COLUMNS * p + column] = Math.cos(angle);
        columnPhases[2 * COLUMNS * p + COLUMNS + column] = Math.sin(angle);
      }
    }
  }

  @Override
  public void add(double[] f, int from, int count, double position, Totals sums) {
    for (int done = 0; done < count; done += piece) {
      int pairs = (Math.min(piece, count - done) + 2 * COLUMNS - 1) / (2 * COLUMNS);
      int middle = done + pairs * COLUMNS;
      double[] row = Scratch.get().row(sums.sum.length);
      Kernels.ACTIVE.sumPhases(f, from + middle, pairs, rowPhases, columnPhases, row);
      sums.addTurned(turns, position + (middle - 0.5), row);
    }
  }
}
