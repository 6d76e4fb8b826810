package io.kspectra.dft.kernel;

import static io.kspectra.dft.kernel.PolyphaseFft.PHASES;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * How points are interpolated from the bins of a {@link PolyphaseFft}.
 *
 * <p>A phase's bins repeat, and mirror each other about 0, so every point folds into half a period.
 * Points that then lie close together form a group, which reads their bins once.
 */
public final class Taps {
  /** The points in a group. One with fewer repeats its last. */
  static final int GROUP = PHASES == 1 ? 1 : 4;

  /** More bins than the taps reach beyond either end of the half period; an even number. */
  static final int MARGIN = 12;

  /**
   * A point lies {@code fraction} above a bin. A sign of -1 means that this is its mirror image.
   */
  private record Folded(int point, int sign, int bin, double fraction) {}

  /** For each group, its first bin, an even one, plus {@link #MARGIN}. */
  final int[] firstBins;

  /** Each group reads an even number of bins. This is how many the groups before it read. */
  final int[] starts;

  /** For each bin that a group reads, the weight that each of its points gives it. */
  final double[] weights;

  /** The point in each slot of each group. */
  final int[] points;

  /** For each slot, -1 if its point takes the conjugate of the sum, and else 1. */
  final double[] signs;

  /** For each slot, a row of a strip: what each phase's delay turns it by. */
  final double[] phases;

  /**
   * @param count how many bins each point takes, an even number up to 16
   * @param weight that of a bin which lies so many bins from the point
   */
  public Taps(Turns turns, int gridLength, int count, DoubleUnaryOperator weight) {
    List<Folded> slots = grouped(turns, gridLength, count);
    firstBins = new int[slots.size() / GROUP];
    starts = new int[firstBins.length + 1];
    for (int group = 0; group < firstBins.length; group++) {
      int first = (slots.get(GROUP * group).bin - count / 2 + 1) & -2;
      int last = (slots.get(GROUP * group + GROUP - 1).bin + count / 2) | 1;
      firstBins[group] = first + MARGIN;
      starts[group + 1] = starts[group] + last - first + 1;
    }
    weights = new double[GROUP * starts[firstBins.length]];
    for (int i = 0; i < slots.size(); i++) {
      Folded point = slots.get(i);
      int below = starts[i / GROUP] + point.bin + MARGIN - firstBins[i / GROUP];
      for (int tap = 1 - count / 2; tap <= count / 2; tap++) {
        weights[GROUP * (below + tap) + i % GROUP] = weight.applyAsDouble(point.fraction - tap);
      }
    }
    points = slots.stream().mapToInt(Folded::point).toArray();
    signs = slots.stream().mapToDouble(Folded::sign).toArray();
    phases = new double[2 * PHASES * points.length];
    for (int i = 0; i < points.length; i++) {
      for (int phase = 0; phase < PHASES; phase++) {
        double angle = -signs[i] * turns.angle(points[i], phase);
        phases[2 * PHASES * i + phase] = Math.cos(angle);
        phases[2 * PHASES * i + PHASES + phase] = Math.sin(angle);
      }
    }
  }

  /** About how many doubles the taps of so many points hold, if those fold evenly. */
  public static long doubles(int points, int gridLength, int count) {
    int bins = gridLength / (2 * PHASES);
    long groups = Math.max(Math.min(points, bins / count), (points + GROUP - 1) / GROUP);
    long binsRead = groups * (count + 1) + Math.min((points - groups) * count, bins);
    return GROUP * (binsRead + (2 * PHASES + 3) * groups);
  }

  /** The points in the order of their bins, in full groups. */
  private static List<Folded> grouped(Turns turns, int gridLength, int count) {
    List<Folded> sorted =
        IntStream.range(0, turns.count)
            .mapToObj(p -> fold(turns, p, gridLength))
            .sorted(Comparator.comparingInt(Folded::bin))
            .toList();
    List<Folded> slots = new ArrayList<>();
    for (int i = 0; i < sorted.size(); i++) {
      Folded point = sorted.get(i);
      boolean endsGroup = i == sorted.size() - 1 || sorted.get(i + 1).bin - point.bin > count;
      do {
        slots.add(point);
      } while (endsGroup && slots.size() % GROUP != 0);
    }
    return slots;
  }

  private static Folded fold(Turns turns, int p, int gridLength) {
    int period = gridLength / PHASES;
    int below = (int) Math.floor(turns.high[p] * gridLength - 0.5);
    double fraction =
        Math.fma(turns.high[p], gridLength, -(below + 0.5)) + turns.low[p] * gridLength;
    int bin = Math.floorMod(below, period);
    return bin < period / 2
        ? new Folded(p, 1, bin, fraction)
        : new Folded(p, -1, period - 2 - bin, 1 - fraction);
  }
}
