package io.kspectra.interop;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.kspectra.testing.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Two windows of a noisy tone, a processor for them, and what their spectra must be. */
final class Tone {
  static final int WINDOW = 5000;
  static final double RATE = 1000;
  static final List<Double> HZ = List.of(0.0, 50.0, 123.4);
  static final double[] SAMPLES = samples();

  private Tone() {}

  /** Starts `bin/kspectra run` on the topics NAME-frames and NAME-spectra, and waits for it. */
  static Child startProcessor(Path directory, String name, Map<String, String> settings)
      throws IOException {
    return startProcessor(directory, name, settings, "points: {unit: hz, values: " + HZ + "}");
  }

  /** The same with other keys for the analysis, beside its name and window. */
  static Child startProcessor(
      Path directory, String name, Map<String, String> settings, String analysis)
      throws IOException {
    Map<String, String> kafka = new HashMap<>(settings);
    kafka.put("application.id", name);
    kafka.put("state.dir", directory.resolve("state").toString());
    int port = Child.freePort();
    // JSON is YAML too.
    String config =
        """
        kafka: %s
        topics: {frames: %2$s-frames, spectra: %2$s-spectra, rejected: %2$s-rejected}
        http: {host: 127.0.0.1, port: %3$s}
        analyses:
          - {name: tone, window: {length: %4$s}, %5$s}
        """
            .formatted(new ObjectMapper().writeValueAsString(kafka), name, port, WINDOW, analysis);
    Path file = Files.writeString(directory.resolve(name + ".yaml"), config);
    ProcessBuilder run = new ProcessBuilder("bin/kspectra", "run", "--config", file.toString());
    run.environment().put("JAVA_OPTS", Child.QUICK_START);
    Child processor = new Child(directory, run);
    try {
      processor.awaitServing("http://127.0.0.1:" + port + "/health/ready");
    } catch (RuntimeException | AssertionError e) {
      processor.close();
      throw e;
    }
    return processor;
  }

  /** Holds one point of a window's spectrum to the sum of its terms, and to the usual tolerance. */
  static void assertSum(int window, int point, double re, double im, double error) {
    Sums sums = sums(window, HZ.get(point));
    double ourOwnRounding = 1e-8;
    assertThat(Math.hypot(re - sums.re(), im - sums.im())).isBetween(0.0, error + ourOwnRounding);
    assertThat(error).isBetween(0.0, 1e-6 * Math.sqrt(WINDOW * sums.squares()));
  }

  /** A window's peak amplitude at a frequency between 0 and Nyquist. */
  static double amplitude(int window, double hz) {
    Sums sums = sums(window, hz);
    return 2 * Math.hypot(sums.re(), sums.im()) / WINDOW;
  }

  private record Sums(double re, double im, double squares) {}

  private static Sums sums(int window, double hz) {
    double k = 2 * Math.PI * hz / RATE;
    double re = 0;
    double im = 0;
    double squares = 0;
    for (int n = 0; n < WINDOW; n++) {
      double sample = SAMPLES[window * WINDOW + n];
      re += sample * Math.cos(k * n);
      im -= sample * Math.sin(k * n);
      squares += sample * sample;
    }
    return new Sums(re, im, squares);
  }

  private static double[] samples() {
    Random noise = new Random(7);
    return IntStream.range(0, 2 * WINDOW)
        .mapToDouble(n -> 3 * Math.cos(2 * Math.PI * 50 * n / RATE + 0.7) + noise.nextGaussian())
        .toArray();
  }
}
