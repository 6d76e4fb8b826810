package io.kspectra.avro;

import io.kspectra.analysis.Analysis;
import io.kspectra.dft.Internal;
import io.kspectra.window.ClosedWindow;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;

/** From the engine's closed windows to the generated record. */
@Internal
public final class SpectrumRecords {
  private SpectrumRecords() {}

  public static Spectrum of(ClosedWindow result) {
    Analysis analysis = result.analysis();
    ClosedWindow.Magnitudes magnitudes = result.magnitudes();
    Long micros = result.timeMicros();
    double rate = result.source().sampleRate();
    Spectrum spectrum = new Spectrum();
    spectrum.setSignal(result.signal());
    spectrum.setAnalysis(analysis.name());
    spectrum.setEpoch(result.source().epoch());
    spectrum.setFirstIndex(result.firstIndex());
    spectrum.setLength(result.length());
    spectrum.setTime(micros == null ? null : Instant.EPOCH.plus(micros, ChronoUnit.MICROS));
    spectrum.setSampleRate(Double.isNaN(rate) ? null : rate);
    spectrum.setUnit(result.source().unit());
    spectrum.setK(list(result.k()));
    spectrum.setHz(list(result.hertz()));
    spectrum.setLabels(result.labels());
    spectrum.setRe(list(result.sums().re()));
    spectrum.setIm(list(result.sums().im()));
    spectrum.setMagnitude(list(magnitudes.values()));
    spectrum.setScale(Scale.valueOf(analysis.scale().name()));
    spectrum.setTransform(Transform.valueOf(analysis.transform().name()));
    spectrum.setTaper(Taper.valueOf(analysis.taper().name()));
    spectrum.setError(list(result.sums().error()));
    spectrum.setMagnitudeError(list(magnitudes.errors()));
    spectrum.setErrorKind(result.bound() ? ErrorKind.BOUND : ErrorKind.ESTIMATE);
    spectrum.setKept(result.kept());
    spectrum.setComplete(result.complete());
    spectrum.setCovered(result.sums().covered());
    spectrum.setGaps(result.gaps().stream().map(gap -> new Gap(gap.from(), gap.until())).toList());
    spectrum.setClosedBy(ClosedBy.valueOf(result.closedBy().name()));
    return spectrum;
  }

  private static List<Double> list(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }
}
