package io.kspectra.dft.kernel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The DFT of real samples, for a length with no prime factor above 5. Threads may share an
 * instance.
 *
 * <p>The samples are read as a matrix, f(n1 x columns + n2), and bin k1 + rows x k2 is found in two
 * steps: transform each column over n1, multiply by exp(-2 pi i k1 n2 / length), and transform each
 * row k1 over n2. Both steps are many short transforms, which fill the lanes of a vector and stay
 * in the first-level cache. Two real columns share one complex transform, and only the rows up to
 * rows / 2 are needed, since the other bins are their mirror images.
 */
public final class RealFft {
  /** The room before bin 0 and after the last bin, and after the last sample. */
  public static final int MARGIN = 2 * Kernels.PADDING;

  /** The arrays that a transform works in. A thread keeps one, which grows as it is needed. */
  public static final class Workspace {
    private double[] samples = {};
    private double[] matrix = {};
    private double[] strip = {};
    private double[] spare = {};
    private double[] re = {};
    private double[] im = {};

    /** Where the caller puts so many samples, from index 0. */
    public double[] samples(int count) {
      samples = atLeast(samples, count + MARGIN);
      return samples;
    }

    /** The real part of bin k, from 0 to length / 2, is at {@link #MARGIN} + k. */
    public double[] re() {
      return re;
    }

    public double[] im() {
      return im;
    }

    /** A second array as long as the samples, which is free between two transforms. */
    double[] matrix(int count) {
      matrix = atLeast(matrix, count);
      return matrix;
    }

    private static double[] atLeast(double[] array, int length) {
      return array.length >= length ? array : new double[length];
    }
  }

  private final FftKernels kernels;
  private final int length;
  private final int rows;
  private final int columns;
  // Of the matrix between the two steps: its rows, and the distance from one to the next.
  private final int keptRows;
  private final int pitch;
  private final StripFft columnFft;
  private final StripFft rowFft;
  private final int[] columnPlaces;
  private final int[] rowPlaces;
  // For each strip of columns. They are halved, for FftKernels.separate.
  private final double[][] twiddles;

  public RealFft(int length) {
    this(FftKernels.ACTIVE, length);
  }

  RealFft(FftKernels kernels, int length) {
    if (!supports(length)) {
      throw new IllegalArgumentException("no FFT of length " + length);
    }
    this.kernels = kernels;
    this.length = length;
    int lanes = kernels.lanes();
    rows = cheapestRows(length, lanes);
    columns = length / rows;
    keptRows = roundUp(rows / 2 + 1, lanes);
    // An odd number of cache lines, or a column would fall into a few of the cache's sets.
    pitch = 2 * roundUp(columns, 2 * Kernels.PADDING) + 8;
    columnFft = new StripFft(kernels, rows);
    rowFft = new StripFft(kernels, columns);
    columnPlaces = new int[2 * keptRows];
    Arrays.setAll(columnPlaces, i -> columnFft.place(i % 2 == 0 ? i / 2 : -(i / 2)));
    rowPlaces = new int[columns];
    Arrays.setAll(rowPlaces, rowFft::place);
    twiddles = new double[roundUp(columns, 2 * lanes) / (2 * lanes)][];
    Arrays.setAll(twiddles, strip -> twiddles(2 * lanes * strip, lanes));
  }

  public static boolean supports(int length) {
    return length > 0
        && Arrays.stream(StripFft.radices(length)).reduce(1, (a, b) -> a * b) == length;
  }

  /** Transforms the workspace's samples, which are left as they are, into its bins. */
  public void transform(Workspace work) {
    transformColumns(work);
    writeBins(work);
  }

  /** The first step, for the workspace's samples. */
  public void transformColumns(Workspace work) {
    reserve(work);
    // The last strip may reach past the samples. What lies there must not add to the rounding.
    Arrays.fill(work.samples, length, length + MARGIN, 0);
    for (int strip = 0; strip < twiddles.length; strip++) {
      kernels.readColumns(work.samples, 2 * kernels.lanes() * strip, columns, rows, work.strip);
      transformStrip(strip, work);
    }
  }

  /** The first step, for (f - mean) x weights, which spares a copy of the samples. */
  public void transformColumns(
      double[] f, int from, double mean, double[][] weightStrips, Workspace work) {
    reserve(work);
    for (int strip = 0; strip < twiddles.length; strip++) {
      int first = from + 2 * kernels.lanes() * strip;
      kernels.weighColumns(f, first, columns, mean, weightStrips[strip], work.strip);
      transformStrip(strip, work);
    }
  }

