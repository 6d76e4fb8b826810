package io.kspectra.files.text;

import java.util.regex.Pattern;

/** What a cell of text looks like, before its column's decimal mark or date order is known. */
enum CellKind {
  GAP,
  NUMBER,
  TIME,
  TEXT;

  /** A dash is not among these, because accounting formats print zero so. */
  private static final Pattern GAP_MARK =
      Pattern.compile("|#?n/?a|<na>|[-+]?nan|null|none", Pattern.CASE_INSENSITIVE);

  static CellKind of(String cell) {
    if (isGap(cell)) {
      return GAP;
    }
    if (Numbers.looksLikeOne(cell)) {
      return NUMBER;
    }
    return Dates.looksLikeOne(cell) ? TIME : TEXT;
  }

  static boolean isGap(String cell) {
    return cell.length() <= 4 && GAP_MARK.matcher(cell).matches();
  }

  boolean isValue() {
    return this == NUMBER || this == TIME;
  }
}
