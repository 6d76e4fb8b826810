package io.kspectra.dft.kernel;

/** The loops that sum samples by a table of phases. They read the samples as short rows. */
public interface TableKernels {
  TableKernels ACTIVE =
      Kernels.ACTIVE instanceof ScalarKernels
          ? new ScalarTableKernels()
          : Simd.twin("VectorTableKernels", TableKernels.class, why -> new ScalarTableKernels());

  /** How many samples make a row. */
  int columns();

  /**
   * Adds each row after index {@code middle} to its mirror image before it, and subtracts that. The
   * columns keep their order.
   */
  void fold(double[] f, int middle, int pairs, double[] even, double[] odd);

  /**
   * Writes four weighted sums of the rows, each a row itself, from sums[to] on.
   *
   * @param weights for each row, its weight in each of the sums
   */
  void sumRows(double[] rows, int count, double[] weights, double[] sums, int to);

  /**
   * Sets each point of {@code row} to the sum over the columns of (even - i odd) exp(-i phase).
   *
   * @param sums for each point, a row of even sums; and as many rows of odd ones in the second half
   * @param phases for each point, a row of cosines and a row of sines
   */
  void sumColumns(double[] sums, double[] phases, double[] row);
}
