package io.kspectra.dft.kernel;

import static io.kspectra.dft.kernel.ScalarFftKernels.COS_FIFTH;
import static io.kspectra.dft.kernel.ScalarFftKernels.COS_TWO_FIFTHS;
import static io.kspectra.dft.kernel.ScalarFftKernels.SIN_FIFTH;
import static io.kspectra.dft.kernel.ScalarFftKernels.SIN_THIRD;
import static io.kspectra.dft.kernel.ScalarFftKernels.SIN_TWO_FIFTHS;
import static io.kspectra.dft.kernel.VectorKernels.DOUBLES;
import static io.kspectra.dft.kernel.VectorKernels.LANES;
import static jdk.incubator.vector.VectorOperators.ADD;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShuffle;

/**
 * The FFT's loops on the Vector API: {@link ScalarFftKernels} with a vector for each number.
 *
 * <p>The twiddling is written out each time, since the JIT boxes a vector that is passed to a call
 * it did not inline. Every pass steps through its arrays by constants, which lets the JIT drop the
 * bounds checks.
 *
 * <p>JDK 17 puts off inlining after about 50 vector calls in a method, and then boxes what it
 * stores from a later call. So no loop is longer than that, and the longest stores last.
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
    if (radix == 4) {
      twiddledRadix4(count, twiddles, in, out);
      return;
    }
    lastPass(radix, count, twiddles, in, out);
    for (int output = 1; output < radix; output++) {
      twiddle(radix, output, count, twiddles, out);
    }
  }

  @Override
  public void lastPass(int radix, int count, double[] twiddles, double[] in, double[] out) {
    switch (radix) {
      case 2 -> radix2(count, in, out);
      case 3 -> radix3(count, in, out);
      case 4 -> radix4(count, in, out);
      default -> {
        radix5(0, count, in, out);
        radix5(LANES, count, in, out);
      }
    }
  }

  private static void twiddle(int radix, int output, int count, double[] w, double[] strip) {
    int first = 2 * output - 2;
    for (int j = 0, at = output * ROW; j < count; j++, at += radix * ROW) {
      DoubleVector re = DoubleVector.fromArray(DOUBLES, strip, at);
      DoubleVector im = DoubleVector.fromArray(DOUBLES, strip, at + LANES);
      DoubleVector wRe = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + first]);
      DoubleVector wIm = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + (first + 1)]);
      re.mul(wRe).sub(im.mul(wIm)).intoArray(strip, at);
      re.fma(wIm, im.mul(wRe)).intoArray(strip, at + LANES);
    }
  }

  private static void radix2(int count, double[] in, double[] out) {
    int step = count * ROW;
    for (int j = 0; j < count; j++) {
      DoubleVector aRe = DoubleVector.fromArray(DOUBLES, in, ROW * j);
      DoubleVector aIm = DoubleVector.fromArray(DOUBLES, in, ROW * j + LANES);
      DoubleVector bRe = DoubleVector.fromArray(DOUBLES, in, ROW * j + step);
      DoubleVector bIm = DoubleVector.fromArray(DOUBLES, in, ROW * j + (step + LANES));
      int to = 2 * ROW * j;
      aRe.add(bRe).intoArray(out, to);
      aIm.add(bIm).intoArray(out, to + LANES);
      aRe.sub(bRe).intoArray(out, to + ROW);
      aIm.sub(bIm).intoArray(out, to + ROW + LANES);
    }
  }

  private static void radix3(int count, double[] in, double[] out) {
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
      evenRe.add(oddIm).intoArray(out, to + ROW);
      evenIm.sub(oddRe).intoArray(out, to + ROW + LANES);
      evenRe.sub(oddIm).intoArray(out, to + 2 * ROW);
      evenIm.add(oddRe).intoArray(out, to + 2 * ROW + LANES);
    }
  }

  private static void radix4(int count, double[] in, double[] out) {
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
      evenRe.add(oddIm).intoArray(out, to + ROW);
      evenIm.sub(oddRe).intoArray(out, to + ROW + LANES);
      acRe.sub(bdRe).intoArray(out, to + 2 * ROW);
      acIm.sub(bdIm).intoArray(out, to + 2 * ROW + LANES);
      evenRe.sub(oddIm).intoArray(out, to + 3 * ROW);
      evenIm.add(oddRe).intoArray(out, to + 3 * ROW + LANES);
    }
  }

  /** A loop for the real parts and one for the imaginary ones, since both would be too long. */
  private static void radix5(int part, int count, double[] in, double[] out) {
    int step = count * ROW;
    int other = LANES - part;
    double sign = part == 0 ? 1 : -1;
    DoubleVector cos1 = DoubleVector.broadcast(DOUBLES, COS_FIFTH);
    DoubleVector cos2 = DoubleVector.broadcast(DOUBLES, COS_TWO_FIFTHS);
    DoubleVector sin1 = DoubleVector.broadcast(DOUBLES, sign * SIN_FIFTH);
    DoubleVector sin2 = DoubleVector.broadcast(DOUBLES, sign * SIN_TWO_FIFTHS);
    for (int j = 0; j < count; j++) {
      DoubleVector a = DoubleVector.fromArray(DOUBLES, in, ROW * j + part);
      DoubleVector b = DoubleVector.fromArray(DOUBLES, in, ROW * j + (part + step));
      DoubleVector c = DoubleVector.fromArray(DOUBLES, in, ROW * j + (part + 2 * step));
      DoubleVector d = DoubleVector.fromArray(DOUBLES, in, ROW * j + (part + 3 * step));
      DoubleVector e = DoubleVector.fromArray(DOUBLES, in, ROW * j + (part + 4 * step));
      DoubleVector bOther = DoubleVector.fromArray(DOUBLES, in, ROW * j + (other + step));
      DoubleVector cOther = DoubleVector.fromArray(DOUBLES, in, ROW * j + (other + 2 * step));
      DoubleVector dOther = DoubleVector.fromArray(DOUBLES, in, ROW * j + (other + 3 * step));
      DoubleVector eOther = DoubleVector.fromArray(DOUBLES, in, ROW * j + (other + 4 * step));
      DoubleVector be = b.add(e);
      DoubleVector cd = c.add(d);
      DoubleVector outer = bOther.sub(eOther);
      DoubleVector inner = cOther.sub(dOther);
      int to = 5 * ROW * j + part;
      a.add(be).add(cd).intoArray(out, to);
      DoubleVector even = cd.fma(cos2, be.fma(cos1, a));
      DoubleVector odd = inner.fma(sin2, outer.mul(sin1));
      even.add(odd).intoArray(out, to + ROW);
      even.sub(odd).intoArray(out, to + 4 * ROW);
      even = cd.fma(cos1, be.fma(cos2, a));
      odd = outer.mul(sin2).sub(inner.mul(sin1));
      even.add(odd).intoArray(out, to + 2 * ROW);
      even.sub(odd).intoArray(out, to + 3 * ROW);
    }
  }

  /** Most passes are these, so they twiddle in the same loop. */
  private static void twiddledRadix4(int count, double[] w, double[] in, double[] out) {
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
      DoubleVector sumRe = acRe.add(bdRe);
      DoubleVector sumIm = acIm.add(bdIm);
      DoubleVector re = evenRe.add(oddIm);
      DoubleVector im = evenIm.sub(oddRe);
      DoubleVector wRe = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j]);
      DoubleVector wIm = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 1]);
      DoubleVector firstRe = re.mul(wRe).sub(im.mul(wIm));
      DoubleVector firstIm = re.fma(wIm, im.mul(wRe));
      re = acRe.sub(bdRe);
      im = acIm.sub(bdIm);
      wRe = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 2]);
      wIm = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 3]);
      DoubleVector secondRe = re.mul(wRe).sub(im.mul(wIm));
      DoubleVector secondIm = re.fma(wIm, im.mul(wRe));
      re = evenRe.sub(oddIm);
      im = evenIm.add(oddRe);
      wRe = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 4]);
      wIm = DoubleVector.broadcast(DOUBLES, w[TWIDDLES * j + 5]);
      DoubleVector thirdRe = re.mul(wRe).sub(im.mul(wIm));
      DoubleVector thirdIm = re.fma(wIm, im.mul(wRe));
      sumRe.intoArray(out, to);
      sumIm.intoArray(out, to + LANES);
      firstRe.intoArray(out, to + ROW);
      firstIm.intoArray(out, to + ROW + LANES);
      secondRe.intoArray(out, to + 2 * ROW);
      secondIm.intoArray(out, to + 2 * ROW + LANES);
      thirdRe.intoArray(out, to + 3 * ROW);
      thirdIm.intoArray(out, to + 3 * ROW + LANES);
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
  public void weighColumns(
      double[] matrix, int from, int pitch, double mean, double[] weights, double[] strip) {
    DoubleVector level = DoubleVector.broadcast(DOUBLES, mean);
    for (int n = 0, at = from; n < weights.length / ROW; n++, at += pitch) {
      DoubleVector re = DoubleVector.fromArray(DOUBLES, matrix, at).sub(level);
      DoubleVector im = DoubleVector.fromArray(DOUBLES, matrix, at + LANES).sub(level);
      re.mul(DoubleVector.fromArray(DOUBLES, weights, ROW * n)).intoArray(strip, ROW * n);
      im.mul(DoubleVector.fromArray(DOUBLES, weights, ROW * n + LANES))
          .intoArray(strip, ROW * n + LANES);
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

  @Override
  public void addPowers(double[] strip, int rows, boolean max, double[] powers, int to) {
    for (int n = 0; n < rows; n++) {
      DoubleVector re = DoubleVector.fromArray(DOUBLES, strip, ROW * n);
      DoubleVector im = DoubleVector.fromArray(DOUBLES, strip, ROW * n + LANES);
      DoubleVector before = DoubleVector.fromArray(DOUBLES, powers, to + LANES * n);
      if (max) {
        re.fma(re, im.mul(im)).max(before).intoArray(powers, to + LANES * n);
      } else {
        re.fma(re, im.fma(im, before)).intoArray(powers, to + LANES * n);
      }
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
      DoubleVector plusRe = DoubleVector.zero(DOUBLES);
      DoubleVector plusIm = plusRe;
      DoubleVector minusRe = plusRe;
      DoubleVector minusIm = plusRe;
      int first = 2 * firstBins[p];
      for (int tap = 0; tap < taps; tap++) {
        DoubleVector weight = DoubleVector.broadcast(DOUBLES, weights[p * taps + tap]);
        int plus = places[first + 2 * tap];
        int minus = places[first + 2 * tap + 1];
        plusRe = DoubleVector.fromArray(DOUBLES, strip, plus).fma(weight, plusRe);
        plusIm = DoubleVector.fromArray(DOUBLES, strip, plus + LANES).fma(weight, plusIm);
        minusRe = DoubleVector.fromArray(DOUBLES, strip, minus).fma(weight, minusRe);
        minusIm = DoubleVector.fromArray(DOUBLES, strip, minus + LANES).fma(weight, minusIm);
      }
      DoubleVector uRe = DoubleVector.fromArray(DOUBLES, phases, 2 * ROW * p);
      DoubleVector uIm = DoubleVector.fromArray(DOUBLES, phases, 2 * ROW * p + LANES);
      DoubleVector vRe = DoubleVector.fromArray(DOUBLES, phases, 2 * ROW * p + ROW);
      DoubleVector vIm = DoubleVector.fromArray(DOUBLES, phases, 2 * ROW * p + ROW + LANES);
      DoubleVector re = plusRe.fma(uRe, minusRe.fma(vRe, minusIm.mul(vIm))).sub(plusIm.mul(uIm));
      DoubleVector im = plusRe.fma(uIm, plusIm.fma(uRe, minusRe.mul(vIm))).sub(minusIm.mul(vRe));
      row[p] = re.reduceLanes(ADD);
      row[row.length / 2 + p] = im.reduceLanes(ADD);
    }
  }
}
