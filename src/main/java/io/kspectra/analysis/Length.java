package io.kspectra.analysis;

/** The length of a window, a segment or a hop, as the user gave it. */
public record Length(double amount, Unit unit) {
  /** A burst is one whole recording. */
  public enum Unit {
    SAMPLES,
    SECONDS,
    BURSTS
  }

  public static final Length WHOLE_BURST = new Length(1, Unit.BURSTS);

  public static Length samples(long count) {
    return new Length((double) count, Unit.SAMPLES);
  }

  public static Length seconds(double seconds) {
    return new Length(seconds, Unit.SECONDS);
  }

  /** Rounded to whole samples; NaN if it depends on an argument that is NaN. */
  public double inSamples(double sampleRate, double burstLength) {
    return switch (unit) {
      case SAMPLES -> amount;
      case SECONDS -> Math.rint(amount * sampleRate);
      case BURSTS -> burstLength;
    };
  }

  /** How many times {@code other} fits in this; NaN if that depends on the signal. */
  public double over(Length other) {
    return unit == other.unit ? amount / other.amount : Double.NaN;
  }
}
