package io.kspectra.files.text;

import io.kspectra.files.InputException;
import io.kspectra.files.ReadOptions;
import io.kspectra.files.text.TextLines.Line;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Column text as rows of cells. A bounded look at its first lines finds the delimiter, what each
 * column holds, the header, and the row where the samples start.
 */
final class Table {
  private static final Logger LOG = LoggerFactory.getLogger(Table.class);
  private static final int LOOK_AHEAD_VALUE_LINES = 256;
  private static final int LOOK_AHEAD_LINES = 20_000;
  private static final int HEADER_ROWS = 4;
  private static final Pattern TOKEN_BREAK = Pattern.compile("[\\s,;|\"]+");
  private static final Pattern COMMENT = Pattern.compile("\\s*(#+|%+|//)");
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("(?i)\\s*#(n/?a\\b|[a-z/0]+[!?]|##+\\s*([,;\t]|$))");

  private static final Pattern DAMAGED_NUMBER =
      Pattern.compile("[-+.,(<>]*\\p{Nd}[-+.,)*eE\\p{Nd}]*");
  private static final Pattern WORDED_NUMBER = Pattern.compile("[^:=]{0,20}\\d[.,]\\d[^:=]{0,30}");

  /** A comment has no cells. */
  record Row(long line, List<String> cells) {
    /** Spreadsheets leave out the empty cells that end a row. */
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    /** How many cells there are, up to the last that is not empty. */
    int filled() {
      int filled = cells.size();
      while (filled > 0 && cells.get(filled - 1).isEmpty()) {
        filled--;
      }
      return filled;
    }
  }

  private final TextLines lines;
  private final Delimiter delimiter;
  private final List<CellKind> kinds;
  private final List<Row> headers = new ArrayList<>();
  private final List<Row> firstRows;
  private final Deque<Row> unread;

  Table(TextLines lines, ReadOptions options) throws IOException {
    this.lines = lines;
    List<Line> head = lookAhead(lines);
    List<Line> valueLines = head.stream().filter(Table::hasValue).toList();
    if (valueLines.isEmpty()) {
      throw head.stream().allMatch(line -> line.text().isBlank())
          ? InputException.noSamples()
          : InputException.of(
              "The input holds no samples: there is no number up to line %d, %s. Give --skip-lines"
                  + " for a longer preamble, or --raw if the file is binary.",
              head.get(head.size() - 1).number(),
              InputException.quote(head.get(head.size() - 1).text()));
    }
    // A preamble holds numbers too, so only the later lines are trusted to be samples.
    List<Line> typical = valueLines.subList(valueLines.size() / 2, valueLines.size());
    delimiter = Delimiter.of(typical, lastTextLine(head, typical.get(0)), options);
    kinds = kinds(typical.stream().map(this::row).toList());
    List<Row> rows = head.stream().map(this::row).toList();
    int start = start(rows);
    if (start >= 2 && isHeader(rows.get(start - 2))) {
      checkLastHeaderRow(rows.get(start - 1));
    }
    findHeaders(head.subList(0, start));
    while (start > 0 && rows.get(start - 1).filled() == 0 && !isComment(head.get(start - 1))) {
      start--;
    }
    firstRows = rows.subList(start, rows.size());
    unread = new ArrayDeque<>(firstRows);
  }

  private static List<Line> lookAhead(TextLines lines) throws IOException {
    List<Line> head = new ArrayList<>();
    int valueLines = 0;
    long characters = 0;
    Line line;
    while (valueLines < LOOK_AHEAD_VALUE_LINES
        && head.size() < LOOK_AHEAD_LINES
        && characters < TextLines.MAX_LENGTH
        && (line = lines.next()) != null) {
      head.add(line);
      valueLines += hasValue(line) ? 1 : 0;
      characters += line.text().length();
    }
    return head;
  }

  private static boolean hasValue(Line line) {
    return !isComment(line) && tokens(line).stream().anyMatch(t -> CellKind.of(t) != CellKind.TEXT);
  }

  private static List<String> tokens(Line line) {
    return TOKEN_BREAK.splitAsStream(line.text()).filter(token -> !token.isEmpty()).toList();
  }

  private static String lastTextLine(List<Line> head, Line before) {
    String last = "";
    for (Line line : head.subList(0, head.indexOf(before))) {
      if (tokens(line).stream().anyMatch(token -> CellKind.of(token) == CellKind.TEXT)) {
        last = uncommented(line);
      }
    }
    return last;
  }

  private static boolean isComment(Line line) {
    String text = line.text();
    // Most lines start with a digit, and are spared the patterns.
    return !text.isEmpty()
        && text.charAt(0) < '0'
        && COMMENT.matcher(text).lookingAt()
        && !SPREADSHEET_ERROR.matcher(text).lookingAt();
  }

  private static String uncommented(Line line) {
    return isComment(line) ? COMMENT.matcher(line.text()).replaceFirst("") : line.text();
  }

  private Row row(Line line) {
    return new Row(line.number(), isComment(line) ? List.of() : delimiter.split(line.text()));
  }

