package io.kspectra.state;

import io.kspectra.analysis.Analysis;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The configured analyses, and the earlier ones that open windows still follow. */
public final class Definitions {
  // A definition can outgrow a record; a chunk cannot.
  private static final int CHUNK_BYTES = 256 * 1024;

  private final KeyPrefix shelf;
  private final List<Definition> configured;
  private final Map<Long, Definition> byId = new HashMap<>();
  private final Set<Long> saved = new HashSet<>();
  private final List<KeyPrefix> unused = new ArrayList<>();

  /** Reads the stored definitions that are in use, and leaves the others for a save to remove. */
  public Definitions(List<Analysis> analyses, KeyPrefix shelf, Set<Long> inUse) {
    this.shelf = shelf;
    configured = analyses.stream().map(Definition::of).toList();
    configured.forEach(definition -> byId.put(definition.id(), definition));
    Map<Long, ByteArrayOutputStream> stored = new HashMap<>();
    shelf.scan(
        (key, chunk) -> {
          byte[] bytes = new byte[chunk.remaining()];
          chunk.get(bytes);
          stored
              .computeIfAbsent(key.getLong(), id -> new ByteArrayOutputStream())
              .writeBytes(bytes);
        });
    stored.forEach(
        (id, bytes) -> {
          if (inUse.contains(id)) {
            saved.add(id);
            byId.computeIfAbsent(
                id,
                x -> new Definition(id, Definition.decode(ByteBuffer.wrap(bytes.toByteArray()))));
          } else {
            for (int from = 0; from < bytes.size(); from += CHUNK_BYTES) {
              unused.add(shelf.number(id).number(from));
            }
          }
        });
  }

  public List<Definition> matching(String signal) {
    return configured.stream().filter(d -> d.analysis().signals().matches(signal)).toList();
  }

  public Definition get(long id) {
    Definition definition = byId.get(id);
    if (definition == null) {
      throw new IllegalStateException("The state store lacks the definition of an open window.");
    }
    return definition;
  }

  /** Stores those of {@code ids} that are not stored yet. */
  public void save(Set<Long> ids) {
    unused.forEach(KeyPrefix::delete);
    unused.clear();
    for (long id : ids) {
      if (saved.add(id)) {
        byte[] bytes = Definition.encode(get(id).analysis());
        for (int from = 0; from < bytes.length; from += CHUNK_BYTES) {
          int until = Math.min(bytes.length, from + CHUNK_BYTES);
          shelf.number(id).number(from).put(Arrays.copyOfRange(bytes, from, until));
        }
      }
    }
  }
}
