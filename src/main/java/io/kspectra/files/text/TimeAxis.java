package io.kspectra.files.text;

import static io.kspectra.files.InputException.quote;

import io.kspectra.files.InputException;
import io.kspectra.files.ReadOptions;
import io.kspectra.files.text.SampleRows.SampleRow;
import io.kspectra.signal.Limits;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Indices from a time column. Unless it is given, the rate is fitted to the first rows, and every
 * row must then lie near that grid.
 */
final class TimeAxis implements Axis {
  private static final Logger LOG = LoggerFactory.getLogger(TimeAxis.class);
  private static final int LOOK_AHEAD_ROWS = 1 << 16;

  /** How far from its place a time may lie, in steps: unremarked, and at all. */
  private static final double QUIET_JITTER = 0.01;

  private static final double JITTER = 0.1;

  /** Rounding excuses more than jitter, but never so much that a time could be its neighbour's. */
  private static final double ROUNDING = 0.35;

  /** Beyond this many seconds from 1970, microseconds overflow. */
  private static final double LATEST_SECONDS = 9e12;

  /** A reading's time, counted from the first so that a double keeps its fraction. */
  private record Timed(SampleRow reading, double time) {}

  private final SampleRows readings;
  private final TimeColumn clock;
  private final ReadOptions options;
  private final Deque<Timed> ahead = new ArrayDeque<>();
  private final BigDecimal start;
  private final RateFit grid;
  private final double roundingSteps;
  private Timed latest;
  private long previous = -1;
  private boolean warned;

  TimeAxis(SampleRows readings, TimeColumn clock, ReadOptions options) throws IOException {
    this.readings = readings;
    this.clock = clock;
    this.options = options;
    List<SampleRow> first = lookAhead();
    start = clock.seconds(first.get(0));
    latest = new Timed(first.get(0), 0);
    ahead.add(latest);
    for (SampleRow reading : first.subList(1, first.size())) {
      ahead.add(timed(reading));
    }
    // Trailing zeros may be left out, so the finest of several times tells the rounding.
    double resolution = Double.POSITIVE_INFINITY;
    for (SampleRow reading : first.subList(Math.max(0, first.size() - 16), first.size())) {
      resolution = Math.min(resolution, clock.resolution(reading));
    }
    Double rate = options.rate();
    grid = rate != null ? new RateFit(0, rate) : fit(List.copyOf(ahead), resolution);
    roundingSteps = roundingSteps(resolution, grid.rate());
  }

  private static double roundingSteps(double resolution, double rate) {
    // Times that are exact in their last digit, such as daily dates, are not rounded at all.
    return resolution * rate > 0.99 ? 0 : Math.min(ROUNDING, 0.6 * resolution * rate);
  }

  private List<SampleRow> lookAhead() throws IOException {
    List<SampleRow> first = new ArrayList<>();
    boolean enough = false;
    SampleRow reading;
    while (!enough && first.size() < LOOK_AHEAD_ROWS && (reading = readings.next()) != null) {
      first.add(reading);
      enough = clock.learn(reading) && options.rate() != null && first.size() >= 16;
    }
    if (first.isEmpty()) {
      throw InputException.noSamples();
    }
    return first;
  }

  private Timed timed(SampleRow reading) throws InputException {
    double time = clock.seconds(reading).subtract(start, MathContext.DECIMAL128).doubleValue();
    if (time <= latest.time()) {
      throw InputException.of(
          time == latest.time()
              ? "Line %d repeats the time %s of line %d: remove the repeat. If the times are only"
                  + " printed too coarsely, give --rate in place of --time-column; if summer time"
                  + " ends there, give --time-zone."
              : "Line %d goes back in time, to %s, from line %d: sort the rows, oldest first. If"
                  + " summer time ends there, give --time-zone.",
          reading.line(),
          quote(reading.place()),
          latest.reading().line());
    }
    if (!(time > 1e-90 && time < 1e90)) {
      throw tooFar(reading);
    }
    latest = new Timed(reading, time);
    return latest;
  }

