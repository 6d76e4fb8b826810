package io.kspectra.promises;

import io.kspectra.cli.CommandOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandLineTest {
  private static final Pattern COMMAND = Pattern.compile("(?m)^  ([a-z]+)  ");
  private static final Pattern FLAG = Pattern.compile("(?m)^  (?:(-\\w), |    )(--[a-z-]+=?)");

  /** Sixteen bytes, so that each raw encoding reads whole numbers from it. */
  private static final String NUMBERS = "1 5\n2 7\n3 4\n4 9\n";

  @TempDir private Path directory;

  @Test
  void everyCommandAndFlagRemains() throws IOException {
    List<String> facts = new ArrayList<>();
    for (MatchResult found : COMMAND.matcher(CommandOutput.of("--help")).results().toList()) {
      String command = found.group(1);
      for (MatchResult flag :
          FLAG.matcher(CommandOutput.of("help " + command)).results().toList()) {
        facts.add(
            command + " " + flag.group(2) + (flag.group(1) == null ? "" : " " + flag.group(1)));
      }
    }
    Frozen.assertKept("flags.txt", facts);
  }

  @Test
  void theFlagsOfAFileMeanTheSame() throws IOException {
    StringBuilder spectra = new StringBuilder();
    for (String encoding : List.of("int16", "int32", "float32", "float64")) {
      spectra.append(json(NUMBERS, "--k 0,pi/4 --raw " + encoding));
    }
    for (String unit : List.of("ns", "us", "ms", "s", "min", "h", "d", "excel")) {
      spectra.append(json(NUMBERS, "--k 1 --time-column 1 --time-unit " + unit));
    }
    for (String order : List.of("dmy", "mdy", "ymd")) {
      spectra.append(
          json(
              "01/02/03 10:00,5\n01/02/03 11:00,7\n01/02/03 12:00,4\n",
              "--k 1 --time-column 1 --time-zone Europe/Paris --date-order " + order));
    }
    for (String meaning : List.of("gap", "skip")) {
      spectra.append(json("1\n2\n\n4\n", "--k 1 --empty-rows " + meaning));
    }
    for (String mark : List.of("point", "comma")) {
      spectra.append(json("0;1,234\n1;2,500\n2;4,125\n", "--k 1 --column 2 --decimal " + mark));
    }
    spectra.append(json(NUMBERS, "--hz=-2,1 --rate 8 --column 2 --imaginary-column 1 --unit mV"));
    spectra.append(
        json(
            NUMBERS, "--k 1 --column 2 --first-index 9 --skip-lines 1 --charset UTF-8 --signal s"));
    FrozenSpectra.assertSame("flags", spectra.toString());
  }

  @Test
  void newCsvColumnsComeLast() throws IOException {
    Frozen.assertColumnsKept("spectrum.csv", transform(NUMBERS, "--k 1 --column 2 --format csv"));
  }

  private String json(String text, String flags) throws IOException {
    return transform(text, flags + " --format json");
  }

  private String transform(String text, String flags) throws IOException {
    Path file = Files.writeString(directory.resolve("samples.txt"), text);
    return CommandOutput.of("transform {} " + flags, file);
  }
}
