package io.kspectra.dft.kernel;

/**
 * The passes of a {@link StripFft}. A block is {@code radix} runs of {@code span} rows. A butterfly
 * twiddles the rows that have the same place in each run, and replaces them with their DFT.
 */
interface Butterflies {
  double SIN_THIRD = Math.sqrt(3) / 2;
  double COS_FIFTH = (Math.sqrt(5) - 1) / 4;
  double COS_TWO_FIFTHS = -(Math.sqrt(5) + 1) / 4;
  double SIN_FIFTH = Math.sin(2 * Math.PI / 5);
  double SIN_TWO_FIFTHS = Math.sin(Math.PI / 5);

  /** The twiddles are (re, im) for each run of each block of the strip. */
  @SuppressWarnings("ArrayRecordComponent") // Handed on, never compared.
  record Pass(int radix, int span, double[] twiddles) {}

  /**
   * Twiddles two runs of each block, and replaces them with their sum and their difference. That is
   * the whole of radix 2, and the start of radix 3 and 5.
   */
  void joinRuns(double[] strip, Pass pass, int firstBlock, int blocks, int run, int otherRun);

  /** Follows the joining of runs 1 and 2. */
  void finishRadix3(double[] strip, int span, int firstBlock, int blocks);

  /** Follows the joining of runs 1 and 4, and of runs 2 and 3. */
  void finishRadix5(double[] strip, int span, int firstBlock, int blocks);

  /** Most passes are these, so they are one loop. */
  void radix4(double[] strip, Pass pass, int firstBlock, int blocks);
}
