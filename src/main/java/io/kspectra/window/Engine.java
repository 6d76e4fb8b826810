package io.kspectra.window;

import io.kspectra.analysis.Analysis;
import io.kspectra.signal.Frame;
import io.kspectra.signal.Limits;
import io.kspectra.signal.Outcome;
import io.kspectra.signal.Rejection;
import io.kspectra.state.Encoder;
import io.kspectra.state.KeyPrefix;
import io.kspectra.state.MemoryStore;
import io.kspectra.state.Store;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Turns frames into spectra, for the topology and for `transform` alike. Not thread-safe.
 *
 * <p>Its clock counts silence only: the caller advances it for time in which it knows that no frame
 * was waiting. Changes reach the store at {@link #save}, and before that only to free the heap.
 */
public final class Engine {
  /** The version of the stored format, which docs/state.md describes. */
  static final int FORMAT = 1;

  // With nothing else to save, the clock is saved this often: a restart forgets no more silence.
  private static final long CLOCK_SAVE_MILLIS = 60_000;

  private final KeyPrefix meta;
  private final SignalCache signals;
  private final Consumer<ClosedWindow> results;
  private long clock;
  private long savedClock;
  private boolean changed;
  private long work;

  /**
   * Takes up whatever the store holds.
   *
   * @param heapBudget how many bytes of state to hold on the heap
   */
  public Engine(
      List<Analysis> analyses,
      Store store,
      LongSupplier heapBudget,
      Consumer<ClosedWindow> results) {
    this.results = results;
    KeyPrefix root = new KeyPrefix(store);
    meta = root.part('M');
    meta.scan((key, value) -> readMeta(value));
    signals = new SignalCache(analyses, root, this::emit, heapBudget);
  }

  /** An engine whose state stays on the heap. */
  public static Engine inMemory(List<Analysis> analyses, Consumer<ClosedWindow> results) {
    return new Engine(analyses, new MemoryStore(), () -> Long.MAX_VALUE, results);
  }

  private void readMeta(ByteBuffer value) {
    int format = value.getInt();
    if (format != FORMAT) {
      throw new IllegalStateException(
          "The state has format %d, but this version of kspectra reads format %d: run a newer one."
              .formatted(format, FORMAT));
    }
    clock = value.getLong();
    savedClock = clock;
  }

  /**
   * Takes a validated frame, and emits the windows that it closes.
   *
   * @param leadMillis how far the clock may lag behind this moment
   */
  public Outcome add(String signal, Frame frame, long leadMillis) throws Rejection {
    SignalCache.Loaded entry = signals.acquire(signal);
    if (entry == null) {
      return Outcome.UNMATCHED;
    }
    changed = true;
    Outcome outcome;
    try {
      outcome = entry.signal.add(frame, clock + leadMillis);
    } catch (Rejection e) {
      signals.release(entry);
      throw e;
    }
    signals.release(entry);
    return outcome;
  }

  /** Counts silence, and emits the windows that it closes: as many as fit one transaction. */
  public void advance(long millis) {
    save();
    clock += millis;
    work = 0;
    for (String id : signals.due(clock)) {
      SignalCache.Loaded entry = work < Limits.WORK ? signals.acquire(id) : null;
      if (entry != null) {
        entry.signal.expire(clock);
        signals.release(entry);
        changed = true;
      }
    }
    changed |= !signals.isEmpty() && clock - savedClock >= CLOCK_SAVE_MILLIS;
    save();
  }

  /** Closes the signal's open windows, for a caller that knows that no frame will follow. */
  public void end(String signal) {
    SignalCache.Loaded entry = signals.acquire(signal);
    if (entry != null) {
      entry.signal.closeAll(ClosedBy.END);
      signals.release(entry);
      changed = true;
    }
  }

  /** Writes what has changed to the store. */
  public void save() {
    if (changed) {
      signals.save();
      meta.put(new Encoder().putInt(FORMAT).putLong(clock).toBytes());
      savedClock = clock;
      changed = false;
    }
  }

  public boolean hasUnsavedChanges() {
    return changed;
  }

  /** Whether there is no signal, and so nothing for silence to change. */
  public boolean isEmpty() {
    return signals.isEmpty();
  }

  /** As of the last save. */
  public long openWindows() {
    return signals.openWindows();
  }

  private void emit(ClosedWindow result) {
    work += result.analysis().closingWork();
    results.accept(result);
  }
}
