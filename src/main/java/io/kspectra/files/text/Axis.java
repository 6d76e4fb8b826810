package io.kspectra.files.text;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Gives a table's samples their indices, each above the one before. */
interface Axis {
  /**
   * A sample at its index.
   *
   * @param distance how far, in samples, the row's time lay from the index
   */
  record Placed(long index, double real, double imaginary, float distance) {}

  @Nullable Placed next() throws IOException;

  @Nullable Double rate();

  /** The rate and the places, and where they come from. */
  String description();

  default @Nullable Long timeMicros(long index) {
    return null;
  }
}
