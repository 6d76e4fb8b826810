package io.kspectra.dft.kernel;

/**
 * The loops over samples and over weights. {@link ScalarKernels} defines them; the twin on the
 * Vector API agrees with it to rounding.
 *
 * <p>A row of complex numbers, one for each point, holds the real parts and then the imaginary
 * ones, each half padded to a multiple of {@link #PADDING}.
 */
public interface Kernels {
  /** The most doubles in a vector. */
  int PADDING = 8;

  Kernels ACTIVE = Simd.load();

  /**
   * Writes the first {@code count} numbers from sample {@code from} on, and their {@link #moments},
   * which cost next to nothing while the loop waits for memory.
   */
  void unpack(Samples samples, int from, int count, double[] out, double[] moments);

  /** Writes the sums of f, f x, f x^2 and f^2, with x counted from the middle of the samples. */
  void moments(double[] f, int from, int count, double[] out);

  /** The sum of (f - a - b x - c x^2)^2, with x as in {@link #moments}. */
  double squaredResidual(double[] f, int from, int count, double a, double b, double c);

  /** Sets {@code out} to the sum of f[from + j] x row j, for rows as long as {@code out}. */
  void combine(double[] f, int from, int count, double[] rows, int rowsFrom, double[] out);

  /** As {@link #combine}, for four runs of f that follow each other and share the rows. */
  void combineFour(double[] f, int from, int count, double[] rows, double[][] out);

  /**
   * Adds {@code row} x exp(-2 pi i x turns x position) to {@code sum}, for |position| up to 2^50.
   * What the additions round away is collected in {@code carry}. The row may be overwritten.
   */
  void rotateAdd(Turns turns, double position, double[] row, double[] sum, double[] carry);
}
