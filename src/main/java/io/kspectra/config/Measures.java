package io.kspectra.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kspectra.analysis.Band;
import io.kspectra.analysis.MeasureSpec;
import io.kspectra.signal.Limits;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads an analysis's `measures`. */
final class Measures {
  private static final int MOST_HARMONICS = 1000;

  private Measures() {}

  static List<MeasureSpec> read(Value section) {
    List<Value> entries = section.items();
    if (entries.size() > Limits.MEASURES) {
      throw section.refusal("may have at most " + Limits.MEASURES + " entries");
    }
    List<MeasureSpec> measures = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Value entry : entries) {
      String name = Analyses.name(entry.get("name"));
      if (!names.add(name)) {
        throw entry.get("name").wanted("a name that no other measure of this analysis has");
      }
      measures.add(
          switch (entry.get("kind").oneOf("rms", "peak", "thd")) {
            case "rms" -> rms(name, entry);
            case "thd" -> thd(name, entry);
            default ->
                new MeasureSpec.Peak(
                    name, PointLists.band(entry.withKeys("name", "kind", "from", "to")));
          });
    }
    return List.copyOf(measures);
  }

  private static MeasureSpec rms(String name, Value entry) {
    entry.withKeys("name", "kind", "from", "to", "integrate", "factor", "unit");
    Band band = PointLists.band(entry);
    int integrate = entry.get("integrate").or(0, times -> (int) times.whole(0, 2));
    if (integrate > 0 && band.namesZero()) {
      throw entry.refusal("cannot integrate 0 Hz: give a band above it, as in from: 10");
    }
    Value unit = entry.get("unit");
    if (unit.isPresent() && unit.text().getBytes(UTF_8).length > Limits.NAME_BYTES) {
      throw unit.wanted("a unit of at most " + Limits.NAME_BYTES + " bytes");
    }
    return new MeasureSpec.Rms(
        name,
        band,
        integrate,
        entry.get("factor").or(1.0, Measures::positive),
        unit.isPresent() ? unit.text() : null);
  }

  private static MeasureSpec thd(String name, Value entry) {
    entry.withKeys("name", "kind", "fundamental", "harmonics");
    return new MeasureSpec.Thd(
        name,
        positive(entry.get("fundamental")),
        entry
            .get("harmonics")
            .or(MeasureSpec.Thd.DEFAULT_HARMONICS, order -> (int) order.whole(2, MOST_HARMONICS)));
  }

  private static double positive(Value value) {
    if (value.number() <= 0) {
      throw value.wanted("a number above 0");
    }
    return value.number();
  }
}
