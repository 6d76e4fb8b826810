package io.kspectra.files.text;

import static io.kspectra.files.InputException.quote;

import io.kspectra.files.InputException;
import io.kspectra.files.ReadOptions;
import io.kspectra.files.ReadOptions.DateOrder;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one column's dates and times, and learns from them in which order their fields come. */
final class Dates {
  private static final int MAX_LENGTH = 64;
  private static final String MONTH = "(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)[a-z]*";
  private static final String COMPACT = "(?:19|20)\\d\\d[01]\\d[0-3]\\d";
  private static final String DATE =
      String.join(
          "|",
          "\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?",
          "\\d\\d?[-/.]\\d\\d?[-/.]\\d\\d(?:\\d\\d)?",
          "\\d\\d?\\.?[-/ ]?" + MONTH + "\\.?[-/ ]?\\d\\d(?:\\d\\d)?",
          "\\d{4}[-/ ]" + MONTH + "[-/ ]\\d\\d?",
          MONTH + "\\.? \\d\\d?,? \\d{4}",
          "\\d{4}-\\d\\d",
          COMPACT);
  private static final String CLOCK =
      "(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?"
          + " ?(?<half>[ap]m)? ?(?<zone>z|utc|gmt|[-+]\\d\\d(?::?\\d\\d)?)?";
  private static final Pattern FORM =
      Pattern.compile(
          "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(?<date>%s)?(?:(?:^|t|_|,? +)%s)?"
              .formatted(DATE, CLOCK),
          Pattern.CASE_INSENSITIVE);
  private static final Pattern FIELD = Pattern.compile("\\d+|[a-zA-Z]+");

  private final ZoneId zone;
  private final Set<DateOrder> orders;
  private Instant previous = Instant.MIN;
  private String lastDateText = "";
  private LocalDate lastDate = LocalDate.EPOCH;

  Dates(ReadOptions options) {
    zone = options.timeZone();
    DateOrder given = options.dateOrder();
    orders = given == null ? EnumSet.allOf(DateOrder.class) : EnumSet.of(given);
  }

  static boolean looksLikeOne(String cell) {
    return match(cell) != null;
  }

  /** Whether the cell is a time of day with no date. */
  static boolean isClock(String cell) {
    Matcher form = match(cell);
    return form != null && form.group("date") == null;
  }

  /** The seconds that the last digit stands for. */
  static double resolution(String cell) {
    Matcher form = match(cell);
    if (form == null || form.group("hour") == null) {
      return 86_400;
    }
    String fraction = form.group("fraction");
    return form.group("second") == null
        ? 60
        : Math.pow(10, fraction == null ? 0 : -fraction.length());
  }

  private static @Nullable Matcher match(String cell) {
    Matcher form = FORM.matcher(cell);
    boolean matches = cell.length() <= MAX_LENGTH && form.matches();
    return matches && (form.group("date") != null || form.group("hour") != null) ? form : null;
  }

  /** Rules out the orders that this cell cannot be in, and tells whether that left only one. */
  boolean learn(String cell) {
    Matcher form = match(cell);
    String date = form == null ? null : form.group("date");
    if (date != null && orders.size() > 1 && !readings(date).isEmpty()) {
      orders.removeIf(order -> date(date, order) == null);
      return orders.size() == 1 || !Pattern.matches("\\d\\d?[-/.]\\d.*", date);
    }
    return true;
  }

  /** The next row's time. A time of day alone falls on the first day of 1970. */
  Instant next(String cell, long line) throws InputException {
    Matcher form = match(cell);
    if (form == null) {
      throw notATime(cell, line);
    }
    String date = form.group("date");
    if (date != null && !date.equals(lastDateText)) {
      learn(cell);
      Set<LocalDate> readings = readings(date);
      if (readings.isEmpty()) {
        throw notATime(cell, line);
      }
      if (readings.size() > 1) {
        throw InputException.of(
            "Line %d has %s, in which the order of day, month and year is ambiguous: give"
                + " --date-order dmy, mdy or ymd.",
            line, quote(cell));
      }
      lastDate = readings.iterator().next();
      lastDateText = date;
    }
    try {
      previous = instant(form, lastDate);
      return previous;
    } catch (DateTimeException e) {
      throw notATime(cell, line);
    }
  }

  private Instant instant(Matcher form, LocalDate date) {
    int hour = field(form, "hour");
    String half = form.group("half");
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
    }
    String fraction = form.group("fraction");
    int nanos = fraction == null ? 0 : Integer.parseInt((fraction + "00000000").substring(0, 9));
    // Some loggers end the day at 24:00, and elapsed times go on past it.
    if (hour > 24 && form.group("date") != null) {
      throw new DateTimeException("No such hour");
    }
    LocalDateTime local =
        date.atTime(LocalTime.of(0, field(form, "minute"), field(form, "second"), nanos))
            .plusHours(hour);
    String offset = form.group("zone");
    if (offset != null) {
      boolean utc = Character.isLetter(offset.charAt(0));
      return local.toInstant(utc ? ZoneOffset.UTC : ZoneOffset.of(offset));
    }
    // When summer time ends an hour comes twice, and the order of the rows tells which is meant.
    ZonedDateTime zoned = local.atZone(zone);
    return (zoned.toInstant().isAfter(previous) ? zoned : zoned.withLaterOffsetAtOverlap())
        .toInstant();
  }

  private static int field(Matcher form, String name) {
    String digits = form.group(name);
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private Set<LocalDate> readings(String text) {
    Set<LocalDate> readings = new HashSet<>();
    for (DateOrder order : orders) {
      LocalDate date = date(text, order);
      if (date != null) {
        readings.add(date);
      }
    }
    return readings;
  }

  /** A leading four-digit year or a month's name fixes the order, whichever was asked for. */
  private static @Nullable LocalDate date(String text, DateOrder order) {
    String[] fields = FIELD.matcher(text).results().map(r -> r.group()).toArray(String[]::new);
    if (fields.length == 1) {
      return date(text.substring(0, 4), text.substring(4, 6), text.substring(6));
    }
    if (fields.length == 2) {
      return date(fields[0], fields[1], "1");
    }
    if (Character.isLetter(fields[0].charAt(0))) {
      order = DateOrder.MDY;
    } else if (fields[0].length() == 4) {
      order = DateOrder.YMD;
    } else if (Character.isLetter(fields[1].charAt(0))) {
      order = DateOrder.DMY;
    }
    return switch (order) {
      case DMY -> date(fields[2], fields[1], fields[0]);
      case MDY -> date(fields[2], fields[0], fields[1]);
      case YMD -> date(fields[0], fields[1], fields[2]);
    };
  }

  private static @Nullable LocalDate date(String year, String month, String day) {
    int fullYear = Integer.parseInt(year);
    if (year.length() == 2) {
      // The POSIX rule for two digits.
      fullYear += fullYear < 69 ? 2000 : 1900;
    }
    try {
      return year.length() < 2 ? null : LocalDate.of(fullYear, month(month), Integer.parseInt(day));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static int month(String text) {
    for (Month month : Month.values()) {
      if (month.name().startsWith(text.toUpperCase(Locale.ROOT))) {
        return month.getValue();
      }
    }
    return Character.isDigit(text.charAt(0)) ? Integer.parseInt(text) : 0;
  }

  private static InputException notATime(String cell, long line) {
    return InputException.of(
        "Line %d has %s where a date or time belongs: write it like 2024-01-31 13:00:00, or check"
            + " --time-column and --date-order.",
        line, quote(cell));
  }
}
