package io.kspectra.streams.commit;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamsVersionTest {
  @TempDir private Path directory;

  @Test
  void acceptsTheVersionThatIsShipped() {
    assertThatCode(StreamsVersion::check).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @CsvSource({
    "4.1.0, 4.1.0, 4.1.0 of kafka-streams",
    "4.40.0, 4.4.0, 4.40.0 of kafka-streams",
    "4.4.1, 4.3.1, 4.3.1 of kafka."
  })
  void namesAnyOther(String streams, String clients, String found) throws Exception {
    Path kafka = Files.createDirectory(directory.resolve("kafka"));
    Files.writeString(kafka.resolve("kafka-streams-version.properties"), "version=" + streams);
    Files.writeString(kafka.resolve("kafka-version.properties"), "version=" + clients);

    try (var loader = new URLClassLoader(new URL[] {directory.toUri().toURL()}, null)) {
      assertThatIllegalStateException()
          .isThrownBy(() -> StreamsVersion.check(loader))
          .withMessageContainingAll(found, "4.4.x");
    }
  }
}
