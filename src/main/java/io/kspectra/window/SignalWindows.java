package io.kspectra.window;

import static io.kspectra.signal.Rejection.Reason.LATE;
import static io.kspectra.signal.Rejection.Reason.MISMATCH;

import io.kspectra.analysis.Analysis;
import io.kspectra.analysis.ResolvedAnalysis;
import io.kspectra.signal.Fingerprints;
import io.kspectra.signal.Frame;
import io.kspectra.signal.Limits;
import io.kspectra.signal.Outcome;
import io.kspectra.signal.Receipt;
import io.kspectra.signal.Rejection;
import io.kspectra.signal.SignalFormat;
import io.kspectra.signal.Stamp;
import io.kspectra.signal.Warning;
import io.kspectra.state.Definition;
import io.kspectra.state.Definitions;
import io.kspectra.state.KeyPrefix;
import io.kspectra.state.StoredFormat.SignalHead;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One signal: its epoch, its end, and the windows of each analysis that applies to it. */
final class SignalWindows {
  private static final SignalFormat BLANK = SignalFormat.unknown(Long.MIN_VALUE);

  private final String id;
  private final List<Analysis> matching;
  private final Definitions definitions;
  private final Emitter emitter;
  // Their places in this list are their numbers in the store.
  private final List<AnalysisWindows> analyses = new ArrayList<>();
  // Those of an earlier epoch that the store still has.
  private List<AnalysisWindows> toErase = List.of();
  private SignalFormat format = BLANK;
  private AppliedAnalyses applied = AppliedAnalyses.NONE;
  private Fingerprints fingerprints = new Fingerprints();
  private @Nullable Stamp lastStamp;
  private long endIndex;
  private long activeAt;

  SignalWindows(String id, List<Analysis> matching, Definitions definitions, Emitter emitter) {
    this.id = id;
    this.matching = matching;
    this.definitions = definitions;
    this.emitter = emitter;
  }

  String id() {
    return id;
  }

  SignalFormat format() {
    return format;
  }

  /** The index after a `last` frame, or 0. */
  long endIndex() {
    return endIndex;
  }

  long maxOpenWindows() {
    return applied.maxOpenWindows();
  }

  /** Whether it has nothing to remember. */
  boolean isBlank() {
    return analyses.isEmpty() && format.equals(BLANK);
  }

  /** Gives the frame to every analysis that can use it. If none can, no sample of it counts. */
  Receipt add(Frame frame, long now) {
    analyses.forEach(AnalysisWindows::closeWaiting);
    if (frame.forgetsSignal()) {
      endEpoch();
      return Receipt.of(Outcome.OUTSIDE);
    }
    try {
      admit(frame);
    } catch (Rejection e) {
      return Receipt.refused(e);
    }
    // A grid has settled its own frames' times, rate and repeats.
    if (frame.placement() != null) {
      return feed(frame, frame.placement().warnings(), now);
    }
    if (frame.samples().count() == 0) {
      return feed(frame, Set.of(), now);
    }
    long conflict = fingerprints.conflictWith(frame);
    if (conflict >= 0) {
      return refuseConflict(frame, conflict);
    }
    Receipt receipt = feed(frame, doubts(frame), now);
    if (receipt.outcome() == Outcome.USED) {
      fingerprints.note(frame);
      lastStamp = frame.timeMicros() == null ? lastStamp : frame.stamp();
    }
    return receipt;
  }

  /** Checks the frame, and only then takes up its epoch and format. */
  private void admit(Frame frame) throws Rejection {
    if (frame.epoch() < format.epoch()) {
      throw new Rejection(
          LATE,
          "The frame has epoch %d, but the signal has reached epoch %d: send a higher one. If another"
                  .formatted(frame.epoch(), format.epoch())
              + " sender, such as `kspectra publish`, took this id, run `kspectra forget --signal ID`.");
    }
    boolean restarts = isBlank() || frame.epoch() > format.epoch();
    SignalFormat next = (restarts ? SignalFormat.unknown(frame.epoch()) : format).with(frame);
    boolean changes = restarts || !next.equals(format);
    AppliedAnalyses applying =
        changes ? AppliedAnalyses.of(matching, next, frame.burstLength()) : applied;
    Rejection refusal = applying.refusalByAll(frame);
    // Windows from before a change of configuration may still want a frame of their own epoch.
    if (refusal != null && (restarts || openWindows() == 0)) {
      throw refusal;
    }
    applying.checkWork(frame);
    if (restarts) {
      endEpoch();
    }
    if (changes) {
      format = next;
      apply(applying);
    }
  }

  private void apply(AppliedAnalyses applying) {
    applied = applying;
    analyses.forEach(AnalysisWindows::stopOpening);
    for (ResolvedAnalysis analysis : applying.fitting()) {
      Definition definition = definitions.of(analysis);
      if (analyses.stream().noneMatch(windows -> windows.adopt(definition))) {
        AnalysisWindows windows =
            new AnalysisWindows(this, emitter, analysis.name(), analysis.window());
        windows.adopt(definition);
        analyses.add(windows);
      }
    }
  }

  private Set<Warning> doubts(Frame frame) {
    Stamp stamp = frame.stamp();
    boolean jumped =
        stamp != null && lastStamp != null && lastStamp.disagreesWith(stamp, format.sampleRate());
    if (format.rateVaries(frame)) {
      return jumped ? Set.of(Warning.CLOCK_JUMP, Warning.RATE_VARIES) : Set.of(Warning.RATE_VARIES);
    }
    return jumped ? Set.of(Warning.CLOCK_JUMP) : Set.of();
  }

