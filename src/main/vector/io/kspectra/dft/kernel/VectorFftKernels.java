package io.kspectra.dft.kernel;

import static io.kspectra.dft.kernel.VectorKernels.DOUBLES;
import static io.kspectra.dft.kernel.VectorKernels.LANES;
import static jdk.incubator.vector.VectorOperators.ADD;

import jdk.incubator.vector.DoubleVector;

/** The FFT's loops on the Vector API. {@link VectorButterflies} says why they are written so. */
final class VectorFftKernels implements FftKernels {
  private static final int ROW = 2 * LANES;
  // Row n is exp(-2 pi i n lane / LANES).
  private static final double[] LANE_DFT = laneDft();

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public Butterflies butterflies() {
    return new VectorButterflies();
  }

  @Override
  public void separate(double[] strip, int first, int last, double[] w, double[] t, double[] c) {
    DoubleVector cRe = DoubleVector.fromArray(DOUBLES, c, 0);
    DoubleVector cIm = DoubleVector.fromArray(DOUBLES, c, LANES);
    int up = ROW * first;
    int down = ROW * last;
    for (int i = 0; i < w.length / 2; i++) {
      DoubleVector plusRe = DoubleVector.fromArray(DOUBLES, strip, up + ROW * i);
      DoubleVector plusIm = DoubleVector.fromArray(DOUBLES, strip, up + LANES + ROW * i);
      DoubleVector minusRe = DoubleVector.fromArray(DOUBLES, strip, down - ROW * i);
      DoubleVector minusIm = DoubleVector.fromArray(DOUBLES, strip, down + LANES - ROW * i);
      DoubleVector wRe = DoubleVector.broadcast(DOUBLES, w[2 * i]);
      DoubleVector wIm = DoubleVector.broadcast(DOUBLES, w[2 * i + 1]);
      DoubleVector tRe = DoubleVector.fromArray(DOUBLES, t, ROW * i);
      DoubleVector tIm = DoubleVector.fromArray(DOUBLES, t, ROW * i + LANES);
      DoubleVector aRe = plusRe.add(minusRe);
      DoubleVector aIm = plusIm.sub(minusIm);
      DoubleVector bRe = plusIm.add(minusIm);
      DoubleVector negatedBIm = plusRe.sub(minusRe);
      DoubleVector turnedRe = bRe.fma(wRe, negatedBIm.mul(wIm));
      DoubleVector turnedIm = bRe.mul(wIm).sub(negatedBIm.mul(wRe));
      DoubleVector re = aRe.add(turnedRe);
      DoubleVector im = aIm.add(turnedIm);
      DoubleVector evenRe = re.mul(tRe).sub(im.mul(tIm));
      DoubleVector evenIm = re.fma(tIm, im.mul(tRe));
      DoubleVector ctRe = cRe.mul(tRe).sub(cIm.mul(tIm));
      DoubleVector ctIm = cRe.fma(tIm, cIm.mul(tRe));
      re = aRe.sub(turnedRe);
      im = aIm.sub(turnedIm);
      DoubleVector oddRe = re.mul(ctRe).sub(im.mul(ctIm));
      DoubleVector oddIm = re.fma(ctIm, im.mul(ctRe));
      oddRe.intoArray(strip, down - ROW * i);
      oddIm.intoArray(strip, down + LANES - ROW * i);
      evenRe.intoArray(strip, up + ROW * i);
      evenIm.intoArray(strip, up + LANES + ROW * i);
    }
  }

  /** As a product with the DFT's matrix, which needs no shuffle. */
  @Override
  public void transformLanes(double[] strip, int rows) {
    for (int at = 0; at < ROW * rows; at += ROW) {
      DoubleVector reCos = DoubleVector.broadcast(DOUBLES, strip[at]);
      DoubleVector imCos = DoubleVector.broadcast(DOUBLES, strip[at + LANES]);
      DoubleVector reSin = DoubleVector.zero(DOUBLES);
      DoubleVector imSin = reSin;
      for (int lane = 1; lane < LANES; lane++) {
        DoubleVector re = DoubleVector.broadcast(DOUBLES, strip[at + lane]);
        DoubleVector im = DoubleVector.broadcast(DOUBLES, strip[at + LANES + lane]);
        DoubleVector cos = DoubleVector.fromArray(DOUBLES, LANE_DFT, ROW * lane);
        DoubleVector sin = DoubleVector.fromArray(DOUBLES, LANE_DFT, ROW * lane + LANES);
        reCos = re.fma(cos, reCos);
        imCos = im.fma(cos, imCos);
        reSin = re.fma(sin, reSin);
        imSin = im.fma(sin, imSin);
      }
      reCos.sub(imSin).intoArray(strip, at);
      imCos.add(reSin).intoArray(strip, at + LANES);
    }
  }

