package io.kspectra.window;

import io.kspectra.analysis.Analysis;
import io.kspectra.analysis.Selection;
import io.kspectra.analysis.Windowing;
import io.kspectra.signal.Frame;
import io.kspectra.signal.Limits;
import io.kspectra.signal.Outcome;
import io.kspectra.signal.Rejection;
import io.kspectra.signal.SignalFormat;
import io.kspectra.state.Definition;
import io.kspectra.state.Definitions;
import io.kspectra.state.Encoder;
import io.kspectra.state.KeyPrefix;
import io.kspectra.state.RangeSet;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The windows of one analysis of one signal, and the rules that close them. When a change of
 * configuration moves the windows, a new track starts, and the old one only finishes what is open.
 */
final class AnalysisWindows {
  /** What a track needs of its signal. */
  interface Owner {
    SignalFormat source();

    /** The index after a `last` frame, or 0. */
    long endIndex();

    /** Whether another track of this analysis has had the window with these very indices. */
    boolean hadElsewhere(AnalysisWindows track, long firstIndex);

    void emit(OpenWindow window, ClosedBy closedBy);
  }

  // How many windows apart two frames may lie and still confirm each other's index.
  private static final int NEAR_WINDOWS = 64;
  // Past this many separate ranges of closed windows, the lowest hole between them closes too.
  private static final int CLOSED_RANGES = 4096;

  private final Owner owner;
  private final String name;
  // Only its length, hop and start count: each window has its own times.
  private final Windowing layout;
  private final Progress progress = new Progress();
  private final NavigableMap<Long, OpenWindow> open = new TreeMap<>();
  private final RangeSet closed = new RangeSet();
  private final Map<Long, OpenWindow> toErase = new HashMap<>();
  private @Nullable Definition definition;
  private long frames;
  private long ranges;

  AnalysisWindows(Owner owner, String name, Windowing layout) {
    this.owner = owner;
    this.name = name;
    this.layout = layout;
  }

  /** Opens new windows under this definition from now on, if it is this track's. */
  boolean adopt(Definition candidate) {
    Windowing other = candidate.analysis().window();
    boolean same =
        name.equals(candidate.analysis().name())
            && layout.length() == other.length()
            && layout.hop() == other.hop()
            && layout.start() == other.start();
    definition = same ? candidate : definition;
    return same;
  }

  /** Whether this track has opened the window that {@code other} would open at that index. */
  boolean had(AnalysisWindows other, long firstIndex) {
    long number = layout.lastAt(firstIndex);
    return name.equals(other.name)
        && layout.length() == other.layout.length()
        && layout.firstIndex(number) == firstIndex
        && (open.containsKey(number) || closed.contains(number));
  }

  Collection<OpenWindow> windows() {
    return open.values();
  }

  /** Why the frame is of no use here, if so. */
  @Nullable Rejection refusal(Frame frame, double sampleRate) {
    if (frame.sparse()) {
      // A window from before a change of configuration may still be adaptive.
      for (OpenWindow window : open.tailMap(layout.firstAt(frame.index(0)), true).values()) {
        Analysis analysis = window.definition().analysis();
        if (window.firstIndex() < frame.endIndex()
            && analysis.selection() instanceof Selection.Adaptive) {
          return analysis.refusal(frame, sampleRate);
        }
      }
    }
    return definition == null ? null : definition.analysis().refusal(frame, sampleRate);
  }

  Outcome add(Frame frame, long now) {
    Outcome outcome = definition == null ? Outcome.UNMATCHED : Outcome.OUTSIDE;
    if (frame.samples().count() == 0) {
      return outcome;
    }
    frames++;
    long step = Math.max(layout.length(), layout.hop());
    progress.note(frame.endIndex(), NEAR_WINDOWS * step + frame.samples().count());
    boolean anyOpen = false;
    boolean anyClosed = false;
    for (long number = layout.next(frame, 0);
        number >= 0;
        number = layout.next(frame, number + 1)) {
      OpenWindow window = open.get(number);
      if (window == null && definition != null) {
        long firstIndex = layout.firstIndex(number);
        if (closed.contains(number)) {
          anyClosed = true;
        } else if (!owner.hadElsewhere(this, firstIndex)) {
          window = new OpenWindow(definition, owner.source(), firstIndex);
          open.put(number, window);
          outcome = Outcome.USED;
        }
      }
      if (window != null) {
        anyOpen = true;
        outcome = outcome.or(feed(window, frame, now));
      }
    }
    enforceLimits();
    return anyClosed && !anyOpen ? Outcome.LATE : outcome;
  }

  private Outcome feed(OpenWindow window, Frame frame, long now) {
    ranges -= window.ranges();
    boolean used = window.add(frame, frames, now);
    ranges += window.ranges();
    if (window.hasAllBefore(window.endIndex())) {
      close(window, ClosedBy.FILLED);
    } else {
      closeIfEnded(window);
    }
    return used ? Outcome.USED : Outcome.REPEAT;
  }

