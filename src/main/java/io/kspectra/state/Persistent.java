package io.kspectra.state;

import java.nio.ByteBuffer;

/** State that lives on the heap and follows its changes, so that saving writes only those. */
public interface Persistent {
  void save(KeyPrefix keys);

  /** Removes whatever has been saved. */
  void erase(KeyPrefix keys);

  /** Takes back one saved entry, with its key after the prefix. They come in the keys' order. */
  void load(ByteBuffer key, ByteBuffer value);

  /** Roughly what it takes of the heap. */
  long heapBytes();
}
