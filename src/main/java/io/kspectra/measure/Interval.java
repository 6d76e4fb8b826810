package io.kspectra.measure;

/** A computed number, and the least and the most that it would be with exact magnitudes. */
record Interval(double least, double best, double most) {
  static final Interval UNKNOWN = new Interval(Double.NaN, Double.NaN, Double.NaN);

  /** Of a number that is not negative. */
  static Interval around(double best, double error) {
    return new Interval(Math.max(0, best - error), best, best + error);
  }

  double error() {
    return Math.max(most - best, best - least);
  }

  Interval times(double factor) {
    return new Interval(least * factor, best * factor, most * factor);
  }

  /** Of two numbers that are not negative. */
  Interval over(Interval divisor) {
    return new Interval(least / divisor.most, best / divisor.best, most / divisor.least);
  }
}
