package io.kspectra.dft.kernel;

import java.util.Arrays;

/** The kernels as plain loops. */
public final class ScalarKernels implements Kernels {
  // Summing in two stages keeps the chain of roundings as short as the vector twin's.
  private static final int STAGE = 64;

  private final String reason;

  ScalarKernels(String reason) {
    this.reason = reason;
  }

  @Override
  public void unpack(Samples samples, int from, int count, double[] out, int to, double[] moments) {
    int first = from * samples.parts();
    for (int i = 0; i < count; i++) {
      out[to + i] = samples.number(first + i);
    }
    moments(out, to, count, moments);
  }

  @Override
  public void moments(double[] f, int from, int count, double[] out) {
    Arrays.fill(out, 0);
    double x = -(count - 1) / 2.0;
    for (int stage = 0; stage < count; stage += STAGE) {
      double m0 = 0;
      double m1 = 0;
      double m2 = 0;
      double squares = 0;
      for (int i = stage; i < Math.min(count, stage + STAGE); i++, x++) {
        double value = f[from + i];
        m0 += value;
        m1 += value * x;
        m2 += value * x * x;
        squares += value * value;
      }
      out[0] += m0;
      out[1] += m1;
      out[2] += m2;
      out[3] += squares;
    }
  }

  @Override
  public double squares(double[] f, int from, int count) {
    return squaredResidual(f, from, count, 0, 0, 0);
  }

  @Override
  public double squaredResidual(double[] f, int from, int count, double a, double b, double c) {
    double x = -(count - 1) / 2.0;
    double squares = 0;
    for (int i = 0; i < count; i++, x++) {
      double residual = f[from + i] - (a + x * (b + x * c));
      squares += residual * residual;
    }
    return squares;
  }

  @Override
  public void combine(double[] f, int from, int count, double[] rows, int rowsFrom, double[] out) {
    Arrays.fill(out, 0);
    for (int j = 0; j < count; j++) {
      double value = f[from + j];
      int row = rowsFrom + j * out.length;
      for (int i = 0; i < out.length; i++) {
        out[i] += value * rows[row + i];
      }
    }
  }

  @Override
  public void weigh(
      double[] f,
      int from,
      int count,
      double mean,
      double slope,
      double[] weights,
      double[] out,
      int to) {
    double x = -(count - 1) / 2.0;
    for (int i = 0; i < count; i++, x++) {
      out[to + i] = (f[from + i] - mean - slope * x) * weights[i];
    }
  }

  @Override
  public void taper(
      double[] f, int from, int count, double angle, double[] cos, double[] sin, double[] a) {
    double firstCos = Math.cos(angle);
    double firstSin = Math.sin(angle);
    for (int i = 0; i < count; i++) {
      double c = firstCos * cos[i] - firstSin * sin[i];
      f[from + i] *= a[0] + c * (a[1] + c * (a[2] + c * (a[3] + c * a[4])));
    }
  }

  @Override
  public void addPowers(double[] re, double[] im, int count, boolean max, double[] power) {
    for (int p = 0; p < count; p++) {
      double square = re[p] * re[p] + im[p] * im[p];
      power[p] = max ? Math.max(power[p], square) : power[p] + square;
    }
  }

  @Override
  public void rotateAdd(Turns turns, double position, double[] row, double[] sum, double[] carry) {
    int half = row.length / 2;
    for (int p = 0; p < turns.count; p++) {
      double angle = turns.angle(p, position);
      double cos = Math.cos(angle);
      double sin = Math.sin(angle);
      Rounding.add(sum, carry, p, row[p] * cos + row[half + p] * sin);
      Rounding.add(sum, carry, half + p, row[half + p] * cos - row[p] * sin);
    }
  }

  @Override
  public String toString() {
    return "scalar kernels (" + reason + ")";
  }
}
