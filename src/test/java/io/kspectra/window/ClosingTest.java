package io.kspectra.window;

import static io.kspectra.window.Rig.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kspectra.signal.Frame;
import io.kspectra.signal.Limits;
import io.kspectra.signal.Outcome;
import io.kspectra.signal.Range;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The closing and refusing rules: once on one engine, once with a restart after every frame. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
class ClosingTest {
  private static final String SUM = ", points: {unit: rad, values: [0]}";
  private static final String TENS = "window: {length: 10, grace: 5s, idle: 60s}" + SUM;

  private final boolean restarts;
  private Rig rig = new Rig(TENS);

  ClosingTest(boolean restarts) {
    this.restarts = restarts;
  }

  @Test
  void aFullWindowClosesAtOnceAndTheFirstCopyCounts() {
    send(Rig.frame(5, 1, 1, 1, 1, 1));
    assertThat(send(Rig.frame(5, 1, 1))).isEqualTo(Outcome.REPEAT);
    send(Rig.frame(0, 1, 1, 1, 1, 1, Double.NaN, Double.NaN));
    assertThat(rig.closed()).containsExactly("0 FILLED 10");
    assertThat(rig.results.get(0).sums().re()[0]).isEqualTo(10);
  }

  @Test
  void graceRunsFromTheLastFrameOnceTheSignalHasMovedOn() {
    send(ones(0, 4));
    send(ones(10, 4));
    pass(4000);
    send(ones(4, 1));
    pass(4999);
    assertThat(rig.closed()).isEmpty();
    pass(1);
    assertThat(rig.closed()).containsExactly("0 GRACE 5");
    assertThat(rig.results.get(0).gaps()).containsExactly(new Range(5, 10));
    pass(50_999);
    assertThat(rig.closed()).hasSize(1);
    pass(1);
    assertThat(rig.closed()).endsWith("10 IDLE 4");
  }

  @Test
  void idleDefaultsToTenMinutesOrTheWindowsDuration() {
    rig = new Rig("window: {length: 3600}" + SUM);
    rig.add("fast", with(ones(0, 1), 100.0, null, 0, false));
    rig.add("slow", with(ones(0, 2), 1.0, null, 0, false));
    pass(599_999);
    assertThat(rig.closed()).isEmpty();
    pass(1);
    pass(2_999_999);
    assertThat(rig.closed()).containsExactly("0 IDLE 1");
    pass(1);
    assertThat(rig.closed()).containsExactly("0 IDLE 1", "0 IDLE 2");
  }

  @Test
  void theEndClosesAtOnceOnlyIfNothingIsMissing() {
    send(with(ones(0, 13), null, null, 0, true));
    assertThat(rig.closed()).containsExactly("0 FILLED 10", "10 END 3");
    send(with(ones(4, 2), null, null, 1, true));
    pass(4999);
    send(with(ones(0, 4), null, null, 1, false));
    assertThat(rig.closed()).endsWith("0 END 6");
    send(with(ones(4, 2), null, null, 2, false));
    send(with(ones(6, 0), null, null, 2, true));
    pass(5000);
    assertThat(rig.closed()).endsWith("0 END 6", "0 END 2");
  }

  @Test
  void aHigherEpochStartsAgainAndALowerOneIsLate() {
    send(ones(0, 14));
    assertThatThrownBy(() -> send(ones(0, 3))).hasMessageContainingAll("LATE", "raise its epoch");
    send(with(ones(0, 10), null, null, 5, false));
    assertThatThrownBy(() -> send(ones(14, 3))).hasMessageContainingAll("LATE", "epoch 5");
    assertThat(rig.closed()).containsExactly("0 FILLED 10", "10 EPOCH 4", "0 FILLED 10");
    assertThat(rig.results.stream().map(r -> r.format().epoch())).containsExactly(0L, 0L, 5L);
  }

  @Test
  void tooManyOpenWindowsCloseTheOldest() {
    for (int w = 0; w <= Limits.OPEN_WINDOWS; w++) {
      rig.add(ones(10L * w, 1));
    }
    assertThat(rig.closed()).containsExactly("0 LIMIT 1");
  }

  @Test
  void aWildIndexDoesNotHurryOtherWindows() {
    send(ones(0, 3));
    send(ones(1L << 50, 3));
    pass(30_000);
    send(ones(3, 3));
    pass(29_000);
    send(ones(6, 4));
    assertThat(rig.closed()).containsExactly("0 FILLED 10");
  }

  @Test
  void wildFramesThatAgreeDoNotHurryASlowSignal() {
    rig = new Rig("window: {length: 10, grace: 5s}" + SUM);
    for (int index = 0; index < 20; index += 2) {
      send(with(ones(index, 2), 0.1, null, 0, false));
      send(ones((1L << 50) + 2 * index, 1));
      send(ones((1L << 50) + 2 * index + 1, 1));
      pass(20_000);
    }
    assertThat(rig.closed())
        .filteredOn(window -> window.length() < 16)
        .containsExactly("0 FILLED 10", "10 FILLED 10");
  }

  @Test
  void afterAnOutageAWindowWaitsForItsOwnDuration() {
    send(with(ones(0, 4), 0.5, null, 0, false));
    send(ones(100_000, 1));
    send(ones(100_001, 1));
    pass(19_999);
    assertThat(rig.closed()).isEmpty();
    pass(1);
    assertThat(rig.closed()).containsExactly("0 GRACE 4");
  }

