package io.kspectra.window;

import static io.kspectra.window.Rig.samples;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kspectra.measure.Magnitudes;
import io.kspectra.signal.Range;
import io.kspectra.testing.Oracle;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tapers and scales, and the mistakes that users of other tools report. */
class ScalingTest {
  /** The reference is printed by src/test/python/scipy_spectra.py. */
  @ParameterizedTest
  @ValueSource(strings = {"{}", "{plan: [{spacing: all}]}"})
  void agreesWithScipy(String selection) {
    double[] re =
        samples(
            700, n -> 3 + Math.sin(0.05 * n) + 0.5 * Math.cos(0.59 * n + 1) + n * n % 17 / 17.0);
    double[] im = samples(700, n -> Math.cos(0.013 * n));
    JsonNode cases = Oracle.reference("scipy-spectra.json");
    assertThat(cases).hasSize(30);
    for (JsonNode one : cases) {
      Rig rig =
          new Rig(
              """
              window: {length: 400, hop: 150}, points: {unit: bin, values: [0, 1, 3, 37, 199, 200]},
              taper: %s, scale: %s, detrend: %s, selection: %s"""
                  .formatted(one.get("taper"), one.get("scale"), one.get("detrend"), selection));
      double[][] f = one.get("complex").asBoolean() ? new double[][] {re, im} : new double[][] {re};
      rig.add(Rig.with(Rig.slice(0, f, 0, 700), 250.0, null, 0, false));
      assertThat(rig.closed()).containsExactly("0 FILLED 400", "150 FILLED 400", "300 FILLED 400");
      for (int w = 0; w < 3; w++) {
        Magnitudes found = Magnitudes.of(rig.results.get(w));
        for (int p = 0; p < 6; p++) {
          double expected = one.get("magnitudes").get(w).get(p).asDouble();
          assertThat(found.errors()[p]).isBetween(0.0, 1e-9);
          assertThat(found.values()[p])
              .as("window %d, point %d of %s", w, p, one)
              .isCloseTo(expected, within(found.errors()[p]));
        }
      }
    }
  }

  @Test
  void zeroAndNyquistAreNotDoubled() {
    String ends = "window: {length: 1000}, points: {unit: hz, values: [0, 22050]}";
    assertThat(at(44_100, ends, samples(1000, n -> 1)).values())
        .containsExactly(new double[] {1, 0}, within(1e-12));
    assertThat(at(44_100, ends, samples(1000, n -> 1 - n % 2 * 2)).values())
        .containsExactly(new double[] {0, 1}, within(1e-12));
  }

  @Test
  void aPointIsNotMovedToTheNearestBin() {
    double[] found =
        at(
                8000,
                "window: {length: 512}, points: {unit: hz, values: [941, 937.5]}",
                samples(512, n -> Math.sin(2 * Math.PI * 941 * n / 8000)))
            .values();
    assertThat(found[0]).isCloseTo(1, within(0.005)).isGreaterThan(found[1] + 0.05);
  }

  @Test
  void aFractionalBinHasTheRightPhase() {
    double[] f = samples(1001, n -> Math.cos(2 * Math.PI * 3.25 * n / 1001 + 0.7));
    String analysis = "window: {length: 1001}, points: {unit: bin, values: [3.25]}, taper: ";
    Truth.checkBound(new Rig(analysis + "none").whole(f), new double[][] {f}, "untapered");
    // The taper keeps the line's mirror image from leaking in.
    ClosedWindow tapered = new Rig(analysis + "blackman-harris").whole(f);
    assertThat(Math.atan2(tapered.sums().im()[0], tapered.sums().re()[0]))
        .isCloseTo(0.7, within(1e-4));
  }

  @Test
  void anInfiniteSampleOrALostFrameSpoilsOnlyItsWindow() {
    Rig rig = new Rig("window: {length: 100}, points: {unit: rad, values: [0]}");
    for (int first = 0; first < 400; first += 20) {
      int at = first;
      if (first != 240) {
        rig.add(Rig.frame(first, samples(20, i -> at + i == 105 ? Double.POSITIVE_INFINITY : 2)));
      }
    }
    rig.engine.advance(10_000);
    assertThat(rig.closed())
        .containsExactly("0 FILLED 100", "100 FILLED 99", "300 FILLED 100", "200 GRACE 80");
    assertThat(rig.results.stream().map(ClosedWindow::gaps))
        .containsExactly(
            List.of(), List.of(new Range(105, 106)), List.of(), List.of(new Range(240, 260)));
    assertThat(rig.results.stream().map(ClosedWindow::complete))
        .containsExactly(true, false, true, false);
    rig.results.forEach(r -> assertThat(Magnitudes.of(r).values()[0]).isCloseTo(2, within(1e-12)));
  }

  @Test
  void aWindowWithNoUsableSampleHasNoNaN() {
    ClosedWindow result =
        new Rig("window: {length: 2}, points: {unit: rad, values: [1]}, detrend: mean, scale: psd")
            .whole(Double.NaN, Double.NaN);
    assertThat(result.sums().covered()).isZero();
    assertThat(result.sums().re()).containsExactly(0);
    assertThat(Magnitudes.of(result).values()).containsExactly(0);
  }

  private static Magnitudes at(double rate, String analysis, double[] samples) {
    return Magnitudes.of(
        new Rig(analysis).first(List.of(Rig.with(Rig.frame(0, samples), rate, null, 0, false))));
  }
}
