package io.kspectra.dashboard;

import java.util.List;

/**
 * The page's list: the first {@code entries} of the {@code matched} series, out of {@code total}.
 */
record Listing(List<Entry> entries, int matched, int total, long overdue) {
  static final int MAX_ENTRIES = 200;

  /** The marks are those of the series' latest window, whose id is {@code latest}. */
  record Entry(
      String signal,
      String analysis,
      int windows,
      String latest,
      boolean complete,
      boolean largeError,
      boolean warned,
      double ageSeconds,
      boolean overdue) {

    static Entry of(SeriesStatus series) {
      Summary latest = series.latest();
      return new Entry(
          series.key().signal(),
          series.key().analysis(),
          series.windows(),
          latest.id(),
          latest.complete(),
          latest.largeError(),
          latest.warned(),
          series.ageSeconds(),
          series.overdue());
    }
  }

  static Listing of(List<SeriesStatus> matched, int total) {
    return new Listing(
        matched.stream().limit(MAX_ENTRIES).map(Entry::of).toList(),
        matched.size(),
        total,
        matched.stream().filter(SeriesStatus::overdue).count());
  }
}
