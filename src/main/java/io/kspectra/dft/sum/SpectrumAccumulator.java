package io.kspectra.dft.sum;

import io.kspectra.dft.Transform;
import io.kspectra.dft.fit.Fit;
import io.kspectra.dft.fit.PlanSamples;
import io.kspectra.dft.fit.Stretch;
import io.kspectra.dft.fit.Stretch.Panel;
import io.kspectra.dft.fit.Stretch.Run;
import io.kspectra.dft.fit.Tolerance;
import io.kspectra.dft.kernel.Rounding;
import io.kspectra.dft.kernel.Turns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The running transform of a window, and all that its error bound needs. Its size depends only on
 * the number of points.
 *
 * <p>Real and imaginary parts are transformed as two real signals, which serves the sine and cosine
 * transforms too. For detrending, a signal of ones on the covered samples is a third.
 */
public final class SpectrumAccumulator {
  // Places in `totals`. The stored format fixes them.
  private static final int SAMPLES = 0; // and 1, for the imaginary part
  private static final int COVERED = 2;
  private static final int TAPER = 3;
  private static final int TAPER_SQUARES = 4;
  private static final int MASS = 5; // at least the sum of |f|
  private static final int PLANNED_ERROR = 6;
  private static final int FITTED_ERROR = 7; // one for each panel length 2^0 to 2^40
  private static final int TOTALS = FITTED_ERROR + 41;

  private final int parts;
  private final double[] totals = new double[TOTALS];
  private final double[] totalCarries = new double[TOTALS];
  private final double[][] sums;
  private final double[][] carries;

  public SpectrumAccumulator(Frequencies frequencies, int parts, boolean removeMean) {
    this.parts = parts;
    sums = new double[removeMean ? parts + 1 : parts][frequencies.width];
    carries = new double[sums.length][frequencies.width];
  }

  /** The live arrays that make up this tally, for storing it and for filling it again. */
  public List<double[]> arrays() {
    List<double[]> arrays = new ArrayList<>(List.of(totals, totalCarries));
    arrays.addAll(Arrays.asList(sums));
    arrays.addAll(Arrays.asList(carries));
    return arrays;
  }

  /** Adds stretches, in order, whose panels are least-squares fits of a power of two samples. */
  public void addFitted(Frequencies frequencies, List<Stretch> stretches) {
    account(frequencies, stretches, true);
    transform(frequencies, stretches);
  }

  /** Adds all the stretches of a plan's window, in order. */
  public void addPlanned(Frequencies frequencies, PlanSamples selected, List<Stretch> stretches) {
    account(frequencies, stretches, false);
    if (covered() == selected.plan.length() && PlanWeights.fit(selected.plan, frequencies)) {
      PlanWeights weights = PlanWeights.of(selected.plan, frequencies);
      for (int part = 0; part < parts; part++) {
        weights.addTo(selected.values[part], sums[part], carries[part]);
      }
    } else {
      transform(frequencies, stretches);
    }
  }

  /** The result so far, with the window's first sample at n = {@code origin}. */
  public Sums sums(Frequencies frequencies, Transform transform, long origin) {
    int count = frequencies.k.length;
    int half = frequencies.width / 2;
    double[] re = new double[count];
    double[] im = new double[count];
    for (int part = 0; part < parts; part++) {
      double[] row = detrended(part);
      rotate(frequencies.turns(0), origin, row);
      for (int p = 0; p < count; p++) {
        // Written as 0 - x, so that no result is -0.0.
        double real = transform == Transform.SINE ? 0 - row[half + p] : row[p];
        double imaginary = transform == Transform.FOURIER ? row[half + p] : 0;
        re[p] += part == 0 ? real : 0 - imaginary;
        im[p] += part == 0 ? imaginary : real;
      }
    }
    return new Sums(re, im, errors(frequencies), covered(), total(TAPER), total(TAPER_SQUARES));
  }

  private void transform(Frequencies frequencies, List<Stretch> stretches) {
    for (int part = 0; part < parts; part++) {
      Summation summation = new Summation(frequencies, sums[part], carries[part]);
      for (Stretch stretch : stretches) {
        if (stretch instanceof Panel panel) {
          summation.addPanel(panel.start(), panel.parts()[part]);
        } else {
          summation.addSamples(stretch.start(), ((Run) stretch).parts()[part]);
        }
      }
      summation.flush();
    }
  }

