package io.kspectra.files;

import io.kspectra.analysis.Analysis;
import io.kspectra.analysis.Points;
import io.kspectra.analysis.Windowing;
import io.kspectra.dft.Detrend;
import io.kspectra.dft.Taper;
import io.kspectra.signal.Range;
import io.kspectra.window.ClosedWindow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Finds the highest peaks of a long signal's spectrum in constant memory. It averages the power of
 * short windows at every frequency, then that of ever longer ones around the peaks found so far.
 */
public final class StrongestLines {
  /** Reads the whole signal once more. */
  public interface Pass {
    void run(Analysis analysis, Consumer<ClosedWindow> results) throws IOException;
  }

  private static final int LINES = 10;
  private static final int FIRST_LENGTH = 8192;
  private static final int ZOOM = 64;

  /** {@code step} counts half bins. */
  private record Peak(double step, double height) {}

  private StrongestLines() {}

  /** Their k, strongest first, under a Hann taper and with the mean removed. */
  public static double[] find(Range indices, boolean complex, Pass pass) throws IOException {
    long whole = indices.until() - indices.from();
    long length = Math.min(whole, FIRST_LENGTH);
    long[] steps = LongStream.rangeClosed(complex ? 1 - length : 0, length).toArray();
    while (true) {
      List<Peak> peaks = peaks(steps, heights(indices.from(), length, steps, pass));
      double perStep = Math.PI / length;
      if (length == whole) {
        // What the taper leaves of the mean is no line.
        return peaks.stream()
            .filter(peak -> Math.abs(peak.step) >= 1)
            .mapToDouble(peak -> peak.step * perStep)
            .toArray();
      }
      long longer = Math.min(whole, length * ZOOM);
      steps = around(peaks, (double) longer / length, complex ? 1 - longer : 0, longer);
      length = longer;
    }
  }

  private static double[] heights(long start, long length, long[] steps, Pass pass)
      throws IOException {
    double[] bins = LongStream.of(steps).mapToDouble(step -> step / 2.0).toArray();
    Points points = new Points(Points.Unit.BIN, bins, List.of());
    double[] heights = new double[steps.length];
    pass.run(
        Analysis.of("search", Windowing.of(length, start), points).with(Taper.HANN, Detrend.MEAN),
        result -> {
          // A window that is cut short has lost its taper, and would smear the peaks.
          double weight = Math.pow((double) result.sums().covered() / length, 4);
          for (int p = 0; p < heights.length; p++) {
            double size = Math.hypot(result.sums().re()[p], result.sums().im()[p]);
            double sure = Math.max(0, size - result.sums().error()[p]);
            heights[p] = Math.hypot(heights[p], weight * sure);
          }
        });
    return heights;
  }

  private static List<Peak> peaks(long[] steps, double[] heights) {
    List<Peak> candidates =
        IntStream.range(0, steps.length)
            .filter(i -> heights[i] > neighbour(steps, heights, i, -1))
            .filter(i -> heights[i] >= neighbour(steps, heights, i, 1))
            .mapToObj(i -> new Peak(steps[i] + shift(steps, heights, i), heights[i]))
            .sorted(Comparator.comparingDouble(Peak::height).reversed())
            .toList();
    List<Peak> peaks = new ArrayList<>();
    for (Peak candidate : candidates) {
      if (peaks.size() < LINES && peaks.stream().noneMatch(line -> leaks(line, candidate))) {
        peaks.add(candidate);
      }
    }
    return peaks;
  }

  private static double neighbour(long[] steps, double[] heights, int i, int side) {
    int at = i + side;
    return at >= 0 && at < steps.length && steps[at] == steps[i] + side ? heights[at] : 0;
  }

  /** To the top of the parabola through the logarithms of a peak and its neighbours. */
  private static double shift(long[] steps, double[] heights, int i) {
    double left = Math.log(neighbour(steps, heights, i, -1) / heights[i]);
    double right = Math.log(neighbour(steps, heights, i, 1) / heights[i]);
    double shift = (left - right) / (left + right) / 2;
    return Double.isFinite(shift) ? shift : 0;
  }

  /** Whether a peak could be a side lobe of the line, or of the line and its mirror image. */
  private static boolean leaks(Peak line, Peak peak) {
    double bins = Math.abs(line.step - peak.step) / 2;
    return bins < 2 || peak.height < 3 * line.height / (Math.PI * bins * (bins * bins - 1));
  }

  /** The steps within two old bins of each peak, and of 0, where the short windows were blind. */
  private static long[] around(List<Peak> peaks, double zoom, long least, long most) {
    long reach = (long) Math.ceil(4 * zoom);
    return LongStream.concat(
            LongStream.of(0), peaks.stream().mapToLong(peak -> Math.round(peak.step * zoom)))
        .flatMap(centre -> LongStream.rangeClosed(centre - reach, centre + reach))
        .filter(step -> step >= least && step <= most)
        .distinct()
        .sorted()
        .toArray();
  }
}
