package io.kspectra.avro;

import io.kspectra.signal.Frame;
import io.kspectra.signal.Rejection;
import java.util.List;
import org.apache.avro.Schema;

/** How one writer's schema lays out a frame: worked out once, and used for each record. */
final class FrameLayout {
  private static final Schema OWN = new Schema.Parser().parse(Schemas.FRAME);

  private final boolean own;
  private final FrameField[] fields;
  private final Schema[] types;

  FrameLayout(Schema writer) throws Rejection {
    Schemas.requireSameRecord(writer, SignalFrame.getClassSchema());
    own = writer.equals(OWN);
    fields = FrameField.of(writer);
    if (!List.of(fields).contains(FrameField.FIRST_INDEX)) {
      throw new Rejection(
          Rejection.Reason.MALFORMED, "The frame's schema has no firstIndex: add that field.");
    }
    types = writer.getFields().stream().map(Schema.Field::schema).toArray(Schema[]::new);
  }

  /** The valid frame that fills {@code value} from {@code start} on. */
  Frame read(byte[] value, int start) throws Rejection {
    FrameReading reading = new FrameReading(new Cursor(value, start));
    if (own) {
      reading.readOwn();
    } else {
      for (int i = 0; i < fields.length; i++) {
        reading.read(fields[i], types[i]);
      }
    }
    Frame frame = reading.finish();
    frame.validate();
    return frame;
  }
}
