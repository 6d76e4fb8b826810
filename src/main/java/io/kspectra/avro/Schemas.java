package io.kspectra.avro;

import static io.kspectra.signal.Rejection.Reason.MALFORMED;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.kspectra.signal.Rejection;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.apache.avro.Schema;

/** The .avsc files. They are what is registered: the generated classes add Java's own hints. */
final class Schemas {
  static final String FRAME = read("signal-frame.avsc");
  static final String SPECTRUM = read("spectrum.avsc");

  private Schemas() {}

  static String subject(String topic) {
    return topic + "-value";
  }

  /** Refuses another kind of record, which defaults would otherwise turn into one of ours. */
  static void requireSameRecord(Schema writer, Schema ours) throws Rejection {
    boolean same =
        writer.getType() == Schema.Type.RECORD
            && (writer.getName().equals(ours.getName())
                || writer.getAliases().contains(ours.getFullName()));
    if (!same) {
      throw new Rejection(
          MALFORMED,
          "The value is a %s, not a %s: check the topic and the sender's schema."
              .formatted(shorten(writer.getFullName()), ours.getName()));
    }
  }

  /** A sender's name, cut to fit a message. */
  static String shorten(String name) {
    return name.length() > 100 ? name.substring(0, 100) + "..." : name;
  }

  private static String read(String name) {
    try (InputStream in = Objects.requireNonNull(Schemas.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