  @Override
  public void addPowers(double[] strip, int rows, boolean max, double[] powers) {
    for (int n = 0; n < rows; n++) {
      DoubleVector re = DoubleVector.fromArray(DOUBLES, strip, ROW * n);
      DoubleVector im = DoubleVector.fromArray(DOUBLES, strip, ROW * n + LANES);
      DoubleVector before = DoubleVector.fromArray(DOUBLES, powers, LANES * n);
      if (max) {
        re.fma(re, im.mul(im)).max(before).intoArray(powers, LANES * n);
      } else {
        re.fma(re, im.fma(im, before)).intoArray(powers, LANES * n);
      }
    }
  }

  @Override
  public void spread(double[] f, int from, int count, double[] weights, double[] strip, int to) {
    for (int n = 0; n < count; n++) {
      DoubleVector weight = DoubleVector.broadcast(DOUBLES, weights[n]);
      DoubleVector.fromArray(DOUBLES, f, from + LANES * n)
          .mul(weight)
          .intoArray(strip, to + ROW * n);
    }
  }

  @Override
  public void interpolate(double[] strip, PolyphaseFft.Taps taps, double[] row) {
    int[] places = taps.places();
    int[] points = taps.points();
    int[] firstBins = taps.firstBins();
    double[] weights = taps.weights();
    double[] phases = taps.phases();
    int count = taps.count();
    for (int p = 0; p < points.length; p++) {
      DoubleVector evenRe = DoubleVector.zero(DOUBLES);
      DoubleVector evenIm = evenRe;
      DoubleVector oddRe = evenRe;
      DoubleVector oddIm = evenRe;
      int firstEven = (firstBins[p] + 1) & -2;
      int firstOdd = firstBins[p] | 1;
      for (int tap = 0; tap < count; tap += 2) {
        DoubleVector weight = DoubleVector.broadcast(DOUBLES, weights[p * count + tap]);
        int at = places[firstEven + tap];
        evenRe = DoubleVector.fromArray(DOUBLES, strip, at).fma(weight, evenRe);
        evenIm = DoubleVector.fromArray(DOUBLES, strip, at + LANES).fma(weight, evenIm);
        weight = DoubleVector.broadcast(DOUBLES, weights[p * count + tap + 1]);
        at = places[firstOdd + tap];
        oddRe = DoubleVector.fromArray(DOUBLES, strip, at).fma(weight, oddRe);
        oddIm = DoubleVector.fromArray(DOUBLES, strip, at + LANES).fma(weight, oddIm);
      }
      DoubleVector re = evenRe.add(oddRe);
      DoubleVector im = evenIm.sub(oddIm);
      DoubleVector cos = DoubleVector.fromArray(DOUBLES, phases, ROW * p);
      DoubleVector sin = DoubleVector.fromArray(DOUBLES, phases, ROW * p + LANES);
      row[points[p]] = re.mul(cos).sub(im.mul(sin)).reduceLanes(ADD);
      row[row.length / 2 + points[p]] = re.fma(sin, im.mul(cos)).reduceLanes(ADD);
    }
  }

  private static double[] laneDft() {
    double[] matrix = new double[ROW * LANES];
    for (int n = 0; n < LANES; n++) {
      for (int lane = 0; lane < LANES; lane++) {
        matrix[ROW * n + lane] = Math.cos(StripFft.angle(n * lane, LANES));
        matrix[ROW * n + LANES + lane] = Math.sin(StripFft.angle(n * lane, LANES));
      }
    }
    return matrix;
  }
}
