package io.kspectra.signal;

import java.util.Arrays;
import java.util.Set;

/**
 * How timestamped readings were put on a grid to make a frame.
 *
 * @param distances how far, in samples, each sample's reading lay from its place; a single number
 *     stands for all the samples
 * @param warnings for every window that the frame reaches
 * @param burst whether the frame is a whole recording, which starts at index 0 and meets no other
 */
@SuppressWarnings("ArrayRecordComponent") // Read once and never compared.
public record Placement(float[] distances, Set<Warning> warnings, boolean burst) {

  Placement slice(int from, int until) {
    return distances.length == 1
        ? this
        : new Placement(Arrays.copyOfRange(distances, from, until), warnings, burst);
  }

  /** The largest distance among the frame's samples [from, until). */
  public double jitter(int from, int until) {
    if (distances.length == 1) {
      return distances[0];
    }
    float largest = 0;
    for (int sample = from; sample < until; sample++) {
      largest = Math.max(largest, distances[sample]);
    }
    return largest;
  }
}
