package io.kspectra.input;

import static io.kspectra.signal.Rejection.Reason.LIMIT;

import io.kspectra.signal.Rejection;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one record gives. It is held apart until its end, since past a limit none of it counts. */
final class Harvest {
  /** An entry of {@link Readings}, with its signal. */
  @SuppressWarnings("ArrayRecordComponent") // Copied once and never compared.
  record Entry(String signal, long nanos, double rate, double[] values, boolean joinsPrevious) {}

  private final boolean bursts;
  private final List<Entry> entries = new ArrayList<>(4);
  // Each id once, or a million entries would hold a million copies. Small records need none.
  private @Nullable Map<String, String> signals;
  private int rows;
  private long valueCount;
  private int passedOver;
  private int problems;
  private @Nullable Rejection firstProblem;

  Harvest(boolean bursts) {
    this.bursts = bursts;
  }

  void countRows(int count) throws Rejection {
    rows += count;
    if (rows > InputLimits.ROWS) {
      throw tooMany(InputLimits.ROWS, "rows");
    }
  }

  /** Counts values that were looked at, good or bad, which bounds the work. */
  void countValues(int count) throws Rejection {
    valueCount += count;
    if (valueCount > InputLimits.VALUES) {
      throw tooMany(InputLimits.VALUES, "values");
    }
  }

  void add(String signal, long nanos, double rate, double[] values) throws Rejection {
    if (signals == null && entries.size() == 64) {
      Map<String, String> known = new LinkedHashMap<>();
      entries.forEach(entry -> known.put(entry.signal, entry.signal));
      signals = known;
    }
    String shared = signals == null ? signal : signals.computeIfAbsent(signal, id -> id);
    if (signals != null && signals.size() > InputLimits.SIGNALS) {
      throw tooMany(InputLimits.SIGNALS, "signals");
    }
    entries.add(new Entry(shared, nanos, rate, values, false));
  }

  void passOver() {
    passedOver++;
  }

  void fail(Rejection problem) {
    firstProblem = problems++ == 0 ? problem : firstProblem;
  }

  /** In the record's order for each signal. */
  List<Entry> entries() throws Rejection {
    if (!bursts) {
      return entries;
    }
    List<Entry> recordings = new ArrayList<>();
    Map<String, List<Entry>> singles = new LinkedHashMap<>();
    for (Entry entry : entries) {
      if (entry.values.length > 1) {
        recordings.add(entry);
      } else {
        singles.computeIfAbsent(entry.signal, signal -> new ArrayList<>()).add(entry);
      }
    }
    long spanned = 0;
    for (List<Entry> readings : singles.values()) {
      spanned += join(readings, recordings);
      if (spanned > InputLimits.VALUES) {
        throw tooMany(InputLimits.VALUES, "samples in its bursts");
      }
    }
    return recordings;
  }

  /** Makes one burst of a signal's single readings, and returns how many samples it spans. */
  private static long join(List<Entry> readings, List<Entry> recordings) throws Rejection {
    Entry first = readings.get(0);
    var times = readings.stream().mapToLong(Entry::nanos).summaryStatistics();
    double span = Math.max(readings.size(), (times.getMax() - times.getMin()) * first.rate / 1e9);
    if (span > InputLimits.TIMED_BURST) {
      throw tooMany(InputLimits.TIMED_BURST, "samples from a burst's first time to its last");
    }
    recordings.add(first);
    for (Entry next : readings.subList(1, readings.size())) {
      recordings.add(new Entry(next.signal, next.nanos, first.rate, next.values, true));
    }
    return (long) span;
  }

  int valueCount() {
    int count = 0;
    for (Entry entry : entries) {
      count += entry.values.length;
    }
    return count;
  }

  int passedOver() {
    return passedOver;
  }

  @Nullable Rejection problem() {
    if (firstProblem == null || problems == 1) {
      return firstProblem;
    }
    return new Rejection(
        firstProblem.reason(),
        "%s The record has %d more such problems.".formatted(firstProblem.detail(), problems - 1));
  }

  private static Rejection tooMany(int limit, String what) {
    return new Rejection(
        LIMIT, "the record has more than %d %s: send smaller ones.".formatted(limit, what));
  }
}
