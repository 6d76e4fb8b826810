package io.kspectra.dashboard;

import static io.kspectra.dashboard.Browser.eventually;
import static io.kspectra.dashboard.Spectra.add;
import static io.kspectra.dashboard.Spectra.line;
import static io.kspectra.dashboard.Spectra.measured;
import static io.kspectra.dashboard.Spectra.secondsAgo;
import static io.kspectra.dashboard.Spectra.velocity;
import static org.assertj.core.api.Assertions.assertThat;

import io.kspectra.avro.ClosedBy;
import io.kspectra.avro.Measure;
import io.kspectra.avro.MeasureKind;
import io.kspectra.avro.Scale;
import io.kspectra.avro.Spectrum;
import io.kspectra.avro.Taper;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The page as a vibration or power engineer uses it. */
class MeasuresPageIT extends PageFixture {
  @Test
  void aDeadSensorIsMarkedUntilItSendsAgain() {
    history.add(measured("pump", 0, velocity(2)).build(), secondsAgo(1210));
    open();

    browser.awaitText("#status, #age, #overdue", "Overdue updated 20 min ago Overdue: ");
    assertThat(browser.text("#all, #list")).contains("1 overdue", "pump overdue lines 20 min ago");

    add(history, measured("pump", 1, velocity(2)).build());
    browser.awaitText("#status, #position", "Live 2 of 2");
    assertThat(browser.text(".overdue")).isEmpty();
  }

  @Test
  void anEarlierWindowThatClosesLateDoesNotMarkTheSeries() {
    add(history, line("a", 1, 2).build());
    add(history, line("a", 0, 2).setComplete(false).setClosedBy(ClosedBy.GRACE).build());
    open();

    browser.awaitText("#position, #readout", "2 of 2", "101.0");
    assertThat(browser.text("#list, #incomplete")).doesNotContainIgnoringCase("incomplete");
  }

  @Test
  void aToneBetweenBinsGetsFourDigitsAndAWordOnLeakage() {
    add(
        history,
        Spectra.of("a", 0, new double[] {50}, new double[] {0.68266974031123})
            .setTaper(Taper.HANN)
            .setMagnitudeError(List.of(1.2e-12))
            .build());
    open();

    browser.awaitText(
        "#readout", "Amplitude (V peak) 0.6827 ", "Computation error at most 1.2e-12");
    browser.awaitText("#point-note", "not that of noise or leakage", "15% low with the Hann taper");
  }

  @Test
  void measuresAloneGiveTilesAndTrends() {
    for (int window = 0; window < 3; window++) {
      Measure thd = new Measure("thd", 0.03125, 1e-9, "", 49.9 + window / 10.0, MeasureKind.THD);
      add(history, measured("a", window, velocity(20 + 20 * window), thd).build());
    }
    open();

    browser.awaitText("#tiles", "velocity 60.00 mm/s RMS 20 to 60", "thd of 50.1 Hz 3.125 %");
    assertThat(browser.text("h2")).isEqualTo("Trend velocity Details");
    assertThat(column("#trend", "07:00:08", "20", "40", "60")).isEqualTo("blank accent blank");
    assertThat(browser.call("download", "#csv-measures").get("content").asText()).hasLineCount(7);

    browser.call("click", "#tiles >> text=thd");
    browser.call("click", "#of-frequency");
    browser.awaitText("#trend-about", "frequency of thd");
    assertThat(column("#trend", "07:00:00", "49.9", "50")).isEqualTo("accent blank");
  }

  @Test
  void theTableSortsByAMeasureAndLeadsToASeries() {
    add(history, measured("fan", 0, velocity(9)).build());
    add(history, measured("mill", 0, velocity(Double.NaN)).build());
    add(history, measured("pump", 0, velocity(10.5)).build());
    add(history, line("aside", 0, 2).build());
    open();
    browser.awaitText("#overview a", "fan mill pump aside");

    browser.call("click", "#overview-head >> text=velocity");
    browser.awaitText("#overview a", "pump fan aside mill");
    assertThat(browser.text("#overview-rows")).contains("10.50 mm/s RMS", "no value");
    browser.call("click", "#overview-head >> text=velocity");
    reopenAt("order=ascending");
    browser.awaitText("#overview a", "fan pump aside mill");

    browser.call("click", "#overview a >> text=pump");
    browser.awaitText("#signal, #tiles", "pump velocity 10.50");
  }

