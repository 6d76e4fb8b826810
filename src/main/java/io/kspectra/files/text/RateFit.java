package io.kspectra.files.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** Evenly spaced times, in seconds: sample n lies at origin + n / rate. */
record RateFit(double origin, double rate) {

  /** The position of a time, in samples: a whole number if the time lies on the grid. */
  double position(double time) {
    return (time - origin) * rate;
  }

  /** The length of one step among rising times, whose other steps are gaps. */
  static double usualStep(double[] times) {
    double[] steps =
        IntStream.range(1, times.length)
            .mapToDouble(i -> times[i] - times[i - 1])
            .sorted()
            .toArray();
    double median = steps[(steps.length - 1) / 2];
    // Rounded times step unevenly, say by 2 and 3 ms at 360 Hz, but the mean is right.
    return Arrays.stream(steps)
        .filter(step -> step > 0.49 * median && step < 1.51 * median)
        .average()
        .orElse(median);
  }

  /** The sample number of each time, from 0, where a long step is a gap. */
  static double[] number(double[] times, double step) {
    double[] numbers = new double[times.length];
    for (int i = 1; i < times.length; i++) {
      numbers[i] = numbers[i - 1] + Math.max(1, Math.rint((times[i] - times[i - 1]) / step));
    }
    return numbers;
  }

  /**
   * The grid that fits best. Least squares leaves a trace of the times' rounding in the rate, so a
   * round rate or step that fits as well, such as 360 Hz or 3600 s, is preferred.
   */
  static RateFit fit(double[] numbers, double[] times) {
    double meanNumber = Arrays.stream(numbers).average().orElseThrow();
    double meanTime = Arrays.stream(times).average().orElseThrow();
    double step =
        IntStream.range(0, times.length)
                .mapToDouble(i -> (numbers[i] - meanNumber) * (times[i] - meanTime))
                .sum()
            / Arrays.stream(numbers).map(n -> (n - meanNumber) * (n - meanNumber)).sum();
    // The true grid's spread can exceed the fit's by chance, less so the more times there are.
    double allowed =
        spread(numbers, times, 1 / step) * (1 + 2 / Math.sqrt(times.length))
            + 4 * Math.ulp(times[times.length - 1]);
    for (int digits = 1; digits <= 15; digits++) {
      double byRate = round(1 / step, digits);
      double byStep = 1 / round(step, digits);
      double rateSpread = spread(numbers, times, byRate);
      double stepSpread = spread(numbers, times, byStep);
      if (Math.min(rateSpread, stepSpread) <= allowed) {
        boolean rateWins = rateSpread <= stepSpread + 4 * Math.ulp(times[times.length - 1]);
        return centred(numbers, times, rateWins ? byRate : byStep);
      }
    }
    return centred(numbers, times, 1 / step);
  }

  private static RateFit centred(double[] numbers, double[] times, double rate) {
    return new RateFit(offsets(numbers, times, rate).getAverage(), rate);
  }

  /** How many seconds lie between the earliest and the latest time, each against its own place. */
  static double spread(double[] numbers, double[] times, double rate) {
    DoubleSummaryStatistics offsets = offsets(numbers, times, rate);
    return offsets.getMax() - offsets.getMin();
  }

  private static DoubleSummaryStatistics offsets(double[] numbers, double[] times, double rate) {
    return IntStream.range(0, times.length)
        .mapToDouble(i -> times[i] - numbers[i] / rate)
        .summaryStatistics();
  }

  static double round(double value, int digits) {
    return new BigDecimal(value).round(new MathContext(digits)).doubleValue();
  }
}
