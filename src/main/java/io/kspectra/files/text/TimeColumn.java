package io.kspectra.files.text;

import static io.kspectra.files.InputException.quote;

import io.kspectra.files.InputException;
import io.kspectra.files.ReadOptions;
import io.kspectra.files.ReadOptions.TimeUnit;
import io.kspectra.files.text.SampleRows.SampleRow;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a time column's cells, whether dates or numbers in some unit, as seconds since 1970. */
final class TimeColumn {
  /** As seconds, this is after the year 5000; as milliseconds, it is in 1973. */
  private static final double IMPLAUSIBLE_SECONDS = 1e11;

  private static final Pattern LAST_WORD = Pattern.compile("(\\p{L}+)\\P{L}*$");
  private static final Pattern CALENDAR =
      Pattern.compile("(?i).*(date|datum|year|month|week|jd).*|ps|.*\\Wps\\W?");

  private final Numbers numbers;
  private final @Nullable Dates dates;
  private final BigDecimal unitSeconds;
  private final BigDecimal numberOf1970;

  TimeColumn(Table table, int column, ReadOptions options) throws InputException {
    numbers = new Numbers(table, column, options.decimal());
    List<Table.Row> rows =
        table.firstRows().stream().filter(row -> !CellKind.isGap(row.cell(column))).toList();
    // A number such as 20240131 is a date, unless the flag says what it counts.
    boolean dated =
        table.kinds().get(column) != CellKind.NUMBER
            || (options.timeUnit() == null
                && rows.stream().allMatch(row -> Dates.looksLikeOne(row.cell(column)))
                && table.names(column).stream().allMatch(name -> unitNamedBy(name) == null));
    dates = dated ? new Dates(options) : null;
    TimeUnit unit = dated ? TimeUnit.S : options.timeUnit();
    numberOf1970 = BigDecimal.valueOf(unit == TimeUnit.EXCEL ? 25_569 : 0);
    unitSeconds = seconds(unit != null ? unit : unit(table.names(column), rows.get(0), column));
  }

  private TimeUnit unit(List<String> names, Table.Row first, int column) throws InputException {
    for (String name : names) {
      TimeUnit unit = unitNamedBy(name);
      if (unit != null) {
        return unit;
      }
    }
    double value = Math.abs(numbers.sample(first.cell(column), first.line()));
    // Spreadsheets' and astronomers' day numbers, for the years in which signals are recorded.
    boolean dayNumber = (value > 25_000 && value < 70_000) || (value > 2.4e6 && value < 2.5e6);
    if (dayNumber
        || value >= IMPLAUSIBLE_SECONDS
        || (value < 1e8 && names.stream().anyMatch(CALENDAR.asMatchPredicate()))) {
      throw InputException.of(
          "Line %d has the time %s, which may not be in seconds: give --time-unit ns, us, ms, s, min, h or d, or excel for a spreadsheet's day numbers.",
          first.line(), quote(first.cell(column)));
    }
    return TimeUnit.S;
  }

  /** The unit that ends a name such as "Time (ms)", "t_us" or "elapsedMillis". */
  private static @Nullable TimeUnit unitNamedBy(String name) {
    String end = name.substring(Math.max(0, name.length() - 40));
    Matcher word = LAST_WORD.matcher(end.replaceAll("(\\p{Ll}{2})(\\p{Lu})", "$1 $2"));
    return switch (word.find() ? word.group(1).toLowerCase(Locale.ROOT) : "") {
      case "ns", "nsec", "nanos", "nanoseconds" -> TimeUnit.NS;
      case "us", "\u00b5s", "\u03bcs", "usec", "micros", "microseconds" -> TimeUnit.US;
      case "ms", "msec", "millis", "milliseconds" -> TimeUnit.MS;
      case "s", "sec", "secs", "second", "seconds" -> TimeUnit.S;
      case "min", "mins", "minute", "minutes" -> TimeUnit.MIN;
      case "h", "hr", "hrs", "hour", "hours" -> TimeUnit.H;
      case "d", "day", "days" -> TimeUnit.D;
      default -> null;
    };
  }

  private static BigDecimal seconds(TimeUnit unit) {
    return new BigDecimal(
        switch (unit) {
          case NS -> "1e-9";
          case US -> "1e-6";
          case MS -> "1e-3";
          case S -> "1";
          case MIN -> "60";
          case H -> "3600";
          case D, EXCEL -> "86400";
        });
  }

  /** Looks ahead at a reading, and tells whether the column can now be read without doubt. */
  boolean learn(SampleRow reading) {
    return dates == null || dates.learn(reading.place());
  }

  /** The time of the next reading. */
  BigDecimal seconds(SampleRow reading) throws InputException {
    if (dates == null) {
      return numbers
          .exact(reading.place(), reading.line())
          .subtract(numberOf1970)
          .multiply(unitSeconds);
    }
    Instant time = dates.next(reading.place(), reading.line());
    return BigDecimal.valueOf(time.getEpochSecond()).add(BigDecimal.valueOf(time.getNano(), 9));
  }

  /** The seconds that the reading's last printed digit stands for. */
  double resolution(SampleRow reading) throws InputException {
    return dates != null
        ? Dates.resolution(reading.place())
        : numbers.exact(reading.place(), reading.line()).ulp().multiply(unitSeconds).doubleValue();
  }
}
