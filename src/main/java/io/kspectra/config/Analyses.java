package io.kspectra.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kspectra.analysis.Analysis;
import io.kspectra.analysis.Glob;
import io.kspectra.analysis.Scale;
import io.kspectra.analysis.Windowing;
import io.kspectra.dft.Plan;
import io.kspectra.dft.Taper;
import io.kspectra.dft.Transform;
import io.kspectra.signal.Limits;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads `analyses`. */
final class Analyses {
  private Analyses() {}

  static List<Analysis> read(Value section) {
    List<Value> entries = section.items();
    if (entries.size() > Limits.ANALYSES) {
      throw section.refusal("may have at most " + Limits.ANALYSES + " entries");
    }
    List<Analysis> analyses = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Value entry : entries) {
      Analysis analysis = analysis(entry);
      if (!names.add(analysis.name())) {
        throw entry.get("name").wanted("a name that no other analysis has");
      }
      if (analysis.closingWork() * analysis.window().overlap() > Limits.WORK) {
        throw entry.refusal(
            "is too much work for one transaction: use fewer points, fewer planned samples or"
                + " less overlap");
      }
      analyses.add(analysis);
    }
    return List.copyOf(analyses);
  }

  private static Analysis analysis(Value entry) {
    entry.withKeys(
        "name",
        "signals",
        "window",
        "points",
        "taper",
        "detrend",
        "transform",
        "phase",
        "scale",
        "selection");
    Windowing window = window(entry.get("window"));
    return new Analysis(
        name(entry.get("name")),
        entry.get("signals").or(Glob.ANY, glob -> glob.checked(() -> new Glob(glob.text()))),
        window,
        PointLists.read(entry.get("points"), window.length()),
        entry.get("taper").or(Taper.NONE, value -> value.oneOf(Taper.values())),
        entry.get("detrend").or(false, value -> value.oneOf("none", "mean").equals("mean")),
        entry.get("transform").or(Transform.FOURIER, value -> value.oneOf(Transform.values())),
        entry.get("phase").or(false, value -> value.oneOf("window", "absolute").equals("absolute")),
        entry.get("scale").or(Scale.AMPLITUDE, value -> value.oneOf(Scale.values())),
        Selections.read(entry.get("selection"), window.length()));
  }

  private static String name(Value value) {
    String name = value.text();
    if (name.isEmpty() || name.getBytes(UTF_8).length > Limits.NAME_BYTES) {
      throw value.wanted("a name of 1 to " + Limits.NAME_BYTES + " bytes");
    }
    return name;
  }

  private static Windowing window(Value section) {
    section.withKeys("length", "hop", "start", "grace", "idle");
    long length = section.get("length").whole(1, Plan.MAX_LENGTH);
    Value idle = section.get("idle");
    Windowing window =
        new Windowing(
            length,
            section.get("hop").or(length, hop -> hop.whole(1, Limits.INDEX)),
            section.get("start").or(0L, start -> start.whole(0, Limits.INDEX - length)),
            section.get("grace").or(Windowing.DEFAULT_GRACE_MILLIS, Value::millis),
            idle.or(0L, Value::millis));
    if (idle.isPresent() && window.idleMillis() == 0) {
      throw idle.wanted("a duration above 0");
    }
    if (window.overlap() > Limits.OVERLAP) {
      long least = (length + Limits.OVERLAP - 1) / Limits.OVERLAP;
      throw section
          .get("hop")
          .wanted("at least " + least + ", since at most " + Limits.OVERLAP + " windows overlap");
    }
    return window;
  }
}
