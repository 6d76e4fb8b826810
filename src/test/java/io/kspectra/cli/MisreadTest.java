package io.kspectra.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The layouts of real instruments and exports, each with a tone whose spectrum is known. */
class MisreadTest {
  private static final LocalDateTime START = LocalDateTime.of(2021, 6, 14, 0, 0);
  private static final double DAILY = 1.0 / 86_400;

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "'X,CH1,Start,Increment,~Sequence,Volt,-5e-04,1.000000e-05', ''",
    "'X,CH1~Sequence,Volt', --rate 1e5",
    "'Sample Rate,100 kHz~~X,CH1', --rate 1e5"
  })
  void sampleNumbersAreNotSeconds(String header, String flags) throws IOException {
    Path file = file(header, 100, n -> n + "," + tone(1.5, n / 10.0));
    assertLine(transform(file, "--time-column X " + flags), 10_000, 1.5);
    if (!flags.isEmpty()) {
      assertRefused(transform(file, "--time-column X"), "count samples", "--rate");
      assertLine(transform(file, "--time-column X --time-unit s"), 0.1, 1.5);
    }
  }

  @Test
  void aColumnNamedByAnotherOnesPositionIsPointedOut() throws IOException {
    Path file =
        file(
            "x-axis,1,2~second,V,V",
            100,
            n -> n / 1e4 + "," + tone(2, n / 10.0) + "," + tone(0.5, n / 4.0));
    Call second = transform(file, "--time-column x-axis --column 2");
    assertWarns(second, "both a position and a name", "give --column 3");
    assertLine(second, 1000, 2);
    Call third = transform(file, "--time-column x-axis --column 3");
    assertLine(third, 2500, 0.5);
    assertThat(third.err())
        .isEqualToIgnoringNewLines(
            "Read column 3 \"2\" \"V\" (1 other holds numbers: see --column), at 10000 Hz from the"
                + " times in column 1 \"x-axis\" \"second\".");
  }

  @ParameterizedTest
  @CsvSource({
    "60, '%s,%s,%s', 4 --column 5",
    "10, '%s,%s,%s', 4 --column 5",
    "600, '%2$s,%3$s,,%1$s', 1 --column 2"
  })
  void rowsWithSettingsBesideThemAreSamples(int rows, String layout, String columns)
      throws IOException {
    List<String> settings =
        List.of(
            "Model,TDS 2024,",
            "Record Length,60,Points",
            ",,",
            "Source,CH1,",
            "Scale,1.0,",
            "Units,V,",
            "Mode,Y,");
    Path file =
        file(
            "",
            rows,
            n -> layout.formatted(n < 7 ? settings.get(n) : ",,", n / 1e3, tone(2, n / 10.0)));
    JsonNode spectrum = at(100, file, "--time-column " + columns);
    assertThat(spectrum.get("length").asInt()).isEqualTo(rows);
    assertCosine(spectrum, 2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"yyyy-MM-dd HH:mm", "dd.MM.yyyy','HH:mm:ss", "M/d/yyyy','h:mm','a", "epoch"})
  void datesAreUsedOrElseChecked(String form) throws IOException {
    Path file =
        file("", 240, n -> n >= 114 && n < 126 ? null : hour(n, form) + "," + tone(2, n / 24.0));
    Call bare = transform(file, "");
    assertLine(bare, DAILY, 2);
    assertThat(bare.out()).contains("(2021-06-14T00:00:00Z)", "Missing: [114, 126)");
    assertThat(warnings(bare)).isEmpty();
    Path config = file("analyses: [{name: a, window: {length: 24}}]", 0, n -> "");
    for (String flags : List.of("--rate 1/3600", "--k 0.1 --detrend mean", "--config " + config)) {
      Call counted = transform(file, flags);
      assertWarns(counted, "line 115", "12 steps late", "--time-column 1");
      assertThat(counted.out()).doesNotContain("[114, 126)");
    }
  }

  @Test
  void timesThatAgreeOrWillNotDoLeaveTheRowsCounted() throws IOException {
    Path coarse =
        file("time,x", 200, n -> "2021-06-14 10:00:" + (10 + n / 10) + "," + tone(2, n / 5.0));
    assertThat(warnings(transform(coarse, "--rate 10"))).isEmpty();
    assertWarns(transform(coarse, "--rate 20"), "disagree");
    Call bare = transform(coarse, "");
    assertWarns(bare, "will not do as --time-column", "repeats the time");
    assertLine(bare, 2 * Math.PI / 5, 2);
    Path numbers = file("Time (s),x", 50, n -> n == 20 ? null : n / 8.0 + "," + tone(1, n / 5.0));
    assertWarns(transform(numbers, "--column x"), "line 22", "--time-column 1");
  }

  @ParameterizedTest
  @CsvSource({
    "'t\ttz_cd\tx', yyyy-MM-dd HH:mm'\t'z, 2021-03-12",
    "'t\tzone\tx', yyyy-MM-dd HH:mm'\t'z, 2021-11-05",
    "'t\tx', yyyy-MM-dd HH:mm z, 2021-11-05",
    "'t\tclock\tUTC offset\tx', yyyy-MM-dd'\t'HH:mm'\t'xx, 2021-03-12",
    "'t\ttimeZone\tx', yyyy-MM-dd HH:mm'\t'VV, 2021-11-05"
  })
  void aZoneBesideTheTimesCounts(String header, String form, String day) throws IOException {
    ZonedDateTime start =
        ZonedDateTime.parse(day + "T00:00Z").withZoneSameInstant(ZoneId.of("America/New_York"));
    DateTimeFormatter format = DateTimeFormatter.ofPattern(form, Locale.US);
    Path file = file(header, 96, n -> format.format(start.plusHours(n)) + "\t" + tone(1, n / 12.0));
    JsonNode spectrum = at(2 * DAILY, file, "--time-column t --column x");
    assertThat(spectrum.get("time").asText()).startsWith(day + "T00:00:00");
    assertThat(spectrum.get("covered").asInt())
        .isEqualTo(spectrum.get("length").asInt())
        .isEqualTo(96);
    assertCosine(spectrum, 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"IST", "LST"})
  void aZoneInDoubtIsAskedFor(String zone) throws IOException {
    Path file = file("t,tz,x", 24, n -> hour(n) + "," + zone + "," + tone(1, n / 12.0));
    assertRefused(transform(file, "--time-column t"), "--time-zone");
    assertThat(transform(file, "--time-zone +05:30").out()).contains("2021-06-13T18:30:00Z");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void severalSeriesAreNotOneSignal(boolean interleaved) throws IOException {
    Path file =
        file(
            "entity_id,state,last_changed",
            900,
            row -> {
              int n = interleaved ? row / 3 : row % 300;
              String[] states = {
                "door,on", "room," + tone(2, n / 24.0), "cellar," + tone(1, n / 24.0)
              };
              return states[interleaved ? row % 3 : row / 300] + "," + hour(n);
            });
    assertLine(transform(file, "--where entity_id=room"), DAILY, 2);
    assertLine(transform(file, "--where entity_id=cellar --rate 1/3600"), DAILY, 1);
    assertRefused(transform(file, "--where entity_id=attic"), "\"door\", \"room\", \"cellar\"");
    for (String flags : List.of("", "--rate 1/3600", "--time-column 3")) {
      assertRefused(
          transform(file, "--column state --missing on " + flags),
          interleaved ? "line 3" : "line 302",
          "--where \"entity_id=door\"");
    }
  }

  @Test
  void seriesWithNoTimesArePointedOut() throws IOException {
    Path file = file("station,level", 40, n -> 101 + n / 20 + "," + tone(1, n / 5.0));
    assertWarns(transform(file, "--column level"), "Line 22", "--where \"station=101\"");
  }

  @Test
  void theMeansLeakIsPointedOutWhereItMatters() throws IOException {
    Path file = file("hPa", 250, n -> "" + (1013 + Math.cos(2 * Math.PI * n / 12)));
    assertWarns(transform(file, "--rate 12 --hz 1"), "14.97 with it", "--detrend mean");
    assertLine(transform(file, "--rate 12 --hz 1"), 1, 14.97);
    assertLine(transform(file, "--rate 12 --hz 1 --detrend mean"), 1, 1);
    assertThat(warnings(transform(file, "--rate 12 --hz 1 --detrend none"))).isEmpty();
    assertThat(warnings(transform(file, "--rate 250 --hz 0,21"))).as("whole bins").isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"9999.0, 9999", "-999, '-99,-999'", "99.00, 99", "-32768, -32768", "9.9e37, 9.9E+37"})
  void aStandInIsPointedOutAndCanBeDeclared(String cell, String flag) throws IOException {
    Path file = file("#hh PRES", 96, n -> n % 24 + " " + (n == 6 ? cell : tone(2, n / 24.0)));
    String flags = "--column PRES --rate 1/3600";
    assertWarns(transform(file, flags), "Line 8", "--missing " + cell);
    Call declared = transform(file, flags + " --missing " + flag);
    assertLine(declared, DAILY, 2);
    assertThat(declared.out()).contains("Missing: [6, 7)");
    assertThat(warnings(declared)).isEmpty();
  }

  @Test
  void ninesAmongTheOtherSamplesAreNoStandIn() throws IOException {
    assertThat(warnings(transform(file("hPa", 50, n -> "" + (999 + n % 9)), ""))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"',21.5', '60,10'", "'', '60,10'", "'', '60,1002.0'", "',21.5', 6"})
  void aLastRowThatIsCutOffIsLeftOut(String rest, String last) throws IOException {
    Path whole =
        file(
            "t,p",
            60,
            n -> String.format(Locale.ROOT, "%d,%.4f%s", n, 1000 + tone(2, n / 10.0), rest));
    Path file = Files.writeString(whole, Files.readString(whole) + last);
    assertWarns(transform(file, "--time-column 1 --column 2"), "Line 62", "cut off");
    assertCosine(at(0.1, file, "--time-column 1 --column 2"), 2);
  }

  @Test
  void aWholeLastRowNeedsNoLineEnding() throws IOException {
    Path file = Files.writeString(directory.resolve("f"), "1.25\n1.5\n".repeat(10) + "2");
    assertThat(transform(file, "").out()).contains("21 samples");
  }

  @Test
  void aWavSaysWhichChannelIsRead() throws IOException {
    ByteBuffer wav = ByteBuffer.allocate(44 + 4 * 480).order(ByteOrder.LITTLE_ENDIAN);
    wav.put("RIFF\0\0\0\0WAVEfmt ".getBytes(ISO_8859_1)).putInt(16).putInt(0x20001);
    wav.putInt(48_000)
        .putInt(4 * 48_000)
        .putInt(0x100004)
        .put("data".getBytes(ISO_8859_1))
        .putInt(4 * 480);
    for (int n = 0; n < 2 * 480; n++) {
      wav.putShort((short) tone(16_384, (n / 2) / 16.0 + n % 2 / 4.0));
    }
    Path file = Files.write(directory.resolve("f"), wav.array());
    assertThat(transform(file, "").err())
        .contains(
            "channel 1 of 2", "--column", "--imaginary-column", "48000 Hz from the file's header");
    assertLine(transform(file, "--imaginary-column 2"), -3000, 0.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "NaN", "-", "inf"})
  void aColumnWithNoValueIsRefused(String cell) throws IOException {
    Path file = file("seconds,volts", 16, n -> n / 8.0 + "," + cell);
    assertRefused(
        transform(file, "--time-column seconds --column volts --hz 2"), "holds no samples");
  }

  @ParameterizedTest
  @CsvSource({
    "late, --rate 100",
    "late, ''",
    "late, --rate 200",
    "jitter, ''",
    "jitter, --rate 100",
    "bursts, ''",
    "ticks, ''",
    "repeats, ''"
  })
  void aPhonesUnevenRowsGiveOneLineAndOneWarning(String clock, String flags) throws IOException {
    double[] noise = new SplittableRandom(3).doubles(1000, -0.3, 0.3).toArray();
    IntToDoubleFunction steps =
        switch (clock) {
          case "late" -> n -> (n + (n >= 550 ? 0.5 : 0)) / 1.004;
          case "jitter" -> n -> n + noise[n];
          case "ticks" -> n -> n - n % 2 * 0.9;
          case "bursts" -> n -> n - n % 2 * 0.9 + noise[n] / 10;
          default -> n -> n == 200 || n == 230 || n == 900 ? n - 1 : n;
        };
    Path file =
        file(
            "Time (s),Z",
            1000,
            n ->
                Math.rint(steps.applyAsDouble(n) * 1e4) / 1e6
                    + ","
                    + tone(1.2, steps.applyAsDouble(n) / 40));
    Call call = transform(file, "--time-column Time " + flags);
    assertWarns(call, "uneven", "--resample");
    assertLine(call, 2.5, 1.2);
    assertThat(lines(call).get(1)[1]).as("no false line").isLessThan(0.02);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-", "unavailable", "MM", "Ice"})
  void aProvidersWordIsAGap(String word) throws IOException {
    Path file =
        file(
            "Date,Verified",
            96,
            n -> hour(n) + "," + (n < 12 || n >= 84 ? word : tone(2, n / 12.0)));
    assertWarns(transform(file, ""), "Line 2", "--missing \"" + word);
    assertThat(warnings(transform(file, "--missing " + word))).isEmpty();
    JsonNode spectrum = at(2 * DAILY, file, "");
    assertThat(spectrum.get("gaps"))
        .hasToString("[{\"from\":0,\"until\":12},{\"from\":84,\"until\":96}]");
    assertCosine(spectrum, 2);
  }

  @Test
  void anyOtherWordCanBeDeclared() throws IOException {
    Path file = file("x", 96, n -> n < 12 || n >= 36 ? "kaputt" : "" + tone(2, n / 12.0));
    assertRefused(transform(file, ""), "--missing \"kaputt\"");
    JsonNode spectrum = at(1, file, "--rate 12 --missing Kaputt");
    assertThat(spectrum.get("length").asInt()).isEqualTo(96);
    assertCosine(spectrum, 2);
  }

  @ParameterizedTest
  @CsvSource({"%s \u00b0C, \u00b0C", "%s%%, %", "$%s, $", "%s m/s\u00b2, m/s\u00b2"})
  void aUnitInEveryCellIsTheSignals(String cell, String unit) throws IOException {
    Path file = file("Time,x", 48, n -> hour(n) + "," + cell.formatted(20 + tone(2, n / 24.0)));
    JsonNode spectrum = at(DAILY, file, "--time-column Time");
    assertThat(spectrum.get("unit").asText()).isEqualTo(unit);
    assertCosine(spectrum, 2);
  }

  @Test
  void prefixesAreConvertedAndOtherUnitsRefused() throws IOException {
    IntToDoubleFunction watts = n -> 1000 + tone(500, n / 24.0);
    IntFunction<String> cell =
        n ->
            watts.applyAsDouble(n) < 1000
                ? watts.applyAsDouble(n) + " W"
                : watts.applyAsDouble(n) / 1000 + " kW";
    Path file = file("Time,x", 48, n -> hour(n) + "," + cell.apply(n));
    assertCosine(at(DAILY, file, ""), 0.5);
    assertCosine(at(DAILY, file, "--unit W"), 500);
    Path mixed = file("Time,x", 48, n -> hour(n) + (n < 40 ? ",50 s" : ",1.2 min"));
    assertRefused(transform(mixed, ""), "Line 42", "one unit");
  }

  @ParameterizedTest
  @CsvSource({
    "yyyy-MM-dd HH:mm:ss, ''",
    "HH:mm, --time-column 1",
    "epoch, --time-column 1 --rate 1/3600"
  })
  void rowsMayRunNewestFirst(String form, String flags) throws IOException {
    Path file =
        file("Time;Value", 48, row -> hour(47 - row, form) + ";" + tone(2, (47 - row) / 12.0));
    assertCosine(at(2 * DAILY, file, flags), 2);
  }

  @ParameterizedTest
  @CsvSource({"uint8, 127.5", "int8, 0"})
  void radiosSaveEightBits(String encoding, double zero) throws IOException {
    byte[] bytes = new byte[800];
    for (int n = 0; n < bytes.length; n++) {
      bytes[n] = (byte) Math.round(zero + tone(100, (n / 2) / 8.0 + n % 2 / 4.0));
    }
    Path file = Files.write(directory.resolve("f"), bytes);
    assertLine(
        transform(file, "--raw " + encoding + " --imaginary-column 2 --rate 2.4e6"), -300_000, 100);
  }

  @ParameterizedTest
  @ValueSource(strings = {"'%2$d:%3$06.3f'", "'[%d:%02d:%06.3f]'", "'[%d:%02d:%06.3f 31/01/2000]'"})
  void physioNetsQuotesAndElapsedTimesAreRead(String form) throws IOException {
    IntFunction<String> time =
        n -> String.format(Locale.ROOT, form, 0, n / 21_600, n % 21_600 / 360.0);
    Path file =
        file(
            "'Elapsed time','II'~'hh:mm:ss.mmm','mV'",
            120,
            n -> time.apply(21_540 + n) + "," + tone(0.5, n / 6.0));
    assertLine(transform(file, "--time-column elapsed_time --column II"), 60, 0.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"HH:mm:ss", "h:mm a"})
  void timesOfDayPassMidnight(String form) throws IOException {
    Path file = file("time,x", 72, n -> hour(n + 12, form) + "," + tone(2, n / 12.0));
    JsonNode spectrum = at(2 * DAILY, file, "--time-column time");
    assertThat(spectrum.get("length").asInt()).isEqualTo(72);
    assertCosine(spectrum, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "MATLAB 5.0 MAT-file, MATLAB file: convert",
    "\u0089HDF, HDF5",
    "'SIMPLE  =                    T / conforms to FITS standard                      ', starts with text"
  })
  void aFileWithAHeaderIsNotRaw(String start, String message) throws IOException {
    Path file =
        Files.write(
            directory.resolve("f"),
            (start + "\0".repeat(800)).substring(0, 800).getBytes(ISO_8859_1));
    assertRefused(transform(file, "--raw float64 --rate 1000"), message);
  }

  @Test
  void aWarningComesOnceHoweverOftenTheFileIsRead() throws IOException {
    Path file =
        file(
            "Month,Sales",
            60,
            n -> START.plusMonths(n).toString().substring(0, 7) + "," + tone(20, n / 12.0));
    assertWarns(transform(file, "--time-column Month"), "uneven");
  }

  @ParameterizedTest
  @CsvSource({"'Timestamp,X,Y,Z', ''", "'time,state', ',on'"})
  void timesAreNotTheSamples(String header, String rest) throws IOException {
    Path file = file(header, 40, n -> n / 40.0 + rest);
    assertRefused(transform(file, ""), "look like times", "--column 1");
    assertThat(warnings(transform(file, "--column 1"))).isEmpty();
    assertWarns(transform(file("", 40, n -> n / 40.0 + rest), ""), "rise evenly");
  }

  private static double tone(double amplitude, double cycles) {
    return Math.rint(1e9 * amplitude * Math.cos(2 * Math.PI * cycles)) / 1e9;
  }

  private static String hour(int n) {
    return hour(n, "yyyy-MM-dd HH:mm");
  }

  private static String hour(int n, String form) {
    return form.equals("epoch")
        ? "" + START.plusHours(n).toEpochSecond(ZoneOffset.UTC)
        : DateTimeFormatter.ofPattern(form, Locale.US).format(START.plusHours(n));
  }

  /** In the header, ~ is a line break. A row that is null is left out. */
  private Path file(String header, int rows, IntFunction<String> row) throws IOException {
    String text =
        IntStream.range(0, rows)
            .mapToObj(row)
            .filter(line -> line != null)
            .map(line -> line + "\n")
            .collect(joining());
    return Files.writeString(
        Files.createTempFile(directory, "", ""),
        (header.isEmpty() ? "" : header.replace('~', '\n') + "\n") + text);
  }

  private static Call transform(Path file, String flags) {
    return Call.of(("transform {} " + flags).strip(), file);
  }

  private static JsonNode at(double hertz, Path file, String flags) throws IOException {
    return transform(file, "--format json --hz " + hertz + " " + flags).json().get(0);
  }

  /** The table's frequencies and amplitudes. */
  private static List<double[]> lines(Call call) {
    return call.rows(0).stream()
        .filter(row -> row.length > 2 && row[0].matches("-?\\d.*"))
        .map(row -> new double[] {Double.parseDouble(row[0]), Double.parseDouble(row[1])})
        .toList();
  }

  private static List<String> warnings(Call call) {
    call.succeeded();
    return call.err().lines().filter(line -> line.startsWith("Warning: ")).toList();
  }

  private static void assertLine(Call call, double frequency, double amplitude) {
    assertThat(lines(call).get(0)[0]).isCloseTo(frequency, withinPercentage(0.2));
    assertThat(lines(call).get(0)[1]).isCloseTo(amplitude, withinPercentage(1));
  }

  /** This amplitude, with phase 0. */
  private static void assertCosine(JsonNode spectrum, double amplitude) {
    assertThat(spectrum.get("magnitude").get(0).asDouble())
        .isCloseTo(amplitude, withinPercentage(0.01));
    double phase =
        Math.atan2(spectrum.get("im").get(0).asDouble(), spectrum.get("re").get(0).asDouble());
    assertThat(phase).isCloseTo(0, within(1e-4));
  }

  private static void assertWarns(Call call, String... parts) {
    assertThat(warnings(call)).singleElement().asString().contains(parts);
  }

  private static void assertRefused(Call call, String... parts) {
    assertThat(call.status()).as(call.out()).isEqualTo(2);
    assertThat(call.out()).isEmpty();
    assertThat(call.err()).contains(parts);
  }
}
