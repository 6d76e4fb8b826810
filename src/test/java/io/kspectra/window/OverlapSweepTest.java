package io.kspectra.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Windows that overlap so often that they share the sums of their rough blocks. */
class OverlapSweepTest {
  private static final int LENGTH = 16_384;
  private static final int HOP = 2048;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{from: -1, to: 3, count: 5}",
        "{from: -3, to: pi, count: 200}",
        "{from: 0.699, to: 0.701, count: 200}"
      })
  void boundsHoldAndMeetTheTolerance(String points) {
    SplittableRandom random = new SplittableRandom(points.length());
    for (int digits = 2; digits <= 12; digits++) {
      String analysis =
          ("window: {length: %d, hop: %d}, points: {unit: rad, linear: %s}, taper: %s,"
                  + " detrend: %s, selection: {tolerance: 1e-%d}")
              .formatted(
                  LENGTH,
                  HOP,
                  points,
                  random.nextBoolean() ? "hann" : "none",
                  new String[] {"none", "mean", "linear"}[digits % 3],
                  digits);
      // An impulse at a block's edge is the worst signal for every way to sum.
      double[][] f = new double[digits % 4 == 0 ? 2 : 1][];
      Arrays.setAll(
          f,
          part -> Rig.samples(LENGTH + 2 * HOP, n -> n == 5 * HOP ? 1e6 : random.nextGaussian()));
      Rig rig = new Rig(analysis);
      for (int from = 0; from < f[0].length; from += 2 * HOP) {
        rig.add(Rig.slice(0, f, from, from + 2 * HOP));
        rig.restart();
      }
      assertThat(rig.results).hasSize(3);
      ClosedWindow result = rig.results.get(digits % 2 + 1);
      int first = (int) result.firstIndex();
      Arrays.setAll(f, part -> Arrays.copyOfRange(f[part], first, first + LENGTH));
      Truth.checkBound(result, f, analysis);
      assertThat(Arrays.stream(result.sums().error()).max().orElseThrow())
          .as(analysis)
          .isBetween(0.0, Math.pow(10, -digits) * LENGTH * Truth.rms(f));
    }
  }
}
