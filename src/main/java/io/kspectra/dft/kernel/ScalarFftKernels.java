package io.kspectra.dft.kernel;

/** The FFT's loops on strips of one lane. */
final class ScalarFftKernels implements FftKernels {
  static final double SIN_THIRD = Math.sqrt(3) / 2;
  static final double COS_FIFTH = (Math.sqrt(5) - 1) / 4;
  static final double COS_TWO_FIFTHS = -(Math.sqrt(5) + 1) / 4;
  static final double SIN_FIFTH = Math.sin(2 * Math.PI / 5);
  static final double SIN_TWO_FIFTHS = Math.sin(Math.PI / 5);

  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public void pass(int radix, int count, double[] twiddles, double[] in, double[] out) {
    switch (radix) {
      case 2 -> radix2(count, twiddles, in, out);
      case 3 -> radix3(count, twiddles, in, out);
      case 4 -> radix4(count, twiddles, in, out);
      default -> radix5(count, twiddles, in, out);
    }
  }

  @Override
  public void lastPass(int radix, int count, double[] twiddles, double[] in, double[] out) {
    pass(radix, count, twiddles, in, out);
  }

  private static void radix2(int count, double[] w, double[] in, double[] out) {
    for (int j = 0; j < count; j++) {
      int a = 2 * j;
      int b = a + 2 * count;
      out[4 * j] = in[a] + in[b];
      out[4 * j + 1] = in[a + 1] + in[b + 1];
      twiddle(in[a] - in[b], in[a + 1] - in[b + 1], w, TWIDDLES * j, out, 4 * j + 2);
    }
  }

  private static void radix3(int count, double[] w, double[] in, double[] out) {
    for (int j = 0; j < count; j++) {
      int a = 2 * j;
      int b = a + 2 * count;
      int c = b + 2 * count;
      double sumRe = in[b] + in[c];
      double sumIm = in[b + 1] + in[c + 1];
      double evenRe = in[a] - 0.5 * sumRe;
      double evenIm = in[a + 1] - 0.5 * sumIm;
      double oddRe = SIN_THIRD * (in[b] - in[c]);
      double oddIm = SIN_THIRD * (in[b + 1] - in[c + 1]);
      out[6 * j] = in[a] + sumRe;
      out[6 * j + 1] = in[a + 1] + sumIm;
      twiddle(evenRe + oddIm, evenIm - oddRe, w, TWIDDLES * j, out, 6 * j + 2);
      twiddle(evenRe - oddIm, evenIm + oddRe, w, TWIDDLES * j + 2, out, 6 * j + 4);
    }
  }

  private static void radix4(int count, double[] w, double[] in, double[] out) {
    for (int j = 0; j < count; j++) {
      int a = 2 * j;
      int b = a + 2 * count;
      int c = b + 2 * count;
      int d = c + 2 * count;
      double acRe = in[a] + in[c];
      double acIm = in[a + 1] + in[c + 1];
      double bdRe = in[b] + in[d];
      double bdIm = in[b + 1] + in[d + 1];
      double evenRe = in[a] - in[c];
      double evenIm = in[a + 1] - in[c + 1];
      double oddRe = in[b] - in[d];
      double oddIm = in[b + 1] - in[d + 1];
      out[8 * j] = acRe + bdRe;
      out[8 * j + 1] = acIm + bdIm;
      twiddle(evenRe + oddIm, evenIm - oddRe, w, TWIDDLES * j, out, 8 * j + 2);
      twiddle(acRe - bdRe, acIm - bdIm, w, TWIDDLES * j + 2, out, 8 * j + 4);
      twiddle(evenRe - oddIm, evenIm + oddRe, w, TWIDDLES * j + 4, out, 8 * j + 6);
    }
  }

  private static void radix5(int count, double[] w, double[] in, double[] out) {
    for (int j = 0; j < count; j++) {
      int a = 2 * j;
      int b = a + 2 * count;
      int c = b + 2 * count;
      int d = c + 2 * count;
      int e = d + 2 * count;
      double beRe = in[b] + in[e];
      double beIm = in[b + 1] + in[e + 1];
      double cdRe = in[c] + in[d];
      double cdIm = in[c + 1] + in[d + 1];
      out[10 * j] = in[a] + beRe + cdRe;
      out[10 * j + 1] = in[a + 1] + beIm + cdIm;
      double evenRe = in[a] + COS_FIFTH * beRe + COS_TWO_FIFTHS * cdRe;
      double evenIm = in[a + 1] + COS_FIFTH * beIm + COS_TWO_FIFTHS * cdIm;
      double oddRe = SIN_FIFTH * (in[b] - in[e]) + SIN_TWO_FIFTHS * (in[c] - in[d]);
      double oddIm = SIN_FIFTH * (in[b + 1] - in[e + 1]) + SIN_TWO_FIFTHS * (in[c + 1] - in[d + 1]);
      twiddle(evenRe + oddIm, evenIm - oddRe, w, TWIDDLES * j, out, 10 * j + 2);
      twiddle(evenRe - oddIm, evenIm + oddRe, w, TWIDDLES * j + 6, out, 10 * j + 8);
      evenRe = in[a] + COS_TWO_FIFTHS * beRe + COS_FIFTH * cdRe;
      evenIm = in[a + 1] + COS_TWO_FIFTHS * beIm + COS_FIFTH * cdIm;
      oddRe = SIN_TWO_FIFTHS * (in[b] - in[e]) - SIN_FIFTH * (in[c] - in[d]);
      oddIm = SIN_TWO_FIFTHS * (in[b + 1] - in[e + 1]) - SIN_FIFTH * (in[c + 1] - in[d + 1]);
      twiddle(evenRe + oddIm, evenIm - oddRe, w, TWIDDLES * j + 2, out, 10 * j + 4);
      twiddle(evenRe - oddIm, evenIm + oddRe, w, TWIDDLES * j + 4, out, 10 * j + 6);
    }
  }

