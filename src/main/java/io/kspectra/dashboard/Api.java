package io.kspectra.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.kspectra.avro.SpectrumText;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the page asks for under /api. */
final class Api {
  private static final int LISTED = 200;
  private static final int FILE_NAME_LENGTH = 100;
  private static final ObjectMapper JSON =
      JsonMapper.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

  record State(
      String topic, FeedStatus feed, long skipped, History.Listing listing, List<String> ids) {}

  private interface WindowWriter {
    void write(ShownSpectrum window) throws IOException;
  }

  private final History history;
  private final Feed feed;

  Api(History history, Feed feed) {
    this.history = history;
    this.feed = feed;
  }

  /** The feed's status, the series that match {@code search}, and one series' window ids. */
  Reply state(Map<String, String> query) {
    State state =
        new State(
            feed.topic(),
            feed.status(),
            history.skipped(),
            history.list(query.getOrDefault("search", ""), LISTED),
            history.watch(series(query)));
    return new Reply(200, "application/json", Map.of(), out -> JSON.writeValue(out, state));
  }

  /** Those of the windows {@code ids} that are still held. */
  Reply windows(Map<String, String> query) {
    return new Reply(
        200,
        "application/json",
        Map.of(),
        out -> {
          try (JsonGenerator json = JSON.createGenerator(out)) {
            json.writeStartArray();
            forEachHeld(series(query), ids(query), window -> window.writeJson(json));
            json.writeEndArray();
          }
        });
  }

  /** The windows {@code ids}, or all of the series, as a file. */
  Reply csv(Map<String, String> query) {
    SeriesKey series = series(query);
    List<String> ids = query.containsKey("ids") ? ids(query) : history.watch(series);
    if (ids.stream().allMatch(id -> history.find(series, id).isEmpty())) {
      return Reply.text(
          404,
          "The dashboard no longer holds this window. `kspectra tail` can read it from the topic.");
    }
    return new Reply(
        200,
        "text/csv",
        Map.of("Content-Disposition", "attachment; filename=\"" + fileName(series) + "\""),
        out -> {
          Writer csv = new OutputStreamWriter(out, UTF_8);
          csv.write(SpectrumText.csvHeader());
          forEachHeld(series, ids, window -> window.writeCsvRows(csv));
          csv.flush();
        });
  }

  /** Looks up one window at a time, so that a slow reader keeps no dropped history in memory. */
  private void forEachHeld(SeriesKey series, List<String> ids, WindowWriter writer)
      throws IOException {
    for (String id : ids) {
      Optional<ShownSpectrum> window = history.find(series, id);
      if (window.isPresent()) {
        writer.write(window.get());
      }
    }
  }

  private static String fileName(SeriesKey series) {
    String name =
        ("spectrum-" + series.signal() + "-" + series.analysis()).replaceAll("[^A-Za-z0-9-]+", "_");
    return name.substring(0, Math.min(name.length(), FILE_NAME_LENGTH)) + ".csv";
  }

  private static SeriesKey series(Map<String, String> query) {
    return new SeriesKey(query.getOrDefault("signal", ""), query.getOrDefault("analysis", ""));
  }

  private static List<String> ids(Map<String, String> query) {
    return Arrays.stream(query.getOrDefault("ids", "").split(","))
        .distinct()
        .limit(History.WINDOWS_PER_SERIES)
        .toList();
  }
}
