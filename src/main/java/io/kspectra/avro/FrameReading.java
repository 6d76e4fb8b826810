package io.kspectra.avro;

import static io.kspectra.signal.Rejection.Reason.MALFORMED;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.kspectra.dft.kernel.SampleType;
import io.kspectra.dft.kernel.Samples;
import io.kspectra.signal.Frame;
import io.kspectra.signal.Rejection;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * One frame being read, field by field, by Avro's rules for resolving a writer's schema. Fields
 * start at the defaults of signal-frame.avsc.
 */
final class FrameReading {
  private static final long[] NO_OFFSETS = {};
  private static final Schema OWN_VALUES = Schema.createArray(Schema.create(Schema.Type.DOUBLE));
  private static final Schema OWN_OFFSETS = Schema.createArray(Schema.create(Schema.Type.LONG));
  private static final List<SampleType> ENCODINGS =
      Arrays.stream(Encoding.values()).map(symbol -> SampleType.valueOf(symbol.name())).toList();
  private static final List<Boolean> IS_PRESENT = List.of(false, true);

  // An integer of one byte is copied into eight. They may fill an eighth of the heap.
  private static final long MAX_COPIED =
      Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 8) / Double.BYTES;

  private final Cursor in;
  private FrameField field = FrameField.OTHER;

  private long firstIndex;
  private byte[] valueBytes;
  private int valuesStart;
  private int valueCount;
  private SampleType valueType = SampleType.FLOAT64;
  private int packedStart;
  private int packedLength;
  private SampleType encoding = SampleType.FLOAT32;
  private double gain = 1;
  private double bias;
  private boolean complex;
  private long[] offsets = NO_OFFSETS;
  private @Nullable Double sampleRate;
  private @Nullable Long timeMicros;
  private String unit = "";
  private long epoch;
  private boolean last;

  FrameReading(Cursor in) {
    this.in = in;
    this.valueBytes = in.bytes();
  }

  /** All the fields of signal-frame.avsc itself, in half the time that resolving them takes. */
  void readOwn() throws Rejection {
    firstIndex = in.readLong();
    readValues(OWN_VALUES);
    readPacked();
    encoding = in.readChoice(ENCODINGS);
    gain = in.readDouble();
    bias = in.readDouble();
    complex = in.readBoolean();
    readOffsets(OWN_OFFSETS);
    sampleRate = in.readChoice(IS_PRESENT) ? in.readDouble() : null;
    timeMicros = in.readChoice(IS_PRESENT) ? in.readLong() : null;
    readUnit();
    epoch = in.readLong();
    last = in.readBoolean();
  }

  void read(FrameField next, Schema declared) throws Rejection {
    field = next;
    Schema written = in.readBranch(declared);
    switch (next) {
      case FIRST_INDEX -> firstIndex = integer(written);
      case VALUES -> readValues(require(written, Schema.Type.ARRAY));
      case PACKED -> {
        requireBytes(written);
        readPacked();
      }
      case ENCODING -> encoding = encoding(require(written, Schema.Type.ENUM));
      case GAIN -> gain = number(written);
      case BIAS -> bias = number(written);
      case COMPLEX -> complex = flag(written);
      case OFFSETS -> readOffsets(require(written, Schema.Type.ARRAY));
      case SAMPLE_RATE ->
          sampleRate = written.getType() == Schema.Type.NULL ? null : number(written);
      case TIME -> timeMicros = written.getType() == Schema.Type.NULL ? null : micros(written);
      case UNIT -> {
        requireBytes(written);
        readUnit();
      }
      case EPOCH -> epoch = integer(written);
      case LAST -> last = flag(written);
      case OTHER -> in.skip(written);
    }
  }

  Frame finish() throws Rejection {
    in.requireEnd();
    if (valueCount > 0 && packedLength > 0) {
      throw new Rejection(MALFORMED, "The frame has both values and packed: give only one.");
    }
    if (packedLength % encoding.bytes() != 0) {
      throw new Rejection(
          MALFORMED,
          "packed has %d bytes, which is no whole number of %s values: check encoding."
              .formatted(packedLength, encoding));
    }
    int numbers = valueCount + packedLength / encoding.bytes();
    if (complex && numbers % 2 != 0) {
      throw new Rejection(
          MALFORMED,
          "A complex frame has %d numbers: give a real and an imaginary part for each sample."
              .formatted(numbers));
    }
    int count = complex ? numbers / 2 : numbers;
    Samples samples =
        valueCount > 0
            ? new Samples(valueBytes, valuesStart, count, valueType, complex, gain, bias)
            : new Samples(in.bytes(), packedStart, count, encoding, complex, gain, bias);
    return new Frame(firstIndex, samples, offsets, sampleRate, timeMicros, unit, epoch, last);
  }

  private void readPacked() throws Rejection {
    packedStart = in.readBytes();
    packedLength = in.position() - packedStart;
  }

  private void readUnit() throws Rejection {
    int start = in.readBytes();
    int length = in.position() - start;
    unit = length == 0 ? "" : new String(in.bytes(), start, length, UTF_8);
  }

  private void readValues(Schema array) throws Rejection {
    int start = in.position();
    long count = in.readBlockCount();
    if (count == 0) {
      return;
    }
    Schema.Type items = array.getElementType().getType();
    if (items == Schema.Type.DOUBLE || items == Schema.Type.FLOAT) {
      // Avro's floating-point numbers are little-endian too, so one block is usable where it lies.
      valueType = items == Schema.Type.DOUBLE ? SampleType.FLOAT64 : SampleType.FLOAT32;
      valuesStart = in.take(count, valueType.bytes());
      valueCount = (int) count;
      if (in.readBlockCount() == 0) {
        return;
      }
    }
    in.rewind(start);
    copyValues(array);
  }

  private void copyValues(Schema array) throws Rejection {
    Schema item = array.getElementType();
    boolean fixedSize = item.getType() == Schema.Type.DOUBLE || item.getType() == Schema.Type.FLOAT;
    valueCount = countItems(array);
    ByteBuffer copy =
        ByteBuffer.allocate(valueCount * valueType.bytes()).order(ByteOrder.LITTLE_ENDIAN);
    for (long count = in.readBlockCount(); count > 0; count = in.readBlockCount()) {
      if (fixedSize) {
        copy.put(in.bytes(), in.take(count, valueType.bytes()), (int) count * valueType.bytes());
      } else {
        for (long i = 0; i < count; i++) {
          copy.putDouble(number(in.readBranch(item)));
        }
      }
    }
    valueBytes = copy.array();
    valuesStart = 0;
  }

  private void readOffsets(Schema array) throws Rejection {
    int start = in.position();
    if (in.readBlockCount() == 0) {
      return;
    }
    in.rewind(start);
    offsets = new long[countItems(array)];
    int filled = 0;
    for (long count = in.readBlockCount(); count > 0; count = in.readBlockCount()) {
      for (long i = 0; i < count; i++) {
        offsets[filled++] = integer(in.readBranch(array.getElementType()));
      }
    }
  }

  /** Looks ahead through an array of numbers, so that only what is really there is allocated. */
  private int countItems(Schema array) throws Rejection {
    int start = in.position();
    long count = in.skipArray(array);
    if (count > in.position() - start) {
      throw wrongType(array.getElementType());
    }
    if (count > MAX_COPIED) {
      throw new Rejection(
          Rejection.Reason.LIMIT,
          "An array of the frame has %d numbers, and this heap takes %d: send smaller frames."
              .formatted(count, MAX_COPIED));
    }
    in.rewind(start);
    return (int) count;
  }

  private long integer(Schema written) throws Rejection {
    return switch (written.getType()) {
      case LONG -> in.readLong();
      case INT -> in.readInt();
      default -> throw wrongType(written);
    };
  }

  private double number(Schema written) throws Rejection {
    return switch (written.getType()) {
      case DOUBLE -> in.readDouble();
      case FLOAT -> in.readFloat();
      default -> (double) integer(written);
    };
  }

  private boolean flag(Schema written) throws Rejection {
    require(written, Schema.Type.BOOLEAN);
    return in.readBoolean();
  }

  private void requireBytes(Schema written) throws Rejection {
    if (written.getType() != Schema.Type.STRING) {
      require(written, Schema.Type.BYTES);
    }
  }

  private SampleType encoding(Schema written) throws Rejection {
    String symbol = in.readChoice(written.getEnumSymbols());
    try {
      return SampleType.valueOf(symbol);
    } catch (IllegalArgumentException e) {
      throw new Rejection(
          MALFORMED,
          "encoding is %s: use INT16, INT32, FLOAT32 or FLOAT64."
              .formatted(Schemas.shorten(symbol)));
    }
  }

  // Avro's resolution ignores logical types, and would read milliseconds as microseconds.
  private long micros(Schema written) throws Rejection {
    long time = integer(written);
    LogicalType logical = written.getLogicalType();
    try {
      return switch (logical == null ? "timestamp-micros" : logical.getName()) {
        case "timestamp-micros" -> time;
        case "timestamp-millis" -> Math.multiplyExact(time, 1000);
        case "timestamp-nanos" -> Math.floorDiv(time, 1000);
        default -> throw wrongType(written);
      };
    } catch (ArithmeticException e) {
      throw new Rejection(MALFORMED, "time is " + time + " ms, which is no date: check its unit.");
    }
  }

  private Schema require(Schema written, Schema.Type type) throws Rejection {
    if (written.getType() != type) {
      throw wrongType(written);
    }
    return written;
  }

  private Rejection wrongType(Schema written) {
    LogicalType logical = written.getLogicalType();
    return new Rejection(
        MALFORMED,
        "%s cannot hold a value of type %s: use the types of signal-frame.avsc."
            .formatted(
                field.avroName, logical == null ? written.getType().getName() : logical.getName()));
  }
}
