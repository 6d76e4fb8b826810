package io.kspectra.cli;

import static java.util.Objects.requireNonNull;

import io.kspectra.analysis.Analysis;
import io.kspectra.analysis.Selection;
import io.kspectra.cli.print.Terminal;
import io.kspectra.config.BadConfig;
import io.kspectra.dft.Plan;
import io.kspectra.files.InputException;
import io.kspectra.files.ProgressBar;
import io.kspectra.files.SampleSource;
import io.kspectra.files.SparseSource;
import io.kspectra.signal.Frame;
import io.kspectra.signal.Range;
import io.kspectra.signal.Rejection;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The frames of the file that a command was given, as often as it needs them. */
final class SampleInput implements AutoCloseable {
  static final int FRAME_SIZE = 32_768;

  interface FrameUse {
    void accept(Frame frame) throws Rejection;
  }

  /** What a look at the whole file shows. */
  record Extent(Range indices, boolean complex) {}

  private final InputOptions options;
  private final Terminal terminal;
  private @Nullable Path copy;

  SampleInput(InputOptions options, Terminal terminal) {
    this.options = options;
    this.terminal = terminal;
  }

  /** Reads the file, in frames that these analyses can take; returns how many samples it gave. */
  long read(List<Analysis> analyses, int frameSize, FrameUse use) throws IOException {
    long samples = 0;
    long widest = 0;
    try (SampleSource source =
            options.isSparse() ? openSparse(analyses, frameSize) : open(frameSize);
        ProgressBar bar = terminal.progressBar()) {
      for (Frame frame = source.next(); frame != null; frame = source.next()) {
        frame.validate();
        widest = widest > 0 ? widest : Analysis.widestFrame(analyses, frame);
        for (Frame part : frame.split(widest)) {
          use.accept(part);
        }
        samples += frame.samples().count();
        bar.update(source.progress(), samples);
      }
    } catch (Rejection e) {
      throw new InputException(e.detail());
    }
    return samples;
  }

  /** Reads the file once without using it, unless its header says enough. */
  Extent extent() throws IOException {
    keepCopyOfPipe();
    try (SampleSource source = open(FRAME_SIZE);
        ProgressBar bar = terminal.progressBar()) {
      Frame first = requireNonNull(source.next(), "an empty file is refused");
      long from = first.firstIndex();
      long until = first.endIndex();
      if (source.length().isPresent()) {
        until = from + source.length().getAsLong();
      } else {
        for (Frame frame = source.next(); frame != null; frame = source.next()) {
          until = frame.endIndex();
          bar.update(source.progress(), until - from);
        }
      }
      return new Extent(new Range(from, until), first.samples().complex());
    }
  }

  private SampleSource openSparse(List<Analysis> analyses, int frameSize) throws IOException {
    if (analyses.isEmpty()) {
      throw new BadConfig("--sparse needs --config, with a plan for this signal.");
    }
    for (Analysis analysis : analyses) {
      if (!(analysis.selection() instanceof Selection.Planned)) {
        throw new BadConfig(
            "Analysis '%s' has no plan, and needs every sample: leave out --sparse."
                .formatted(analysis.name()));
      }
    }
    boolean selectedOnly = analyses.size() == 1 && holdsJustThePlan(analyses.get(0));
    // Small frames, so that a binary file is hardly read between the selected samples.
    return new SparseSource(open(Math.min(frameSize, 256)), analyses, frameSize, selectedOnly);
  }

  /** As dense samples, such a file would be a mere scrap of its window. */
  private boolean holdsJustThePlan(Analysis analysis) throws IOException {
    Plan plan = ((Selection.Planned) analysis.selection()).plan();
    if (options.placesSamples() || plan.size() == plan.length() || options.isPipe()) {
      return false;
    }
    long count = 0;
    try (SampleSource source = open(FRAME_SIZE)) {
      for (Frame frame = source.next();
          frame != null && count <= plan.size();
          frame = source.next()) {
        count += frame.samples().count();
      }
    }
    if (count == plan.size()) {
      terminal.say("The file has as many samples as the plan selects: taking them for those.");
    }
    return count == plan.size();
  }

  private SampleSource open(int frameSize) throws IOException {
    return copy == null ? options.open(frameSize) : options.open(copy, frameSize);
  }

  private void keepCopyOfPipe() throws IOException {
    if (copy == null && options.isPipe()) {
      copy = Files.createTempFile("kspectra-", ".input");
      copy.toFile().deleteOnExit();
      try (InputStream pipe = options.openBytes();
          var out = Files.newOutputStream(copy)) {
        pipe.transferTo(out);
      }
    }
  }

  @Override
  public void close() throws IOException {
    if (copy != null) {
      Files.deleteIfExists(copy);
    }
  }
}
