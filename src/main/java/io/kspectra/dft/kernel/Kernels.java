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

  Kernels ACTIVE = Simd.twin("VectorKernels", Kernels.class, ScalarKernels::new);

  /**
   * Writes the first {@code count} numbers from sample {@code from} on to out[to] on, and their
   * {@link #moments}, which cost next to nothing while the loop waits for memory.
   */
  void unpack(Samples samples, int from, int count, double[] out, int to, double[] moments);

  /** Writes the sums of f, f x, f x^2 and f^2, with x counted from the middle of the samples. */
  void moments(double[] f, int from, int count, double[] out);

  /** The sum of f^2. */
  double squares(double[] f, int from, int count);

  /** The sum of (f - a - b x - c x^2)^2, with x as in {@link #moments}. */
  double squaredResidual(double[] f, int from, int count, double a, double b, double c);

  /** Sets {@code out} to the sum of f[from + j] x row j, for rows as long as {@code out}. */
  void combine(double[] f, int from, int count, double[] rows, int rowsFrom, double[] out);

  /** Writes (f - mean - slope x) x weights from out[to] on, with x as in {@link #moments}. */
  void weigh(
      double[] f,
      int from,
      int count,
      double mean,
      double slope,
      double[] weights,
      double[] out,
      int to);

  /**
   * Multiplies f[from + i] by a polynomial of degree 4 in cos(angle + step i), given the cosine and
   * sine of each step i. The coefficients come lowest first.
   */
  void taper(
      double[] f,
      int from,
      int count,
      double angle,
      double[] cos,
      double[] sin,
      double[] polynomial);

  /** Adds re^2 + im^2 to each power, or with {@code max} keeps the larger of the two. */
  void addPowers(double[] re, double[] im, int count, boolean max, double[] power);

  /**
   * Adds {@code row} x exp(-2 pi i x turns x position) to {@code sum}, for |position| up to 2^50.
   * What the additions round away is collected in {@code carry}. The row may be overwritten.
   */
  void rotateAdd(Turns turns, double position, double[] row, double[] sum, double[] carry);
}
