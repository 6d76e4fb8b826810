package io.kspectra.streams.commit;

import java.lang.reflect.Field;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.StreamTask;

/** What a processor needs of its task, and no public interface of Streams gives. */
public final class TaskHandle {
  private static final String OTHER_VERSION =
      "This is another Kafka Streams than kspectra ships with: use that version.";

  private final InternalProcessorContext<?, ?> context;
  private final StreamTask task;
  private final long firstOffset;

  /** For a processor's init(), when the task has read nothing yet. */
  public TaskHandle(ProcessorContext<?, ?> context, TopicPartition partition) {
    this.context = (InternalProcessorContext<?, ?>) context;
    task = (StreamTask) read(context, "streamTask");
    firstOffset = ((Consumer<?, ?>) read(task, "mainConsumer")).position(partition);
    task.updateNextOffsets(partition, new OffsetAndMetadata(firstOffset));
  }

  /** Where the task starts to read. */
  public long firstOffset() {
    return firstOffset;
  }

  /**
   * Puts the partition's offset into the next commit, though no record may have been read. Only by
   * an offset can the broker tell that the partition has a new owner, and refuse the transaction.
   */
  public void fenceNextCommit() {
    context.processorMetadata().setNeedsCommit(true);
  }

  /**
   * Takes no more records before a commit. Streams would first finish its batch, whose size it
   * chose for the records before, and would repeat for ever one that outlasts the transaction.
   */
  public void endBatch() {
    // Streams would note this only once the present record is done.
    write(task, "commitNeeded", true);
    task.prepareCommit(true);
    context.commit();
  }

  public boolean hasUncommittedWork() {
    // The method of this name would ask the consumer, which may have lost the partition.
    return (Boolean) read(task, "commitNeeded");
  }

  private static Object read(Object owner, String name) {
    try {
      return field(owner, name).get(owner);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(OTHER_VERSION, e);
    }
  }

  private static void write(Object owner, String name, Object value) {
    try {
      field(owner, name).set(owner, value);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(OTHER_VERSION, e);
    }
  }

  private static Field field(Object owner, String name) throws NoSuchFieldException {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
