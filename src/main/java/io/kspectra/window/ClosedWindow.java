package io.kspectra.window;

import io.kspectra.analysis.Analysis;
import io.kspectra.analysis.Scale;
import io.kspectra.dft.sum.Frequencies;
import io.kspectra.dft.sum.Sums;
import io.kspectra.signal.Range;
import io.kspectra.signal.SignalFormat;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A closed window: what the Spectrum record says, before it meets Avro.
 *
 * @param bound whether the error is a bound, and not an estimate
 * @param gaps in the signal's indices
 */
public record ClosedWindow(
    String signal,
    SignalFormat source,
    Analysis analysis,
    long firstIndex,
    @Nullable Long timeMicros,
    Sums sums,
    boolean bound,
    long kept,
    List<Range> gaps,
    ClosedBy closedBy) {

  // The sums of a taper are exact to this much for each sample, which matters when only the
  // taper's edges are covered.
  private static final double TAPER_ROUNDING = 4e-15;

  /** A magnitude for each point, and how far each can be from that of the full sum. */
  @SuppressWarnings("ArrayRecordComponent") // Handed on, never compared.
  public record Magnitudes(double[] values, double[] errors) {}

  public long length() {
    return analysis.window().length();
  }

  public boolean complete() {
    return sums.covered() == length();
  }

  public double[] k() {
    return analysis.points().k(length(), source.sampleRate());
  }

  public double[] hertz() {
    return analysis.points().hertz(length(), source.sampleRate());
  }

  public List<String> labels() {
    return analysis.points().labels();
  }

  public Magnitudes magnitudes() {
    double[] k = k();
    double[] values = new double[k.length];
    double[] errors = new double[k.length];
    Scale scale = analysis.scale();
    double weight = scale == Scale.PSD ? sums.taperSquares() : Math.abs(sums.taperSum());
    double doubt = scale == Scale.NONE ? 0 : TAPER_ROUNDING * sums.covered() / weight;
    if (scale != Scale.NONE && !(doubt >= 0 && doubt < 0.5)) {
      // Nothing is covered, or only where the taper is 0.
      Arrays.fill(errors, sums.covered() == 0 ? 0 : Double.POSITIVE_INFINITY);
      return new Magnitudes(values, errors);
    }
    double rate = Double.isNaN(source.sampleRate()) ? 1 : source.sampleRate();
    double divisor =
        switch (scale) {
          case AMPLITUDE -> weight;
          case PSD -> Math.sqrt(weight * rate);
          case NONE -> 1;
        };
    for (int p = 0; p < k.length; p++) {
      double size = Math.hypot(sums.re()[p], sums.im()[p]) / divisor;
      double error = sums.error()[p] / divisor;
      double sides = sides(k[p]);
      values[p] = sides * (scale == Scale.PSD ? size * size : size);
      errors[p] = sides * (scale == Scale.PSD ? error * (2 * size + error) : error);
      errors[p] += doubt == 0 ? 0 : 2 * doubt * (values[p] + errors[p]);
    }
    return new Magnitudes(values, errors);
  }

  /** A real signal has half of each line at -k, but 0 and pi are their own mirror images. */
  private double sides(double k) {
    boolean mirrored = k != 0 && Math.abs(k) < Math.PI - Frequencies.NYQUIST_SLACK;
    return analysis.scale() != Scale.NONE && source.parts() == 1 && mirrored ? 2 : 1;
  }
}