  /** What most cells of each column are. GAP is a column that has shown nothing yet. */
  private static List<CellKind> kinds(List<Row> rows) {
    List<Integer> widths = rows.stream().map(row -> row.cells().size()).toList();
    int width = commonest(widths, Comparator.<Integer>naturalOrder());
    List<CellKind> kinds = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      List<CellKind> seen = new ArrayList<>();
      for (Row row : rows) {
        seen.add(CellKind.of(row.cell(column)));
      }
      seen.removeIf(kind -> kind == CellKind.GAP);
      kinds.add(
          seen.isEmpty() ? CellKind.GAP : commonest(seen, Comparator.<CellKind>reverseOrder()));
    }
    return kinds;
  }

  private static <T> T commonest(List<T> items, Comparator<T> tieBreak) {
    Comparator<T> byCount = Comparator.comparingInt(item -> Collections.frequency(items, item));
    return items.stream().distinct().max(byCount.thenComparing(tieBreak)).orElseThrow();
  }

  /** The first row of samples. From there on nothing is passed over, however odd it looks. */
  private int start(List<Row> rows) throws InputException {
    int first =
        IntStream.range(0, rows.size())
            .filter(i -> startsLikeSamples(rows.get(i)) && hasUsualWidth(rows.get(i)))
            .findFirst()
            .orElseThrow(
                () ->
                    InputException.of(
                        "No column of numbers was found up to line %d, %s: save the samples as"
                            + " columns of plain numbers, or give --skip-lines.",
                        rows.get(rows.size() - 1).line(),
                        InputException.quote(rows.get(rows.size() - 1).cell(0))));
    int start = first;
    while (start > 0 && startsLikeSamples(rows.get(start - 1))) {
      start--;
    }
    if (start < first && (start == 0 || !isHeader(rows.get(start - 1)))) {
      LOG.warn(
          "Line {} has other columns than the rest, so it counts as preamble.",
          rows.get(first - 1).line());
      return first;
    }
    return start;
  }

  /** Between a header and the samples, "about 2.5" is more likely a sample than a second header. */
  private void checkLastHeaderRow(Row row) throws InputException {
    if (hasUsualWidth(row) && WORDED_NUMBER.matcher(row.cell(0)).matches()) {
      throw InputException.of(
          "Line %d has %s, which may be a damaged sample or part of the preamble: correct it, or give --skip-lines %d.",
          row.line(), InputException.quote(row.cell(0)), row.line());
    }
    if (hasUsualWidth(row) && row.cells().stream().anyMatch(Numbers::looksLikeOne)) {
      LOG.info("Line {} does not start like a sample, so it counts as preamble.", row.line());
    }
  }

  private boolean hasUsualWidth(Row row) {
    return row.filled() <= kinds.size() && row.cells().size() >= kinds.size();
  }

  /** The first cell that should be a value decides, so that "Rate,250" is preamble. */
  private boolean startsLikeSamples(Row row) {
    boolean marked = false;
    for (int column = 0; column < kinds.size(); column++) {
      String cell = row.cell(column);
      CellKind kind = CellKind.of(cell);
      if (kind == CellKind.GAP) {
        marked |= !cell.isEmpty();
      } else if (kinds.get(column) != CellKind.TEXT) {
        // A damaged number such as 1.2.3 must come to an error, not pass for a name.
        return kind == CellKind.TEXT
            ? DAMAGED_NUMBER.matcher(cell).matches() || SPREADSHEET_ERROR.matcher(cell).lookingAt()
            : !isDataFrameHeader(row)
                && (kind == kinds.get(column) || kinds.get(column) == CellKind.GAP);
      }
    }
    return marked;
  }

  /** Pandas heads its index with nothing, and unnamed columns with 0, 1, 2 and so on. */
  private static boolean isDataFrameHeader(Row row) {
    return row.line() == 1
        && row.cell(0).isEmpty()
        && IntStream.range(1, row.cells().size())
            .allMatch(i -> row.cell(i).equals(Integer.toString(i - 1)));
  }

  private boolean isHeader(Row row) {
    int needed = 1 + Math.max(kinds.lastIndexOf(CellKind.NUMBER), kinds.lastIndexOf(CellKind.TIME));
    boolean fits =
        delimiter == Delimiter.SPACES
            ? row.cells().size() == kinds.size()
            : row.cells().size() >= needed;
    return fits && row.cells().stream().anyMatch(cell -> cell.matches(".*[\\p{L}\\d].*"));
  }

  /** The rows just above the samples that have a cell for each column, such as names and units. */
  private void findHeaders(List<Line> preamble) {
    for (int i = preamble.size() - 1; i >= 0 && headers.size() < HEADER_ROWS; i--) {
      Line line = preamble.get(i);
      Row row = new Row(line.number(), delimiter.split(uncommented(line)));
      if (delimiter == Delimiter.SPACES && !isHeader(row)) {
        // Aligned names may have single spaces within them.
        row = new Row(line.number(), Arrays.asList(uncommented(line).strip().split("\\s{2,}|\t")));
      }
      if (isHeader(row)) {
        headers.add(row);
      } else if (!headers.isEmpty()) {
        break;
      }
    }
    while (!headers.isEmpty() && kinds.size() < headers.get(0).filled()) {
      kinds.add(CellKind.GAP);
    }
  }

  Delimiter delimiter() {
    return delimiter;
  }

  /** One for each column. */
  List<CellKind> kinds() {
    return kinds;
  }

  /** What the header's rows say of a column, from the nearest upwards. */
  List<String> names(int column) {
    return headers.stream().map(row -> row.cell(column)).filter(name -> !name.isEmpty()).toList();
  }

  /** The rows that were looked ahead at, from where the samples start. */
  List<Row> firstRows() {
    return firstRows;
  }

  @Nullable Row next() throws IOException {
    if (!unread.isEmpty()) {
      return unread.remove();
    }
    Line line = lines.next();
    return line == null ? null : row(line);
  }
}