  /** A weight for each sample, cut into strips. Null if the last would reach past the samples. */
  public double @Nullable [][] weightStrips(double[] weights) {
    int width = 2 * kernels.lanes();
    if (columns % width != 0) {
      return null;
    }
    double[][] strips = new double[twiddles.length][width * rows];
    for (int strip = 0; strip < strips.length; strip++) {
      kernels.readColumns(weights, width * strip, columns, rows, strips[strip]);
    }
    return strips;
  }

  /** The second step, into the workspace's bins. */
  public void writeBins(Workspace work) {
    work.re = Workspace.atLeast(work.re, length / 2 + 1 + 2 * MARGIN);
    work.im = Workspace.atLeast(work.im, work.re.length);
    for (int row = 0; row < keptRows; row += kernels.lanes()) {
      kernels.writeBins(transformRows(row, work), rowPlaces, row, rows, work.re, work.im);
    }
    // These are real, but for rounding.
    work.im[MARGIN] = 0;
    if (length % 2 == 0) {
      work.im[MARGIN + length / 2] = 0;
    }
  }

  /**
   * The second step, for |F|^2 alone: adds it to each power, or with {@code max} keeps the larger
   * of the two. They are left in the order that is fastest: see {@link #powerPlace}.
   */
  public void addPowers(Workspace work, boolean max, double[] powers) {
    for (int row = 0; row < keptRows; row += kernels.lanes()) {
      kernels.addPowers(transformRows(row, work), columns, max, powers, row * columns);
    }
  }

  /** How many powers there are. A few bins come twice. */
  public int powerCount() {
    return keptRows * columns;
  }

  /** Where among the powers a bin from 0 to length / 2 lies. */
  public int powerPlace(int bin) {
    int kept = bin % rows < keptRows ? bin : length - bin;
    int lane = kept % rows % kernels.lanes();
    return (kept % rows - lane) * columns + rowPlaces[kept / rows] / 2 + lane;
  }

  private void reserve(Workspace work) {
    work.matrix = Workspace.atLeast(work.matrix, keptRows * pitch);
    work.strip = Workspace.atLeast(work.strip, 2 * kernels.lanes() * Math.max(rows, columns));
    work.spare = Workspace.atLeast(work.spare, work.strip.length);
  }

  private void transformStrip(int strip, Workspace work) {
    double[] result = columnFft.transform(work.strip, work.spare);
    int column = 2 * kernels.lanes() * strip;
    kernels.separate(result, columnPlaces, twiddles[strip], work.matrix, column, pitch);
  }

  private double[] transformRows(int first, Workspace work) {
    kernels.readRows(work.matrix, first * pitch, pitch, columns, work.strip);
    return rowFft.transform(work.strip, work.spare);
  }

  private double[] twiddles(int firstColumn, int lanes) {
    double[] table = new double[4 * lanes * keptRows];
    for (int row = 0; row < keptRows; row++) {
      for (int i = 0; i < 2 * lanes; i++) {
        double angle = StripFft.angle((long) row * (firstColumn + i), length);
        int at = 4 * lanes * row + (i < lanes ? i : lanes + i);
        table[at] = Math.cos(angle) / 2;
        table[at + lanes] = Math.sin(angle) / 2;
      }
    }
    return table;
  }

  /** The divisor that wastes the fewest lanes and passes, and keeps both steps short. */
  private static int cheapestRows(int length, int lanes) {
    int best = 1;
    double least = Double.POSITIVE_INFINITY;
    for (int rows = 1; rows <= Math.min(length, 8 * Math.sqrt(length)); rows++) {
      if (length % rows == 0) {
        int columns = length / rows;
        double cost =
            roundUp(columns, 2 * lanes) * stripCost(rows)
                + 2 * roundUp(rows / 2 + 1, lanes) * stripCost(columns);
        best = cost < least ? rows : best;
        least = Math.min(cost, least);
      }
    }
    return best;
  }

  /**
   * In passes over one row. Each loop also takes time to start, and long strips leave the cache.
   */
  private static double stripCost(int length) {
    return (StripFft.radices(length).length + 3) * (length + 8) * (1 + length / 1024.0);
  }

  private static int roundUp(int count, int multiple) {
    return (count + multiple - 1) / multiple * multiple;
  }
}
