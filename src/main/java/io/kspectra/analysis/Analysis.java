package io.kspectra.analysis;

import static io.kspectra.signal.Rejection.Reason.MISMATCH;

import io.kspectra.dft.Taper;
import io.kspectra.dft.Transform;
import io.kspectra.dft.sum.Frequencies;
import io.kspectra.signal.Frame;
import io.kspectra.signal.Limits;
import io.kspectra.signal.Rejection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the configuration's `analyses`.
 *
 * @param absolutePhase whether n is the signal's index, and not the offset in the window
 */
public record Analysis(
    String name,
    Glob signals,
    Windowing window,
    Points points,
    Taper taper,
    boolean removeMean,
    Transform transform,
    boolean absolutePhase,
    Scale scale,
    Selection selection) {

  /** The analysis of every signal that has only its defaults. */
  public static Analysis of(String name, Windowing window, Points points) {
    return new Analysis(
        name,
        Glob.ANY,
        window,
        points,
        Taper.NONE,
        false,
        Transform.FOURIER,
        false,
        Scale.AMPLITUDE,
        Selection.Adaptive.DEFAULT);
  }

  /** The same with this taper, and the mean removed. */
  public Analysis detrended(Taper taper) {
    return new Analysis(
        name, signals, window, points, taper, true, transform, absolutePhase, scale, selection);
  }

  /** The same for every signal. */
  public Analysis ofAnySignal() {
    return new Analysis(
        name,
        Glob.ANY,
        window,
        points,
        taper,
        removeMean,
        transform,
        absolutePhase,
        scale,
        selection);
  }

  /** The most indices that a frame may span and stay within {@link Limits#WORK}. */
  public static long widestFrame(List<Analysis> analyses) {
    double perIndex = 0;
    long once = 0;
    for (Analysis analysis : analyses) {
      perIndex += (double) analysis.closingWork() / analysis.window.hop();
      once += analysis.closingWork();
    }
    return (long) Math.max(1, (Limits.WORK - once) / perIndex);
  }

  /** What it costs to close a window, in points emitted. */
  public long closingWork() {
    long work = points.size() + 16L;
    if (selection instanceof Selection.Planned planned) {
      long panelSums = (long) planned.plan().panels() * points.size() * (2 * taper.reach() + 1);
      work += panelSums / 64 + planned.plan().size() / 16;
    }
    return work;
  }

  public Frequencies frequencies(double sampleRate) {
    return Frequencies.of(points.k(window.length(), sampleRate), taper, window.length());
  }

  /** Why this analysis cannot use the frame of a signal with this rate, if so. */
  public @Nullable Rejection refusal(Frame frame, double sampleRate) {
    if (frame.sparse() && selection instanceof Selection.Adaptive) {
      return mismatch("is adaptive and needs every sample: send dense frames, or give it a plan.");
    }
    if (points.unit() != Points.Unit.HZ || frame.samples().count() == 0) {
      return null;
    }
    if (Double.isNaN(sampleRate)) {
      return mismatch("has points in hz, but the signal has no rate: set sampleRate (--rate).");
    }
    if (points.maxK(window.length(), sampleRate) > Math.PI + Frequencies.NYQUIST_SLACK) {
      return mismatch(
          "has a point at %s Hz, above the signal's Nyquist frequency of %s Hz: lower it."
              .formatted(points.largest(), sampleRate / 2));
    }
    return null;
  }

  private Rejection mismatch(String problem) {
    return new Rejection(MISMATCH, "Analysis '" + name + "' " + problem);
  }
}
