package io.kspectra.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kspectra.analysis.Points;
import io.kspectra.dft.sum.Frequencies;
import io.kspectra.signal.Limits;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads an analysis's `points`. */
final class PointLists {
  private PointLists() {}

  static Points read(Value section, long length) {
    section.withKeys("unit", "values", "linear", "log");
    Points.Unit unit = section.get("unit").oneOf(Points.Unit.values());
    if (Stream.of("values", "linear", "log").filter(k -> section.get(k).isPresent()).count() != 1) {
      throw section.refusal("needs exactly one of values, linear and log");
    }
    Points points;
    if (section.get("values").isPresent()) {
      points = listed(unit, section.get("values"));
    } else {
      boolean log = section.get("log").isPresent();
      points = new Points(unit, spaced(section.get(log ? "log" : "linear"), log), List.of());
    }
    // For hertz this is NaN, and passes: each signal's own rate decides.
    if (points.maxK(length, Double.NaN) > Math.PI + Frequencies.NYQUIST_SLACK) {
      String limit = unit == Points.Unit.RAD ? "pi" : "half the window's length";
      throw section.refusal(
          "reaches %s, beyond Nyquist: keep within %s, on either side of 0"
              .formatted(points.largest(), limit));
    }
    return points;
  }

  private static Points listed(Points.Unit unit, Value values) {
    Map<String, Value> labelled = values.isMap() ? values.entries() : Map.of();
    Collection<Value> numbers = values.isMap() ? labelled.values() : values.items();
    if (numbers.isEmpty() || numbers.size() > Limits.POINTS) {
      throw values.refusal("must have from 1 to " + Limits.POINTS + " points");
    }
    long bytes = labelled.keySet().stream().mapToLong(label -> label.getBytes(UTF_8).length).sum();
    if (bytes > Limits.LABEL_BYTES) {
      throw values.refusal("may have " + Limits.LABEL_BYTES + " bytes of labels: shorten them");
    }
    return new Points(
        unit,
        numbers.stream().mapToDouble(Value::number).toArray(),
        List.copyOf(labelled.keySet()));
  }

  private static double[] spaced(Value range, boolean log) {
    range.withKeys("from", "to", "count");
    double from = range.get("from").number();
    double to = range.get("to").number();
    int steps = (int) range.get("count").whole(from == to ? 1 : 2, Limits.POINTS) - 1;
    if (log && !(to / from > 0 && Double.isFinite(to / from))) {
      throw range.refusal("needs from and to on one side of 0");
    }
    double[] values = new double[steps + 1];
    // StrictMath, so that every instance has the very same points.
    Arrays.setAll(
        values,
        i ->
            log
                ? from * StrictMath.pow(to / from, (double) i / steps)
                : from + (to - from) * i / steps);
    values[steps] = to;
    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
      throw range.refusal("is too wide");
    }
    return values;
  }
}
