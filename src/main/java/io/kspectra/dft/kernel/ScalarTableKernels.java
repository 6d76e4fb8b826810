package io.kspectra.dft.kernel;

/** The table's loops in plain Java. */
final class ScalarTableKernels implements TableKernels {
  private static final int COLUMNS = 16;

  @Override
  public int columns() {
    return COLUMNS;
  }

  @Override
  public void fold(double[] f, int middle, int pairs, double[] even, double[] odd) {
    for (int pair = 0; pair < pairs; pair++) {
      for (int column = 0; column < COLUMNS; column++) {
        double after = f[middle + column + COLUMNS * pair];
        double before = f[middle + column - COLUMNS * (pair + 1)];
        even[COLUMNS * pair + column] = after + before;
        odd[COLUMNS * pair + column] = after - before;
      }
    }
  }

  @Override
  public void sumRows(double[] rows, int count, double[] weights, double[] sums, int to) {
    for (int column = 0; column < COLUMNS; column++) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      for (int n = 0; n < count; n++) {
        double value = rows[COLUMNS * n + column];
        s0 += value * weights[4 * n];
        s1 += value * weights[4 * n + 1];
        s2 += value * weights[4 * n + 2];
        s3 += value * weights[4 * n + 3];
      }
      sums[to + column] = s0;
      sums[to + COLUMNS + column] = s1;
      sums[to + 2 * COLUMNS + column] = s2;
      sums[to + 3 * COLUMNS + column] = s3;
    }
  }

  @Override
  public void sumColumns(double[] sums, double[] phases, double[] row) {
    int odd = sums.length / 2;
    for (int p = 0; p < phases.length / (2 * COLUMNS); p++) {
      double re = 0;
      double im = 0;
      for (int column = 0; column < COLUMNS; column++) {
        double cos = phases[2 * COLUMNS * p + column];
        double sin = phases[2 * COLUMNS * p + COLUMNS + column];
        int at = COLUMNS * p + column;
        re += sums[at] * cos - sums[odd + at] * sin;
        im -= sums[at] * sin + sums[odd + at] * cos;
      }
      row[p] = re;
      row[row.length / 2 + p] = im;
    }
  }
}
