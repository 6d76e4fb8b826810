package io.kspectra.streams.commit;

import io.kspectra.window.Engine;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.CacheFlushListener;
import org.apache.kafka.streams.state.internals.CachedStateStore;
import org.jspecify.annotations.Nullable;

/**
 * Saves the engine just before each commit, inside the transaction, so that a window is written
 * once for all the frames of a commit interval.
 *
 * <p>Streams has no public call for that moment, and its own cache would serialize on every frame.
 * So this empty store poses as a cache, through an internal interface.
 */
public final class CommitHook implements StateStore, CachedStateStore<Void, Void> {
  public static final String NAME = "commit-hook";

  private @Nullable Engine engine;
  private volatile boolean open;

  public void follow(@Nullable Engine running) {
    engine = running;
  }

  @Override
  public void flushCache() {
    CommitPace.ofThisThread().noteCommit();
    if (engine != null) {
      engine.save();
    }
  }

  /** Comes after the commit. Should another version of Streams skip the cache, this is loud. */
  @Override
  public void commit(Map<TopicPartition, Long> offsets) {
    if (engine != null && engine.hasUnsavedChanges()) {
      throw new IllegalStateException(
          "Kafka Streams committed without kspectra's state: use the version that it ships with.");
    }
  }

  @Override
  public void clearCache() {
    engine = null;
  }

  @Override
  public boolean setFlushListener(CacheFlushListener<Void, Void> listener, boolean oldValues) {
    return false;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public void init(StateStoreContext context, StateStore root) {
    context.register(root, (key, value) -> {});
    open = true;
  }

  @Override
  public void close() {
    open = false;
  }

  @Override
  public boolean persistent() {
    return false;
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  public static StoreBuilder<CommitHook> builder() {
    return new Builder();
  }

  /** It has no options, since the store holds nothing. */
  private record Builder() implements StoreBuilder<CommitHook> {
    @Override
    public CommitHook build() {
      return new CommitHook();
    }

    @Override
    public String name() {
      return NAME;
    }

    @Override
    public boolean loggingEnabled() {
      return false;
    }

    @Override
    public Map<String, String> logConfig() {
      return Map.of();
    }

    @Override
    public Builder withCachingEnabled() {
      return this;
    }

    @Override
    public Builder withCachingDisabled() {
      return this;
    }

    @Override
    public Builder withLoggingEnabled(Map<String, String> config) {
      return this;
    }

    @Override
    public Builder withLoggingDisabled() {
      return this;
    }
  }
}
