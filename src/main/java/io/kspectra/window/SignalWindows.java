package io.kspectra.window;

import static io.kspectra.signal.Rejection.Reason.LATE;
import static io.kspectra.signal.Rejection.Reason.LIMIT;

import io.kspectra.analysis.Analysis;
import io.kspectra.signal.Frame;
import io.kspectra.signal.Limits;
import io.kspectra.signal.Outcome;
import io.kspectra.signal.Rejection;
import io.kspectra.signal.SignalFormat;
import io.kspectra.state.Definition;
import io.kspectra.state.Definitions;
import io.kspectra.state.Encoder;
import io.kspectra.state.KeyPrefix;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** One signal: its epoch, its end, and a track for each analysis that applies to it. */
final class SignalWindows implements AnalysisWindows.Owner {
  /** How long a signal with no open window is remembered, so that late frames are known as such. */
  static final long RETENTION_MILLIS = 7 * 24 * 3_600_000L;

  private final String id;
  private final List<Definition> matching;
  private final Consumer<ClosedWindow> results;
  private final List<AnalysisWindows> tracks = new ArrayList<>();
  // The saved tracks of an earlier epoch.
  private List<AnalysisWindows> toErase = List.of();
  private SignalFormat source = SignalFormat.unknown(Long.MIN_VALUE);
  private long endIndex;
  private long activeAt;

  SignalWindows(String id, List<Definition> matching, Consumer<ClosedWindow> results) {
    this.id = id;
    this.matching = matching;
    this.results = results;
  }

  String id() {
    return id;
  }

  /** Whether it has taken no frame, and so has nothing to store. */
  boolean isBlank() {
    return tracks.isEmpty();
  }

  /**
   * Gives the frame to every analysis that can use it.
   *
   * @throws Rejection if one cannot. If none can, nothing has changed.
   */
  Outcome add(Frame frame, long now) throws Rejection {
    if (frame.epoch() < source.epoch()) {
      throw new Rejection(
          LATE,
          "The frame has epoch %d, but the signal has reached epoch %d: send a higher one."
              .formatted(frame.epoch(), source.epoch()));
    }
    boolean restarts = isBlank() || frame.epoch() > source.epoch();
    SignalFormat next = (restarts ? SignalFormat.unknown(frame.epoch()) : source).with(frame);
    checkAnalyses(frame, next, restarts);
    if (restarts) {
      closeAll(ClosedBy.EPOCH);
      forget();
      adoptDefinitions();
    }
    source = next;
    activeAt = Math.max(activeAt, now);
    endIndex = frame.last() ? Math.max(endIndex, frame.endIndex()) : endIndex;
    return feedTracks(frame, now);
  }

  private void checkAnalyses(Frame frame, SignalFormat next, boolean restarts) throws Rejection {
    long work = 0;
    Rejection refusal = null;
    boolean usable = matching.isEmpty();
    for (Definition definition : matching) {
      Analysis analysis = definition.analysis();
      Rejection problem = analysis.refusal(frame, next.sampleRate());
      usable |= problem == null;
      refusal = refusal == null ? problem : refusal;
      work += problem == null ? analysis.window().crossedBy(frame) * analysis.closingWork() : 0;
    }
    // Tracks from before a change of configuration may still want a frame of their own epoch.
    if (refusal != null && !usable && (restarts || openWindows() == 0)) {
      throw refusal;
    }
    if (work > Limits.WORK) {
      long widest = Analysis.widestFrame(matching.stream().map(Definition::analysis).toList());
      throw new Rejection(
          LIMIT,
          "The frame closes too many windows at once: send frames of at most %d samples."
              .formatted(widest));
    }
  }

