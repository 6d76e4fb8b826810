package io.kspectra.cli.print;

import static io.kspectra.cli.print.TextTable.count;
import static io.kspectra.cli.print.TextTable.digits;

import io.kspectra.avro.ErrorKind;
import io.kspectra.avro.Spectrum;
import io.kspectra.avro.SpectrumText;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;

/** Prints spectra one after another. */
public final class SpectrumPrinter {
  public enum Format {
    TABLE,
    JSON,
    CSV
  }

  public static final String FORMAT_HELP = "table (default), json (an object a line) or csv.";

  private static final int GAPS_SHOWN = 3;

  private final PrintStream out;
  private final Format format;
  private long printed;

  public SpectrumPrinter(PrintStream out, Format format) {
    this.out = out;
    this.format = format;
  }

  public long printed() {
    return printed;
  }

  public void print(Spectrum spectrum) {
    if (format == Format.JSON) {
      out.println(SpectrumText.json(spectrum));
    } else if (format == Format.CSV) {
      out.print((printed == 0 ? SpectrumText.csvHeader() : "") + SpectrumText.csvRows(spectrum));
    } else {
      out.print(printed == 0 ? "" : "\n");
      printHeading(spectrum);
      printPoints(spectrum);
    }
    printed++;
  }

  private void printHeading(Spectrum s) {
    String window =
        "%s, %s: %s samples from index %s%s"
            .formatted(
                s.getSignal(),
                s.getAnalysis(),
                count(s.getLength()),
                count(s.getFirstIndex()),
                s.getTime() == null ? "" : " (" + s.getTime() + ")");
    out.println(SpectrumText.printable(window));
    out.printf(
        "kept %s (%s), closed by %s, errors are %s%n",
        count(s.getKept()),
        TextTable.efficiency(s.getCovered(), s.getKept()),
        s.getClosedBy(),
        s.getErrorKind() == ErrorKind.BOUND ? "bounds" : "ESTIMATES");
    if (!s.getComplete()) {
      out.printf(
          "INCOMPLETE: only %s samples count. Missing: %s%s%n",
          count(s.getCovered()),
          s.getGaps().stream()
              .limit(GAPS_SHOWN)
              .map(gap -> "[" + gap.getFrom() + ", " + gap.getUntil() + ")")
              .collect(Collectors.joining(" ")),
          s.getGaps().size() > GAPS_SHOWN ? " and more" : "");
    }
  }

  private void printPoints(Spectrum s) {
    String magnitude =
        switch (s.getScale()) {
          case AMPLITUDE, PSD -> s.getScale().name().toLowerCase(Locale.ROOT);
          case NONE, UNKNOWN -> "magnitude";
        };
    TextTable table =
        new TextTable(1, "label", "hz", "k", magnitude, "+/-", "phase", "re", "im", "+/-");
    for (int p = 0; p < Math.min(s.getRe().size(), s.getIm().size()); p++) {
      table.add(
          p < s.getLabels().size() ? s.getLabels().get(p) : "",
          cell(s.getHz(), p, hz -> digits(hz, 8)),
          s.getHz().isEmpty() ? cell(s.getK(), p, k -> digits(k, 8)) : "",
          cell(s.getMagnitude(), p, value -> digits(value, 7)),
          cell(s.getMagnitudeError(), p, TextTable::error),
          TextTable.fixed(Math.atan2(s.getIm().get(p), s.getRe().get(p)), 4),
          digits(s.getRe().get(p), 8),
          digits(s.getIm().get(p), 8),
          cell(s.getError(), p, TextTable::error));
    }
    table.print(out);
  }

  private static String cell(List<Double> values, int point, DoubleFunction<String> format) {
    return point < values.size() ? format.apply(values.get(point)) : "";
  }
}
