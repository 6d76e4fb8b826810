package io.kspectra.window;

import io.kspectra.signal.Limits;
import java.util.function.Consumer;

/** Hands closed windows to the engine's caller, and counts their work against one transaction. */
final class Emitter {
  private final Consumer<ClosedWindow> results;
  private long work;

  Emitter(Consumer<ClosedWindow> results) {
    this.results = results;
  }

  /** Starts the count for another frame or tick. */
  void reset() {
    work = 0;
  }

  /** If not, a window that is ready to close stays open for the next frame or tick. */
  boolean hasRoom() {
    return work <= Limits.WORK;
  }

  void emit(ClosedWindow window) {
    work += window.analysis().closingWork();
    results.accept(window);
  }
}
