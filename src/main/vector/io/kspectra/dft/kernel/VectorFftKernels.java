package io.kspectra.dft.kernel;

import static io.kspectra.dft.kernel.ScalarFftKernels.COS_FIFTH;
import static io.kspectra.dft.kernel.ScalarFftKernels.COS_TWO_FIFTHS;
import static io.kspectra.dft.kernel.ScalarFftKernels.SIN_FIFTH;
import static io.kspectra.dft.kernel.ScalarFftKernels.SIN_THIRD;
import static io.kspectra.dft.kernel.ScalarFftKernels.SIN_TWO_FIFTHS;
import static io.kspectra.dft.kernel.VectorKernels.DOUBLES;
import static io.kspectra.dft.kernel.VectorKernels.LANES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShuffle;

/**
 * The FFT's loops on the Vector API: {@link ScalarFftKernels} with a vector for each number.
 *
 * <p>The twiddling is written out each time, since the JIT boxes a vector that is passed to a call
 * it did not inline. Every pass steps through its arrays by constants, which lets the JIT drop the
 * bounds checks.
 */
final class VectorFftKernels implements FftKernels {
  private static final int ROW = 2 * LANES;
  private static final VectorShuffle<Double> REVERSE =
      VectorShuffle.fromOp(DOUBLES, lane -> LANES - 1 - lane);

