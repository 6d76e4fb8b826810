package io.kspectra.dft.sum;

import io.kspectra.dft.kernel.Rounding;

/** A row of running sums, each with what its additions have rounded away. */
final class Totals {
  final double[] sum;
  final double[] carry;

  Totals(int size) {
    sum = new double[size];
    carry = new double[size];
  }

  void add(int place, double term) {
    Rounding.add(sum, carry, place, term);
  }

  double get(int place) {
    return sum[place] + carry[place];
  }

  void set(int place, double value) {
    sum[place] = value;
    carry[place] = 0;
  }
}
