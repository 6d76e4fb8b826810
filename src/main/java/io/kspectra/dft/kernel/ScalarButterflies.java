package io.kspectra.dft.kernel;

/** The butterflies on strips of one lane. */
final class ScalarButterflies implements Butterflies {
  @Override
  public void twiddle(double[] strip, int firstRow, int rows, double re, double im) {
    for (int at = 2 * firstRow; at < 2 * (firstRow + rows); at += 2) {
      double real = strip[at];
      strip[at] = real * re - strip[at + 1] * im;
      strip[at + 1] = real * im + strip[at + 1] * re;
    }
  }

  @Override
  public void radix2(double[] strip, int firstRow, int span) {
    for (int a = 2 * firstRow; a < 2 * (firstRow + span); a++) {
      double b = strip[a + 2 * span];
      strip[a + 2 * span] = strip[a] - b;
      strip[a] += b;
    }
  }

  @Override
  public void radix3(double[] strip, int firstRow, int span) {
    for (int a = 2 * firstRow; a < 2 * (firstRow + span); a += 2) {
      int b = a + 2 * span;
      int c = b + 2 * span;
      double sumRe = strip[b] + strip[c];
      double sumIm = strip[b + 1] + strip[c + 1];
      double oddRe = SIN_THIRD * (strip[b] - strip[c]);
      double oddIm = SIN_THIRD * (strip[b + 1] - strip[c + 1]);
      writePair(strip[a] - 0.5 * sumRe, strip[a + 1] - 0.5 * sumIm, oddRe, oddIm, strip, b, c);
      strip[a] += sumRe;
      strip[a + 1] += sumIm;
    }
  }

  @Override
  public void radix5(double[] strip, int firstRow, int span) {
    for (int a = 2 * firstRow; a < 2 * (firstRow + span); a += 2) {
      int b = a + 2 * span;
      int c = b + 2 * span;
      int d = c + 2 * span;
      int e = d + 2 * span;
      double beRe = strip[b] + strip[e];
      double beIm = strip[b + 1] + strip[e + 1];
      double cdRe = strip[c] + strip[d];
      double cdIm = strip[c + 1] + strip[d + 1];
      double outerRe = strip[b] - strip[e];
      double outerIm = strip[b + 1] - strip[e + 1];
      double innerRe = strip[c] - strip[d];
      double innerIm = strip[c + 1] - strip[d + 1];
      double evenRe = strip[a] + COS_FIFTH * beRe + COS_TWO_FIFTHS * cdRe;
      double evenIm = strip[a + 1] + COS_FIFTH * beIm + COS_TWO_FIFTHS * cdIm;
      double oddRe = SIN_FIFTH * outerRe + SIN_TWO_FIFTHS * innerRe;
      double oddIm = SIN_FIFTH * outerIm + SIN_TWO_FIFTHS * innerIm;
      writePair(evenRe, evenIm, oddRe, oddIm, strip, b, e);
      evenRe = strip[a] + COS_TWO_FIFTHS * beRe + COS_FIFTH * cdRe;
      evenIm = strip[a + 1] + COS_TWO_FIFTHS * beIm + COS_FIFTH * cdIm;
      oddRe = SIN_TWO_FIFTHS * outerRe - SIN_FIFTH * innerRe;
      oddIm = SIN_TWO_FIFTHS * outerIm - SIN_FIFTH * innerIm;
      writePair(evenRe, evenIm, oddRe, oddIm, strip, c, d);
      strip[a] += beRe + cdRe;
      strip[a + 1] += beIm + cdIm;
    }
  }

  @Override
  public void radix4(double[] strip, int firstBlock, int blocks, int span, double[] w) {
    for (int block = firstBlock; block < firstBlock + blocks; block++) {
      int at = 6 * block;
      for (int a = 8 * span * block; a < 8 * span * block + 2 * span; a += 2) {
        int b = a + 2 * span;
        int c = b + 2 * span;
        int d = c + 2 * span;
        double bRe = strip[b] * w[at] - strip[b + 1] * w[at + 1];
        double bIm = strip[b] * w[at + 1] + strip[b + 1] * w[at];
        double cRe = strip[c] * w[at + 2] - strip[c + 1] * w[at + 3];
        double cIm = strip[c] * w[at + 3] + strip[c + 1] * w[at + 2];
        double dRe = strip[d] * w[at + 4] - strip[d + 1] * w[at + 5];
        double dIm = strip[d] * w[at + 5] + strip[d + 1] * w[at + 4];
        double acRe = strip[a] + cRe;
        double acIm = strip[a + 1] + cIm;
        writePair(strip[a] - cRe, strip[a + 1] - cIm, bRe - dRe, bIm - dIm, strip, b, d);
        strip[a] = acRe + (bRe + dRe);
        strip[a + 1] = acIm + (bIm + dIm);
        strip[c] = acRe - (bRe + dRe);
        strip[c + 1] = acIm - (bIm + dIm);
      }
    }
  }

  /** Outputs j and -j of a butterfly are even - i odd and even + i odd. */
  private static void writePair(
      double evenRe, double evenIm, double oddRe, double oddIm, double[] strip, int j, int minusJ) {
    strip[j] = evenRe + oddIm;
    strip[j + 1] = evenIm - oddRe;
    strip[minusJ] = evenRe - oddIm;
    strip[minusJ + 1] = evenIm + oddRe;
  }
}