  @Test
  void aWindowThatABacklogHasLeftFarBehindKeepsItsGrace() {
    send(with(ones(0, 4), 0.5, null, 0, false));
    for (int first = 10; first < 2000; first += 10) {
      send(ones(first, 10));
    }
    pass(5000);
    assertThat(rig.closed()).endsWith("0 GRACE 4");
  }

  @Test
  void aForgottenSignalTakesALowerEpochAgain() {
    send(with(ones(0, 4), null, null, 99, false));
    assertThatThrownBy(() -> send(ones(0, 10))).hasMessageContainingAll("LATE", "kspectra forget");
    send(with(ones(0, 0), null, null, Long.MIN_VALUE, true));
    send(ones(0, 10));
    assertThat(rig.closed()).containsExactly("0 EPOCH 4", "0 FILLED 10");
  }

  @Test
  void windowsOverlapOrLeaveHoles() {
    rig =
        new Rig("window: {length: 4, hop: 2, start: 3}" + SUM, "window: {length: 2, hop: 8}" + SUM);
    assertThat(send(ones(2, 1))).isEqualTo(Outcome.OUTSIDE);
    send(ones(3, 7));
    assertThat(rig.closed()).containsExactly("3 FILLED 4", "5 FILLED 4", "8 FILLED 2");
  }

  @Test
  void onlyMatchingAnalysesApply() {
    rig = new Rig("signals: 'gauge-[0-9]', " + TENS, "signals: '{gauge,pump}-*', " + TENS);
    assertThat(rig.add("gauge", ones(0, 10))).isEqualTo(Outcome.UNMATCHED);
    assertThat(rig.storedBytes()).isZero();
    rig.add("gauge-1", ones(0, 10));
    rig.add("pump-\n", ones(0, 10));
    assertThat(rig.results.stream().map(r -> r.analysis().name())).containsExactly("a", "b", "b");
  }

  @Test
  void aMismatchChangesNothing() {
    rig = new Rig("window: {length: 10}, points: {unit: hz, values: [40]}");
    assertThatThrownBy(() -> send(ones(0, 5))).hasMessageContainingAll("MISMATCH", "no rate");
    assertThatThrownBy(() -> send(with(ones(0, 5), 79.0, null, 0, false)))
        .hasMessageContainingAll("MISMATCH", "Nyquist");
    send(with(ones(0, 5), 80.0, null, 0, false));
    for (Frame changed :
        List.of(
            with(ones(5, 5), 90.0, null, 0, false),
            with(ones(5, 5), 60.0, null, 1, false),
            Rig.slice(0, new double[2][10], 5, 10),
            Rig.sparse(5, new long[] {1}, 1))) {
      assertThatThrownBy(() -> send(changed)).hasMessageStartingWith("MISMATCH");
    }
    send(ones(5, 5));
    assertThat(rig.closed()).containsExactly("0 FILLED 10");
  }

  @Test
  void aFrameThatWouldCloseTooMuchIsRefusedWhole() {
    rig =
        new Rig("window: {length: 1}, points: {unit: rad, linear: {from: 0, to: 3, count: 9000}}");
    assertThatThrownBy(() -> send(ones(0, 1000))).hasMessageContainingAll("LIMIT", "at most 231");
    assertThat(rig.results).isEmpty();
    send(ones(0, 231));
    assertThat(rig.results).hasSize(231);
  }

  @Test
  void theTimeIsThatOfTheWindowsFirstIndex() {
    send(with(ones(4, 16), 2.0, 7_000_000L, 0, false));
    send(ones(0, 4));
    assertThat(rig.results.stream().map(ClosedWindow::timeMicros))
        .containsExactly(10_000_000L, 5_000_000L);
  }

  @Test
  void openWindowsFinishUnderTheDefinitionThatOpenedThem() {
    send(ones(0, 5));
    rig.restartWith("window: {length: 10}, points: {unit: rad, values: [0, 1]}");
    send(ones(5, 20));
    assertThat(rig.results.stream().map(r -> r.k().length)).containsExactly(1, 2);
    rig.restartWith("window: {length: 8}" + SUM);
    send(ones(25, 15));
    assertThat(rig.closed()).endsWith("20 FILLED 10", "32 FILLED 8");
    rig.restartWith("signals: other, " + TENS);
    pass(10_000);
    assertThat(rig.closed()).endsWith("32 FILLED 8", "24 GRACE 7");
  }

  @Test
  void aSilentSignalIsForgottenAfterAWeek() {
    send(ones(0, 10));
    pass(io.kspectra.signal.Limits.RETENTION_MILLIS - 1);
    assertThat(rig.engine.isEmpty()).isFalse();
    pass(1);
    assertThat(rig.engine.isEmpty()).isTrue();
    assertThat(send(ones(0, 10))).isEqualTo(Outcome.USED);
  }

  private Outcome send(Frame frame) {
    Outcome outcome = rig.add(frame);
    if (restarts) {
      rig.restart();
    }
    return outcome;
  }

  private void pass(long millis) {
    rig.engine.advance(millis);
  }

  private static Frame ones(long first, int count) {
    return Rig.frame(first, Rig.samples(count, n -> 1));
  }
}
