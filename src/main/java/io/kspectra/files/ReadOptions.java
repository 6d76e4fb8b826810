package io.kspectra.files;

import io.kspectra.dft.kernel.SampleType;
import io.kspectra.dft.kernel.Samples;
import io.kspectra.signal.Frame;
import io.kspectra.signal.Limits;
import java.nio.charset.Charset;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** What the user said about a file, one component for each flag. Null leaves it to the file. */
public record ReadOptions(
    @Nullable Double rate,
    String unit,
    @Nullable Long firstIndex,
    @Nullable String column,
    @Nullable String imaginaryColumn,
    @Nullable String indexColumn,
    @Nullable String timeColumn,
    @Nullable SampleType raw,
    @Nullable Charset charset,
    int skipLines,
    @Nullable Decimal decimal,
    @Nullable EmptyRows emptyRows,
    @Nullable DateOrder dateOrder,
    @Nullable TimeUnit timeUnit,
    ZoneId timeZone) {

  private static final long[] DENSE = {};

  /** The mark before a number's fraction. */
  public enum Decimal {
    POINT,
    COMMA
  }

  /** What an empty row among the samples stands for. */
  public enum EmptyRows {
    GAP,
    SKIP
  }

  /** The order of day, month and year in a date such as 01/02/03. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }

  /** What the numbers in a time column count. */
  public enum TimeUnit {
    NS,
    US,
    MS,
    S,
    MIN,
    H,
    D,
    /** A spreadsheet's day numbers, which start before 1900 rather than in 1970. */
    EXCEL
  }

  /** The index of the first sample, unless an index column gives it. */
  public long startIndex() {
    return firstIndex == null ? 0 : firstIndex;
  }

  public Frame frame(
      long index, Samples samples, @Nullable Double sampleRate, @Nullable Long timeMicros)
      throws InputException {
    if (samples.count() > Limits.INDEX - index) {
      throw new InputException("An index reaches 2^53: give a smaller --first-index.");
    }
    return new Frame(index, samples, DENSE, sampleRate, timeMicros, unit, 0, false);
  }
}
