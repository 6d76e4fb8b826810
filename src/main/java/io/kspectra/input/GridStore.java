package io.kspectra.input;

import io.kspectra.state.KeyPrefix;
import io.kspectra.state.Store;
import io.kspectra.state.StoredFormat.KeyLetter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/**
 * The grids of one partition's signals. Those in recent use are on the heap, within a budget, and
 * their changes wait there for the next save. A stored value is the time of the last batch, on the
 * engine's clock, and then {@link Grid#toBytes}.
 */
public final class GridStore {
  private static final class Loaded {
    final Grid grid;
    long usedAt;
    long heapBytes;

    Loaded(Grid grid) {
      this.grid = grid;
    }
  }

  private final KeyPrefix keys;
  private final LongSupplier heapBudget;
  private final Map<String, Loaded> loaded = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<String, Loaded> changed = new HashMap<>();
  private long heapBytes;

  public GridStore(Store store, LongSupplier heapBudget) {
    keys = new KeyPrefix(store).part(KeyLetter.GRIDS);
    this.heapBudget = heapBudget;
  }

  /** Puts a batch on the signal's grid. */
  public void add(String signal, Readings batch, int widestFrame, Grid.Sink sink, long now) {
    Loaded entry = loaded.computeIfAbsent(signal, this::load);
    entry.grid.add(batch, widestFrame, sink);
    entry.usedAt = now;
    heapBytes += entry.grid.heapBytes() - entry.heapBytes;
    entry.heapBytes = entry.grid.heapBytes();
    if (!entry.grid.isBlank()) {
      changed.put(signal, entry);
    }
    Iterator<Map.Entry<String, Loaded>> leastRecent = loaded.entrySet().iterator();
    while (heapBytes > heapBudget.getAsLong() && loaded.size() > 1) {
      Map.Entry<String, Loaded> evicted = leastRecent.next();
      if (changed.remove(evicted.getKey()) != null) {
        save(evicted.getKey(), evicted.getValue());
      }
      heapBytes -= evicted.getValue().heapBytes;
      leastRecent.remove();
    }
  }

  private Loaded load(String signal) {
    List<Grid> stored = new ArrayList<>(1);
    keys.name(signal)
        .scan(
            (key, value) -> {
              byte[] bytes = new byte[value.position(Long.BYTES).remaining()];
              value.get(bytes);
              stored.add(Grid.fromBytes(bytes));
            });
    return new Loaded(stored.isEmpty() ? new Grid() : stored.get(0));
  }

  public void save() {
    changed.forEach(this::save);
    changed.clear();
  }

  private void save(String signal, Loaded entry) {
    byte[] grid = entry.grid.toBytes();
    keys.name(signal)
        .put(ByteBuffer.allocate(Long.BYTES + grid.length).putLong(entry.usedAt).put(grid).array());
  }

  public boolean hasUnsavedChanges() {
    return !changed.isEmpty();
  }

  /** Deletes the grids that were last used before {@code time}, but for those still needed. */
  public void forgetBefore(long time, Predicate<String> isNeeded) {
    save();
    List<String> unused = new ArrayList<>();
    keys.scan(
        (key, value) -> {
          if (value.getLong() < time) {
            unused.add(KeyPrefix.readName(key));
          }
        });
    unused.removeIf(isNeeded);
    for (String signal : unused) {
      keys.name(signal).delete();
      Loaded entry = loaded.remove(signal);
      heapBytes -= entry == null ? 0 : entry.heapBytes;
    }
  }
}
