package io.kspectra.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public recordings, as their authors saved them. */
class RecordingsTest {
  private static Signal read(String file, String flags) throws IOException {
    return Signal.read(Files.readAllBytes(Recordings.signal(file)), flags);
  }

  /** The sum of x[n] cos(k n + phase). */
  private static double sum(double[] x, double k, double phase) {
    double sum = 0;
    for (int n = 0; n < x.length; n++) {
      sum += x[n] * Math.cos(k * n + phase);
    }
    return sum;
  }

  @Test
  void haveTheReferenceSpectra() throws IOException {
    JsonNode all = Recordings.references();
    assertThat(all).isNotEmpty();
    for (JsonNode recording : all) {
      String file = recording.get("file").asText();
      double[] x = read(file, "--column " + recording.get("column").asText()).values();
      assertThat(x.length).as(file).isEqualTo(recording.get("length").asInt());
      double tolerance = 1e-10 * Arrays.stream(x).map(Math::abs).sum();
      for (int i = 0; i < recording.get("hz").size(); i++) {
        double hz = recording.get("hz").get(i).asDouble();
        double k = 2 * Math.PI * hz / recording.get("sampleRate").asDouble();
        assertThat(sum(x, k, 0))
            .as(file)
            .isCloseTo(recording.get("re").get(i).asDouble(), within(tolerance));
        assertThat(sum(x, k, Math.PI / 2))
            .as(file)
            .isCloseTo(recording.get("im").get(i).asDouble(), within(tolerance));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "HNL2010.asc, --time-column 1 --time-unit d, 3600, 8760, 1411",
    "can1998.dtf, --time-column 1 --column 6, 3600, 8760, 1.58",
    "seattle-weather.csv, --time-column date --column temp_max, 86400, 1461, 5.6"
  })
  void giveTheirOwnRates(String file, String flags, double step, int length, double last)
      throws IOException {
    Signal signal = read(file, flags);
    assertThat(signal.rate()).isEqualTo(1 / step);
    assertThat(signal.values()).hasSize(length).endsWith(last).doesNotContain(Double.NaN);
  }

  /** The last column sums c x[n, c] cos(0.7 n) over channels c, as SciPy or audioop read them. */
  @ParameterizedTest
  @CsvSource({
    "1234Hz-le-1ch-10S-20bit-extra, 1234, 1, 10, 0.47250717567097855",
    "44100Hz-2ch-32bit-float-be, 44100, 2, 441, 0.4511441489059943",
    "44100Hz-2ch-32bit-float-le, 44100, 2, 441, 0.45114572476846915",
    "44100Hz-be-1ch-4bytes, 44100, 1, 4410, -0.3025049985575927",
    "44100Hz-le-1ch-4bytes-rf64, 44100, 1, 4410, -0.3025049985575927",
    "44100Hz-le-1ch-4bytes, 44100, 1, 4410, -0.3025049985575927",
    "48000Hz-2ch-64bit-float-le-wavex, 48000, 2, 480, 0.9297807051489513",
    "8000Hz-be-3ch-5S-24bit, 8000, 3, 5, -7.731200424993257",
    "8000Hz-le-1ch-1byte-ulaw, 8000, 1, 9, 1.228280626607066",
    "8000Hz-le-2ch-1byteu, 8000, 2, 800, 4.144978212734353",
    "8000Hz-le-3ch-5S-24bit-rf64, 8000, 3, 5, -7.731200424993257",
    "8000Hz-le-3ch-5S-24bit, 8000, 3, 5, -7.731200424993257",
    "8000Hz-le-3ch-5S-36bit, 8000, 3, 5, -7.731199460068128",
    "8000Hz-le-3ch-5S-45bit, 8000, 3, 5, -7.731199459832952",
    "8000Hz-le-3ch-5S-53bit, 8000, 3, 5, -7.731199459832494",
    "8000Hz-le-3ch-5S-64bit, 8000, 3, 5, -7.731199459832493",
    "8000Hz-le-4ch-9S-12bit, 8000, 4, 9, 1.8314877281856181",
    "8000Hz-le-5ch-9S-5bit, 8000, 5, 9, -7.999029169300907"
  })
  void includeEveryFormOfWav(String name, double rate, int channels, int length, double expected)
      throws IOException {
    double sum = 0;
    for (int channel = 1; channel <= channels; channel++) {
      Signal signal = read("wav/test-" + name + ".wav", "--column " + channel);
      assertThat(signal.rate()).isEqualTo(rate);
      assertThat(signal.values()).hasSize(length);
      sum += channel * sum(signal.values(), 0.7, 0);
    }
    assertThat(sum).isCloseTo(expected, within(1e-11));
  }
}
