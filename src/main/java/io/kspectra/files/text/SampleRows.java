package io.kspectra.files.text;

import static io.kspectra.files.InputException.quote;
import static io.kspectra.files.text.Columns.NONE;

import io.kspectra.files.InputException;
import io.kspectra.files.ReadOptions;
import io.kspectra.files.ReadOptions.EmptyRows;
import io.kspectra.files.text.Table.Row;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The samples in a table's rows, one after the other, with its empty rows accounted for. */
final class SampleRows {
  private static final Logger LOG = LoggerFactory.getLogger(SampleRows.class);
  private static final int MAX_PLACE_LENGTH = 100;

  /** One sample, with the text of its index or time if it has one. */
  record SampleRow(long line, double real, double imaginary, String place) {}

  private final Table table;
  private final Columns columns;
  private final Numbers reals;
  private final Numbers imaginaries;
  private final @Nullable EmptyRows emptyRows;
  private final boolean labelled;
  private @Nullable Row held;
  private long gapsDue;
  private boolean started;
  private boolean warned;

  SampleRows(Table table, Columns columns, ReadOptions options) {
    this.table = table;
    this.columns = columns;
    reals = new Numbers(table, columns.real(), options.decimal());
    imaginaries =
        columns.imaginary() == NONE
            ? reals
            : new Numbers(table, columns.imaginary(), options.decimal());
    emptyRows = options.emptyRows();
    labelled = table.kinds().contains(CellKind.TIME) || (columns.real() > 0 && rises(table));
    if (columns.place() == NONE && table.kinds().contains(CellKind.TIME)) {
      LOG.info(
          "The rows are taken as evenly spaced; --time-column {} reads the rate and the gaps from their times.",
          table.kinds().indexOf(CellKind.TIME) + 1);
    }
  }

  /** Whether the first column counts the rows or their times. */
  private static boolean rises(Table table) {
    List<String> cells =
        table.firstRows().stream().filter(row -> row.filled() > 0).map(r -> r.cell(0)).toList();
    double previous = Double.NEGATIVE_INFINITY;
    for (String cell : cells) {
      boolean plain = cell.matches("-?\\d+([.,]\\d+)?([eE][-+]?\\d+)?");
      double value = plain ? Double.parseDouble(cell.replace(',', '.')) : Double.NaN;
      if (!(value > previous)) {
        return false;
      }
      previous = value;
    }
    return true;
  }

  @Nullable SampleRow next() throws IOException {
    Row row = held != null ? held : nextFilledRow();
    held = gapsDue > 0 ? row : null;
    if (row == null) {
      return null;
    }
    if (gapsDue > 0) {
      gapsDue--;
      return new SampleRow(row.line(), Double.NaN, Double.NaN, "");
    }
    started = true;
    check(row);
    double real = reals.sample(row.cell(columns.real()), row.line());
    double imaginary =
        columns.imaginary() == NONE
            ? 0
            : imaginaries.sample(row.cell(columns.imaginary()), row.line());
    return new SampleRow(row.line(), real, imaginary, place(row));
  }

  /** Empty rows count only once a filled one follows, so those at the end are nothing. */
  private @Nullable Row nextFilledRow() throws IOException {
    Row row = table.next();
    Row firstEmpty = null;
    Row comment = null;
    long empty = 0;
    for (; row != null && row.filled() == 0; row = table.next()) {
      if (row.cells().isEmpty()) {
        comment = row;
      } else if (empty++ == 0) {
        firstEmpty = row;
      }
    }
    if (row == null || columns.place() != NONE) {
      return row;
    }
    if (comment != null) {
      warnOnce("Line " + comment.line() + " is a comment among the samples, and counts as none.");
    }
    if (firstEmpty != null && meaningOf(firstEmpty) == EmptyRows.GAP) {
      gapsDue = empty;
    }
    return row;
  }

  private EmptyRows meaningOf(Row empty) throws InputException {
    if (emptyRows != null) {
      return emptyRows;
    }
    // A missing sample would still have had its delimiters, and its date or number.
    boolean nothing = labelled || empty.cells().size() < table.kinds().size();
    if (started && !nothing) {
      throw InputException.of(
          "Line %d is empty, which may be a missing sample or nothing: give --empty-rows gap to"
              + " keep its place in time, or --empty-rows skip.",
          empty.line());
    }
    if (started || (!nothing && empty.line() > 1)) {
      warnOnce(
          "Line %s is empty and counts as no sample. If one is missing there, give --empty-rows gap."
              .formatted(empty.line()));
    }
    return EmptyRows.SKIP;
  }

  private void warnOnce(String message) {
    if (!warned) {
      LOG.warn(message);
      warned = true;
    }
  }

  private void check(Row row) throws InputException {
    int width = table.kinds().size();
    boolean aligned = table.delimiter() == Delimiter.SPACES;
    if (row.filled() > width || (aligned && row.cells().size() < width)) {
      throw InputException.of(
          "Line %d, %s, has %d cells where the others have %d: correct it, and write NaN for a"
              + " missing value. If the samples start further down, give --skip-lines.",
          row.line(), quote(String.join(" ", row.cells())), row.filled(), width);
    }
    // A footer such as "Total,123" has a number in the right place, but it is no sample.
    String first = row.cell(0);
    if (table.kinds().get(0).isValue()
        && columns.real() != 0
        && !first.isEmpty()
        && (Character.isLetter(first.charAt(0)) || row.cells().size() < width)
        && CellKind.of(first) == CellKind.TEXT) {
      throw InputException.of(
          "Line %d starts with %s, unlike the rows of samples: remove it or put # before it. If"
              + " the samples start further down, give --skip-lines.",
          row.line(), quote(first));
    }
  }

  private String place(Row row) throws InputException {
    if (columns.place() == NONE) {
      return "";
    }
    String place = row.cell(columns.place());
    if (CellKind.isGap(place) || place.length() + clock(row).length() > MAX_PLACE_LENGTH) {
      throw InputException.of(
          "Line %d has %s for its index or time: fill that in, or remove the line.",
          row.line(), quote(place));
    }
    return clock(row).isEmpty() ? place : place + " " + clock(row);
  }

  private String clock(Row row) {
    return columns.clock() == NONE ? "" : row.cell(columns.clock());
  }
}
