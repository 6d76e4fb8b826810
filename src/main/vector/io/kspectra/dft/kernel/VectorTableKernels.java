package io.kspectra.dft.kernel;

import static io.kspectra.dft.kernel.VectorKernels.DOUBLES;
import static io.kspectra.dft.kernel.VectorKernels.LANES;
import static jdk.incubator.vector.VectorOperators.ADD;

import jdk.incubator.vector.DoubleVector;

/** The table's loops on the Vector API. A row is two vectors. */
final class VectorTableKernels implements TableKernels {
  @Override
  public int columns() {
    return 2 * LANES;
  }

  @Override
  public void fold(double[] f, int middle, int pairs, double[] even, double[] odd) {
    for (int i = 0; i < 2 * LANES * pairs; i += 2 * LANES) {
      DoubleVector afterLeft = DoubleVector.fromArray(DOUBLES, f, middle + i);
      DoubleVector afterRight = DoubleVector.fromArray(DOUBLES, f, middle + LANES + i);
      DoubleVector beforeLeft = DoubleVector.fromArray(DOUBLES, f, middle - 2 * LANES - i);
      DoubleVector beforeRight = DoubleVector.fromArray(DOUBLES, f, middle - LANES - i);
      afterLeft.add(beforeLeft).intoArray(even, i);
      afterRight.add(beforeRight).intoArray(even, i + LANES);
      afterLeft.sub(beforeLeft).intoArray(odd, i);
      afterRight.sub(beforeRight).intoArray(odd, i + LANES);
    }
  }

  /** Eight sums hide the latency of the multiply-add, and with their factors fill the registers. */
  @Override
  public void sumRows(double[] rows, int count, double[] weights, double[] sums, int to) {
    DoubleVector left0 = DoubleVector.zero(DOUBLES);
    DoubleVector right0 = left0;
    DoubleVector left1 = left0;
    DoubleVector right1 = left0;
    DoubleVector left2 = left0;
    DoubleVector right2 = left0;
    DoubleVector left3 = left0;
    DoubleVector right3 = left0;
    for (int n = 0; n < count; n++) {
      DoubleVector left = DoubleVector.fromArray(DOUBLES, rows, 2 * LANES * n);
      DoubleVector right = DoubleVector.fromArray(DOUBLES, rows, 2 * LANES * n + LANES);
      DoubleVector weight = DoubleVector.broadcast(DOUBLES, weights[4 * n]);
      left0 = left.fma(weight, left0);
      right0 = right.fma(weight, right0);
      weight = DoubleVector.broadcast(DOUBLES, weights[4 * n + 1]);
      left1 = left.fma(weight, left1);
      right1 = right.fma(weight, right1);
      weight = DoubleVector.broadcast(DOUBLES, weights[4 * n + 2]);
      left2 = left.fma(weight, left2);
      right2 = right.fma(weight, right2);
      weight = DoubleVector.broadcast(DOUBLES, weights[4 * n + 3]);
      left3 = left.fma(weight, left3);
      right3 = right.fma(weight, right3);
    }
    left0.intoArray(sums, to);
    right0.intoArray(sums, to + LANES);
    left1.intoArray(sums, to + 2 * LANES);
    right1.intoArray(sums, to + 3 * LANES);
    left2.intoArray(sums, to + 4 * LANES);
    right2.intoArray(sums, to + 5 * LANES);
    left3.intoArray(sums, to + 6 * LANES);
    right3.intoArray(sums, to + 7 * LANES);
  }

  @Override
  public void sumColumns(double[] sums, double[] phases, double[] row) {
    int odd = sums.length / 2;
    int half = row.length / 2;
    for (int p = 0; p < phases.length / (4 * LANES); p++) {
      DoubleVector even0 = DoubleVector.fromArray(DOUBLES, sums, 2 * LANES * p);
      DoubleVector even1 = DoubleVector.fromArray(DOUBLES, sums, 2 * LANES * p + LANES);
      DoubleVector odd0 = DoubleVector.fromArray(DOUBLES, sums, 2 * LANES * p + odd);
      DoubleVector odd1 = DoubleVector.fromArray(DOUBLES, sums, 2 * LANES * p + (odd + LANES));
      DoubleVector cos0 = DoubleVector.fromArray(DOUBLES, phases, 4 * LANES * p);
      DoubleVector cos1 = DoubleVector.fromArray(DOUBLES, phases, 4 * LANES * p + LANES);
      DoubleVector sin0 = DoubleVector.fromArray(DOUBLES, phases, 4 * LANES * p + 2 * LANES);
      DoubleVector sin1 = DoubleVector.fromArray(DOUBLES, phases, 4 * LANES * p + 3 * LANES);
      row[p] =
          even0.fma(cos0, even1.mul(cos1)).sub(odd0.fma(sin0, odd1.mul(sin1))).reduceLanes(ADD);
      row[half + p] =
          -even0.fma(sin0, even1.fma(sin1, odd0.fma(cos0, odd1.mul(cos1)))).reduceLanes(ADD);
    }
  }
}
