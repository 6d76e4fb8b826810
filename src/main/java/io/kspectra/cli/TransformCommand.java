package io.kspectra.cli;

import io.kspectra.analysis.Analysis;
import io.kspectra.analysis.Points;
import io.kspectra.analysis.Windowing;
import io.kspectra.avro.SpectrumRecords;
import io.kspectra.cli.print.SpectrumPrinter;
import io.kspectra.cli.print.Terminal;
import io.kspectra.config.BadConfig;
import io.kspectra.config.Quantities;
import io.kspectra.dft.Detrend;
import io.kspectra.dft.Plan;
import io.kspectra.dft.Taper;
import io.kspectra.dft.sum.Frequencies;
import io.kspectra.files.InputException;
import io.kspectra.files.StrongestLines;
import io.kspectra.signal.Limits;
import io.kspectra.window.ClosedWindow;
import io.kspectra.window.Engine;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "transform",
    description = {
      "Compute a file's spectra without Kafka.",
      "With no --config the file is one window. With no --hz or --k either, the table shows its"
          + " strongest lines, and json and csv give a grid up to Nyquist and those lines."
    },
    sortOptions = false)
final class TransformCommand implements Callable<Integer> {
  private static final int GRID_STEPS = 4096;

  private final Terminal terminal;

  @Mixin private ConfigOption config;

  @Option(names = "--hz", paramLabel = "LIST", description = "Frequencies, such as 50,100,150.")
  private @Nullable String hertz;

  @Option(names = "--k", paramLabel = "LIST", description = "Or radians a sample, such as 0,pi/4.")
  private @Nullable String radians;

  @Option(
      names = "--signal",
      paramLabel = "ID",
      description = "Apply only the analyses that match this id (default: all).")
  private @Nullable String signal;

  @Option(names = "--format", paramLabel = "FORMAT", description = SpectrumPrinter.FORMAT_HELP)
  private SpectrumPrinter.Format format = SpectrumPrinter.Format.TABLE;

  @Mixin private InputOptions options;

  TransformCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if ((config.isGiven() ? 1 : 0) + (hertz == null ? 0 : 1) + (radians == null ? 0 : 1) > 1) {
      throw new BadConfig("--config, --hz and --k each give the points: use only one.");
    }
    if (options.isSparse() && !config.isGiven()) {
      throw new BadConfig("--sparse needs --config, with a plan.");
    }
    SpectrumPrinter printer = new SpectrumPrinter(terminal.out(), format);
    try (SampleInput input = new SampleInput(options, terminal)) {
      run(
          input,
          config.isGiven() ? configured() : List.of(wholeFile(input)),
          result -> {
            printer.print(SpectrumRecords.of(result));
            if (!terminal.flush()) {
              throw new IllegalStateException(
                  "Cannot write the results: the output is closed or full.");
            }
          });
    }
    if (printer.printed() == 0) {
      throw new InputException("No sample lies in a window: check window.start and --first-index.");
    }
    return 0;
  }

  private void run(SampleInput input, List<Analysis> analyses, Consumer<ClosedWindow> results)
      throws IOException {
    String id = signal == null ? options.name() : signal;
    Engine engine = Engine.inMemory(analyses, results);
    input.read(analyses, SampleInput.FRAME_SIZE, frame -> engine.add(id, frame, 0).orThrow());
    engine.end(id);
  }

  private List<Analysis> configured() {
    String id = signal;
    List<Analysis> analyses =
        config.offline().requireAnalyses().stream()
            .filter(analysis -> id == null || analysis.signals().matches(id))
            .map(Analysis::ofAnySignal)
            .toList();
    if (analyses.isEmpty()) {
      throw new BadConfig("No analysis matches '" + id + "': leave out --signal to apply all.");
    }
    return analyses;
  }

  private Analysis wholeFile(SampleInput input) throws IOException {
    Points given =
        hertz != null
            ? listed("--hz", hertz, Points.Unit.HZ)
            : radians == null ? null : listed("--k", radians, Points.Unit.RAD);
    SampleInput.Extent extent = input.extent();
    long length = extent.indices().until() - extent.indices().from();
    if (length > Plan.MAX_LENGTH) {
      throw new InputException("The file spans more than 2^40 indices: give windows in --config.");
    }
    Windowing window = Windowing.of(length, extent.indices().from());
    if (given != null) {
      return Analysis.of("whole file", window, given);
    }
    double[] lines =
        StrongestLines.find(
            extent.indices(),
            extent.complex(),
            (analysis, results) -> run(input, List.of(analysis), results));
    if (format == SpectrumPrinter.Format.TABLE && lines.length > 0) {
      return Analysis.of("strongest lines (Hann taper, mean removed)", window, inRadians(lines))
          .with(Taper.HANN, Detrend.MEAN);
    }
    DoubleStream grid =
        format == SpectrumPrinter.Format.TABLE
            ? DoubleStream.of(0)
            : grid(length, extent.complex());
    double[] points = DoubleStream.concat(grid, Arrays.stream(lines)).sorted().distinct().toArray();
    return Analysis.of("whole file", window, inRadians(points));
  }

  /** Whole bins, in which a constant offset shows only at 0. */
  private static DoubleStream grid(long length, boolean complex) {
    long top = length / 2;
    long steps = Math.min(top, GRID_STEPS);
    return LongStream.rangeClosed(complex ? -steps : 0, steps)
        .map(step -> step * top / Math.max(1, steps))
        .mapToDouble(bin -> 2 * Math.PI * ((double) bin / length));
  }

  private static Points inRadians(double[] k) {
    return new Points(Points.Unit.RAD, k, List.of());
  }

  private static Points listed(String flag, String list, Points.Unit unit) {
    double[] values = Arrays.stream(list.split(",", -1)).mapToDouble(Quantities::number).toArray();
    if (Arrays.stream(values).anyMatch(Double::isNaN) || values.length > Limits.POINTS) {
      throw new BadConfig(
          flag + " needs up to " + Limits.POINTS + " numbers between commas, such as 0,1.5,1/3.");
    }
    Points points = new Points(unit, values, List.of());
    if (unit == Points.Unit.RAD && points.largest() > Math.PI + Frequencies.NYQUIST_SLACK) {
      throw new BadConfig("--k reaches " + points.largest() + ": keep it from -pi to pi.");
    }
    return points;
  }
}
