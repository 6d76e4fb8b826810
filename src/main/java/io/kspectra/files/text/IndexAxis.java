package io.kspectra.files.text;

import static io.kspectra.files.InputException.quote;

import io.kspectra.files.InputException;
import io.kspectra.files.ReadOptions;
import io.kspectra.files.text.SampleRows.SampleRow;
import io.kspectra.signal.Limits;
import java.io.IOException;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Indices from an index column or, where there is none, from counting the rows. */
final class IndexAxis implements Axis {
  private static final BigDecimal LIMIT = BigDecimal.valueOf(Limits.INDEX);

  private final SampleRows readings;
  private final @Nullable Numbers column;
  private final ReadOptions options;
  private boolean started;
  private long previous = -1;
  private long shift;

  IndexAxis(SampleRows readings, @Nullable Numbers column, ReadOptions options) {
    this.readings = readings;
    this.column = column;
    this.options = options;
  }

  @Override
  public @Nullable Placed next() throws IOException {
    SampleRow reading = readings.next();
    if (reading == null) {
      return null;
    }
    long written = column == null ? previous + 1 : written(column, reading);
    if (!started && options.firstIndex() != null) {
      shift = options.firstIndex() - written;
    }
    if (started && written <= previous) {
      throw InputException.of(
          "Line %d has index %d after %d: sort the rows and remove repeats, or check"
              + " --index-column.",
          reading.line(), written, previous);
    }
    if (written + shift < 0) {
      throw InputException.of(
          "Line %d has index %d: indices start at 0, so renumber them with --first-index 0.",
          reading.line(), written);
    }
    started = true;
    previous = written;
    return new Placed(written + shift, reading);
  }

  private static long written(Numbers column, SampleRow reading) throws InputException {
    if (CellKind.of(reading.place()) == CellKind.NUMBER) {
      BigDecimal index = column.exact(reading.place(), reading.line());
      if (index.abs().compareTo(LIMIT) < 0 && index.stripTrailingZeros().scale() <= 0) {
        return index.longValueExact();
      }
    }
    throw InputException.of(
        "Line %d has %s where a whole number below 2^53 belongs: check --index-column, or give"
            + " --time-column for times.",
        reading.line(), quote(reading.place()));
  }

  @Override
  public @Nullable Double rate() {
    return options.rate();
  }
}
