package io.kspectra.avro;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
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

  /** An array that belongs at a position in the buffer. It waits, to be copied only once. */
  private record Insertion(int position, DoubleList list) {}

  private final List<Insertion> arrays = new ArrayList<>();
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
    arrays.clear();
    buffer.write(prefix, 0, prefix.length);
    write(record, encoder);
    encoder.flush();
    byte[] bytes = assemble();
    arrays.clear();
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
    arrays.add(new Insertion(buffer.bytes.position(), list));
    out.writeArrayEnd();
  }

  /** The buffer's bytes, with the arrays in their places. */
  private byte[] assemble() {
    int size = buffer.bytes.position();
    for (Insertion array : arrays) {
      size += array.list.size() * Double.BYTES;
    }
    ByteBuffer bytes = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    int copied = 0;
    for (Insertion array : arrays) {
      bytes.put(buffer.bytes.array(), copied, array.position - copied);
      bytes.asDoubleBuffer().put(array.list.values);
      bytes.position(bytes.position() + array.list.size() * Double.BYTES);
      copied = array.position;
    }
    return bytes.put(buffer.bytes.array(), copied, buffer.bytes.position() - copied).array();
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
