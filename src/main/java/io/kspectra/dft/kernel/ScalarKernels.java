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
  public void unpack(Samples samples, int from, int count, double[] out, double[] moments) {
    int first = from * samples.parts();
    for (int i = 0; i < count; i++) {
      out[i] = samples.number(first + i);
    }
    moments(out, 0, count, moments);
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
  public void combineFour(double[] f, int from, int count, double[] rows, double[][] out) {
    for (int run = 0; run < 4; run++) {
      combine(f, from + run * count, count, rows, 0, out[run]);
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