  private static void twiddle(double re, double im, double[] w, int at, double[] out, int to) {
    out[to] = re * w[at] - im * w[at + 1];
    out[to + 1] = re * w[at + 1] + im * w[at];
  }

  @Override
  public void readColumns(double[] matrix, int from, int pitch, int rows, double[] strip) {
    for (int n = 0; n < rows; n++) {
      strip[2 * n] = matrix[from + n * pitch];
      strip[2 * n + 1] = matrix[from + n * pitch + 1];
    }
  }

  @Override
  public void weighColumns(
      double[] matrix, int from, int pitch, double mean, double[] weights, double[] strip) {
    for (int n = 0; n < weights.length / 2; n++) {
      strip[2 * n] = (matrix[from + n * pitch] - mean) * weights[2 * n];
      strip[2 * n + 1] = (matrix[from + n * pitch + 1] - mean) * weights[2 * n + 1];
    }
  }

  @Override
  public void separate(
      double[] strip, int[] places, double[] w, double[] matrix, int from, int pitch) {
    for (int k = 0, to = from; k < places.length / 2; k++, to += pitch) {
      int plus = places[2 * k];
      int minus = places[2 * k + 1];
      double re = strip[plus] + strip[minus];
      double im = strip[plus + 1] - strip[minus + 1];
      matrix[to] = re * w[4 * k] - im * w[4 * k + 1];
      matrix[to + pitch / 2] = re * w[4 * k + 1] + im * w[4 * k];
      re = strip[plus + 1] + strip[minus + 1];
      im = strip[minus] - strip[plus];
      matrix[to + 1] = re * w[4 * k + 2] - im * w[4 * k + 3];
      matrix[to + 1 + pitch / 2] = re * w[4 * k + 3] + im * w[4 * k + 2];
    }
  }

  @Override
  public void readRows(double[] matrix, int from, int pitch, int columns, double[] strip) {
    for (int n = 0; n < columns; n++) {
      strip[2 * n] = matrix[from + n];
      strip[2 * n + 1] = matrix[from + pitch / 2 + n];
    }
  }

  @Override
  public void writeBins(
      double[] strip, int[] places, int first, int step, double[] re, double[] im) {
    int count = places.length;
    for (int m = 0; m < count; m++) {
      boolean mirrored = 2 * m >= count;
      int to = RealFft.MARGIN + (mirrored ? (count - m) * step - first : m * step + first);
      // Adding to 0 leaves no -0.0.
      re[to] = 0 + strip[places[m]];
      im[to] = mirrored ? 0 - strip[places[m] + 1] : 0 + strip[places[m] + 1];
    }
  }

  @Override
  public void addPowers(double[] strip, int rows, boolean max, double[] powers, int to) {
    for (int n = 0; n < rows; n++) {
      double square = strip[2 * n] * strip[2 * n] + strip[2 * n + 1] * strip[2 * n + 1];
      powers[to + n] = max ? Math.max(powers[to + n], square) : powers[to + n] + square;
    }
  }

  @Override
  public void interpolate(
      double[] strip,
      int[] places,
      int[] firstBins,
      double[] weights,
      double[] phases,
      double[] row) {
    int taps = weights.length / firstBins.length;
    for (int p = 0; p < firstBins.length; p++) {
      double plusRe = 0;
      double plusIm = 0;
      double minusRe = 0;
      double minusIm = 0;
      for (int tap = 0; tap < taps; tap++) {
        double weight = weights[p * taps + tap];
        int plus = places[2 * (firstBins[p] + tap)];
        int minus = places[2 * (firstBins[p] + tap) + 1];
        plusRe += weight * strip[plus];
        plusIm += weight * strip[plus + 1];
        minusRe += weight * strip[minus];
        minusIm += weight * strip[minus + 1];
      }
      double uRe = phases[4 * p];
      double uIm = phases[4 * p + 1];
      double vRe = phases[4 * p + 2];
      double vIm = phases[4 * p + 3];
      row[p] = plusRe * uRe + minusRe * vRe + minusIm * vIm - plusIm * uIm;
      row[row.length / 2 + p] = plusRe * uIm + plusIm * uRe + minusRe * vIm - minusIm * vRe;
    }
  }
}
