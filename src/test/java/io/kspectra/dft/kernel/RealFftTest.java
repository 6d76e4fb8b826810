package io.kspectra.dft.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Both twins against a direct sum. The vector twin runs at the width that the JVM was given. */
class RealFftTest {
  private static final List<FftKernels> TWINS = List.of(FftKernels.ACTIVE, new ScalarFftKernels());

  private final SplittableRandom random = new SplittableRandom(7);

  @Test
  void theTwinIsOfTheSameKindAsTheOtherKernels() {
    assertThat(FftKernels.ACTIVE.lanes() == 1).isEqualTo(Kernels.ACTIVE instanceof ScalarKernels);
  }

  @Test
  void everyBinOfEveryShortLengthIsRight() {
    int[] lengths = IntStream.rangeClosed(1, 1024).filter(RealFft::supports).toArray();
    assertThat(lengths).hasSize(87).contains(1, 2, 3, 4, 5, 625, 729, 1000, 1024);
    for (int i = lengths.length - 1; i >= 0; i--) {
      double scale = Math.pow(1e3, i - 40);
      check(random.doubles(lengths[i], -scale, scale).toArray(), 1);
    }
  }

  @Test
  void longLengthsOfEachRadixAreRight() {
    for (int length : new int[] {3200, 8192, 15_625, 19_683, 25_600, 48_000, 1 << 16}) {
      check(random.doubles(length, -1, 1).toArray(), length / 61);
    }
  }

  @Test
  void anImpulseIsRightToRounding() {
    // Its sum of |f| is the least that a signal can have beside its bins.
    for (int length : new int[] {30, 1000, 1024}) {
      double[] f = new double[length];
      f[random.nextInt(length)] = 1;
      check(f, 1);
    }
  }

  @Test
  void eachBinsPowerIsAtItsPlace() {
    for (FftKernels twin : TWINS) {
      for (int length : IntStream.rangeClosed(1, 1024).filter(RealFft::supports).toArray()) {
        RealFft fft = new RealFft(twin, length);
        double[] bins = transform(fft, random.doubles(length, -1, 1).toArray());
        double[][] powers = new double[2][fft.powerCount()];
        for (int twice = 0; twice < 2; twice++) {
          fft.addPowers(bins, false, powers[0]);
          fft.addPowers(bins, true, powers[1]);
        }
        FftBins all = allBins(fft, length);
        double[][] sums = all.read(bins);
        double[][] sorted = new double[2][sums[0].length];
        all.addPowers(powers[0], false, sorted[0]);
        all.addPowers(powers[1], true, sorted[1]);
        double worst = 0;
        for (int p = 0; p < sums[0].length; p++) {
          double power = sums[0][p] * sums[0][p] + sums[1][p] * sums[1][p];
          worst = Math.max(worst, Math.hypot(sorted[0][p] - 2 * power, sorted[1][p] - power));
        }
        assertThat(worst).as("length %d", length).isBetween(0.0, 1e-10);
      }
    }
  }

  @Test
  void silenceGivesNoNegativeZero() {
    for (FftKernels twin : TWINS) {
      RealFft fft = new RealFft(twin, 120);
      double[] bins = transform(fft, new double[120]);
      assertThat(allBins(fft, 120).read(bins)).isEqualTo(new double[2][121]);
    }
  }

  @Test
  void theFirstAndTheMiddleBinAreReal() {
    for (FftKernels twin : TWINS) {
      for (int length : new int[] {2, 12, 30, 1000, 1024}) {
        RealFft fft = new RealFft(twin, length);
        double[] bins = transform(fft, random.doubles(length).toArray());
        assertThat(fft.bins(new int[] {0, length / 2, -length / 2}).read(bins)[1]).containsOnly(0);
      }
    }
  }

  @Test
  void refusesALargerPrimeFactor() {
    assertThatIllegalArgumentException().isThrownBy(() -> new RealFft(14));
  }

  private static double[] transform(RealFft fft, double[] f) {
    double[] bins = Arrays.copyOf(f, fft.room());
    // A thread reuses its array, and what the last transform left there must not show.
    Arrays.fill(bins, f.length, bins.length, Double.NaN);
    fft.transform(bins);
    return bins;
  }

  /** From -length / 2 up. */
  private static FftBins allBins(RealFft fft, int length) {
    return fft.bins(IntStream.rangeClosed(-length / 2, length / 2).toArray());
  }

  private void check(double[] f, int binStep) {
    int length = f.length;
    double[] cos = new double[length];
    double[] sin = new double[length];
    Arrays.setAll(cos, n -> Math.cos(2 * Math.PI * n / length));
    Arrays.setAll(sin, n -> Math.sin(2 * Math.PI * n / length));
    double allowed = 5e-15 * Arrays.stream(f).map(Math::abs).sum();
    for (FftKernels twin : TWINS) {
      RealFft fft = new RealFft(twin, length);
      double[][] sums = allBins(fft, length).read(transform(fft, f));
      double worst = 0;
      for (int bin = length / 2; bin >= -length / 2; bin -= binStep) {
        double re = -sums[0][length / 2 + bin];
        double im = -sums[1][length / 2 + bin];
        for (int n = 0, at = 0; n < length; n++, at = Math.floorMod(at + bin, length)) {
          re += f[n] * cos[at];
          im -= f[n] * sin[at];
        }
        worst = Math.max(worst, Math.hypot(re, im));
      }
      assertThat(worst).as("length %d, %d lanes", length, twin.lanes()).isBetween(0.0, allowed);
    }
  }
}