  /** Adds everything but the transform of the samples. */
  private void account(Frequencies frequencies, List<Stretch> stretches, boolean fitted) {
    for (Stretch stretch : stretches) {
      Panel panel = stretch instanceof Run run ? run.fit() : (Panel) stretch;
      double length = (double) panel.length();
      for (int part = 0; part < parts; part++) {
        add(SAMPLES + part, length * panel.parts()[part].mean());
      }
      add(MASS, length * panel.rms());
      if (stretch instanceof Panel) {
        int level = Long.numberOfTrailingZeros(panel.length());
        add(fitted ? FITTED_ERROR + level : PLANNED_ERROR, length * panel.residual());
      }
    }
    Summation ones = removesMean() ? new Summation(frequencies, sums[parts], carries[parts]) : null;
    for (int i = 0; i < stretches.size(); i++) {
      long from = stretches.get(i).start();
      while (i + 1 < stretches.size() && stretches.get(i + 1).start() == stretches.get(i).end()) {
        i++;
      }
      long count = stretches.get(i).end() - from;
      double[] taper = frequencies.tapering.sums(from, count);
      add(COVERED, (double) count);
      add(TAPER, taper[0]);
      add(TAPER_SQUARES, taper[1]);
      if (ones != null) {
        ones.addPanel(from, new Fit(count, 1, 0, 0, 0, 0));
      }
    }
    if (ones != null) {
      ones.flush();
    }
  }

  private double[] detrended(int part) {
    double[] row = new double[sums[part].length];
    double mean = Fit.ratio(total(SAMPLES + part), total(COVERED));
    for (int i = 0; i < row.length; i++) {
      double level = removesMean() ? mean * (sums[parts][i] + carries[parts][i]) : 0;
      row[i] = (sums[part][i] - level) + carries[part][i];
    }
    return row;
  }

  private static void rotate(Turns turns, long origin, double[] row) {
    int half = row.length / 2;
    for (int p = 0; origin != 0 && p < turns.count; p++) {
      double angle = turns.angle(p, (double) origin);
      double re = row[p];
      row[p] = re * Math.cos(angle) + row[half + p] * Math.sin(angle);
      row[half + p] = row[half + p] * Math.cos(angle) - re * Math.sin(angle);
    }
  }

  private double[] errors(Frequencies frequencies) {
    int reach = frequencies.taper.reach();
    double[] errors = new double[frequencies.k.length];
    for (int shift = -reach; shift <= reach; shift++) {
      double weight = Math.abs(frequencies.taper.weight(shift));
      double[] turns = frequencies.turns(shift).high;
      for (int place = PLANNED_ERROR; place < TOTALS; place++) {
        double error = weight * total(place) * (place == PLANNED_ERROR ? 1 : Rounding.QUICK_FACTOR);
        double length = Math.scalb(1.0, place - FITTED_ERROR);
        for (int p = 0; error > 0 && p < errors.length; p++) {
          double k = 2 * Math.PI * turns[p];
          errors[p] += place == PLANNED_ERROR ? error : error * Tolerance.damping(k, length);
        }
      }
    }
    double mass = total(MASS);
    // Near 1e-308 rounding stops being relative; a fit's curve is divided by its length squared.
    double underflow = mass > 0 ? Math.pow(total(COVERED) + 16, 3) * Double.MIN_VALUE : 0;
    double rounding = Rounding.ALLOWANCE * mass + underflow;
    int half = frequencies.width / 2;
    for (int p = 0; p < errors.length; p++) {
      errors[p] += rounding;
      if (removesMean()) {
        // A fit keeps the mean exactly, but a plan's is as uncertain as its sum at k = 0.
        double ones = Rounding.norm(sums[parts][p], sums[parts][half + p]);
        errors[p] += rounding + Fit.ratio(ones, total(COVERED)) * total(PLANNED_ERROR);
      }
    }
    return errors;
  }

  private boolean removesMean() {
    return sums.length > parts;
  }

  private long covered() {
    return (long) total(COVERED);
  }

  private void add(int place, double term) {
    Rounding.add(totals, totalCarries, place, term);
  }

  private double total(int place) {
    return totals[place] + totalCarries[place];
  }
}
