package io.kspectra.dft.kernel;

import java.util.ArrayList;
import java.util.List;

/**
 * The complex FFT of each lane of a strip, in place, by Cooley and Tukey's method.
 *
 * <p>A pass splits each block of rows into {@code radix} shorter ones. After passes whose radices
 * multiply to q, each of the q blocks stands for the bins with one remainder modulo q. Its twiddles
 * depend on that remainder alone, so they stay in registers for the whole block. The bins end up
 * with their digits reversed: the loop that reads them next looks their rows up.
 */
final class StripFft {
  // A block of so many doubles stays in the first-level cache for all its remaining passes.
  private static final int CACHED = 2048;

  private final Butterflies butterflies;
  private final int cachedRows;
  private final int[] radices;
  private final int[] spans;
  private final double[][] twiddles;
  private final int[] bins;

  StripFft(FftKernels kernels, int length) {
    butterflies = kernels.butterflies();
    cachedRows = CACHED / (2 * kernels.lanes());
    radices = radices(length);
    spans = new int[radices.length];
    twiddles = new double[radices.length][];
    int[] remainders = {0};
    for (int pass = 0; pass < radices.length; pass++) {
      int radix = radices[pass];
      int[] next = new int[remainders.length * radix];
      spans[pass] = length / next.length;
      twiddles[pass] = new double[2 * (radix - 1) * remainders.length];
      for (int block = 0, at = 0; block < remainders.length; block++) {
        next[block * radix] = remainders[block];
        for (int run = 1; run < radix; run++) {
          next[block * radix + run] = remainders[block] + run * remainders.length;
          double angle = angle((double) remainders[block] * run, next.length);
          twiddles[pass][at++] = Math.cos(angle);
          twiddles[pass][at++] = Math.sin(angle);
        }
      }
      remainders = next;
    }
    bins = remainders;
  }

  /** The radix of each pass. Their product falls short of a length with a prime factor above 5. */
  static int[] radices(int length) {
    List<Integer> radices = new ArrayList<>();
    int rest = length;
    // Radix 4 comes last, since it alone is fast on short blocks.
    for (int radix : new int[] {4, 2, 3, 5}) {
      for (; rest % radix == 0; rest /= radix) {
        radices.add(0, radix);
      }
    }
    return radices.stream().mapToInt(Integer::intValue).toArray();
  }

  /** The angle of exp(-2 pi i n / length), from -pi to pi. */
  static double angle(double n, int length) {
    return -2 * Math.PI * (n - length * Math.rint(n / length)) / length;
  }

  /** The bin that a row of the result holds. */
  int bin(int row) {
    return bins[row];
  }

  /**
   * How long the blocks are after each pass. They cut the result's rows after the first into
   * ranges, each of which holds bins k and -k equally far from its two ends.
   */
  int[] spans() {
    return spans.clone();
  }

  void transform(double[] strip) {
    transform(strip, 0, 0);
  }

  private void transform(double[] strip, int pass, int block) {
    if (pass < radices.length && radices[pass] * spans[pass] > cachedRows) {
      pass(strip, pass, block, 1);
      for (int run = 0; run < radices[pass]; run++) {
        transform(strip, pass + 1, block * radices[pass] + run);
      }
    } else {
      for (int next = pass, blocks = 1; next < radices.length; blocks *= radices[next++]) {
        pass(strip, next, block * blocks, blocks);
      }
    }
  }

  private void pass(double[] strip, int pass, int firstBlock, int blocks) {
    int radix = radices[pass];
    int span = spans[pass];
    double[] w = twiddles[pass];
    if (radix == 4) {
      butterflies.radix4(strip, firstBlock, blocks, span, w);
      return;
    }
    for (int block = firstBlock; block < firstBlock + blocks; block++) {
      int first = block * radix * span;
      // The first block's twiddles are all 1.
      for (int run = 1, at = 2 * (radix - 1) * block; block > 0 && run < radix; run++, at += 2) {
        butterflies.twiddle(strip, first + run * span, span, w[at], w[at + 1]);
      }
      switch (radix) {
        case 2 -> butterflies.radix2(strip, first, span);
        case 3 -> butterflies.radix3(strip, first, span);
        default -> butterflies.radix5(strip, first, span);
      }
    }
  }
}
