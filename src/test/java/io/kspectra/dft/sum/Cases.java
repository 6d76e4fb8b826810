package io.kspectra.dft.sum;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Seeded signals and points for the sweeps. */
final class Cases {
  private Cases() {}

  /** One or two parts: noise, an impulse at an end or a curve, perhaps on a steep or high line. */
  static double[][] signal(SplittableRandom random, int length) {
    double scale = new double[] {1, 1, 1, 1, 1, 1e-9, 1e-250, 1e130}[random.nextInt(8)];
    double offset = new double[] {0, 0, 0, 1, 1e3, -1e12}[random.nextInt(6)];
    double slope = new double[] {0, 0, 0, 1, -1e6}[random.nextInt(5)] / length;
    double[][] f = new double[random.nextInt(3) == 0 ? 2 : 1][length];
    for (double[] row : f) {
      int shape = random.nextInt(5);
      for (int n = 0; n < length; n++) {
        double value =
            switch (shape) {
              case 0 -> (n == 0 ? 1e4 : 0) + 1e-3 * random.nextGaussian();
              case 1 -> Math.exp(-3.0 * n / length);
              default -> random.nextGaussian();
            };
        row[n] = scale * (offset + slope * n + value);
      }
    }
    return f;
  }

  /** A few, a narrow band, or many anywhere. */
  static double[] points(SplittableRandom random) {
    double radius = random.nextBoolean() ? Math.PI : Math.pow(10, -random.nextDouble(1, 6));
    double centre = random.nextBoolean() ? 0 : random.nextDouble(-1, 1) * (Math.PI - radius);
    double[] k = new double[new int[] {1, 7, 64, 500}[random.nextInt(4)]];
    Arrays.setAll(k, p -> centre + radius * random.nextDouble(-1, 1));
    return k;
  }

  static double tolerance(SplittableRandom random) {
    return Math.pow(10, -random.nextInt(2, 13));
  }

  static <T> T any(SplittableRandom random, T[] choices) {
    return choices[random.nextInt(choices.length)];
  }
}
