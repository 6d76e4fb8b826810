package io.kspectra.window;

import static io.kspectra.signal.Warning.CLOCK_JUMP;
import static io.kspectra.signal.Warning.COLLISION;
import static io.kspectra.signal.Warning.CONFLICT;
import static io.kspectra.signal.Warning.RATE_VARIES;
import static org.assertj.core.api.Assertions.assertThat;

import io.kspectra.signal.Frame;
import io.kspectra.signal.Placement;
import io.kspectra.signal.Receipt;
import io.kspectra.signal.Rejection;
import io.kspectra.signal.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Senders' ordinary mistakes: once on one engine, once with a restart after every frame. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
class WarningTest {
  private static final long NOON = 1_790_000_000_123_000L;
  private static final long HOUR = 3_600_000_000L;

  private final boolean restarts;
  private final Rig rig = new Rig("window: {length: 4000}, points: {unit: hz, values: [50]}");
  private final List<Rejection> rejections = new ArrayList<>();

  WarningTest(boolean restarts) {
    this.restarts = restarts;
  }

  @Test
  void aRebootWithoutAnEpochIsNoSoundWindow() {
    for (int first = 0; first < 2000; first += 250) {
      send(tone(1, first, 250, NOON));
    }
    for (int first = 0; first < 4000; first += 250) {
      send(tone(5, first, 250, NOON + HOUR));
    }
    assertThat(warnings()).containsExactly(Set.of(CLOCK_JUMP, CONFLICT));
    assertThat(rejections)
        .hasSize(8)
        .allMatch(r -> r.reason() == Rejection.Reason.MISMATCH && r.detail().contains("epoch"));
  }

  @Test
  void twoDevicesWithOneIdMarkEveryWindowThatTheyShare() {
    SplittableRandom random = new SplittableRandom(1);
    int[] next = new int[2];
    while (Math.min(next[0], next[1]) < 40_000) {
      int device =
          Math.abs(next[0] - next[1]) > 500 ? (next[0] < next[1] ? 0 : 1) : random.nextInt(2);
      int count = device == 0 ? 100 : 250;
      send(Rig.with(tone(1 + 4 * device, next[device], count, NOON), 1000.0, null, 0, false));
      next[device] += count;
    }
    assertThat(warnings()).hasSize(10).containsOnly(Set.of(CONFLICT));
  }

  @Test
  void aSecondSenderIsNoticedFarBehind() {
    for (int first = 0; first < 4000; first += 10) {
      send(tone(1, first, 10, NOON));
      if (first >= 1000) {
        send(tone(5, first - 1000, 10, NOON));
      }
    }
    assertThat(warnings()).containsExactly(Set.of(CONFLICT));
  }

  @Test
  void aClockThatJumpsMarksOnlyTheWindowWhereItDid() {
    // Within the second window, and then just between the third and the fourth.
    for (int first = 0; first < 20_000; first += 500) {
      send(tone(1, first, 500, NOON + (first >= 6000 && first < 12_000 ? HOUR : 0)));
    }
    assertThat(warnings())
        .containsExactly(Set.of(), Set.of(CLOCK_JUMP), Set.of(), Set.of(CLOCK_JUMP), Set.of());
    assertThat(rejections).isEmpty();
  }

  @Test
  void repeatsDisorderJitterAndDriftRaiseNothing() {
    SplittableRandom random = new SplittableRandom(2);
    double[][] f = {Rig.samples(40_000, n -> random.nextGaussian())};
    for (int round = 0; round < 6; round++) {
      for (Frame frame : Rig.scatter(random, 0, f)) {
        long micros = NOON + frame.firstIndex() * 1000_2 / 10 + random.nextLong(-20_000, 20_000);
        // Every other round has only whole seconds.
        send(
            Rig.with(
                frame,
                1000.0,
                round % 2 == 0 ? micros : micros / 1_000_000 * 1_000_000,
                round,
                false),
            // Of thousands of scattered frames, a restart after each would take a minute.
            random.nextInt(100) == 0);
      }
    }
    assertThat(warnings()).hasSize(60).containsOnly(Set.of());
    assertThat(rejections).noneMatch(rejection -> rejection.detail().contains("CONFLICT"));
  }

  @Test
  void theFirstOfSlightlyDifferentRatesStands() {
    for (int first = 0; first < 8000; first += 500) {
      double rate = first > 0 && first < 4000 ? 1000 + 0.02 * Math.sin(first) : 1000;
      send(Rig.with(tone(1, first, 500, NOON), rate, null, 0, false));
    }
    assertThat(warnings()).containsExactly(Set.of(RATE_VARIES), Set.of());
    assertThat(rig.results)
        .allMatch(window -> window.complete() && window.format().sampleRate() == 1000);
    assertThat(rejections).isEmpty();
    send(Rig.with(tone(1, 8000, 500, NOON), 1001.1, null, 0, false));
    assertThat(rejections).singleElement().matches(r -> r.reason() == Rejection.Reason.MISMATCH);
  }

  @Test
  void aWindowHasTheJitterAndTheCollisionsOfItsOwnReadings() {
    float[] distances = new float[4002];
    distances[17] = 0.25f;
    distances[4001] = 0.5f;
    send(Rig.placed(tone(1, 0, 4002, NOON), 0, new Placement(distances, Set.of(), false)));
    send(Rig.placed(tone(2, 4001, 3999, NOON), 0, new Placement(new float[1], Set.of(), false)));
    assertThat(warnings()).containsExactly(Set.of(), Set.of(COLLISION));
    assertThat(rig.results.stream().map(ClosedWindow::jitter)).containsExactly(0.25, 0.5);
  }

  private void send(Frame frame) {
    send(frame, true);
  }

  private void send(Frame frame, boolean mayRestart) {
    Receipt receipt = rig.engine.add("s", frame, 0);
    if (receipt.rejection() != null) {
      rejections.add(receipt.rejection());
    }
    if (restarts && mayRestart) {
      rig.restart();
    }
  }

  private List<Set<Warning>> warnings() {
    return rig.results.stream().map(ClosedWindow::warnings).toList();
  }

  /** 50 Hz at 1,000 Hz, from a device whose index 0 was at {@code start}. */
  private static Frame tone(double amplitude, int first, int count, long start) {
    double[] samples =
        Rig.samples(count, n -> Math.round(100 * amplitude * Math.sin((first + n) * Math.PI / 10)));
    return Rig.with(Rig.frame(first, samples), 1000.0, start + first * 1000L, 0, false);
  }
}
