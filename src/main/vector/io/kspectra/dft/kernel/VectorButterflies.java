package io.kspectra.dft.kernel;

import static io.kspectra.dft.kernel.VectorKernels.DOUBLES;
import static io.kspectra.dft.kernel.VectorKernels.LANES;

import jdk.incubator.vector.DoubleVector;

/**
 * {@link ScalarButterflies} with a vector for each number.
 *
 * <p>Every loop is written out, since the JIT boxes a vector that is passed to a call it did not
 * inline. Each steps through the strip by a constant, which lets the JIT drop the bounds checks.
 *
 * <p>JDK 17 puts off inlining after about 50 vector calls in a method, and then boxes what it
 * stores from a later call. So the long loops store last.
 */
final class VectorButterflies implements Butterflies {
  private static final int ROW = 2 * LANES;

  @Override
  public void twiddle(double[] strip, int firstRow, int rows, double re, double im) {
    DoubleVector cos = DoubleVector.broadcast(DOUBLES, re);
    DoubleVector sin = DoubleVector.broadcast(DOUBLES, im);
    for (int at = ROW * firstRow; at < ROW * (firstRow + rows); at += ROW) {
      DoubleVector aRe = DoubleVector.fromArray(DOUBLES, strip, at);
      DoubleVector aIm = DoubleVector.fromArray(DOUBLES, strip, at + LANES);
      aRe.mul(cos).sub(aIm.mul(sin)).intoArray(strip, at);
      aRe.fma(sin, aIm.mul(cos)).intoArray(strip, at + LANES);
    }
  }

  @Override
  public void radix2(double[] strip, int firstRow, int span) {
    int step = ROW * span;
    for (int at = ROW * firstRow; at < ROW * firstRow + step; at += LANES) {
      DoubleVector a = DoubleVector.fromArray(DOUBLES, strip, at);
      DoubleVector b = DoubleVector.fromArray(DOUBLES, strip, at + step);
      a.add(b).intoArray(strip, at);
      a.sub(b).intoArray(strip, at + step);
    }
  }

  @Override
  public void radix3(double[] strip, int firstRow, int span) {
    int step = ROW * span;
    for (int at = ROW * firstRow; at < ROW * firstRow + step; at += LANES) {
      DoubleVector a = DoubleVector.fromArray(DOUBLES, strip, at);
      DoubleVector b = DoubleVector.fromArray(DOUBLES, strip, at + step);
      DoubleVector c = DoubleVector.fromArray(DOUBLES, strip, at + 2 * step);
      DoubleVector sum = b.add(c);
      a.add(sum).intoArray(strip, at);
      a.sub(sum.mul(0.5)).intoArray(strip, at + step);
      b.sub(c).mul(SIN_THIRD).intoArray(strip, at + 2 * step);
    }
    finishPair(strip, firstRow + span, span, step);
  }

  @Override
  public void radix5(double[] strip, int firstRow, int span) {
    int step = ROW * span;
    DoubleVector cos1 = DoubleVector.broadcast(DOUBLES, COS_FIFTH);
    DoubleVector cos2 = DoubleVector.broadcast(DOUBLES, COS_TWO_FIFTHS);
    DoubleVector sin1 = DoubleVector.broadcast(DOUBLES, SIN_FIFTH);
    DoubleVector sin2 = DoubleVector.broadcast(DOUBLES, SIN_TWO_FIFTHS);
    for (int at = ROW * firstRow; at < ROW * firstRow + step; at += LANES) {
      DoubleVector a = DoubleVector.fromArray(DOUBLES, strip, at);
      DoubleVector b = DoubleVector.fromArray(DOUBLES, strip, at + step);
      DoubleVector c = DoubleVector.fromArray(DOUBLES, strip, at + 2 * step);
      DoubleVector d = DoubleVector.fromArray(DOUBLES, strip, at + 3 * step);
      DoubleVector e = DoubleVector.fromArray(DOUBLES, strip, at + 4 * step);
      DoubleVector be = b.add(e);
      DoubleVector cd = c.add(d);
      DoubleVector outer = b.sub(e);
      DoubleVector inner = c.sub(d);
      a.add(be).add(cd).intoArray(strip, at);
      cd.fma(cos2, be.fma(cos1, a)).intoArray(strip, at + step);
      cd.fma(cos1, be.fma(cos2, a)).intoArray(strip, at + 2 * step);
      outer.mul(sin2).sub(inner.mul(sin1)).intoArray(strip, at + 3 * step);
      inner.fma(sin2, outer.mul(sin1)).intoArray(strip, at + 4 * step);
    }
    finishPair(strip, firstRow + span, span, 3 * step);
    finishPair(strip, firstRow + 2 * span, span, step);
  }

