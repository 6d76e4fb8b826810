package io.kspectra.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** A growing buffer of big-endian values, which a plain ByteBuffer reads back. */
public final class Encoder {
  private ByteBuffer buffer = ByteBuffer.allocate(128);

  public Encoder putFlag(boolean value) {
    room(1).put((byte) (value ? 1 : 0));
    return this;
  }

  public Encoder putInt(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  public Encoder putLong(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  public Encoder putDouble(double value) {
    room(Double.BYTES).putDouble(value);
    return this;
  }

  /** The values without their count. */
  Encoder putDoubles(double[] values) {
    room(values.length * Double.BYTES).asDoubleBuffer().put(values);
    buffer.position(buffer.position() + values.length * Double.BYTES);
    return this;
  }

  public Encoder putString(String value) {
    byte[] bytes = value.getBytes(UTF_8);
    room(Integer.BYTES + bytes.length).putInt(bytes.length).put(bytes);
    return this;
  }

  int size() {
    return buffer.position();
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  public static boolean getFlag(ByteBuffer in) {
    return in.get() != 0;
  }

  static double[] getDoubles(ByteBuffer in, int count) {
    double[] values = new double[count];
    in.asDoubleBuffer().get(values);
    in.position(in.position() + count * Double.BYTES);
    return values;
  }

  public static String getString(ByteBuffer in) {
    byte[] bytes = new byte[in.getInt()];
    in.get(bytes);
    return new String(bytes, UTF_8);
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      buffer = ByteBuffer.allocate(2 * buffer.position() + bytes).put(buffer.flip());
    }
    return buffer;
  }
}
