package io.kspectra.window;

import io.kspectra.analysis.Analysis;
import io.kspectra.state.Definition;
import io.kspectra.state.Definitions;
import io.kspectra.state.KeyPrefix;
import io.kspectra.state.StoredFormat;
import io.kspectra.state.StoredFormat.KeyLetter;
import io.kspectra.state.StoredFormat.SignalSummary;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * All signals in a store. Those in recent use are on the heap, within a budget, and their changes
 * wait there for the next save. Of the others only the deadline is.
 */
final class SignalCache {
  private record Saved(long deadline, int openWindows) {}

  /** A signal on the heap. */
  static final class Loaded {
    final SignalWindows signal;
    private long heapBytes;
    private boolean changed;

    private Loaded(SignalWindows signal) {
      this.signal = signal;
    }
  }

  private final KeyPrefix heads;
  private final KeyPrefix bodies;
  private final Definitions definitions;
  private final List<Analysis> analyses;
  private final Emitter emitter;
  private final LongSupplier heapBudget;
  private final Map<String, Saved> saved = new HashMap<>();
  private final Map<String, Loaded> loaded = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<String, Loaded> changed = new LinkedHashMap<>();
  private long heapBytes;
  private long openWindows;
  private long earliestDeadline = Long.MAX_VALUE;

  SignalCache(List<Analysis> analyses, KeyPrefix root, Emitter emitter, LongSupplier heapBudget) {
    this.analyses = analyses;
    this.emitter = emitter;
    this.heapBudget = heapBudget;
    heads = root.part(KeyLetter.SIGNAL_HEADS);
    bodies = root.part(KeyLetter.SIGNAL_BODIES);
    Set<Long> inUse = new HashSet<>();
    heads.scan(
        (key, head) -> {
          SignalSummary summary = StoredFormat.readSignalSummary(head);
          inUse.addAll(summary.definitionIds());
          note(KeyPrefix.readName(key), summary);
        });
    definitions = new Definitions(root.part(KeyLetter.DEFINITIONS), inUse);
  }

  /** A signal with no state, which the cache does not keep. */
  SignalWindows blank(String id) {
    return new SignalWindows(id, matching(id), definitions, emitter);
  }

  List<Analysis> matching(String id) {
    return analyses.stream().filter(analysis -> analysis.signals().matches(id)).toList();
  }

  /** The signal, to be handed back with {@link #release}; null if no analysis wants it. */
  @Nullable Loaded acquire(String id) {
    Loaded entry = loaded.get(id);
    if (entry != null) {
      return entry;
    }
    List<Analysis> matching = matching(id);
    SignalWindows signal = new SignalWindows(id, matching, definitions, emitter);
    if (saved.containsKey(id)) {
      heads
          .name(id)
          .scan((key, head) -> signal.load(StoredFormat.readSignalHead(head), bodies.name(id)));
    } else if (matching.isEmpty()) {
      return null;
    }
    entry = new Loaded(signal);
    loaded.put(id, entry);
    return entry;
  }

  /** Notes that the signal may have changed, and makes room if the heap's budget is spent. */
  void release(Loaded entry) {
    if (!entry.changed) {
      entry.changed = true;
      changed.put(entry.signal.id(), entry);
    }
    releaseUnchanged(entry);
  }

  void releaseUnchanged(Loaded entry) {
    long bytes = entry.signal.heapBytes();
    heapBytes += bytes - entry.heapBytes;
    entry.heapBytes = bytes;
    // The signal in use stays whatever its size, or each of its frames would read it all again.
    while (heapBytes > heapBudget.getAsLong() && loaded.size() > 1) {
      Iterator<Loaded> leastRecent = loaded.values().iterator();
      Loaded evicted = leastRecent.next();
      leastRecent.remove();
      heapBytes -= evicted.heapBytes;
      if (changed.remove(evicted.signal.id()) != null) {
        save(evicted);
      }
    }
  }

  void save() {
    changed.values().forEach(this::save);
    changed.clear();
  }

  private void save(Loaded entry) {
    SignalWindows signal = entry.signal;
    entry.changed = false;
    signal.save(bodies.name(signal.id()));
    Saved before = saved.remove(signal.id());
    openWindows -= before == null ? 0 : before.openWindows;
    if (signal.isBlank()) {
      if (before != null) {
        heads.name(signal.id()).delete();
      }
      heapBytes -= loaded.remove(signal.id()) == null ? 0 : entry.heapBytes;
      return;
    }
    Collection<Definition> inUse = signal.definitionsInUse();
    definitions.save(inUse);
    List<Long> ids = inUse.stream().map(Definition::id).toList();
    SignalSummary summary = new SignalSummary(signal.deadline(), signal.openWindows(), ids);
    heads.name(signal.id()).put(StoredFormat.signal(summary, signal.head()));
    note(signal.id(), summary);
  }

  private void note(String id, SignalSummary summary) {
    saved.put(id, new Saved(summary.deadline(), summary.openWindows()));
    openWindows += summary.openWindows();
    earliestDeadline = Math.min(earliestDeadline, summary.deadline());
  }

  /** The signals whose deadline, as last saved, has come. */
  List<String> due(long now) {
    if (now < earliestDeadline) {
      return List.of();
    }
    earliestDeadline = saved.values().stream().mapToLong(Saved::deadline).min().orElse(now);
    return saved.entrySet().stream()
        .filter(entry -> entry.getValue().deadline <= now)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** As last saved. */
  long openWindows() {
    return openWindows;
  }

  boolean contains(String id) {
    return saved.containsKey(id) || changed.containsKey(id);
  }

  boolean isEmpty() {
    return saved.isEmpty() && changed.isEmpty();
  }
}
