package io.kspectra.dft.kernel;

import java.util.ArrayList;
import java.util.List;

/**
 * The complex FFT of each lane of a strip, by decimation in frequency. Every pass reads and writes
 * in the same pattern (Pease's form), and the result is left with its digits reversed: the loop
 * that reads it next looks its rows up.
 */
final class StripFft {
  private final FftKernels kernels;
  private final int length;
  private final int[] radices;
  private final double[][] twiddles;

  StripFft(FftKernels kernels, int length) {
    this.kernels = kernels;
    this.length = length;
    radices = radices(length);
    twiddles = new double[radices.length][];
    // Before each pass, `done` transforms of length / done elements remain, interleaved.
    for (int pass = 0, done = 1; pass < radices.length; done *= radices[pass++]) {
      int count = length / radices[pass];
      twiddles[pass] = new double[FftKernels.TWIDDLES * count];
      for (int j = 0; j < count; j++) {
        for (int output = 1; output < radices[pass]; output++) {
          double angle = angle((long) (j - j % done) * output, length);
          twiddles[pass][FftKernels.TWIDDLES * j + 2 * output - 2] = Math.cos(angle);
          twiddles[pass][FftKernels.TWIDDLES * j + 2 * output - 1] = Math.sin(angle);
        }
      }
    }
  }

  /** The radix of each pass. Their product falls short of a length with a prime factor above 5. */
  static int[] radices(int length) {
    List<Integer> radices = new ArrayList<>();
    int rest = length;
    // Radix 4 twiddles the most cheaply, and the last pass need not twiddle.
    for (int radix : new int[] {4, 2, 3, 5}) {
      for (; rest % radix == 0; rest /= radix) {
        radices.add(radix);
      }
    }
    return radices.stream().mapToInt(Integer::intValue).toArray();
  }

  /** The angle of exp(-2 pi i n / length), from -pi to pi. */
  static double angle(long n, int length) {
    long rest = n % length;
    return -2 * Math.PI * (2 * rest > length ? rest - length : rest) / length;
  }

  /** Overwrites both strips, and returns the one that holds the transform of the first. */
  double[] transform(double[] strip, double[] spare) {
    double[] in = strip;
    double[] out = spare;
    for (int pass = 0; pass < radices.length; pass++) {
      if (pass < radices.length - 1) {
        kernels.pass(radices[pass], length / radices[pass], twiddles[pass], in, out);
      } else {
        kernels.lastPass(radices[pass], length / radices[pass], twiddles[pass], in, out);
      }
      double[] written = out;
      out = in;
      in = written;
    }
    return in;
  }

  /** Where the row of a bin, taken modulo the length, starts in the result. */
  int place(int bin) {
    int digits = Math.floorMod(bin, length);
    int row = 0;
    for (int radix : radices) {
      row = row * radix + digits % radix;
      digits /= radix;
    }
    return row * 2 * kernels.lanes();
  }
}
