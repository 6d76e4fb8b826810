package io.kspectra.chaos;

import static io.kspectra.chaos.Senders.FIRST_INDEX;
import static io.kspectra.chaos.Senders.HOP;
import static io.kspectra.chaos.Senders.WINDOW;
import static org.assertj.core.api.Assertions.assertThat;

import io.kspectra.avro.Spectrum;
import io.kspectra.client.SpectrumReader;
import io.kspectra.testing.Oracle;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** Reads the committed spectra, holds each to a direct sum, and notes which windows have come. */
final class Ledger implements AutoCloseable {
  static final List<Double> K = List.of(0.0, 0.01, 0.7, 3.0);

  private final SpectrumReader reader;
  private final Map<String, BitSet> seen = new TreeMap<>();

  Ledger(Map<String, String> settings) {
    reader = SpectrumReader.fromBeginning(settings, "signal-spectra");
    Senders.SIGNALS.forEach(signal -> seen.put(signal, new BitSet()));
  }

  /** How many windows of a signal end by this index. */
  static long windowsUntil(long index) {
    return Math.max(0, Math.floorDiv(index - FIRST_INDEX - WINDOW, HOP) + 1);
  }

  void read(Duration timeout) {
    reader.poll(timeout).forEach(this::enter);
  }

  /** Whether each signal's first so many windows have come. */
  boolean hasAll(long windows) {
    return seen.values().stream().allMatch(own -> own.nextClearBit(0) >= windows);
  }

  long total() {
    return seen.values().stream().mapToLong(BitSet::cardinality).sum();
  }

  @Override
  public String toString() {
    Map<String, Integer> missing = new TreeMap<>();
    seen.forEach((signal, own) -> missing.put(signal, own.nextClearBit(0)));
    return "the first missing windows are " + missing;
  }

  @Override
  public void close() {
    reader.close();
  }

  private void enter(Spectrum spectrum) {
    long first = spectrum.getFirstIndex();
    String name = spectrum.getSignal() + " at " + first;
    assertThat((first - FIRST_INDEX) % HOP).as(name).isZero();
    int window = Math.toIntExact((first - FIRST_INDEX) / HOP);
    BitSet own = seen.get(spectrum.getSignal());
    assertThat(own.get(window)).as(name + " came twice").isFalse();
    own.set(window);
    assertThat(spectrum.getComplete()).as(() -> "complete: " + spectrum).isTrue();
    assertThat(spectrum.getWarnings()).as(name).isEmpty();
    double[] samples =
        LongStream.range(first, first + WINDOW)
            .mapToDouble(index -> Senders.sample(spectrum.getSignal(), index))
            .toArray();
    for (int point = 0; point < K.size(); point++) {
      Oracle.Z truth = Oracle.sum(samples, new double[WINDOW], K.get(point), 0);
      double error = spectrum.getError().get(point);
      assertThat(truth.distance(spectrum.getRe().get(point), spectrum.getIm().get(point)))
          .as(name)
          .isBetween(0.0, error + 1e-12);
      // One wrong sample would be off by about 1.
      assertThat(error).as(name).isBetween(0.0, 1e-3);
    }
  }
}
