package io.kspectra.streams.commit;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.streams.KafkaStreams;

/** The one line of Kafka releases whose internals this package knows. */
public final class StreamsVersion {
  static final String SUPPORTED = "4.4";
  static final String ADVICE =
      "kspectra relies on internals of Kafka Streams %1$s: use kafka-streams and kafka-clients %1$s.x."
          .formatted(SUPPORTED);

  private StreamsVersion() {}

  /** Throws {@link IllegalStateException} if another version is on the class path. */
  public static void check() {
    check(KafkaStreams.class.getClassLoader());
  }

  static void check(ClassLoader loader) {
    for (String part : List.of("kafka-streams", "kafka")) {
      String version = read(loader, "kafka/" + part + "-version.properties");
      if (!version.startsWith(SUPPORTED + ".")) {
        throw new IllegalStateException(
            "The class path has version %s of %s. %s".formatted(version, part, ADVICE));
      }
    }
  }

  private static String read(ClassLoader loader, String resource) {
    Properties properties = new Properties();
    try (InputStream in = loader.getResourceAsStream(resource)) {
      if (in != null) {
        properties.load(in);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return properties.getProperty("version", "(unknown, without " + resource + ")").strip();
  }
}