  /** The signal has just ended: what is still missing gets its grace from now. */
  void end(long now) {
    for (OpenWindow window : List.copyOf(open.values())) {
      if (ended(window)) {
        window.wake(now);
        closeIfEnded(window);
      }
    }
  }

  private boolean ended(OpenWindow window) {
    return window.firstIndex() < owner.endIndex();
  }

  private void closeIfEnded(OpenWindow window) {
    if (ended(window) && window.hasAllBefore(owner.endIndex())) {
      close(window, ClosedBy.END);
    }
  }

  private void enforceLimits() {
    long work = definition == null ? 1 : definition.analysis().closingWork();
    long maxOpen = Math.max(2 * Limits.OVERLAP, Math.min(Limits.OPEN_WINDOWS, Limits.WORK / work));
    while (open.size() > maxOpen || ranges > Limits.RANGES) {
      // By its last frame, not by index, or wild windows would push out the real ones.
      close(
          Collections.min(open.values(), Comparator.comparingLong(OpenWindow::fedBy)),
          ClosedBy.LIMIT);
    }
  }

  /** When silence next closes a window. */
  long deadline() {
    long deadline = Long.MAX_VALUE;
    for (OpenWindow window : open.values()) {
      deadline = Math.min(deadline, Math.min(graceEnd(window), idleEnd(window)));
    }
    return deadline;
  }

  /** Closes the windows that have been silent for too long at {@code now}. */
  void expire(long now) {
    for (OpenWindow window : List.copyOf(open.values())) {
      if (graceEnd(window) <= Math.min(now, idleEnd(window))) {
        close(window, ended(window) ? ClosedBy.END : ClosedBy.GRACE);
      } else if (idleEnd(window) <= now) {
        close(window, ClosedBy.IDLE);
      }
    }
  }

  private long graceEnd(OpenWindow window) {
    boolean passed = progress.reached() >= window.endIndex() || window.hasLastSample();
    return passed || ended(window)
        ? window.fedAt() + window.definition().analysis().window().graceMillis()
        : Long.MAX_VALUE;
  }

  private long idleEnd(OpenWindow window) {
    Windowing times = window.definition().analysis().window();
    return window.fedAt() + times.idleMillis(owner.source().sampleRate());
  }

  void closeAll(ClosedBy closedBy) {
    List.copyOf(open.values()).forEach(window -> close(window, closedBy));
  }

  private void close(OpenWindow window, ClosedBy closedBy) {
    long number = layout.lastAt(window.firstIndex());
    open.remove(number);
    ranges -= window.ranges();
    if (window.isSaved()) {
      toErase.put(number, window);
    }
    if (!closed.contains(number)) {
      closed.add(number, number + 1);
    }
    if (closed.size() > CLOSED_RANGES) {
      closed.joinLowest();
    }
    owner.emit(window, closedBy);
  }

  void writeHead(Encoder out) {
    out.putString(name).putLong(layout.length()).putLong(layout.hop()).putLong(layout.start());
    progress.write(out.putLong(frames));
  }

  static AnalysisWindows readHead(Owner owner, ByteBuffer in) {
    AnalysisWindows track =
        new AnalysisWindows(
            owner,
            Encoder.getString(in),
            new Windowing(in.getLong(), in.getLong(), in.getLong(), 0, 0));
    track.frames = in.getLong();
    track.progress.read(in);
    return track;
  }

  void save(KeyPrefix shelf) {
    eraseClosedWindows(shelf);
    closed.save(shelf.part('c'));
    KeyPrefix windows = shelf.part('w');
    open.forEach((number, window) -> window.save(windows.number(number)));
  }

  /** Removes what is saved of a track with no open window. */
  void erase(KeyPrefix shelf) {
    eraseClosedWindows(shelf);
    closed.erase(shelf.part('c'));
  }

  private void eraseClosedWindows(KeyPrefix shelf) {
    toErase.forEach((number, window) -> window.erase(shelf.part('w').number(number)));
    toErase.clear();
  }

  void load(ByteBuffer key, ByteBuffer value, Definitions definitions) {
    if (key.get() == 'c') {
      closed.load(key, value);
      return;
    }
    long number = key.getLong();
    if (key.hasRemaining()) {
      OpenWindow window =
          Objects.requireNonNull(open.get(number), "a window's own entry comes first");
      ranges -= window.ranges();
      window.load(key, value);
      ranges += window.ranges();
    } else {
      open.put(
          number, OpenWindow.read(value, definitions, owner.source(), layout.firstIndex(number)));
    }
  }

  long heapBytes() {
    long bytes = 512 + closed.heapBytes();
    for (OpenWindow window : open.values()) {
      bytes += window.heapBytes();
    }
    return bytes;
  }
}
