package io.kspectra.dashboard;

import static io.kspectra.avro.SpectrumText.textCell;
import static io.kspectra.dashboard.MeasureTable.finite;

import io.kspectra.avro.Measure;
import io.kspectra.avro.Spectrum;
import org.apache.commons.csv.CSVFormat;

/** A window's measures as CSV, a row for each. A number that is not finite is an empty cell. */
final class MeasureCsv {
  static final String HEADER =
      "signal,analysis,epoch,firstIndex,time,name,kind,value,error,unit,hz,complete,warnings\n";

  private MeasureCsv() {}

  static String rows(Spectrum spectrum) {
    StringBuilder rows = new StringBuilder();
    for (Measure measure : spectrum.getMeasures()) {
      String row =
          CSVFormat.DEFAULT.format(
              textCell(spectrum.getSignal()),
              textCell(spectrum.getAnalysis()),
              spectrum.getEpoch(),
              spectrum.getFirstIndex(),
              spectrum.getTime(),
              textCell(measure.getName()),
              measure.getKind(),
              finite(measure.getValue()),
              finite(measure.getError()),
              textCell(measure.getUnit()),
              finite(measure.getHz()),
              spectrum.getComplete(),
              textCell(String.join(" ", spectrum.getWarnings())));
      rows.append(row).append('\n');
    }
    return rows.toString();
  }
}
