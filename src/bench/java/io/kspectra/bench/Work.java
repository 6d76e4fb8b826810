package io.kspectra.bench;

import io.kspectra.analysis.Analysis;
import io.kspectra.avro.Encoding;
import io.kspectra.avro.SignalFrame;
import io.kspectra.avro.Spectrum;
import io.kspectra.config.Config;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The signals and analyses that are timed, and the check of their results. */
final class Work {
  static final int WINDOW = 1 << 22;
  static final int FRAME = 32_768;

  private static final int POINTS_CHECKED = 4;

  private Work() {}

  /** Three slow tones with 1% noise. */
  static float[] slowTones(int length) {
    SplittableRandom random = new SplittableRandom(1);
    float[] f = new float[length];
    for (int n = 0; n < length; n++) {
      double tones = Math.sin(1.3e-5 * n) + 0.5 * Math.cos(4.1e-5 * n) + 0.3 * Math.sin(8.7e-5 * n);
      f[n] = (float) (tones + 0.01 * random.nextGaussian());
    }
    return f;
  }

  static float[] whiteNoise(int length) {
    SplittableRandom random = new SplittableRandom(2);
    float[] f = new float[length];
    for (int n = 0; n < length; n++) {
      f[n] = (float) random.nextGaussian();
    }
    return f;
  }

  /** Arbitrary points, of which the first is {@code highest}. */
  static double[] points(int count, double highest) {
    double[] k = new SplittableRandom(3).doubles(count, 0, highest).toArray();
    k[0] = highest;
    return k;
  }

  static String yaml(long window, double[] k, String selection) {
    String values =
        IntStream.range(0, k.length).mapToObj(p -> "" + k[p]).collect(Collectors.joining(", "));
    return "analyses: [{name: bench, window: {length: %d}, points: {unit: rad, values: [%s]}, selection: %s}]\n"
        .formatted(window, values, selection);
  }

  /** Adaptive, at 64 points up to k = 1e-4. */
  static String slowYaml(long window) {
    return yaml(window, points(64, 1e-4), "{tolerance: 1e-6}");
  }

  static List<Analysis> analyses(String yaml) {
    return Config.parse(yaml, Map.of()).analyses();
  }

  /** The frame at {@code index} of the signal that repeats f. */
  static SignalFrame frame(float[] f, long index, int count) {
    ByteBuffer packed = ByteBuffer.allocate(count * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    packed.asFloatBuffer().put(f, (int) (index % f.length), count);
    return new SignalFrame(
        index,
        List.of(),
        packed,
        Encoding.FLOAT32,
        1.0,
        0.0,
        false,
        List.of(),
        null,
        null,
        "",
        0L,
        false);
  }

  /** Throws unless a window of the signal that repeats f lies within its stated error. */
  static void check(Spectrum spectrum, float[] f) {
    int count = spectrum.getK().size();
    for (int p = 0; p < count; p += count / POINTS_CHECKED) {
      double k = spectrum.getK().get(p);
      double[] once = sum(f, k, (int) Math.min(f.length, spectrum.getLength()));
      double re = 0;
      double im = 0;
      for (long from = 0; from < spectrum.getLength(); from += f.length) {
        double[] turn = phase(k, from);
        re += once[0] * turn[0] - once[1] * turn[1];
        im += once[0] * turn[1] + once[1] * turn[0];
      }
      double error = Math.hypot(re - spectrum.getRe().get(p), im - spectrum.getIm().get(p));
      if (!(error <= spectrum.getError().get(p)) || !spectrum.getComplete()) {
        throw new AssertionError(
            "At k = %s the error is %s, not within %s"
                .formatted(k, error, spectrum.getError().get(p)));
      }
    }
  }

  private static double[] sum(float[] f, double k, int count) {
    double[] sum = new double[2];
    for (int n = 0; n < count; n++) {
      double[] turn = phase(k, n);
      sum[0] += f[n] * turn[0];
      sum[1] += f[n] * turn[1];
    }
    return sum;
  }

  /** exp(-ikn), corrected for what the product rounds away. */
  private static double[] phase(double k, double n) {
    double lost = Math.fma(k, n, -(k * n));
    double cos = Math.cos(k * n);
    double sin = Math.sin(k * n);
    return new double[] {cos - lost * sin, -(sin + lost * cos)};
  }
}
