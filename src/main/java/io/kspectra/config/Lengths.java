package io.kspectra.config;

import io.kspectra.analysis.Averaging;
import io.kspectra.analysis.Length;
import io.kspectra.analysis.WindowSpec;
import io.kspectra.analysis.Windowing;
import io.kspectra.dft.Plan;
import io.kspectra.dft.sum.DenseTransform;
import io.kspectra.signal.Limits;

/** Reads an analysis's `window` and `average`. */
final class Lengths {
  private Lengths() {}

  static WindowSpec window(Value section) {
    if (!section.isMap()) {
      throw section.wanted("its length, as in window: {length: 4000} or window: {length: 10s}");
    }
    section.withKeys("length", "hop", "start", "grace", "idle");
    Value given = section.get("length");
    boolean whole = given.isPresent() && given.text().equalsIgnoreCase("all");
    Length length = whole ? Length.WHOLE_BURST : length(given, Plan.MAX_LENGTH);
    for (String key : new String[] {"hop", "start"}) {
      if (whole && section.get(key).isPresent()) {
        throw section.get(key).refusal("has no meaning with length: all: remove it");
      }
    }
    long latestStart = Limits.INDEX - (long) length.inSamples(0, 0);
    Value idle = section.get("idle");
    WindowSpec window =
        new WindowSpec(
            length,
            section.get("hop").or(length, hop -> length(hop, Limits.INDEX)),
            section.get("start").or(0L, start -> start.whole(0, latestStart)),
            section.get("grace").or(Windowing.DEFAULT_GRACE_MILLIS, Value::millis),
            idle.or(0L, Value::millis));
    if (idle.isPresent() && window.idleMillis() == 0) {
      throw idle.wanted("a duration above 0");
    }
    if (length.over(window.hop()) > Limits.OVERLAP) {
      double least = length.amount() / Limits.OVERLAP;
      String hop =
          length.unit() == Length.Unit.SAMPLES ? "" + (long) Math.ceil(least) : least + "s";
      throw section
          .get("hop")
          .wanted("at least " + hop + ", since at most " + Limits.OVERLAP + " windows overlap");
    }
    return window;
  }

  static Averaging.Spec average(Value section, WindowSpec window) {
    if (!section.isMap()) {
      throw section.wanted("a segment, as in average: {segment: 1s} or average: {segment: 4096}");
    }
    section.withKeys("segment", "hop", "method");
    Length segment = length(section.get("segment"), DenseTransform.MAX_LENGTH);
    if (segment.over(window.length()) > 1) {
      throw section.get("segment").wanted("a length within that of the window");
    }
    Value hop = section.get("hop");
    return new Averaging.Spec(
        segment,
        hop.isPresent() ? length(hop, Plan.MAX_LENGTH) : null,
        section.get("method").or(Averaging.Method.MEAN, m -> m.oneOf(Averaging.Method.values())));
  }

  private static Length length(Value value, long mostSamples) {
    // A number never ends in a letter.
    if (!value.isPresent() || !value.text().matches(".*[A-Za-z]")) {
      return Length.samples(value.whole(1, mostSamples));
    }
    double seconds = Quantities.seconds(value.text());
    if (!(seconds > 0)) {
      throw value.wanted("a whole number of samples, or a duration such as 500ms, 10s, 5m or 30d");
    }
    return Length.seconds(seconds);
  }
}
