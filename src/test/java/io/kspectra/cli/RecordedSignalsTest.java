package io.kspectra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kspectra.files.Recordings;
import io.kspectra.testing.Oracle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Public recordings through `transform`. */
class RecordedSignalsTest {
  static final Path SIGNALS = Path.of(System.getProperty("test.recordings", ""), "signals");

  static JsonNode references() throws IOException {
    return Recordings.references();
  }

  static void assertWithinBounds(JsonNode spectrum, JsonNode reference) {
    assertThat(spectrum.get("length")).isEqualTo(reference.get("length"));
    assertThat(spectrum.get("re")).hasSameSizeAs(reference.get("re"));
    for (int p = 0; p < reference.get("re").size(); p++) {
      double re = reference.get("re").get(p).asDouble();
      TransformTest.assertWithinBound(
          spectrum, p, new Oracle.Z(re, reference.get("im").get(p).asDouble()));
    }
  }

  @Test
  void defaultSelectionMeetsEveryReference() throws IOException {
    assertThat(Recordings.references()).hasSize(5);
    for (JsonNode reference : Recordings.references()) {
      Call call =
          Call.of(
              "transform {} --column {} --rate {} --hz {} --format json",
              Recordings.signal(reference.get("file").asText()),
              reference.get("column").asText(),
              reference.get("sampleRate"),
              reference.get("hz").toString().replaceAll("[\\[\\]]", ""));
      assertWithinBounds(call.json().get(0), reference);
    }
  }

  @Test
  void honoluluShowsItsFourTides() throws IOException {
    List<String[]> rows =
        Call.of(
                "transform {} --config examples/tides.yaml --rate 1/3600 --column 2",
                Recordings.signal("HNL2010.asc"))
            .rows(3);
    assertThat(rows.stream().map(row -> row[0])).containsExactly("M2", "S2", "K1", "O1");
    assertThat(rows.stream().mapToDouble(row -> Double.parseDouble(row[2])).toArray())
        .containsExactly(new double[] {175.8, 51.1, 155.3, 84.7}, within(0.05));
  }

  @Test
  void everyWavNeedsNoFlag() throws IOException {
    try (var files = Files.list(Recordings.signal("wav"))) {
      assertThat(files.map(wav -> Call.of("transform {}", wav).rows(3)))
          .hasSize(18)
          .allSatisfy(rows -> assertThat(rows).isNotEmpty());
    }
  }
}
