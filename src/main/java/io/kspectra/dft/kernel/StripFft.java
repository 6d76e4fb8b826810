package io.kspectra.dft.kernel;

import io.kspectra.dft.kernel.Butterflies.Pass;
import java.util.ArrayList;
import java.util.Arrays;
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
  private final Pass[] passes;
  private final int[] bins;

  StripFft(FftKernels kernels, int length) {
    butterflies = kernels.butterflies();
    cachedRows = CACHED / (2 * kernels.lanes());
    int[] radices = radices(length);
    passes = new Pass[radices.length];
    int[] remainders = {0};
    for (int pass = 0; pass < radices.length; pass++) {
      int radix = radices[pass];
      // Each run is a block of the next pass.
      int[] next = new int[remainders.length * radix];
      double[] twiddles = new double[2 * next.length];
      for (int run = 0; run < next.length; run++) {
        int remainder = remainders[run / radix];
        next[run] = remainder + run % radix * remainders.length;
        double angle = angle((double) remainder * (run % radix), next.length);
        twiddles[2 * run] = Math.cos(angle);
        twiddles[2 * run + 1] = Math.sin(angle);
      }
      passes[pass] = new Pass(radix, length / next.length, twiddles);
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
    return Arrays.stream(passes).mapToInt(Pass::span).toArray();
  }

  void transform(double[] strip) {
    transform(strip, 0, 0);
  }

  private void transform(double[] strip, int pass, int block) {
    if (pass < passes.length && passes[pass].radix() * passes[pass].span() > cachedRows) {
      apply(strip, passes[pass], block, 1);
      for (int run = 0; run < passes[pass].radix(); run++) {
        transform(strip, pass + 1, block * passes[pass].radix() + run);
      }
    } else {
      for (int next = pass, blocks = 1; next < passes.length; blocks *= passes[next++].radix()) {
        apply(strip, passes[next], block * blocks, blocks);
      }
    }
  }

  private void apply(double[] strip, Pass pass, int firstBlock, int blocks) {
    switch (pass.radix()) {
      case 2 -> butterflies.joinRuns(strip, pass, firstBlock, blocks, 0, 1);
      case 3 -> {
        butterflies.joinRuns(strip, pass, firstBlock, blocks, 1, 2);
        butterflies.finishRadix3(strip, pass.span(), firstBlock, blocks);
      }
      case 4 -> butterflies.radix4(strip, pass, firstBlock, blocks);
      default -> {
        butterflies.joinRuns(strip, pass, firstBlock, blocks, 1, 4);
        butterflies.joinRuns(strip, pass, firstBlock, blocks, 2, 3);
        butterflies.finishRadix5(strip, pass.span(), firstBlock, blocks);
      }
    }
  }
}