  private Outcome feedTracks(Frame frame, long now) throws Rejection {
    Outcome outcome = Outcome.UNMATCHED;
    Rejection refusal = null;
    for (AnalysisWindows track : tracks) {
      Rejection problem = track.refusal(frame, source.sampleRate());
      if (problem == null) {
        outcome = outcome.or(track.add(frame, now));
      }
      refusal = refusal == null ? problem : refusal;
      if (frame.last()) {
        track.end(now);
      }
    }
    if (refusal != null) {
      throw refusal;
    }
    if (outcome == Outcome.LATE) {
      throw new Rejection(
          LATE,
          "The window of index %d has closed. If the source restarted its index, raise its epoch;"
                  .formatted(frame.firstIndex())
              + " if frames come this late, raise window.grace.");
    }
    return outcome;
  }

  private void adoptDefinitions() {
    for (Definition definition : matching) {
      if (tracks.stream().noneMatch(track -> track.adopt(definition))) {
        AnalysisWindows track =
            new AnalysisWindows(this, definition.analysis().name(), definition.analysis().window());
        track.adopt(definition);
        tracks.add(track);
      }
    }
  }

  /** When silence next changes anything. */
  long deadline() {
    long deadline = openWindows() == 0 ? activeAt + RETENTION_MILLIS : Long.MAX_VALUE;
    for (AnalysisWindows track : tracks) {
      deadline = Math.min(deadline, track.deadline());
    }
    return deadline;
  }

  /** Does what is due at {@code now}, which is the deadline or later. */
  void expire(long now) {
    if (openWindows() == 0) {
      forget();
    }
    tracks.forEach(track -> track.expire(now));
    activeAt = Math.max(activeAt, now);
  }

  void closeAll(ClosedBy closedBy) {
    tracks.forEach(track -> track.closeAll(closedBy));
  }

  private void forget() {
    // Tracks made since the last save have nothing to erase.
    toErase = toErase.isEmpty() ? List.copyOf(tracks) : toErase;
    tracks.clear();
    source = SignalFormat.unknown(Long.MIN_VALUE);
    endIndex = 0;
  }

  int openWindows() {
    int count = 0;
    for (AnalysisWindows track : tracks) {
      count += track.windows().size();
    }
    return count;
  }

  /** The definitions that open windows follow. */
  Set<Long> definitionIds() {
    Set<Long> ids = new HashSet<>();
    tracks.forEach(track -> track.windows().forEach(window -> ids.add(window.definition().id())));
    return ids;
  }

  @Override
  public SignalFormat source() {
    return source;
  }

  @Override
  public long endIndex() {
    return endIndex;
  }

  @Override
  public boolean hadElsewhere(AnalysisWindows track, long firstIndex) {
    return tracks.stream().anyMatch(other -> !other.equals(track) && other.had(track, firstIndex));
  }

  @Override
  public void emit(OpenWindow window, ClosedBy closedBy) {
    results.accept(window.close(id, source, closedBy));
  }

  void save(KeyPrefix shelf) {
    for (int i = 0; i < toErase.size(); i++) {
      toErase.get(i).erase(shelf.number(i));
    }
    toErase = List.of();
    for (int i = 0; i < tracks.size(); i++) {
      tracks.get(i).save(shelf.number(i));
    }
  }

  void writeHead(Encoder out) {
    source.write(out);
    out.putLong(endIndex).putLong(activeAt).putInt(tracks.size());
    tracks.forEach(track -> track.writeHead(out));
  }

  void load(ByteBuffer head, KeyPrefix shelf, Definitions definitions) {
    source = SignalFormat.read(head);
    endIndex = head.getLong();
    activeAt = head.getLong();
    for (int count = head.getInt(); count > 0; count--) {
      tracks.add(AnalysisWindows.readHead(this, head));
    }
    shelf.scan((key, value) -> tracks.get((int) key.getLong()).load(key, value, definitions));
    adoptDefinitions();
  }

  long heapBytes() {
    long bytes = 1024;
    for (AnalysisWindows track : tracks) {
      bytes += track.heapBytes();
    }
    return bytes;
  }
}
