package io.kspectra.files.text;

import static io.kspectra.files.InputException.quote;
import static java.util.stream.Collectors.joining;

import io.kspectra.files.InputException;
import io.kspectra.files.ReadOptions;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table that are read, counted from 0.
 *
 * @param place the index or time column
 * @param clock the times of day that go with a time column of bare dates
 */
record Columns(int real, int imaginary, int place, int clock) {
  static final int NONE = -1;

  private static final int LISTED = 12;

  static Columns choose(Table table, ReadOptions options) throws InputException {
    int imaginary = find(table, "--imaginary-column", options.imaginaryColumn());
    int time = find(table, "--time-column", options.timeColumn());
    int place = time != NONE ? time : find(table, "--index-column", options.indexColumn());
    int real = find(table, "--column", options.column());
    if (real == NONE) {
      real = onlyNumeric(table, imaginary, place);
    }
    if (real == imaginary || real == place || (imaginary == place && place != NONE)) {
      throw InputException.of(
          "Column %d is chosen twice: give --column and the other column flags different columns.",
          1 + (real == imaginary ? real : place));
    }
    return new Columns(real, imaginary, place, hasClockBeside(table, time) ? time + 1 : NONE);
  }

  private static boolean hasClockBeside(Table table, int time) {
    return time != NONE
        && table.firstRows().stream()
            .anyMatch(
                row ->
                    Dates.isClock(row.cell(time + 1))
                        && Dates.looksLikeOne(row.cell(time) + " " + row.cell(time + 1)));
  }

  private static int find(Table table, String flag, @Nullable String choice) throws InputException {
    if (choice == null) {
      return NONE;
    }
    int number = choice.matches("\\d{1,9}") ? Integer.parseInt(choice) : 0;
    if (number >= 1 && number <= table.kinds().size()) {
      return number - 1;
    }
    List<Integer> found = named(table, choice::equals);
    if (found.isEmpty()) {
      found = named(table, name -> sameName(name, choice));
    }
    if (found.isEmpty()) {
      // The unit may be left out: "level" finds "Level (m)".
      found = named(table, name -> sameName(name.replaceFirst("[(\\[].*", ""), choice));
    }
    if (found.size() > 1) {
      throw InputException.of(
          "Several columns are named %s: give %s one of the numbers %s.",
          quote(choice), flag, describe(table, found));
    }
    if (found.isEmpty()) {
      boolean ascii = choice.chars().allMatch(c -> c < 128);
      throw InputException.of(
          "There is no column %s: give %s a name or number among %s.%s",
          quote(choice),
          flag,
          describe(table, all(table).boxed().toList()),
          ascii ? "" : " If the names look garbled, give the file's --charset.");
    }
    return found.get(0);
  }

  private static List<Integer> named(Table table, Predicate<String> test) {
    return all(table).filter(c -> table.names(c).stream().anyMatch(test)).boxed().toList();
  }

  /** Whatever the letter case, and whether words are set apart by spaces or underscores. */
  static boolean sameName(String one, String other) {
    return folded(one).equals(folded(other));
  }

  private static String folded(String name) {
    String composed = Normalizer.normalize(name, Normalizer.Form.NFKC);
    return composed.toUpperCase(Locale.ROOT).replaceAll("[\\s_]+", " ").strip();
  }

  private static int onlyNumeric(Table table, int imaginary, int place) throws InputException {
    List<Integer> numeric =
        all(table)
            .filter(c -> c != imaginary && c != place && mayBeNumeric(table, c))
            .boxed()
            .toList();
    if (numeric.isEmpty()) {
      throw InputException.of(
          "No column of numbers is left for the samples: give --column one of %s.",
          describe(table, all(table).boxed().toList()));
    }
    if (numeric.size() > 1) {
      throw InputException.of(
          "Several columns could be the samples: give --column one of %s.",
          describe(table, numeric));
    }
    return numeric.get(0);
  }

  /** A column that starts with gaps may hold numbers later, unless it is nameless and empty. */
  private static boolean mayBeNumeric(Table table, int column) {
    CellKind kind = table.kinds().get(column);
    return kind == CellKind.NUMBER
        || (kind == CellKind.GAP
            && (!table.names(column).isEmpty()
                || table.firstRows().stream().anyMatch(row -> !row.cell(column).isEmpty())));
  }

  private static IntStream all(Table table) {
    return IntStream.range(0, table.kinds().size());
  }

  private static String describe(Table table, List<Integer> columns) {
    String listed =
        columns.stream().limit(LISTED).map(c -> describe(table, c)).collect(joining(", "));
    return columns.size() > LISTED
        ? listed + " and " + (columns.size() - LISTED) + " more"
        : listed;
  }

  private static String describe(Table table, int column) {
    List<String> names = table.names(column);
    return names.stream()
        .map(InputException::quote)
        .collect(joining(" ", (column + 1) + (names.isEmpty() ? "" : " "), ""));
  }
}
