package io.kspectra.window;

import io.kspectra.analysis.Analysis;
import io.kspectra.analysis.Selection;
import io.kspectra.dft.sum.Frequencies;
import io.kspectra.dft.sum.Sums;
import io.kspectra.signal.Frame;
import io.kspectra.signal.Range;
import io.kspectra.signal.SignalFormat;
import io.kspectra.state.Definition;
import io.kspectra.state.Definitions;
import io.kspectra.state.Encoder;
import io.kspectra.state.KeyPrefix;
import io.kspectra.state.Persistent;
import io.kspectra.state.RangeSet;
import io.kspectra.window.select.AdaptiveSelector;
import io.kspectra.window.select.PlanSelector;
import io.kspectra.window.select.SampleSelector;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An open window: which indices have arrived, and what is kept of their samples. */
final class OpenWindow implements Persistent {
  private static final long NO_TIME = -1;

  private final Definition definition;
  private final long firstIndex;
  private final RangeSet arrived = new RangeSet();
  private final SampleSelector keeper;
  private final Map<Character, Persistent> parts;
  private final Persistent[] partList;
  private long fedAt;
  private long fedBy;
  // The index nearest to the first for which a frame gave the time.
  private long timeIndex = NO_TIME;
  private long timeMicros;
  private boolean changed;
  private boolean saved;

  OpenWindow(Definition definition, SignalFormat source, long firstIndex) {
    this.definition = definition;
    this.firstIndex = firstIndex;
    Analysis analysis = definition.analysis();
    keeper =
        analysis.selection() instanceof Selection.Planned planned
            ? new PlanSelector(analysis, planned, source.parts(), arrived)
            : new AdaptiveSelector(
                analysis, (Selection.Adaptive) analysis.selection(), source, arrived);
    Map<Character, Persistent> all = new HashMap<>(keeper.parts());
    all.put('a', arrived);
    parts = Map.copyOf(all);
    partList = parts.values().toArray(Persistent[]::new);
  }

  static OpenWindow read(
      ByteBuffer head, Definitions definitions, SignalFormat source, long firstIndex) {
    OpenWindow window = new OpenWindow(definitions.get(head.getLong()), source, firstIndex);
    window.fedAt = head.getLong();
    window.fedBy = head.getLong();
    window.timeIndex = head.getLong();
    window.timeMicros = head.getLong();
    window.keeper.readHead(head);
    window.saved = true;
    return window;
  }

  Definition definition() {
    return definition;
  }

  long firstIndex() {
    return firstIndex;
  }

  long endIndex() {
    return firstIndex + definition.analysis().window().length();
  }

  /** When it last had a frame, on the engine's clock. */
  long fedAt() {
    return fedAt;
  }

  /** The serial number of that frame. */
  long fedBy() {
    return fedBy;
  }

  /** Into how many separate ranges the arrived indices fall. */
  int ranges() {
    return arrived.size();
  }

  boolean hasLastSample() {
    return arrived.contains(endIndex() - firstIndex - 1);
  }

  /** Whether every sample that the window needs before {@code index} has arrived. */
  boolean hasAllBefore(long index) {
    return keeper.hasAllBefore(Math.min(index, endIndex()) - firstIndex);
  }

  boolean isSaved() {
    return saved;
  }

  /** Ends its silence. */
  void wake(long now) {
    fedAt = Math.max(fedAt, now);
    changed = true;
  }

  /** Takes what the frame has within this window; returns whether any of it was new. */
  boolean add(Frame frame, long serial, long now) {
    wake(now);
    fedBy = serial;
    noteTime(frame);
    if (frame.sparse()) {
      return ((PlanSelector) keeper).addSparse(frame, firstIndex);
    }
    long shift = frame.firstIndex() - firstIndex;
    long end = Math.min(frame.endIndex(), endIndex()) - firstIndex;
    boolean used = false;
    // The first copy of a sample counts, so only the holes are filled.
    for (long from = arrived.nextMissing(Math.max(0, shift)); from < end; ) {
      long until = Math.min(end, arrived.nextStart(from));
      arrived.add(from, until);
      keeper.add(from, frame.samples().slice((int) (from - shift), (int) (until - shift)));
      used = true;
      from = until == end ? end : arrived.nextMissing(until);
    }
    return used;
  }

  private void noteTime(Frame frame) {
    Long time = frame.timeMicros();
    long distance = Math.abs(frame.firstIndex() - firstIndex);
    if (time != null && (timeIndex == NO_TIME || distance < Math.abs(timeIndex - firstIndex))) {
      timeIndex = frame.firstIndex();
      timeMicros = time;
    }
  }

  ClosedWindow close(String signal, SignalFormat source, ClosedBy closedBy) {
    Analysis analysis = definition.analysis();
    Frequencies frequencies = analysis.frequencies(source.sampleRate());
    SampleSelector.Summary summary = keeper.finish(frequencies);
    long origin = analysis.absolutePhase() ? firstIndex : 0;
    Sums sums = summary.tally().sums(frequencies, analysis.transform(), origin);
    List<Range> gaps =
        summary.gaps().stream()
            .map(gap -> new Range(firstIndex + gap.from(), firstIndex + gap.until()))
            .toList();
    return new ClosedWindow(
        signal,
        source,
        analysis,
        firstIndex,
        startTime(source.sampleRate()),
        sums,
        summary.bound(),
        summary.kept(),
        gaps,
        closedBy);
  }

  private @Nullable Long startTime(double sampleRate) {
    double shift = timeIndex == firstIndex ? 0 : (firstIndex - timeIndex) * 1e6 / sampleRate;
    // NaN, for want of a rate, fails this test too.
    boolean known = timeIndex != NO_TIME && Math.abs(shift) + Math.abs((double) timeMicros) < 9e18;
    return known ? timeMicros + Math.round(shift) : null;
  }

  @Override
  public void save(KeyPrefix shelf) {
    if (!changed) {
      return;
    }
    Encoder head = new Encoder().putLong(definition.id()).putLong(fedAt).putLong(fedBy);
    keeper.writeHead(head.putLong(timeIndex).putLong(timeMicros));
    shelf.put(head.toBytes());
    parts.forEach((letter, part) -> part.save(shelf.part(letter)));
    changed = false;
    saved = true;
  }

  @Override
  public void erase(KeyPrefix shelf) {
    if (saved) {
      shelf.delete();
      parts.forEach((letter, part) -> part.erase(shelf.part(letter)));
    }
  }

  @Override
  public void load(ByteBuffer key, ByteBuffer value) {
    Persistent part = parts.get((char) key.get());
    if (part == null) {
      throw new IllegalStateException("The state store has an entry that no window owns.");
    }
    part.load(key, value);
  }

  @Override
  public long heapBytes() {
    long bytes = 1024;
    for (Persistent part : partList) {
      bytes += part.heapBytes();
    }
    return bytes;
  }
}
