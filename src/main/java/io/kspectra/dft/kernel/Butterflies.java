package io.kspectra.dft.kernel;

/**
 * The passes of a {@link StripFft}. A block is {@code radix} runs of {@code span} rows. A butterfly
 * replaces the rows that have the same place in each run with their DFT.
 */
interface Butterflies {
  double SIN_THIRD = Math.sqrt(3) / 2;
  double COS_FIFTH = (Math.sqrt(5) - 1) / 4;
  double COS_TWO_FIFTHS = -(Math.sqrt(5) + 1) / 4;
  double SIN_FIFTH = Math.sin(2 * Math.PI / 5);
  double SIN_TWO_FIFTHS = Math.sin(Math.PI / 5);

  /** Multiplies so many rows by one complex number. */
  void twiddle(double[] strip, int firstRow, int rows, double re, double im);

  void radix2(double[] strip, int firstRow, int span);

  void radix3(double[] strip, int firstRow, int span);

  void radix5(double[] strip, int firstRow, int span);

  /**
   * Most passes are these, so they take many blocks, and twiddle in the same loop.
   *
   * @param twiddles for each block of the strip, (re, im) for its runs 1 to 3
   */
  void radix4(double[] strip, int firstBlock, int blocks, int span, double[] twiddles);
}
