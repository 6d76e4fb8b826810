package io.kspectra.dft.sum;

import io.kspectra.dft.fit.Fit;
import io.kspectra.dft.kernel.Kernels;
import io.kspectra.dft.kernel.ScalarKernels;
import java.util.Arrays;

/**
 * Adds the tapered transform of real panels and samples, given in rising order, to a running sum.
 * Long panels are summed in closed form. Samples, and panels too short to pay for that, are
 * gathered into blocks, which are summed with a table of phases or through an FFT.
 *
 * <p>The blocks lie in the thread's scratch space, so {@link #flush} one before using another.
 */
final class Summation {
  static final int BLOCK = 32_768;

  // Rough costs in nanoseconds. They only choose between ways to the same sum.
  private static final double KERNEL = Kernels.ACTIVE instanceof ScalarKernels ? 10 : 1;
  private static final double TABLE_PER_SAMPLE_AND_POINT = 0.06 * KERNEL;
  private static final double ROTATION_PER_POINT = 2.5 * KERNEL;
  private static final double FFT_PER_SAMPLE = 9;
  private static final double FFT_PER_POINT = 12;

  private record Phases(int rows) {}

  private final Frequencies frequencies;
  private final double[] sum;
  private final double[] carry;
  private final double[] row;
  private final double[] block = Scratch.get().block;
  private final PanelSummation panels;
  private final int points;
  private final long shortestPanel;
  private long blockStart;
  private int filled;

  Summation(Frequencies frequencies, double[] sum, double[] carry) {
    this.frequencies = frequencies;
    this.sum = sum;
    this.carry = carry;
    row = new double[frequencies.width];
    panels = new PanelSummation(frequencies, sum, carry, row);
    points = frequencies.width / 2;
    double perPanel = (2 * frequencies.taper.reach() + 1) * points * ROTATION_PER_POINT + 50;
    double perSample = Math.min(points * TABLE_PER_SAMPLE_AND_POINT, FFT_PER_SAMPLE) + 1;
    shortestPanel = (long) (perPanel / perSample);
  }

  void addSamples(long start, double[] samples) {
    for (int from = 0; from < samples.length; ) {
      int count = Math.min(samples.length - from, makeRoom(start + from));
      System.arraycopy(samples, from, block, filled, count);
      filled += count;
      from += count;
    }
  }

  void addPanel(long start, Fit fit) {
    if (fit.length() >= shortestPanel) {
      panels.add(start, fit);
      return;
    }
    for (int from = 0; from < fit.length(); ) {
      int count = Math.min((int) fit.length() - from, makeRoom(start + from));
      fit.evaluate(from, count, block, filled);
      filled += count;
      from += count;
    }
  }

  /** Sums what has been gathered. */
  void flush() {
    panels.flush();
    sumBlock();
  }

  private void sumBlock() {
    if (filled == 0) {
      return;
    }
    frequencies.tapering.apply(blockStart, block, filled);
    int size = Math.max(Nufft.MIN_BLOCK, Integer.highestOneBit(2 * filled - 1));
    // Few enough rows to stay in the second-level cache.
    int rows = Math.max(16, Math.min(256, 16_384 / points));
    double perPoint = filled * (TABLE_PER_SAMPLE_AND_POINT + ROTATION_PER_POINT / rows);
    if (size * FFT_PER_SAMPLE + points * FFT_PER_POINT < points * perPoint) {
      Nufft.of(frequencies, size).sum(block, filled, row);
      rotateAdd((double) (blockStart + size / 2));
    } else {
      sumByTable(rows);
    }
    filled = 0;
  }

  private void sumByTable(int rows) {
    double[] phases = phases(rows);
    int from = 0;
    if (filled >= 4 * rows) {
      double[][] four = new double[4][row.length];
      while (from + 4 * rows <= filled) {
        Kernels.ACTIVE.combineFour(block, from, rows, phases, four);
        for (double[] one : four) {
          Kernels.ACTIVE.rotateAdd(
              frequencies.turns(0), (double) (blockStart + from), one, sum, carry);
          from += rows;
        }
      }
    }
    for (; from < filled; from += rows) {
      Kernels.ACTIVE.combine(block, from, Math.min(rows, filled - from), phases, 0, row);
      rotateAdd((double) (blockStart + from));
    }
  }

  /** Makes {@code offset} the block's next sample, and returns how many fit from there on. */
  private int makeRoom(long offset) {
    long place = offset - blockStart;
    // A short hole is cheaper to fill with zeros than to start a new block for.
    if (filled == 0 || place >= BLOCK || place - filled > Math.max(32, points)) {
      sumBlock();
      blockStart = offset;
    } else {
      Arrays.fill(block, filled, (int) place, 0);
      filled = (int) place;
    }
    return BLOCK - filled;
  }

  private void rotateAdd(double position) {
    Kernels.ACTIVE.rotateAdd(frequencies.turns(0), position, row, sum, carry);
  }

  /** Row n holds exp(-ikn). */
  private double[] phases(int rows) {
    return frequencies.table(
        new Phases(rows),
        double[].class,
        (long) rows * row.length,
        () -> {
          double[] table = new double[rows * row.length];
          for (int n = 0; n < rows; n++) {
            for (int p = 0; p < frequencies.k.length; p++) {
              double angle = frequencies.turns(0).angle(p, n);
              table[n * row.length + p] = Math.cos(angle);
              table[n * row.length + points + p] = -Math.sin(angle);
            }
          }
          return table;
        });
  }
}
