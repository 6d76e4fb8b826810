package io.kspectra.analysis;

import io.kspectra.dft.Detrend;
import io.kspectra.dft.Taper;
import io.kspectra.dft.Transform;
import java.util.List;

/**
 * The settings of an analysis that mean the same for every signal.
 *
 * @param absolutePhase whether n is the signal's index, and not the offset in the window
 */
public record Options(
    Taper taper,
    Detrend detrend,
    Transform transform,
    boolean absolutePhase,
    Scale scale,
    Selection selection,
    List<MeasureSpec> measures,
    Emit emit) {

  public static final Options DEFAULT =
      new Options(
          Taper.NONE,
          Detrend.NONE,
          Transform.FOURIER,
          false,
          Scale.AMPLITUDE,
          Selection.Adaptive.DEFAULT,
          List.of(),
          Emit.ALL);

  Options withoutMeasures() {
    return new Options(taper, detrend, transform, absolutePhase, scale, selection, List.of(), emit);
  }

  public Options with(Taper newTaper, Detrend newDetrend) {
    return new Options(
        newTaper, newDetrend, transform, absolutePhase, scale, selection, measures, emit);
  }
}
