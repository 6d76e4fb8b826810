package io.kspectra.state;

import io.kspectra.analysis.Averaging;
import io.kspectra.dft.kernel.Rounding;
import io.kspectra.dft.sum.DenseTransform;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** An average so far: for each point, the sum or the largest of its segments' |F|^2. */
public final class PowerSums implements Persistent {
  // The root of what a square can lose to underflow.
  private static final double UNDERFLOW = 1e-161;

  private final Averaging averaging;
  private final int points;
  // Empty until the first segment.
  private double[] power = new double[0];
  private long segments;
  // The root of the sum, or the largest, of the segments' squared errors.
  private double error;
  private boolean changed;
  private boolean saved;

  public PowerSums(Averaging averaging, int points) {
    this.averaging = averaging;
    this.points = points;
  }

  /** Adds so many segments, of which the first starts at {@code from} in the rows. */
  public void add(DenseTransform transform, double[][] rows, int from, int count) {
    power = segments == 0 ? new double[points] : power;
    int hop = count == 1 ? averaging.segment() : (int) averaging.hop();
    double each = transform.addPowers(rows, from, hop, count, holdsMax(), power);
    error = holdsMax() ? Math.max(error, each) : Rounding.norm(error, Math.sqrt(count) * each);
    segments += count;
    changed = true;
  }

  public long segments() {
    return segments;
  }

  /** For each point, the root of the mean or of the largest |F|^2; 0 if there is no segment. */
  public double[] magnitudes() {
    double[] magnitudes = Arrays.copyOf(power, points);
    Arrays.setAll(magnitudes, p -> Math.sqrt(magnitudes[p] / divisor()));
    return magnitudes;
  }

  /**
   * A bound for each of the {@link #magnitudes}. The root of a sum of squares is a norm over the
   * segments, and so is the largest. By the triangle inequality it is off by at most the same norm
   * of their errors. Each addition then rounds by half a unit in the last place.
   */
  public double[] errors(double[] magnitudes) {
    double ofSegments = error / Math.sqrt(divisor()) + (error > 0 ? UNDERFLOW : 0);
    double rounding = (divisor() + 4) * Math.ulp(1.0);
    return Arrays.stream(magnitudes)
        .map(size -> ofSegments + rounding * (size + ofSegments))
        .toArray();
  }

  private boolean holdsMax() {
    return averaging.method() == Averaging.Method.MAX;
  }

  private double divisor() {
    return holdsMax() ? 1 : (double) Math.max(1, segments);
  }

  @Override
  public void save(KeyPrefix keys) {
    if (changed) {
      keys.put(new Encoder().putLong(segments).putDouble(error).putDoubles(power).toBytes());
      changed = false;
      saved = true;
    }
  }

  @Override
  public void erase(KeyPrefix keys) {
    if (saved) {
      keys.delete();
    }
  }

  @Override
  public void load(ByteBuffer key, ByteBuffer value) {
    segments = value.getLong();
    error = value.getDouble();
    power = Encoder.getDoubles(value, points);
    saved = true;
  }

  @Override
  public long heapBytes() {
    return (long) power.length * Double.BYTES;
  }
}
