package io.kspectra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** `transform` against SciPy's welch, spectrogram and periodogram, run afresh. */
@Tag("interop")
class ScipyIT {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir private static Path folder;

  @BeforeAll
  static void runScipy() throws IOException, InterruptedException {
    Process python =
        new ProcessBuilder("python3", "src/test/python/scipy_averages.py", folder.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(python.getInputStream().readAllBytes());
    assertThat(python.waitFor()).as(output).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"real", "smooth", "gappy", "complex"})
  void everyMagnitudeIsWithinItsError(String signal) throws IOException {
    JsonNode expected = JSON.readTree(folder.resolve(signal + ".json").toFile());
    Call call =
        Call.of(
            "transform {} --config {} --rate 250 --format json",
            folder.resolve(signal + ".npy"),
            folder.resolve(signal + ".yaml"));
    List<String> lines = call.out().lines().toList();
    assertThat(lines).as(call.err()).hasSize(expected.size()).hasSizeGreaterThanOrEqualTo(300);
    for (String line : lines) {
      JsonNode spectrum = JSON.readTree(line);
      String name = spectrum.get("analysis").asText();
      assertThat(spectrum.get("magnitude")).as(name).hasSameSizeAs(expected.get(name));
      for (int p = 0; p < expected.get(name).size(); p++) {
        double value = spectrum.get("magnitude").get(p).asDouble(Double.NaN);
        double bound = spectrum.get("magnitudeError").get(p).asDouble(Double.NaN);
        assertThat(Math.abs(value - expected.get(name).get(p).asDouble()))
            .as("%s, point %d", name, p)
            .isBetween(0.0, bound);
        // A plan's parabolas are far from a rough signal, and its bound says so.
        assertThat(bound).as(name).isBetween(0.0, name.contains("plan") ? 1e3 : 1e-3);
      }
    }
  }
}
