package io.kspectra.dft.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The vector twin against the scalar one, at lengths around each boundary of a vector. */
class KernelsTest {
  private final SplittableRandom random = new SplittableRandom(3);

  static IntStream lengths() {
    return IntStream.of(1, 2, 3, 7, 8, 9, 15, 16, 17, 31, 33, 63, 64, 65, 127, 1000, 2048);
  }

  @ParameterizedTest
  @MethodSource("lengths")
  void unpackAgrees(int count) {
    for (SampleType type : SampleType.values()) {
      ByteBuffer bytes = ByteBuffer.allocate(3 + (count + 1) * type.bytes());
      bytes.order(ByteOrder.LITTLE_ENDIAN).position(3);
      double[] expected = new double[count + 1];
      for (int i = 0; i <= count; i++) {
        short stored = (short) random.nextInt();
        expected[i] = stored * 0.5 - 3;
        switch (type) {
          case INT16 -> bytes.putShort(stored);
          case INT32 -> bytes.putInt(stored);
          case FLOAT32 -> bytes.putFloat(stored);
          case FLOAT64 -> bytes.putDouble(stored);
        }
      }
      Samples samples = new Samples(bytes.array(), 3, count + 1, type, false, 0.5, -3);
      double[] out = agree(count, 0, (k, o) -> k.unpack(samples, 1, count, o, 0, new double[4]));
      assertThat(out).containsExactly(Arrays.copyOfRange(expected, 1, count + 1));
      // Halves and small whole numbers, whose sums are exact.
      agree(4, 0, (k, moments) -> k.unpack(samples, 1, count, out, 0, moments));
    }
  }

  @ParameterizedTest
  @MethodSource("lengths")
  void fitsAgree(int count) {
    double[] f = random.doubles(count + 5, -1, 1).toArray();
    agree(4, 1e-15 * count * count * count, (k, out) -> k.moments(f, 5, count, out));
    agree(1, 1e-13 * count, (k, out) -> out[0] = k.squaredResidual(f, 5, count, 0.1, 1e-3, 1e-6));
  }

  @ParameterizedTest
  @MethodSource("lengths")
  void sumsOverWeightsAgree(int points) {
    Turns turns = new Turns(random.doubles(points, -Math.PI, Math.PI).toArray(), 2, 1001);
    int width = 2 * turns.high.length;
    double[] f = random.doubles(20, -1, 1).toArray();
    double[] rows = random.doubles(20L * width, -1, 1).toArray();
    agree(width, 1e-14, (k, out) -> k.combine(f, 1, 19, rows, width, out));
    double[] row = new double[width];
    System.arraycopy(rows, 0, row, 0, points);
    System.arraycopy(rows, points, row, width / 2, points);
    for (double position : new double[] {0, 0.5, 12_345, 0x1p40 - 0.5}) {
      agree(
          width,
          5e-15,
          (k, out) -> k.rotateAdd(turns, position, row.clone(), out, new double[width]));
    }
  }

  @ParameterizedTest
  @MethodSource("lengths")
  void weightsAndPowersAgree(int count) {
    double[] f = random.doubles(count + 5, -1, 1).toArray();
    double[] a = random.doubles(count, -0.7, 0.7).toArray();
    double[] b = random.doubles(count, -0.7, 0.7).toArray();
    agree(count + 3, 1e-15, (k, out) -> k.weigh(f, 5, count, 0.3, 1e-3, a, out, 3));
    agree(
        count + 5,
        1e-14,
        (k, out) -> {
          System.arraycopy(f, 0, out, 0, f.length);
          k.taper(out, 4, count, 2.5, a, b, new double[] {0.1, -0.2, 0.3, -0.4, 0.5});
        });
    for (boolean max : new boolean[] {false, true}) {
      agree(
          count + 5,
          1e-15,
          (k, out) -> {
            System.arraycopy(f, 0, out, 0, f.length);
            k.addPowers(a, b, count, max, out);
          });
    }
  }

  private static double[] agree(int size, double tolerance, BiConsumer<Kernels, double[]> call) {
    double[] scalar = new double[size];
    double[] vector = new double[size];
    call.accept(new ScalarKernels("test"), scalar);
    call.accept(Kernels.ACTIVE, vector);
    assertThat(vector).doesNotContain(Double.NaN).containsExactly(scalar, within(tolerance));
    return vector;
  }
}
