package io.kspectra.testing;

import io.kspectra.avro.ClosedBy;
import io.kspectra.avro.ErrorKind;
import io.kspectra.avro.Gap;
import io.kspectra.avro.Scale;
import io.kspectra.avro.Spectrum;
import io.kspectra.avro.Taper;
import io.kspectra.avro.Transform;
import io.kspectra.client.SpectrumReader;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Spectra to send, and a patient way to receive. */
public final class Spectra {
  private Spectra() {}

  /** A spectrum in which no field of the first release has its default. */
  public static Spectrum example(long firstIndex) {
    return Spectrum.newBuilder()
        .setSignal("pump")
        .setAnalysis("hum")
        .setEpoch(7)
        .setFirstIndex(firstIndex)
        .setLength(100)
        .setTime(Instant.parse("2026-01-02T03:04:05.000006Z"))
        .setSampleRate(48_000.0)
        .setUnit("µV")
        .setK(List.of(0.1, 0.2))
        .setHz(List.of(50.0, 100.0))
        .setLabels(List.of("mains", "double"))
        .setRe(List.of(40.001, 1e100))
        .setIm(List.of(-0.0, Double.MIN_VALUE))
        .setMagnitude(List.of(1.0, 2.0))
        .setScale(Scale.PSD)
        .setTransform(Transform.SINE)
        .setTaper(Taper.HANN)
        .setError(List.of(1e-9, 2e-9))
        .setMagnitudeError(List.of(3e-9, 4e-9))
        .setErrorKind(ErrorKind.BOUND)
        .setKept(9)
        .setComplete(true)
        .setCovered(98)
        .setGaps(List.of(new Gap(3L, 5L)))
        .setClosedBy(ClosedBy.FILLED)
        .build();
  }

  /** At least {@code count} spectra. */
  public static List<Spectrum> take(SpectrumReader reader, int count) {
    return take(reader::poll, count);
  }

  /** Polls until there are at least {@code count} items, and fails after a minute of silence. */
  public static <T> List<T> take(Function<Duration, List<T>> poll, int count) {
    List<T> items = new ArrayList<>();
    while (items.size() < count) {
      if (!items.addAll(poll.apply(Duration.ofMinutes(1)))) {
        throw new AssertionError("Only " + items.size() + " of " + count + " records came.");
      }
    }
    return items;
  }
}