  private Receipt refuseConflict(Frame frame, long index) {
    Set<Warning> warnings = Set.of(Warning.CONFLICT);
    List<OpenWindow> touched = analyses.stream().flatMap(a -> a.windowsAt(frame).stream()).toList();
    touched.forEach(window -> window.warn(warnings));
    Rejection rejection =
        new Rejection(
            touched.isEmpty() ? LATE : MISMATCH,
            "CONFLICT: index %d came before with another sample. If the source restarted its index,"
                    .formatted(index)
                + " raise its epoch; if two sources share this id, give each its own.");
    return new Receipt(Outcome.REPEAT, rejection, warnings);
  }

  private Receipt feed(Frame frame, Set<Warning> warnings, long now) {
    activeAt = Math.max(activeAt, now);
    endIndex = frame.last() ? Math.max(endIndex, frame.endIndex()) : endIndex;
    Outcome outcome = Outcome.UNMATCHED;
    Rejection refusal = frame.samples().count() == 0 ? null : applied.mismatch();
    for (AnalysisWindows windows : analyses) {
      Rejection problem = windows.refusal(frame);
      if (problem == null) {
        outcome = outcome.or(windows.add(frame, warnings, now));
      }
      refusal = refusal == null ? problem : refusal;
      if (frame.last()) {
        windows.end(now);
      }
    }
    if (refusal == null && outcome == Outcome.LATE) {
      refusal = new Rejection(LATE, lateDetail(frame));
    }
    return new Receipt(outcome, refusal, warnings);
  }

  private static String lateDetail(Frame frame) {
    return frame.placement() == null
        ? "The window of index %d has closed. If the source restarted its index, raise its epoch; if frames come this late, raise window.grace."
            .formatted(frame.firstIndex())
        : "The reading's window has closed. If readings come this late, raise window.grace; if its place had a reading already, the input's rate may be too low.";
  }

  /** Whether the same analysis, under an earlier layout, has had the window with these indices. */
  boolean hadElsewhere(AnalysisWindows asking, long firstIndex) {
    for (AnalysisWindows other : analyses) {
      if (!other.equals(asking) && other.had(asking, firstIndex)) {
        return true;
      }
    }
    return false;
  }

  /** When silence next changes anything. */
  long deadline() {
    long deadline = openWindows() == 0 ? activeAt + Limits.RETENTION_MILLIS : Long.MAX_VALUE;
    for (AnalysisWindows windows : analyses) {
      deadline = Math.min(deadline, windows.deadline());
    }
    return deadline;
  }

  /** Does what is due at {@code now}, which is the deadline or later. */
  void expire(long now) {
    if (openWindows() == 0) {
      endEpoch();
    }
    analyses.forEach(windows -> windows.expire(now));
    activeAt = Math.max(activeAt, now);
  }

  void closeAll() {
    analyses.forEach(AnalysisWindows::closeAll);
  }

  /** Forgets all but the windows that there is no room to close yet. */
  private void endEpoch() {
    analyses.forEach(AnalysisWindows::endEpoch);
    if (openWindows() == 0) {
      // Those made since the last save have nothing to erase.
      toErase = toErase.isEmpty() ? List.copyOf(analyses) : toErase;
      analyses.clear();
    }
    format = BLANK;
    applied = AppliedAnalyses.NONE;
    fingerprints = new Fingerprints();
    lastStamp = null;
    endIndex = 0;
  }

  boolean isCrowded() {
    return analyses.stream().anyMatch(AnalysisWindows::isCrowded);
  }

  int openWindows() {
    int count = 0;
    for (AnalysisWindows windows : analyses) {
      count += windows.windows().size();
    }
    return count;
  }

  /** The definitions that open windows follow. */
  Collection<Definition> definitionsInUse() {
    Map<Long, Definition> byId = new HashMap<>();
    for (AnalysisWindows windows : analyses) {
      windows.windows().forEach(window -> byId.put(window.definition().id(), window.definition()));
    }
    return byId.values();
  }

  SignalHead head() {
    return new SignalHead(
        format,
        endIndex,
        activeAt,
        analyses.stream().map(AnalysisWindows::head).toList(),
        lastStamp,
        fingerprints);
  }

  void save(KeyPrefix keys) {
    for (int i = 0; i < toErase.size(); i++) {
      toErase.get(i).erase(keys.number(i));
    }
    toErase = List.of();
    for (int i = 0; i < analyses.size(); i++) {
      analyses.get(i).save(keys.number(i));
    }
  }

  void load(SignalHead head, KeyPrefix keys) {
    format = head.format();
    endIndex = head.endIndex();
    activeAt = head.activeAt();
    lastStamp = head.lastStamp();
    fingerprints = head.fingerprints();
    head.analyses().forEach(one -> analyses.add(AnalysisWindows.restore(this, emitter, one)));
    keys.scan((key, value) -> analyses.get((int) key.getLong()).load(key, value, definitions));
    apply(AppliedAnalyses.of(matching, format, Double.NaN));
  }

  long heapBytes() {
    long bytes = 1536;
    for (AnalysisWindows windows : analyses) {
      bytes += windows.heapBytes();
    }
    return bytes;
  }
}
