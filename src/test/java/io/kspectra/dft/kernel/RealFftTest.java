package io.kspectra.dft.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Both twins against a direct sum. The vector twin runs at the width that the JVM was given. */
class RealFftTest {
  private static final List<FftKernels> TWINS = List.of(FftKernels.ACTIVE, new ScalarFftKernels());

  // Shared, as a thread's is: nothing of one length may show in the next.
  private final RealFft.Workspace work = new RealFft.Workspace();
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
      // Falling scales would show any number that the longer transform left behind.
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
  void weighingOnTheWayInGivesTheSameBins() {
    for (FftKernels twin : TWINS) {
      for (int length : new int[] {1024, 3200, 25_600}) {
        double[] f = random.doubles(3 + length, -1, 1).toArray();
        double[] weights = random.doubles(length).toArray();
        transform(
            twin,
            IntStream.range(0, length).mapToDouble(n -> (f[3 + n] - 7) * weights[n]).toArray());
        double[][] expected = {work.re().clone(), work.im().clone()};
        transform(twin, new double[length]);
        RealFft fft = new RealFft(twin, length);
        fft.transformColumns(f, 3, 7, fft.weightStrips(weights), work);
        fft.writeBins(work);
        assertThat(new double[][] {work.re(), work.im()}).isEqualTo(expected);
      }
    }
  }

  @Test
  void eachBinsPowerIsAtItsPlace() {
    for (FftKernels twin : TWINS) {
      for (int length : IntStream.rangeClosed(1, 1024).filter(RealFft::supports).toArray()) {
        transform(twin, random.doubles(length, -1, 1).toArray());
        RealFft fft = new RealFft(twin, length);
        double[][] powers = new double[2][fft.powerCount()];
        for (int twice = 0; twice < 2; twice++) {
          fft.addPowers(work, false, powers[0]);
          fft.addPowers(work, true, powers[1]);
        }
        for (int bin = 0; bin <= length / 2; bin++) {
          double size =
              Math.hypot(work.re()[RealFft.MARGIN + bin], work.im()[RealFft.MARGIN + bin]);
          assertThat(powers[0][fft.powerPlace(bin)]).isCloseTo(2 * size * size, within(1e-10));
          assertThat(powers[1][fft.powerPlace(bin)]).isCloseTo(size * size, within(1e-10));
        }
      }
    }
  }

  @Test
  void silenceGivesNoNegativeZero() {
    for (FftKernels twin : TWINS) {
      transform(twin, new double[120]);
      for (double[] bins : List.of(work.re(), work.im())) {
        assertThat(Arrays.copyOfRange(bins, RealFft.MARGIN, RealFft.MARGIN + 61))
            .isEqualTo(new double[61]);
      }
    }
  }

  @Test
  void refusesALargerPrimeFactor() {
    assertThatIllegalArgumentException().isThrownBy(() -> new RealFft(14));
  }

  private void transform(FftKernels twin, double[] f) {
    System.arraycopy(f, 0, work.samples(f.length), 0, f.length);
    new RealFft(twin, f.length).transform(work);
  }

  private void check(double[] f, int binStep) {
    int length = f.length;
    double[] cos = new double[length];
    double[] sin = new double[length];
    Arrays.setAll(cos, n -> Math.cos(2 * Math.PI * n / length));
    Arrays.setAll(sin, n -> Math.sin(2 * Math.PI * n / length));
    double allowed = 5e-15 * Arrays.stream(f).map(Math::abs).sum();
    for (FftKernels twin : TWINS) {
      transform(twin, f);
      double worst = 0;
      for (int bin = length / 2; bin >= 0; bin -= binStep) {
        double re = -work.re()[RealFft.MARGIN + bin];
        double im = -work.im()[RealFft.MARGIN + bin];
        for (int n = 0, at = 0; n < length; n++, at = (at + bin) % length) {
          re += f[n] * cos[at];
          im -= f[n] * sin[at];
        }
        worst = Math.max(worst, Math.hypot(re, im));
      }
      assertThat(worst).as("length %d, %d lanes", length, twin.lanes()).isBetween(0.0, allowed);
    }
  }
}
