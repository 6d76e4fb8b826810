package io.kspectra.window;

import io.kspectra.analysis.Analysis;
import io.kspectra.state.Definition;
import io.kspectra.state.Definitions;
import io.kspectra.state.Encoder;
import io.kspectra.state.KeyPrefix;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * All signals in a store. Those in recent use are on the heap, within a budget, and their changes
 * wait there for the next save. Of the others only the deadline is.
 */
final class SignalCache {
  private record Saved(long deadline, int openWindows) {
    static Saved read(ByteBuffer head, Set<Long> definitionIds) {
      Saved saved = new Saved(head.getLong(), head.getInt());
      for (int count = head.getInt(); count > 0; count--) {
        definitionIds.add(head.getLong());
      }
      return saved;
    }
  }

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
  private final Consumer<ClosedWindow> results;
  private final LongSupplier heapBudget;
  private final Map<String, Saved> saved = new HashMap<>();
  private final Map<String, Loaded> loaded = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<String, Loaded> changed = new LinkedHashMap<>();
  private long heapBytes;
  private long openWindows;
  private long earliestDeadline = Long.MAX_VALUE;

  SignalCache(
      List<Analysis> analyses,
      KeyPrefix root,
      Consumer<ClosedWindow> results,
      LongSupplier heapBudget) {
    this.results = results;
    this.heapBudget = heapBudget;
    heads = root.part('H');
    bodies = root.part('S');
    Set<Long> inUse = new HashSet<>();
    heads.scan((key, head) -> note(Encoder.getString(key), Saved.read(head, inUse)));
    definitions = new Definitions(analyses, root.part('D'), inUse);
  }

  /** The signal, to be handed back with {@link #release}; null if no analysis wants it. */
  @Nullable Loaded acquire(String id) {
    Loaded entry = loaded.get(id);
    if (entry != null) {
      return entry;
    }
    List<Definition> matching = definitions.matching(id);
    SignalWindows signal = new SignalWindows(id, matching, results);
    if (saved.containsKey(id)) {
      heads
          .name(id)
          .scan(
              (key, head) -> {
                Saved.read(head, new HashSet<>());
                signal.load(head, bodies.name(id), definitions);
              });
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
    Saved now = new Saved(signal.deadline(), signal.openWindows());
    Set<Long> ids = signal.definitionIds();
    definitions.save(ids);
    Encoder head = new Encoder().putLong(now.deadline).putInt(now.openWindows).putInt(ids.size());
    ids.forEach(head::putLong);
    signal.writeHead(head);
    heads.name(signal.id()).put(head.toBytes());
    note(signal.id(), now);
  }

  private void note(String id, Saved state) {
    saved.put(id, state);
    openWindows += state.openWindows;
    earliestDeadline = Math.min(earliestDeadline, state.deadline);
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

  boolean isEmpty() {
    return saved.isEmpty() && changed.isEmpty();
  }
}
