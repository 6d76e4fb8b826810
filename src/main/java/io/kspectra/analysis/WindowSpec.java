package io.kspectra.analysis;

/** An analysis's `window`. For one signal it becomes a {@link Windowing}, in samples. */
public record WindowSpec(Length length, Length hop, long start, long graceMillis, long idleMillis) {
  public static WindowSpec of(Windowing window) {
    return new WindowSpec(
        Length.samples(window.length()),
        Length.samples(window.hop()),
        window.start(),
        window.graceMillis(),
        window.idleMillis());
  }

  /** The windows of a plan, whose lengths are always in samples. */
  public Windowing inSamples() {
    if (length.unit() != Length.Unit.SAMPLES || hop.unit() != Length.Unit.SAMPLES) {
      throw new IllegalStateException("These windows depend on the signal: " + this);
    }
    return new Windowing(
        (long) length.amount(), (long) hop.amount(), start, graceMillis, idleMillis);
  }
}
