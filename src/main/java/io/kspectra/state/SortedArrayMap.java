package io.kspectra.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sorted map from longs that is quickest at its high end, where nearly every frame lands. With a
 * TreeMap in its place, small frames spend a third of their time on look-ups.
 */
final class SortedArrayMap<V> {
  // How many keys are tried one by one from the end, before a binary search.
  private static final int TAIL = 3;

  private final List<V> values = new ArrayList<>();
  private long[] keys = new long[2];

  @Nullable V get(long key) {
    int at = countBefore(key);
    return holds(at, key) ? values.get(at) : null;
  }

  /** The value with the greatest key at or below {@code key}. */
  @Nullable V floor(long key) {
    int at = countBefore(key);
    return holds(at, key) ? values.get(at) : at == 0 ? null : values.get(at - 1);
  }

  /** The value with the least key at or above {@code key}. */
  @Nullable V ceiling(long key) {
    int at = countBefore(key);
    return at == size() ? null : values.get(at);
  }

  /** A view of the values whose keys lie in [from, until), valid until the next change. */
  List<V> values(long from, long until) {
    return values.subList(countBefore(from), countBefore(until));
  }

  int size() {
    return values.size();
  }

  /** Returns the value that it replaces. */
  @Nullable V put(long key, V value) {
    int at = countBefore(key);
    if (holds(at, key)) {
      return values.set(at, value);
    }
    if (size() == keys.length) {
      keys = Arrays.copyOf(keys, 2 * keys.length);
    }
    System.arraycopy(keys, at, keys, at + 1, size() - at);
    keys[at] = key;
    values.add(at, value);
    return null;
  }

  @Nullable V remove(long key) {
    int at = countBefore(key);
    if (!holds(at, key)) {
      return null;
    }
    System.arraycopy(keys, at + 1, keys, at, size() - at - 1);
    return values.remove(at);
  }

  private boolean holds(int at, long key) {
    return at < size() && keys[at] == key;
  }

  private int countBefore(long key) {
    int count = size();
    for (int tries = 0; tries < TAIL; tries++, count--) {
      if (count == 0 || keys[count - 1] < key) {
        return count;
      }
    }
    int found = Arrays.binarySearch(keys, 0, count, key);
    return found >= 0 ? found : -found - 1;
  }
}
