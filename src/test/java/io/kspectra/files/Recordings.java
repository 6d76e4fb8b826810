package io.kspectra.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Public recordings, which are not part of the project. A test that asks for one may be skipped.
 */
public final class Recordings {
  private Recordings() {}

  public static Path signal(String name) {
    return folder().resolve("signals").resolve(name);
  }

  /** The spectra of the recordings, computed in extended precision. */
  public static JsonNode references() throws IOException {
    return new ObjectMapper().readTree(folder().resolve("reference/recordings.json").toFile());
  }

  private static Path folder() {
    String folder = System.getProperty("test.recordings", "");
    assumeFalse(
        folder.isBlank(),
        "No recordings: give -Dtest.recordings=FOLDER, where FOLDER holds signals/ and reference/.");
    assertThat(Path.of(folder, "signals")).as("signals/ in test.recordings").isDirectory();
    return Path.of(folder);
  }
}
