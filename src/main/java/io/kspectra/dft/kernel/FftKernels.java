package io.kspectra.dft.kernel;

/**
 * The loops of {@link RealFft}. They work on a <i>strip</i>: {@link #lanes} complex sequences side
 * by side, one in each lane of a vector, so that no butterfly needs a shuffle. Row n of a strip
 * holds the real parts of their n-th elements, and then the imaginary parts.
 */
interface FftKernels {
  /** The doubles that each butterfly has in a table of twiddles: (re, im) for outputs 1 to 4. */
  int TWIDDLES = 8;

  FftKernels ACTIVE =
      Kernels.ACTIVE instanceof ScalarKernels
          ? new ScalarFftKernels()
          : Simd.twin("VectorFftKernels", FftKernels.class, why -> new ScalarFftKernels());

  int lanes();

  /**
   * One pass of {@code count} butterflies of radix 2, 3, 4 or 5. Butterfly j reads rows j, j +
   * count, j + 2 count and so on, and writes their twiddled transform to the rows from radix x j.
   */
  void pass(int radix, int count, double[] twiddles, double[] in, double[] out);

  /** A pass whose twiddles are all 1, as those of the last one are. */
  void lastPass(int radix, int count, double[] twiddles, double[] in, double[] out);

  /** Copies 2 x lanes columns of a real matrix: half as real parts, and half as imaginary ones. */
  void readColumns(double[] matrix, int from, int pitch, int rows, double[] strip);

  /** The same, less the mean and times the weights, which are laid out as the strip is. */
  void weighColumns(
      double[] matrix, int from, int pitch, double mean, double[] weights, double[] strip);

  /**
   * Separates the transforms Z of those columns into the transforms of their two real halves, which
   * are (Z(k) + conj Z(-k)) / 2 and (Z(k) - conj Z(-k)) / 2i. Twice each, times its twiddle, goes
   * to row k of a complex matrix, whose imaginary parts lie pitch / 2 after the real ones.
   *
   * @param places for each k, where Z(k) and Z(-k) lie in the strip
   * @param twiddles two rows of a strip for each k
   */
  void separate(
      double[] strip, int[] places, double[] twiddles, double[] matrix, int from, int pitch);

  /** Copies as many rows of that complex matrix as there are lanes, each to its lane. */
  void readRows(double[] matrix, int from, int pitch, int columns, double[] strip);

  /**
   * Writes their transforms, of which element m lies at places[m], to the bins from first + m x
   * step. The later half would pass the Nyquist bin: their conjugates go to the mirrored bins.
   * Indices of re and im are {@link RealFft#MARGIN} above the bins.
   */
  void writeBins(double[] strip, int[] places, int first, int step, double[] re, double[] im);

  /**
   * Adds re^2 + im^2 of each lane of each row to the powers from index {@code to} on, or with
   * {@code max} keeps the larger of the two.
   */
  void addPowers(double[] strip, int rows, boolean max, double[] powers, int to);

  /**
   * The last step of {@link PolyphaseFft}. For each point, it weighs the rows of its bins into Z(k)
   * and their mirror images into Z(-k), and sums u Z(k) + v conj Z(-k) over the lanes.
   *
   * @param places as for {@link #separate}
   * @param weights as many for each point, one for each bin from its first on
   * @param phases two rows of a strip for each point: u and v
   */
  void interpolate(
      double[] strip,
      int[] places,
      int[] firstBins,
      double[] weights,
      double[] phases,
      double[] row);
}
