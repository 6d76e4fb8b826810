package io.kspectra.files.text;

import io.kspectra.files.text.SampleRows.SampleRow;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Gives each reading of a table its index, always above the one before. */
interface Axis {
  record Placed(long index, SampleRow reading) {}

  @Nullable Placed next() throws IOException;

  @Nullable Double rate();

  default @Nullable Long timeMicros(long index) {
    return null;
  }
}
