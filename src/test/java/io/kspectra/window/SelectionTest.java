package io.kspectra.window;

import static io.kspectra.window.Rig.samples;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kspectra.measure.Magnitudes;
import io.kspectra.signal.Range;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What each kind of selection keeps, and what it says of its error. */
class SelectionTest {
  private static final int MILLION = 1 << 20;
  private static final String PLAN =
      "window: {length: 10001}, points: {unit: rad, values: [0, 0.001, 2]},"
          + " selection: {plan: [{spacing: uniform, count: 101}]%s}";

  private final SplittableRandom random = new SplittableRandom(4);
  private final double[] smooth = samples(10_001, n -> Math.exp(-n / 2000.0));

  @Test
  void keepsFewValuesOfTwoDecaysAtAnyK() {
    double[] f = samples(MILLION, n -> Math.exp(-n / 3000.0) + 0.3 * Math.exp(-n / 200_000.0));
    ClosedWindow result = new Rig(adaptive("0, 1e-4, 0.5, pi")).whole(f);
    System.out.println("two decays: kept " + result.kept());
    assertThat(result.kept()).isBetween(3L, 1000L);
    Truth.checkBound(result, new double[][] {f}, "decays");
  }

  @Test
  void keepsLittleOfWhiteNoiseAtLowK() {
    double[] f = samples(MILLION, n -> random.nextGaussian());
    ClosedWindow result = new Rig(adaptive("0, 1e-5, 2e-4")).whole(f);
    System.out.println("white noise: kept " + result.kept());
    assertThat(result.kept()).isBetween(3L, MILLION / 50L);
    Truth.checkBound(result, new double[][] {f}, "noise");
  }

  @Test
  void growsPanelsAcrossFramesOfOneSample() {
    Rig rig = new Rig("window: {length: 10001}, points: {unit: rad, values: [0, 2]}");
    ClosedWindow single =
        rig.first(
            IntStream.range(0, smooth.length).mapToObj(n -> Rig.frame(n, smooth[n])).toList());
    assertThat(single.kept()).isBetween(3L, 300L);
    Truth.checkBound(single, new double[][] {smooth}, "single samples");
  }

  @Test
  void aPlansBoundIsTheMethodsOwn() {
    double[] f = samples(10_001, n -> smooth[n] + 0.01 * random.nextGaussian());
    double bound = 0;
    for (int first = 0; first < 10_000; first += 200) {
      double squares = 0;
      for (int n = 0; n < 200; n++) {
        double x = n / 100.0;
        double parabola =
            f[first] * (x - 1) * (x - 2) / 2
                - f[first + 100] * x * (x - 2)
                + f[first + 200] * x * (x - 1) / 2;
        squares += Math.pow(f[first + n] - parabola, 2);
      }
      bound += Math.sqrt(200 * squares);
    }
    ClosedWindow result =
        new Rig(PLAN.formatted("")).first(Rig.scatter(random, 0, new double[][] {f}));
    assertThat(result.kept()).isEqualTo(101);
    assertThat(result.sums().error()[1]).isBetween(bound, bound + 1e-8);
  }

  @Test
  void aPlanThatDoesNotSuitSaysSo() {
    double[] tone = samples(10_001, n -> Math.cos(2.0 * n));
    ClosedWindow result = new Rig(PLAN.formatted("")).whole(tone);
    assertThat(Truth.checkBound(result, new double[][] {tone}, "tone")).isGreaterThan(0.3);
    assertThat(Magnitudes.of(result).errors()[2]).isGreaterThan(1);
  }

  @Test
  void withoutVerifyingOnlyTheSelectedSamplesAreRead() {
    double[] holed = samples(10_001, n -> n % 100 == 0 ? smooth[n] : Double.NaN);
    ClosedWindow unverified = new Rig(PLAN.formatted(", verify: false")).whole(holed);
    ClosedWindow verified = new Rig(PLAN.formatted("")).whole(smooth);
    assertThat(unverified.complete()).isTrue();
    assertThat(unverified.bound()).isFalse();
    assertThat(unverified.sums().re()).containsExactly(verified.sums().re());
    assertThat(unverified.sums().error()[0] / verified.sums().error()[0]).isBetween(0.5, 2.0);
  }

  @Test
  void sparseFramesFillAPlanAndGiveAnEstimate() {
    Rig rig = new Rig(PLAN.formatted(""));
    for (int from : new int[] {50, 0}) {
      long[] offsets = IntStream.rangeClosed(from, from + 50).mapToLong(i -> 100L * i).toArray();
      rig.add(
          Rig.sparse(
              0, offsets, Arrays.stream(offsets).mapToDouble(n -> smooth[(int) n]).toArray()));
    }
    assertThat(rig.closed()).containsExactly("0 FILLED 10001");
    assertThat(rig.results.get(0).bound()).isFalse();
    assertThat(rig.results.get(0).sums().im())
        .containsExactly(new Rig(PLAN.formatted("")).whole(smooth).sums().im());
  }

  @Test
  void aPlanLosesThePanelsOfAMissingSelectedSample() {
    double[] f = smooth.clone();
    f[400] = Double.NaN;
    f[777] = Double.NaN;
    assertThat(new Rig(PLAN.formatted("")).whole(f).gaps())
        .containsExactly(new Range(200, 600), new Range(777, 778));
  }

  @ParameterizedTest
  @ValueSource(strings = {"{}", "{plan: [{spacing: geometric, ratio: 1.1}]}"})
  void neitherTheIndexNorTheFramingMatters(String selection) {
    String analysis =
        "window: {length: 10001, start: %d}, points: {unit: rad, values: [0, 0.001, 2]}, selection: "
            + selection;
    ClosedWindow first = new Rig(analysis.formatted(0)).whole(smooth);
    for (long start : new long[] {0, 1L << 31, 1L << 50}) {
      ClosedWindow moved =
          new Rig(analysis.formatted(start)).first(List.of(Rig.frame(start, smooth)));
      assertThat(moved.sums().re()).containsExactly(first.sums().re());
      assertThat(moved.sums().im()).containsExactly(first.sums().im());
      for (int round = 0; round < 5; round++) {
        ClosedWindow cut =
            new Rig(analysis.formatted(start))
                .first(Rig.scatter(random, start, new double[][] {smooth}));
        // Adaptive panels may fall otherwise, so that only the bound holds.
        double slack = selection.equals("{}") ? first.sums().error()[2] : 1e-11;
        Truth.checkBound(cut, new double[][] {smooth}, selection);
        assertThat(cut.sums().re()).containsExactly(first.sums().re(), within(slack));
        assertThat(cut.sums().im()).containsExactly(first.sums().im(), within(slack));
      }
    }
  }

  private static String adaptive(String k) {
    return "window: {length: %d}, points: {unit: rad, values: [%s]}".formatted(MILLION, k);
  }
}