  /** Outputs j and -j hold their even and their odd part, and become even -+ i odd. */
  private static void finishPair(double[] strip, int firstRow, int rows, int apart) {
    for (int at = ROW * firstRow; at < ROW * (firstRow + rows); at += ROW) {
      DoubleVector evenRe = DoubleVector.fromArray(DOUBLES, strip, at);
      DoubleVector evenIm = DoubleVector.fromArray(DOUBLES, strip, at + LANES);
      DoubleVector oddRe = DoubleVector.fromArray(DOUBLES, strip, at + apart);
      DoubleVector oddIm = DoubleVector.fromArray(DOUBLES, strip, at + apart + LANES);
      evenRe.add(oddIm).intoArray(strip, at);
      evenIm.sub(oddRe).intoArray(strip, at + LANES);
      evenRe.sub(oddIm).intoArray(strip, at + apart);
      evenIm.add(oddRe).intoArray(strip, at + apart + LANES);
    }
  }

  @Override
  public void radix4(double[] strip, int firstBlock, int blocks, int span, double[] w) {
    if (span == 1) {
      lastRadix4(strip, firstBlock, blocks, w);
    } else {
      wideRadix4(strip, firstBlock, blocks, ROW * span, w);
    }
  }

  private static void wideRadix4(double[] strip, int firstBlock, int blocks, int step, double[] w) {
    for (int block = firstBlock; block < firstBlock + blocks; block++) {
      DoubleVector bCos = DoubleVector.broadcast(DOUBLES, w[6 * block]);
      DoubleVector bSin = DoubleVector.broadcast(DOUBLES, w[6 * block + 1]);
      DoubleVector cCos = DoubleVector.broadcast(DOUBLES, w[6 * block + 2]);
      DoubleVector cSin = DoubleVector.broadcast(DOUBLES, w[6 * block + 3]);
      DoubleVector dCos = DoubleVector.broadcast(DOUBLES, w[6 * block + 4]);
      DoubleVector dSin = DoubleVector.broadcast(DOUBLES, w[6 * block + 5]);
      int first = 4 * step * block;
      for (int at = first; at < first + step; at += ROW) {
        DoubleVector re = DoubleVector.fromArray(DOUBLES, strip, at + step);
        DoubleVector im = DoubleVector.fromArray(DOUBLES, strip, at + step + LANES);
        DoubleVector bRe = re.mul(bCos).sub(im.mul(bSin));
        DoubleVector bIm = re.fma(bSin, im.mul(bCos));
        re = DoubleVector.fromArray(DOUBLES, strip, at + 2 * step);
        im = DoubleVector.fromArray(DOUBLES, strip, at + 2 * step + LANES);
        DoubleVector cRe = re.mul(cCos).sub(im.mul(cSin));
        DoubleVector cIm = re.fma(cSin, im.mul(cCos));
        re = DoubleVector.fromArray(DOUBLES, strip, at + 3 * step);
        im = DoubleVector.fromArray(DOUBLES, strip, at + 3 * step + LANES);
        DoubleVector dRe = re.mul(dCos).sub(im.mul(dSin));
        DoubleVector dIm = re.fma(dSin, im.mul(dCos));
        DoubleVector aRe = DoubleVector.fromArray(DOUBLES, strip, at);
        DoubleVector aIm = DoubleVector.fromArray(DOUBLES, strip, at + LANES);
        DoubleVector acRe = aRe.add(cRe);
        DoubleVector acIm = aIm.add(cIm);
        DoubleVector bdRe = bRe.add(dRe);
        DoubleVector bdIm = bIm.add(dIm);
        DoubleVector evenRe = aRe.sub(cRe);
        DoubleVector evenIm = aIm.sub(cIm);
        DoubleVector oddRe = bRe.sub(dRe);
        DoubleVector oddIm = bIm.sub(dIm);
        DoubleVector re0 = acRe.add(bdRe);
        DoubleVector im0 = acIm.add(bdIm);
        DoubleVector re1 = evenRe.add(oddIm);
        DoubleVector im1 = evenIm.sub(oddRe);
        DoubleVector re2 = acRe.sub(bdRe);
        DoubleVector im2 = acIm.sub(bdIm);
        DoubleVector re3 = evenRe.sub(oddIm);
        DoubleVector im3 = evenIm.add(oddRe);
        re0.intoArray(strip, at);
        im0.intoArray(strip, at + LANES);
        re1.intoArray(strip, at + step);
        im1.intoArray(strip, at + step + LANES);
        re2.intoArray(strip, at + 2 * step);
        im2.intoArray(strip, at + 2 * step + LANES);
        re3.intoArray(strip, at + 3 * step);
        im3.intoArray(strip, at + 3 * step + LANES);
      }
    }
  }

