package io.kspectra.avro;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;

/** Avro's own writer, but for a spectrum's arrays, which it copies whole. One for each thread. */
final class RecordWriter<T> extends SpecificDatumWriter<T> {
  private static final int FIRST_BYTES = 4096;
  // A larger buffer is not kept for the next record.
  private static final int KEPT_BYTES = 4 << 20;

  private final Buffer buffer = new Buffer();
  private final BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(buffer, null);

  RecordWriter(Schema schema) {
    super(schema, new RecordModel());
  }

  /** The prefix, and then the record. */
  byte[] toBytes(byte[] prefix, T record) throws IOException {
    // This drops what a record that failed has left behind.
    encoder.flush();
    buffer.bytes.clear();
    buffer.write(prefix, 0, prefix.length);
    write(record, encoder);
    encoder.flush();
    byte[] bytes = Arrays.copyOf(buffer.bytes.array(), buffer.bytes.position());
    if (buffer.bytes.capacity() > KEPT_BYTES) {
      buffer.bytes = ByteBuffer.allocate(FIRST_BYTES);
    }
    return bytes;
  }

  @Override
  protected void writeArray(Schema schema, Object array, Encoder out) throws IOException {
    if (!(array instanceof DoubleList list)) {
      super.writeArray(schema, array, out);
      return;
    }
    out.setItemCount(list.size());
    out.flush();
    ByteBuffer bytes = buffer.room(list.size() * Double.BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(list.values);
    bytes.position(bytes.position() + list.size() * Double.BYTES);
    out.writeArrayEnd();
  }

  private static final class Buffer extends OutputStream {
    ByteBuffer bytes = ByteBuffer.allocate(FIRST_BYTES);

    @Override
    public void write(int oneByte) {
      room(1).put((byte) oneByte);
    }

    @Override
    public void write(byte[] source, int from, int count) {
      room(count).put(source, from, count);
    }

    ByteBuffer room(int count) {
      if (bytes.remaining() < count) {
        bytes = ByteBuffer.allocate(2 * bytes.position() + count + FIRST_BYTES).put(bytes.flip());
      }
      return bytes;
    }
  }
}
