package io.kspectra.dft.kernel;

/** The FFT's loops on strips of one lane. */
final class ScalarFftKernels implements FftKernels {
  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public Butterflies butterflies() {
    return new ScalarButterflies();
  }

  /** With one lane, t is 1/2 and c is 1. */
  @Override
  public void separate(double[] strip, int first, int last, double[] w, double[] t, double[] c) {
    for (int i = 0; i < w.length; i += 2) {
      int plus = 2 * first + i;
      int minus = 2 * last - i;
      double aRe = strip[plus] + strip[minus];
      double aIm = strip[plus + 1] - strip[minus + 1];
      double bRe = strip[plus + 1] + strip[minus + 1];
      double bIm = strip[minus] - strip[plus];
      double turnedRe = bRe * w[i] - bIm * w[i + 1];
      double turnedIm = bRe * w[i + 1] + bIm * w[i];
      strip[minus] = (aRe - turnedRe) / 2;
      strip[minus + 1] = (aIm - turnedIm) / 2;
      strip[plus] = (aRe + turnedRe) / 2;
      strip[plus + 1] = (aIm + turnedIm) / 2;
    }
  }

  @Override
  public void transformLanes(double[] strip, int rows) {
    // One number is its own transform.
  }

  @Override
  public void addPowers(double[] strip, int rows, boolean max, double[] powers) {
    for (int n = 0; n < rows; n++) {
      double square = strip[2 * n] * strip[2 * n] + strip[2 * n + 1] * strip[2 * n + 1];
      powers[n] = max ? Math.max(powers[n], square) : powers[n] + square;
    }
  }

  @Override
  public void spread(double[] f, int from, int count, double[] weights, double[] strip, int to) {
    for (int n = 0; n < count; n++) {
      strip[to + 2 * n] = f[from + n] * weights[n];
    }
  }

  /** With one lane, the phases are 1. */
  @Override
  public void interpolate(double[] strip, PolyphaseFft.Taps taps, double[] row) {
    int[] places = taps.places();
    double[] weights = taps.weights();
    int count = taps.count();
    for (int p = 0; p < taps.points().length; p++) {
      int firstEven = (taps.firstBins()[p] + 1) & -2;
      int firstOdd = taps.firstBins()[p] | 1;
      double re = 0;
      double im = 0;
      for (int tap = 0, at = p * count; tap < count; tap += 2, at += 2) {
        int even = places[firstEven + tap];
        int odd = places[firstOdd + tap];
        re += weights[at] * strip[even] + weights[at + 1] * strip[odd];
        im += weights[at] * strip[even + 1] - weights[at + 1] * strip[odd + 1];
      }
      row[taps.points()[p]] = re;
      row[row.length / 2 + taps.points()[p]] = im;
    }
  }
}