  @Test
  void anAveragedSpectrumHasNoPhaseAndSaysWhatToDoubt() {
    List<Double> none = Collections.nCopies(100, Double.NaN);
    add(
        history,
        averaged(0)
            .setAverages(0)
            .setMagnitude(none)
            .setMagnitudeError(none)
            .setWarnings(List.of("NO_WHOLE_SEGMENT"))
            .setMeasures(List.of(velocity(Double.NaN)))
            .build());
    open();
    browser.awaitText("#warnings, #tiles", "this window has no result", "velocity no value");
    assertThat(browser.text("#large-error")).isEmpty();

    add(history, averaged(1).setJitter(0.125).setWarnings(List.of("COLLISION")).build());
    browser.awaitText("#window, #warnings", "15 averages", "COLLISION: two different readings");
    // 360° x 0.125 samples x 51 Hz / 1000 Hz
    browser.awaitText("#readout", "51 Hz", "Power density (V²/Hz) 101.0", "up to 2.3° of phase");
    assertThat(browser.text("article")).doesNotContain("Phase", "Unscaled", "NaN");

    browser.call("click", "#db");
    browser.awaitText("#readout", "101.0 (20 dB)");
    browser.call("drag", "#spectrum .u-over", 0.01, 0.01);
    browser.awaitText("#readout", "point 1 Hz");
    assertThat(browser.text("#readout")).doesNotContain("jitter");
  }

  @Test
  void labelledPointsAreBarsBesideThoseOfAnotherSignal() {
    add(history, harmonics("L1", 100, 10, 1).build());
    add(history, harmonics("L2", 100, 1, 100).build());
    add(history, harmonics("L3", 1, 1, 1).setUnit("A").build());
    open("#signal=L1&analysis=lines&y=db");

    browser.awaitTicks("#spectrum", "x", "h1 h3 h5");
    assertThat(column("#spectrum", "h1", "30", "50")).isEqualTo("chosen blank");
    assertThat(column("#spectrum", "h3", "10", "30")).isEqualTo("accent blank");
    assertThat(browser.text("#table")).contains("h3 150 Hz 10.00 -20 dB");

    browser.call("choose", "#overlay", "L2 · lines");
    browser.call("click", "#table >> text=h5");
    browser.awaitText("#overlay-about, #readout", "L2 · lines", "Overlay 100.0 (shown: -40 dB)");
    assertThat(column("#spectrum", "h5", "30", "50")).isEqualTo("overlay blank");

    browser.call("choose", "#overlay", "L3 · lines");
    browser.awaitText("#overlay-about", "another unit");
  }

  @Test
  void harmonicCursorsFollowALineBetweenBins() {
    double[] hz = IntStream.rangeClosed(1, 200).asDoubleStream().toArray();
    double[] bell = Arrays.stream(hz).map(f -> 1e-6 + Math.exp(-Math.pow(f - 20.4, 2))).toArray();
    add(history, Spectra.of("a", 0, hz, bell).build());
    open();

    browser.call("click", "#harmonics");

    browser.awaitText("#table-card", "Harmonics", "1× 20 Hz", "5× 102 Hz", "9× 184 Hz");
    assertThat(browser.inkAbove("#spectrum", (102 - 1) / 199.0)).isTrue();
    assertThat(browser.inkAbove("#spectrum", (105 - 1) / 199.0)).isFalse();
  }

  @Test
  void theAddressKeepsTheView() {
    IntStream.range(0, 4).forEach(window -> add(history, line("a", window, 100).build()));
    open();
    browser.call("choose", "#overlay", "Earliest window");
    for (String button : List.of("#earlier", "#db", "#phase", "#higher", "#lower", "#harmonics")) {
      browser.call("click", button);
    }
    browser.call("drag", "#spectrum .u-over", 0.25, 0.75);

    reopenAt("zoom=");

    browser.awaitText("#status, #position, #unzoom", "Paused 3 of 4 Reset zoom");
    browser.awaitText(".tools [aria-pressed=true]", "dB Harmonics Phase");
    browser.awaitText("#readout", "51 Hz", "102.0 (40.2 dB)", "Overlay 100.0 (shown: +0.2 dB)");

    open("#signal=a&analysis=lines&window=gone&point=x&zoom=9_1&y=cubic&overlay=window%3Dgone");
    browser.awaitText("#position, #lost, #overlay-about", "4 of 4", "no longer", "no such window");
  }

  /** Opens the page afresh at its own address, once that has the text. */
  private void reopenAt(String text) {
    eventually(() -> assertThat(browser.call("evaluate", "location.hash").asText()).contains(text));
    open(browser.call("evaluate", "location.hash").asText());
  }

  /** As {@code average} with {@code emit: magnitudes} leaves it. */
  private static Spectrum.Builder averaged(int window) {
    return line("a", window, 100)
        .setScale(Scale.PSD)
        .setAverages(15)
        .setK(List.of())
        .setRe(List.of())
        .setIm(List.of())
        .setError(List.of());
  }

  private static Spectrum.Builder harmonics(String signal, double... magnitudes) {
    return Spectra.of(signal, 0, new double[] {50, 150, 250}, magnitudes)
        .setLabels(List.of("h1", "h3", "h5"));
  }
}
