package io.kspectra.dashboard;

import io.kspectra.avro.Spectrum;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The recent windows of each series, within a budget of bytes. When that is spent, the series with
 * the most history gives up its oldest window; once each has only one left, the quietest gives that
 * up and keeps just its name. A series that a page is showing gives way last.
 */
final class History {
  static final int MAX_SERIES = 20_000;
  static final int WINDOWS_PER_SERIES = 200;

  /** A page holds the windows of one series, so this bounds its memory too. */
  static final long BYTES_PER_SERIES = 32L << 20;

  private static final long MAX_BYTES = 128L << 20;
  private static final Duration WATCHED_FOR = Duration.ofSeconds(30);

  /** A line of the page's list; the marks are those of the window that arrived last. */
  record Entry(String signal, String analysis, int windows, boolean complete, boolean largeError) {}

  /** The first {@code entries} of the {@code matched} series, out of {@code total}. */
  record Listing(List<Entry> entries, int matched, int total) {}

  private final long maxBytes;
  private final Map<SeriesKey, Series> byName = new TreeMap<>();
  private final Set<Series> quietestFirst = new LinkedHashSet<>();
  private final NavigableSet<Series> firstToGiveWay =
      new TreeSet<>(
          Comparator.comparingLong((Series series) -> -series.bytesOfOlderWindows())
              .thenComparingLong(series -> series.lastArrival));
  private long bytes;
  private long arrivals;
  private long skipped;

  History() {
    this(Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / 4));
  }

  History(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  /** A window that is already held is replaced, so reading a record again does no harm. */
  void add(Spectrum spectrum) {
    if (ShownSpectrum.withinLimits(spectrum)) {
      add(new SeriesKey(spectrum.getSignal(), spectrum.getAnalysis()), new ShownSpectrum(spectrum));
    } else {
      countSkipped();
    }
  }

  private synchronized void add(SeriesKey key, ShownSpectrum window) {
    Series series = byName.computeIfAbsent(key, Series::new);
    change(series, () -> series.add(window, ++arrivals));
    quietestFirst.remove(series);
    quietestFirst.add(series);
    if (byName.size() > MAX_SERIES) {
      Series quietest = quietestFirst.iterator().next();
      change(quietest, quietest::clear);
      quietestFirst.remove(quietest);
      byName.remove(quietest.key);
    }
    while (bytes > maxBytes) {
      Series victim =
          firstToGiveWay.stream()
              .filter(candidate -> !candidate.watched())
              .findFirst()
              .orElseGet(firstToGiveWay::first);
      change(victim, victim::dropOldest);
    }
  }

  private synchronized void countSkipped() {
    skipped++;
  }

  /** How many spectra were beyond the limits, or had no points. */
  synchronized long skipped() {
    return skipped;
  }

  synchronized long bytes() {
    return bytes;
  }

  /** The series whose signal or analysis has each word of the search, in any letter case. */
  synchronized Listing list(String search, int limit) {
    List<String> words =
        Arrays.stream(search.toLowerCase(Locale.ROOT).split("\\s+")).distinct().toList();
    List<Entry> entries = new ArrayList<>();
    int matched = 0;
    for (Series series : byName.values()) {
      if (words.stream().allMatch(series.searchText::contains) && matched++ < limit) {
        entries.add(series.entry());
      }
    }
    return new Listing(entries, matched, byName.size());
  }

  /** The ids of the series' windows, earliest first. It counts as watched for a while. */
  synchronized List<String> watch(SeriesKey key) {
    Series series = byName.get(key);
    if (series == null) {
      return List.of();
    }
    series.watchedUntil = System.nanoTime() + WATCHED_FOR.toNanos();
    return series.windows.values().stream()
        .sorted(Comparator.comparing(ShownSpectrum::position, ShownSpectrum.Position.ORDER))
        .map(ShownSpectrum::id)
        .toList();
  }

  synchronized Optional<ShownSpectrum> find(SeriesKey key, String id) {
    return Optional.ofNullable(byName.get(key)).stream()
        .flatMap(series -> series.windows.values().stream())
        .filter(window -> window.id().equals(id))
        .findFirst();
  }

  /** A series must be out of the sorted set while what it is sorted by changes. */
  private void change(Series series, Runnable change) {
    firstToGiveWay.remove(series);
    bytes -= series.bytes;
    change.run();
    bytes += series.bytes;
    if (!series.windows.isEmpty()) {
      firstToGiveWay.add(series);
    }
  }

  private static final class Series {
    final SeriesKey key;
    final String searchText;

    /** In order of arrival. */
    final Map<ShownSpectrum.Position, ShownSpectrum> windows = new LinkedHashMap<>();

    long bytes;
    long lastBytes;
    long lastArrival;
    boolean lastComplete;
    boolean lastLargeError;
    long watchedUntil = System.nanoTime();

    Series(SeriesKey key) {
      this.key = key;
      searchText = (key.signal() + " " + key.analysis()).toLowerCase(Locale.ROOT);
    }

    void add(ShownSpectrum window, long arrival) {
      drop(window.position());
      windows.put(window.position(), window);
      bytes += window.bytes();
      lastBytes = window.bytes();
      lastArrival = arrival;
      lastComplete = window.complete();
      lastLargeError = window.largeError();
      while (windows.size() > WINDOWS_PER_SERIES || bytes > BYTES_PER_SERIES) {
        dropOldest();
      }
    }

    void dropOldest() {
      drop(windows.keySet().iterator().next());
    }

    void drop(ShownSpectrum.Position position) {
      ShownSpectrum dropped = windows.remove(position);
      if (dropped != null) {
        bytes -= dropped.bytes();
      }
    }

    void clear() {
      windows.clear();
      bytes = 0;
    }

    long bytesOfOlderWindows() {
      return bytes - lastBytes;
    }

    boolean watched() {
      return watchedUntil - System.nanoTime() > 0;
    }

    Entry entry() {
      return new Entry(key.signal(), key.analysis(), windows.size(), lastComplete, lastLargeError);
    }
  }
}
