package io.kspectra.dft.kernel;

import java.util.Arrays;

/**
 * The grid of a non-uniform FFT for few points. Threads may share an instance.
 *
 * <p>Every {@link #PHASES}-th sample makes one phase. As they lie in memory, the samples are thus
 * already a strip with two phases in each lane, and its FFT is the first step of {@link RealFft}
 * with nothing to copy. The second step is taken for the points alone: each phase's transform is
 * interpolated at the point, turned by that phase's delay, and added.
 */
public final class PolyphaseFft {
  public static final int PHASES = 2 * FftKernels.ACTIVE.lanes();

  private final int length;
  private final StripFft fft;
  private final int[] places;
  private final int[] firstBins;
  private final double[] weights;
  private final double[] phases;

  /**
   * @param length a multiple of {@link #PHASES}, with no prime factor above 5
   * @param firstBins for each point, the first bin that its |k| is interpolated from
   * @param weights as many for each point, one for each of its bins
   */
  public PolyphaseFft(int length, Turns turns, int[] firstBins, double[] weights) {
    this.length = length;
    this.weights = weights;
    int rows = length / PHASES;
    fft = new StripFft(FftKernels.ACTIVE, rows);
    // A phase's transform repeats after so many bins as it has rows.
    this.firstBins = Arrays.stream(firstBins).map(bin -> Math.floorMod(bin, rows)).toArray();
    places = new int[2 * (rows + weights.length / turns.count)];
    Arrays.setAll(places, i -> fft.place(i % 2 == 0 ? i / 2 : -(i / 2)));
    phases = new double[2 * PHASES * turns.count];
    for (int p = 0; p < turns.count; p++) {
      setPhases(turns, p);
    }
  }

  /** Sets {@code row} to the sums at each |k| of the workspace's samples, which are overwritten. */
  public void sum(RealFft.Workspace work, double[] row) {
    double[] strip = fft.transform(work.samples(length), work.matrix(length));
    FftKernels.ACTIVE.interpolate(strip, places, firstBins, weights, phases, row);
  }

  /**
   * A lane's two phases have the transforms (Z(k) + conj Z(-k)) / 2 and (Z(k) - conj Z(-k)) / 2i.
   * Turned by a and b, they add up to u Z(k) + v conj Z(-k), with u and v = (a -+ ib) / 2.
   */
  private void setPhases(Turns turns, int p) {
    int lanes = PHASES / 2;
    double sign = turns.high[p] < 0 ? 1 : -1;
    for (int lane = 0, at = 2 * PHASES * p; lane < lanes; lane++, at++) {
      double a = sign * turns.angle(p, lane);
      double b = sign * turns.angle(p, lanes + lane);
      phases[at] = (Math.cos(a) + Math.sin(b)) / 2;
      phases[at + lanes] = (Math.sin(a) - Math.cos(b)) / 2;
      phases[at + 2 * lanes] = (Math.cos(a) - Math.sin(b)) / 2;
      phases[at + 3 * lanes] = (Math.sin(a) + Math.cos(b)) / 2;
    }
  }
}