  private static RateFit fit(List<Timed> rows, double resolution) throws InputException {
    if (rows.size() < 2) {
      throw new InputException("One row's time gives no rate: give --rate.");
    }
    double[] times = rows.stream().mapToDouble(Timed::time).toArray();
    double step = RateFit.usualStep(times);
    double[] numbers = RateFit.number(times, step);
    RateFit grid = RateFit.fit(numbers, times);
    double tolerance = Math.max(JITTER, roundingSteps(resolution, grid.rate()));
    if (IntStream.range(0, times.length)
        .anyMatch(i -> Math.abs(grid.position(times[i]) - numbers[i]) > tolerance)) {
      int odd = oddest(times, numbers, step);
      throw InputException.of(
          "The times are not evenly spaced: line %d, %s, comes %.6g s after the row before, where"
              + " the usual step is %.6g s. Give --rate to put each row at the nearest sample.",
          rows.get(odd).reading().line(),
          quote(rows.get(odd).reading().place()),
          times[odd] - times[odd - 1],
          step);
    }
    int from = 0;
    for (int i = 1; i <= times.length; i++) {
      if (i == times.length || numbers[i] - numbers[i - 1] > 2) {
        if (numbers[i - 1] - numbers[from] >= i - 1 - from + 3) {
          refuseIfRounded(Arrays.copyOfRange(times, from, i), resolution, grid);
        }
        from = i;
      }
    }
    return grid;
  }

  /**
   * Takes a stretch whose only gaps are three or more single samples. 0, 1, 3, 4, 5, 7, 8, 9, 11 ms
   * is 1000 Hz with such gaps, but also 750 Hz rounded.
   */
  private static void refuseIfRounded(double[] times, double resolution, RateFit grid)
      throws InputException {
    double[] unbroken = IntStream.range(0, times.length).asDoubleStream().toArray();
    double slower = RateFit.fit(unbroken, times).rate();
    if (RateFit.spread(unbroken, times, slower) <= 1.1 * resolution) {
      throw InputException.of(
          "The spacing is ambiguous: the times fit %.6g Hz with gaps, and %.6g Hz if they are"
              + " rounded. Give --rate.",
          grid.rate(), slower);
    }
  }

  /** The row whose step is furthest from a whole number of usual ones. */
  private static int oddest(double[] times, double[] numbers, double step) {
    int oddest = 1;
    double worst = 0;
    for (int i = 1; i < times.length; i++) {
      double miss = Math.abs((times[i] - times[i - 1]) / step - (numbers[i] - numbers[i - 1]));
      if (miss > worst) {
        worst = miss;
        oddest = i;
      }
    }
    return oddest;
  }

  @Override
  public @Nullable Placed next() throws IOException {
    Timed row = ahead.poll();
    if (row == null) {
      SampleRow reading = readings.next();
      if (reading == null) {
        return null;
      }
      row = timed(reading);
    }
    SampleRow reading = row.reading();
    double position = grid.position(row.time());
    if (position >= (double) (Limits.INDEX - options.startIndex())) {
      throw tooFar(reading);
    }
    long number = Math.round(position);
    checkOffset(reading, Math.abs(position - (double) number));
    if (number <= previous) {
      throw InputException.of(
          "Line %d, %s, falls on the same sample as the row before at %.6g Hz: give a higher"
              + " --rate.",
          reading.line(), quote(reading.place()), grid.rate());
    }
    previous = number;
    return new Placed(options.startIndex() + number, reading);
  }

  private void checkOffset(SampleRow reading, double steps) throws InputException {
    if (options.rate() == null && steps > Math.max(JITTER, roundingSteps)) {
      throw InputException.of(
          "The times are not evenly spaced: line %d, %s, is %.2f of a step off the %.12g Hz of the"
              + " first rows. Give --rate to put each row at the nearest sample.",
          reading.line(), quote(reading.place()), steps, grid.rate());
    }
    if (!warned && steps > Math.max(QUIET_JITTER, roundingSteps)) {
      warned = true;
      LOG.warn(
          "The times are uneven at {} Hz, first in line {}. Each row is put at the nearest sample,"
              + " which the error of a spectrum does not cover.",
          grid.rate(),
          reading.line());
    }
  }

  private static InputException tooFar(SampleRow reading) {
    return InputException.of(
        "Line %d has the time %s, which is out of all proportion to the first: correct it.",
        reading.line(), quote(reading.place()));
  }

  @Override
  public Double rate() {
    return grid.rate();
  }

  @Override
  public @Nullable Long timeMicros(long index) {
    double elapsed = (double) (index - options.startIndex()) / grid.rate();
    BigDecimal seconds = start.add(BigDecimal.valueOf(elapsed), MathContext.DECIMAL128);
    return Math.abs(seconds.doubleValue()) < LATEST_SECONDS
        ? seconds.movePointRight(6).setScale(0, RoundingMode.HALF_EVEN).longValueExact()
        : null;
  }
}
