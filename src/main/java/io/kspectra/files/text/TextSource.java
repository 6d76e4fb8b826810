package io.kspectra.files.text;

import io.kspectra.dft.kernel.SampleType;
import io.kspectra.dft.kernel.Samples;
import io.kspectra.files.ByteInput;
import io.kspectra.files.ReadOptions;
import io.kspectra.files.SampleSource;
import io.kspectra.files.text.Axis.Placed;
import io.kspectra.signal.Frame;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Frames from column text. */
public final class TextSource implements SampleSource {
  /** A longer jump starts a new frame; a frame for each short one would cost more than the NaNs. */
  private static final int LONGEST_FILL = 64;

  private static final int MAX_FRAME_SIZE = 1 << 20;

  private final ByteInput input;
  private final ReadOptions options;
  private final Axis axis;
  private final boolean complex;
  private final int frameSize;
  private final ByteBuffer buffer;
  private int longestFill = LONGEST_FILL;
  private @Nullable Placed pending;

  public TextSource(ByteInput input, ReadOptions options, int frameSize) throws IOException {
    this.input = input;
    this.options = options;
    this.frameSize = Math.min(frameSize, MAX_FRAME_SIZE);
    Table table = new Table(new TextLines(input, options), options);
    Columns columns = Columns.choose(table, options);
    SampleRows readings = new SampleRows(table, columns, options);
    if (options.timeColumn() != null) {
      axis = new TimeAxis(readings, new TimeColumn(table, columns.place(), options), options);
    } else if (options.indexColumn() != null) {
      axis =
          new IndexAxis(readings, new Numbers(table, columns.place(), options.decimal()), options);
    } else {
      axis = new IndexAxis(readings, null, options);
    }
    complex = columns.imaginary() != Columns.NONE;
    buffer = ByteBuffer.allocate(this.frameSize * (complex ? 2 : 1) * Double.BYTES);
    buffer.order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public @Nullable Frame next() throws IOException {
    Placed row = pending != null ? pending : axis.next();
    if (row == null) {
      return null;
    }
    long first = row.index();
    int count = 0;
    buffer.clear();
    while (row != null && row.index() - first < Math.min(frameSize, count + longestFill + 1)) {
      for (; count < row.index() - first; count++) {
        put(Double.NaN, Double.NaN);
      }
      put(row.reading().real(), row.reading().imaginary());
      count++;
      // A full frame does not wait for the next row, which a live pipe may be slow to send.
      row = count < frameSize ? axis.next() : null;
    }
    pending = row;
    Samples samples = new Samples(buffer.array(), 0, count, SampleType.FLOAT64, complex, 1, 0);
    return options.frame(first, samples, axis.rate(), axis.timeMicros(first));
  }

  private void put(double real, double imaginary) {
    buffer.putDouble(real);
    if (complex) {
      buffer.putDouble(imaginary);
    }
  }

  @Override
  public void rowsOnly() {
    longestFill = 0;
  }

  @Override
  public OptionalLong length() {
    return OptionalLong.empty();
  }

  @Override
  public double progress() {
    return input.progress();
  }

  @Override
  public void close() throws IOException {
    input.close();
  }
}
