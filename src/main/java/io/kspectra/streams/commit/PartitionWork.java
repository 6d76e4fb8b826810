package io.kspectra.streams.commit;

import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** What a processor does for one partition, from one assignment of it to its end. */
public interface PartitionWork {
  void process(Record<byte[], byte[]> record, RecordMetadata source);

  /** Called ten times a second, whether or not records come. */
  void tick();

  /** Writes or forwards what waits on the heap. Called before each commit, in its transaction. */
  void save();

  boolean hasUnsavedChanges();

  /** Called after the last {@link #save}. */
  void close();
}
