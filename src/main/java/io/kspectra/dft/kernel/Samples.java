package io.kspectra.dft.kernel;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;

/**
 * A view of samples where they lie, in a record's or a file's bytes: nothing is copied or boxed.
 *
 * @param bytes holds the little-endian numbers
 * @param offset where the first number starts
 * @param count how many samples there are; a complex one is two numbers
 * @param gain each number stands for gain x stored + bias
 */
@SuppressWarnings("ArrayRecordComponent") // A view: copying is what it exists to avoid.
public record Samples(
    byte[] bytes,
    int offset,
    int count,
    SampleType type,
    boolean complex,
    double gain,
    double bias) {

  private static final VarHandle SHORTS = view(short[].class);
  private static final VarHandle INTS = view(int[].class);
  private static final VarHandle FLOATS = view(float[].class);
  private static final VarHandle DOUBLES = view(double[].class);

  public Samples {
    Objects.checkFromIndexSize(
        offset, (long) count * (complex ? 2 : 1) * type.bytes(), (long) bytes.length);
  }

  /** A copy of {@code numbers}, in which real and imaginary parts alternate if complex. */
  public static Samples of(double[] numbers, boolean complex) {
    ByteBuffer buffer = ByteBuffer.allocate(numbers.length * Double.BYTES);
    buffer.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(numbers);
    int count = complex ? numbers.length / 2 : numbers.length;
    return new Samples(buffer.array(), 0, count, SampleType.FLOAT64, complex, 1, 0);
  }

  /** Whether a number counts. Beyond 1e150 its square would overflow. */
  public static boolean usable(double number) {
    return Math.abs(number) <= 1e150;
  }

  /** How many numbers make one sample. */
  public int parts() {
    return complex ? 2 : 1;
  }

  /** How many bytes all the samples take. */
  public int byteLength() {
    return count * parts() * type.bytes();
  }

  /** The real (0) or imaginary (1) part of one sample. */
  public double get(int sample, int part) {
    return number(sample * parts() + part);
  }

  /**
   * Writes the samples into a row for each part, from index {@code at} on.
   *
   * @return whether all are usable. The others are written as they are.
   */
  public boolean unpack(double[][] parts, int at) {
    double squares = complex ? unpackComplex(parts, at) : unpack(0, count, parts[0], at);
    // One test clears them all, unless some are huge.
    for (int i = at; !(squares < 1e299) && i < at + count; i++) {
      if (!usable(parts[0][i]) || !usable(parts[parts() - 1][i])) {
        return false;
      }
    }
    return true;
  }

  private double unpackComplex(double[][] parts, int at) {
    double squares = 0;
    double[] numbers = new double[2 * Math.min(count, 256)];
    for (int from = 0; from < count; from += 256) {
      int taken = Math.min(256, count - from);
      squares += unpack(from, 2 * taken, numbers, 0);
      for (int i = 0; i < taken; i++) {
        parts[0][at + from + i] = numbers[2 * i];
        parts[1][at + from + i] = numbers[2 * i + 1];
      }
    }
    return squares;
  }

  /** Returns the sum of the numbers' squares. */
  private double unpack(int from, int numbers, double[] out, int to) {
    double[] moments = new double[4];
    Kernels.ACTIVE.unpack(this, from, numbers, out, to, moments);
    return moments[3];
  }

  double number(int index) {
    int at = offset + index * type.bytes();
    double stored =
        switch (type) {
          case INT16 -> (short) SHORTS.get(bytes, at);
          case INT32 -> (int) INTS.get(bytes, at);
          case FLOAT32 -> (float) FLOATS.get(bytes, at);
          case FLOAT64 -> (double) DOUBLES.get(bytes, at);
        };
    return stored * gain + bias;
  }

  /** A view of the samples [from, until). */
  public Samples slice(int from, int until) {
    Objects.checkFromToIndex(from, until, count);
    if (until - from == count) {
      return this;
    }
    int start = offset + from * parts() * type.bytes();
    return new Samples(bytes, start, until - from, type, complex, gain, bias);
  }

  private static VarHandle view(Class<?> arrayType) {
    return MethodHandles.byteArrayViewVarHandle(arrayType, ByteOrder.LITTLE_ENDIAN);
  }
}