  @Override
  public int lanes() {
    return LANES;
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

  private static void radix2(int count, double[] w, double[] in, double[] out) {
    int step = count * ROW;
    for (int j = 0; j < count; j++) {
      DoubleVector aRe = DoubleVector.fromArray(DOUBLES, in, ROW * j);
      DoubleVector aIm = DoubleVector.fromArray(DOUBLES, in, ROW * j + LANES);
      DoubleVector bRe = DoubleVector.fromArray(DOUBLES, in, ROW * j + step);
      DoubleVector bIm = DoubleVector.fromArray(DOUBLES, in, ROW * j + (step + LANES));
      int to = 2 * ROW * j;
      aRe.add(bRe).intoArray(out, to);
      aIm.add(bIm).intoArray(out, to + LANES);
      DoubleVector re = aRe.sub(bRe);
      DoubleVector im = aIm.sub(bIm);
      DoubleVector wRe = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j]);
      DoubleVector wIm = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 1]);
      re.mul(wRe).sub(im.mul(wIm)).intoArray(out, to + ROW);
      re.fma(wIm, im.mul(wRe)).intoArray(out, to + ROW + LANES);
    }
  }

  private static void radix3(int count, double[] w, double[] in, double[] out) {
    int step = count * ROW;
    for (int j = 0; j < count; j++) {
      DoubleVector aRe = DoubleVector.fromArray(DOUBLES, in, ROW * j);
      DoubleVector aIm = DoubleVector.fromArray(DOUBLES, in, ROW * j + LANES);
      DoubleVector bRe = DoubleVector.fromArray(DOUBLES, in, ROW * j + step);
      DoubleVector bIm = DoubleVector.fromArray(DOUBLES, in, ROW * j + (step + LANES));
      DoubleVector cRe = DoubleVector.fromArray(DOUBLES, in, ROW * j + 2 * step);
      DoubleVector cIm = DoubleVector.fromArray(DOUBLES, in, ROW * j + (2 * step + LANES));
      int to = 3 * ROW * j;
      DoubleVector sumRe = bRe.add(cRe);
      DoubleVector sumIm = bIm.add(cIm);
      DoubleVector evenRe = aRe.sub(sumRe.mul(0.5));
      DoubleVector evenIm = aIm.sub(sumIm.mul(0.5));
      DoubleVector oddRe = bRe.sub(cRe).mul(SIN_THIRD);
      DoubleVector oddIm = bIm.sub(cIm).mul(SIN_THIRD);
      aRe.add(sumRe).intoArray(out, to);
      aIm.add(sumIm).intoArray(out, to + LANES);
      DoubleVector re = evenRe.add(oddIm);
      DoubleVector im = evenIm.sub(oddRe);
      DoubleVector wRe = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j]);
      DoubleVector wIm = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 1]);
      re.mul(wRe).sub(im.mul(wIm)).intoArray(out, to + ROW);
      re.fma(wIm, im.mul(wRe)).intoArray(out, to + ROW + LANES);
      re = evenRe.sub(oddIm);
      im = evenIm.add(oddRe);
      wRe = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 2]);
      wIm = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 3]);
      re.mul(wRe).sub(im.mul(wIm)).intoArray(out, to + 2 * ROW);
      re.fma(wIm, im.mul(wRe)).intoArray(out, to + 2 * ROW + LANES);
    }
  }

  private static void radix4(int count, double[] w, double[] in, double[] out) {
    int step = count * ROW;
    for (int j = 0; j < count; j++) {
      DoubleVector aRe = DoubleVector.fromArray(DOUBLES, in, ROW * j);
      DoubleVector aIm = DoubleVector.fromArray(DOUBLES, in, ROW * j + LANES);
      DoubleVector bRe = DoubleVector.fromArray(DOUBLES, in, ROW * j + step);
      DoubleVector bIm = DoubleVector.fromArray(DOUBLES, in, ROW * j + (step + LANES));
      DoubleVector cRe = DoubleVector.fromArray(DOUBLES, in, ROW * j + 2 * step);
      DoubleVector cIm = DoubleVector.fromArray(DOUBLES, in, ROW * j + (2 * step + LANES));
      DoubleVector dRe = DoubleVector.fromArray(DOUBLES, in, ROW * j + 3 * step);
      DoubleVector dIm = DoubleVector.fromArray(DOUBLES, in, ROW * j + (3 * step + LANES));
      int to = 4 * ROW * j;
      DoubleVector acRe = aRe.add(cRe);
      DoubleVector acIm = aIm.add(cIm);
      DoubleVector bdRe = bRe.add(dRe);
      DoubleVector bdIm = bIm.add(dIm);
      DoubleVector evenRe = aRe.sub(cRe);
      DoubleVector evenIm = aIm.sub(cIm);
      DoubleVector oddRe = bRe.sub(dRe);
      DoubleVector oddIm = bIm.sub(dIm);
      acRe.add(bdRe).intoArray(out, to);
      acIm.add(bdIm).intoArray(out, to + LANES);
      DoubleVector re = evenRe.add(oddIm);
      DoubleVector im = evenIm.sub(oddRe);
      DoubleVector wRe = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j]);
      DoubleVector wIm = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 1]);
      re.mul(wRe).sub(im.mul(wIm)).intoArray(out, to + ROW);
      re.fma(wIm, im.mul(wRe)).intoArray(out, to + ROW + LANES);
      re = acRe.sub(bdRe);
      im = acIm.sub(bdIm);
      wRe = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 2]);
      wIm = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 3]);
      re.mul(wRe).sub(im.mul(wIm)).intoArray(out, to + 2 * ROW);
      re.fma(wIm, im.mul(wRe)).intoArray(out, to + 2 * ROW + LANES);
      re = evenRe.sub(oddIm);
      im = evenIm.add(oddRe);
      wRe = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 4]);
      wIm = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 5]);
      re.mul(wRe).sub(im.mul(wIm)).intoArray(out, to + 3 * ROW);
      re.fma(wIm, im.mul(wRe)).intoArray(out, to + 3 * ROW + LANES);
    }
  }

  private static void radix5(int count, double[] w, double[] in, double[] out) {
    int step = count * ROW;
    DoubleVector cos1 = DoubleVector.broadcast(DOUBLES, COS_FIFTH);
    DoubleVector cos2 = DoubleVector.broadcast(DOUBLES, COS_TWO_FIFTHS);
    DoubleVector sin1 = DoubleVector.broadcast(DOUBLES, SIN_FIFTH);
    DoubleVector sin2 = DoubleVector.broadcast(DOUBLES, SIN_TWO_FIFTHS);
    for (int j = 0; j < count; j++) {
      DoubleVector aRe = DoubleVector.fromArray(DOUBLES, in, ROW * j);
      DoubleVector aIm = DoubleVector.fromArray(DOUBLES, in, ROW * j + LANES);
      DoubleVector bRe = DoubleVector.fromArray(DOUBLES, in, ROW * j + step);
      DoubleVector bIm = DoubleVector.fromArray(DOUBLES, in, ROW * j + (step + LANES));
      DoubleVector cRe = DoubleVector.fromArray(DOUBLES, in, ROW * j + 2 * step);
      DoubleVector cIm = DoubleVector.fromArray(DOUBLES, in, ROW * j + (2 * step + LANES));
      DoubleVector dRe = DoubleVector.fromArray(DOUBLES, in, ROW * j + 3 * step);
      DoubleVector dIm = DoubleVector.fromArray(DOUBLES, in, ROW * j + (3 * step + LANES));
      DoubleVector eRe = DoubleVector.fromArray(DOUBLES, in, ROW * j + 4 * step);
      DoubleVector eIm = DoubleVector.fromArray(DOUBLES, in, ROW * j + (4 * step + LANES));
      int to = 5 * ROW * j;
      DoubleVector beRe = bRe.add(eRe);
      DoubleVector beIm = bIm.add(eIm);
      DoubleVector cdRe = cRe.add(dRe);
      DoubleVector cdIm = cIm.add(dIm);
      DoubleVector outerRe = bRe.sub(eRe);
      DoubleVector outerIm = bIm.sub(eIm);
      DoubleVector innerRe = cRe.sub(dRe);
      DoubleVector innerIm = cIm.sub(dIm);
      aRe.add(beRe).add(cdRe).intoArray(out, to);
      aIm.add(beIm).add(cdIm).intoArray(out, to + LANES);
      DoubleVector evenRe = cdRe.fma(cos2, beRe.fma(cos1, aRe));
      DoubleVector evenIm = cdIm.fma(cos2, beIm.fma(cos1, aIm));
      DoubleVector oddRe = innerRe.fma(sin2, outerRe.mul(sin1));
      DoubleVector oddIm = innerIm.fma(sin2, outerIm.mul(sin1));
      DoubleVector re = evenRe.add(oddIm);
      DoubleVector im = evenIm.sub(oddRe);
      DoubleVector wRe = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j]);
      DoubleVector wIm = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 1]);
      re.mul(wRe).sub(im.mul(wIm)).intoArray(out, to + ROW);
      re.fma(wIm, im.mul(wRe)).intoArray(out, to + ROW + LANES);
      re = evenRe.sub(oddIm);
      im = evenIm.add(oddRe);
      wRe = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 6]);
      wIm = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 7]);
      re.mul(wRe).sub(im.mul(wIm)).intoArray(out, to + 4 * ROW);
      re.fma(wIm, im.mul(wRe)).intoArray(out, to + 4 * ROW + LANES);
      evenRe = cdRe.fma(cos1, beRe.fma(cos2, aRe));
      evenIm = cdIm.fma(cos1, beIm.fma(cos2, aIm));
      oddRe = outerRe.mul(sin2).sub(innerRe.mul(sin1));
      oddIm = outerIm.mul(sin2).sub(innerIm.mul(sin1));
      re = evenRe.add(oddIm);
      im = evenIm.sub(oddRe);
      wRe = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 2]);
      wIm = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 3]);
      re.mul(wRe).sub(im.mul(wIm)).intoArray(out, to + 2 * ROW);
      re.fma(wIm, im.mul(wRe)).intoArray(out, to + 2 * ROW + LANES);
      re = evenRe.sub(oddIm);
      im = evenIm.add(oddRe);
      wRe = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 4]);
      wIm = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 5]);
      re.mul(wRe).sub(im.mul(wIm)).intoArray(out, to + 3 * ROW);
      re.fma(wIm, im.mul(wRe)).intoArray(out, to + 3 * ROW + LANES);
    }
  }

  @Override
  public void readColumns(double[] matrix, int from, int pitch, int rows, double[] strip) {
    for (int n = 0, at = from; n < rows; n++, at += pitch) {
      DoubleVector.fromArray(DOUBLES, matrix, at).intoArray(strip, ROW * n);
      DoubleVector.fromArray(DOUBLES, matrix, at + LANES).intoArray(strip, ROW * n + LANES);
    }
  }

  @Override
  public void separate(
      double[] strip, int[] places, double[] w, double[] matrix, int from, int pitch) {
    int half = pitch / 2;
    for (int k = 0, to = from; k < places.length / 2; k++, to += pitch) {
      int plus = places[2 * k];
      int minus = places[2 * k + 1];
      DoubleVector plusRe = DoubleVector.fromArray(DOUBLES, strip, plus);
      DoubleVector plusIm = DoubleVector.fromArray(DOUBLES, strip, plus + LANES);
      DoubleVector minusRe = DoubleVector.fromArray(DOUBLES, strip, minus);
      DoubleVector minusIm = DoubleVector.fromArray(DOUBLES, strip, minus + LANES);
      DoubleVector re = plusRe.add(minusRe);
      DoubleVector im = plusIm.sub(minusIm);
      DoubleVector wRe = DoubleVector.fromArray(DOUBLES, w, 2 * ROW * k);
      DoubleVector wIm = DoubleVector.fromArray(DOUBLES, w, 2 * ROW * k + LANES);
      re.mul(wRe).sub(im.mul(wIm)).intoArray(matrix, to);
      re.fma(wIm, im.mul(wRe)).intoArray(matrix, to + half);
      re = plusIm.add(minusIm);
      im = minusRe.sub(plusRe);
      wRe = DoubleVector.fromArray(DOUBLES, w, 2 * ROW * k + ROW);
      wIm = DoubleVector.fromArray(DOUBLES, w, 2 * ROW * k + ROW + LANES);
      re.mul(wRe).sub(im.mul(wIm)).intoArray(matrix, to + LANES);
      re.fma(wIm, im.mul(wRe)).intoArray(matrix, to + half + LANES);
    }
  }

  @Override
  public void readRows(double[] matrix, int from, int pitch, int columns, double[] strip) {
    for (int lane = 0; lane < LANES; lane++) {
      int re = from + lane * pitch;
      int im = re + pitch / 2;
      for (int n = 0; n < columns; n++) {
        strip[ROW * n + lane] = matrix[re + n];
        strip[ROW * n + lane + LANES] = matrix[im + n];
      }
    }
  }

  @Override
  public void writeBins(
      double[] strip, int[] places, int first, int step, double[] re, double[] im) {
    // Adding to 0 leaves no -0.0.
    DoubleVector zero = DoubleVector.zero(DOUBLES);
    int direct = (places.length + 1) / 2;
    for (int m = 0, to = RealFft.MARGIN + first; m < direct; m++, to += step) {
      zero.add(DoubleVector.fromArray(DOUBLES, strip, places[m])).intoArray(re, to);
      zero.add(DoubleVector.fromArray(DOUBLES, strip, places[m] + LANES)).intoArray(im, to);
    }
    int to = RealFft.MARGIN + (places.length - direct) * step - first - (LANES - 1);
    for (int m = direct; m < places.length; m++, to -= step) {
      DoubleVector real = DoubleVector.fromArray(DOUBLES, strip, places[m]);
      DoubleVector imaginary = DoubleVector.fromArray(DOUBLES, strip, places[m] + LANES);
      zero.add(real).rearrange(REVERSE).intoArray(re, to);
      zero.sub(imaginary).rearrange(REVERSE).intoArray(im, to);
    }
  }
}