  /** A block is one butterfly here, and starting a loop for it would take as long again. */
  private static void lastRadix4(double[] strip, int firstBlock, int blocks, double[] w) {
    for (int block = firstBlock; block < firstBlock + blocks; block++) {
      DoubleVector bCos = DoubleVector.broadcast(DOUBLES, w[6 * block]);
      DoubleVector bSin = DoubleVector.broadcast(DOUBLES, w[6 * block + 1]);
      DoubleVector cCos = DoubleVector.broadcast(DOUBLES, w[6 * block + 2]);
      DoubleVector cSin = DoubleVector.broadcast(DOUBLES, w[6 * block + 3]);
      DoubleVector dCos = DoubleVector.broadcast(DOUBLES, w[6 * block + 4]);
      DoubleVector dSin = DoubleVector.broadcast(DOUBLES, w[6 * block + 5]);
      int at = 4 * ROW * block;
      DoubleVector re = DoubleVector.fromArray(DOUBLES, strip, at + ROW);
      DoubleVector im = DoubleVector.fromArray(DOUBLES, strip, at + ROW + LANES);
      DoubleVector bRe = re.mul(bCos).sub(im.mul(bSin));
      DoubleVector bIm = re.fma(bSin, im.mul(bCos));
      re = DoubleVector.fromArray(DOUBLES, strip, at + 2 * ROW);
      im = DoubleVector.fromArray(DOUBLES, strip, at + 2 * ROW + LANES);
      DoubleVector cRe = re.mul(cCos).sub(im.mul(cSin));
      DoubleVector cIm = re.fma(cSin, im.mul(cCos));
      re = DoubleVector.fromArray(DOUBLES, strip, at + 3 * ROW);
      im = DoubleVector.fromArray(DOUBLES, strip, at + 3 * ROW + LANES);
      DoubleVector dRe = re.mul(dCos).sub(im.mul(dSin));
      DoubleVector dIm = re.fma(dSin, im.mul(dCos));
      DoubleVector aRe = DoubleVector.fromArray(DOUBLES, strip, at);
      DoubleVector aIm = DoubleVector.fromArray(DOUBLES, strip, at + LANES);
      DoubleVector acRe = aRe.add(cRe);
      DoubleVector acIm = aIm.add(cIm);
      DoubleVector bdRe = bRe.add(dRe);
      DoubleVector bdIm = bIm.add(dIm);
      DoubleVector evenRe = aRe.sub(cRe);
      DoubleVector evenIm = aIm.sub(cIm);
      DoubleVector oddRe = bRe.sub(dRe);
      DoubleVector oddIm = bIm.sub(dIm);
      DoubleVector re0 = acRe.add(bdRe);
      DoubleVector im0 = acIm.add(bdIm);
      DoubleVector re1 = evenRe.add(oddIm);
      DoubleVector im1 = evenIm.sub(oddRe);
      DoubleVector re2 = acRe.sub(bdRe);
      DoubleVector im2 = acIm.sub(bdIm);
      DoubleVector re3 = evenRe.sub(oddIm);
      DoubleVector im3 = evenIm.add(oddRe);
      re0.intoArray(strip, at);
      im0.intoArray(strip, at + LANES);
      re1.intoArray(strip, at + ROW);
      im1.intoArray(strip, at + ROW + LANES);
      re2.intoArray(strip, at + 2 * ROW);
      im2.intoArray(strip, at + 2 * ROW + LANES);
      re3.intoArray(strip, at + 3 * ROW);
      im3.intoArray(strip, at + 3 * ROW + LANES);
    }
  }
}
