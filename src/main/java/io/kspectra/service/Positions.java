package io.kspectra.service;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives Kafka Streams its clients, and notes at each poll where its consumers stand. Streams' own
 * metadata leaves out a partition that is still restoring, and its lag is only as new as the last
 * fetch.
 */
final class Positions implements KafkaClientSupplier {
  static final long NONE = -1;

  /**
   * The offsets of the first and last records that Streams got from a partition, and the one that
   * it fetches next. Each may be {@link #NONE}.
   */
  record Position(long first, long last, long next) {
    static final Position UNKNOWN = new Position(NONE, NONE, NONE);

    /**
     * The offset from which work remains, or NONE. The committed one alone does not tell: there may
     * be none yet, and transaction markers and aborted records take offsets but need no commit.
     */
    long doneUntil(long committed) {
      return Math.max(committed, committed > last || last == NONE ? next : first);
    }
  }

  private final KafkaClientSupplier clients;
  private final List<Observer> observers = new CopyOnWriteArrayList<>();

  Positions(KafkaClientSupplier clients) {
    this.clients = clients;
  }

  /** Of the partitions that this instance has been given to read. */
  Map<TopicPartition, Position> current() {
    Map<TopicPartition, Position> all = new HashMap<>();
    observers.forEach(observer -> all.putAll(observer.positions));
    return all;
  }

  @Override
  @SuppressWarnings("unchecked") // The proxy passes on the records of a consumer of this type.
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    Observer observer = new Observer(clients.getConsumer(config));
    observers.add(observer);
    return (Consumer<byte[], byte[]>)
        Proxy.newProxyInstance(
            Consumer.class.getClassLoader(), new Class<?>[] {Consumer.class}, observer);
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return clients.getRestoreConsumer(config);
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return clients.getGlobalConsumer(config);
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    return clients.getProducer(config);
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return clients.getAdmin(config);
  }

  /** Passes each call on to a consumer. */
  private static final class Observer implements InvocationHandler {
    private final Consumer<byte[], byte[]> consumer;
    private volatile Map<TopicPartition, Position> positions = Map.of();

    Observer(Consumer<byte[], byte[]> consumer) {
      this.consumer = consumer;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object[] arguments)
        throws Throwable {
      if (method.getName().equals("poll")) {
        return poll((Duration) arguments[0]);
      }
      try {
        return method.invoke(consumer, arguments);
      } catch (InvocationTargetException e) {
        throw e.getCause();
      }
    }

    private ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
      // Before the poll, since a failure after it would lose its records.
      Map<TopicPartition, Long> next = new HashMap<>();
      consumer.assignment().forEach(partition -> next.put(partition, position(partition)));
      ConsumerRecords<byte[], byte[]> records = consumer.poll(timeout);
      Map<TopicPartition, Position> updated = new HashMap<>();
      for (TopicPartition partition : consumer.assignment()) {
        Position before = positions.getOrDefault(partition, Position.UNKNOWN);
        List<ConsumerRecord<byte[], byte[]>> got = records.records(partition);
        long first = before.first == NONE && !got.isEmpty() ? got.get(0).offset() : before.first;
        long last = got.isEmpty() ? before.last : got.get(got.size() - 1).offset();
        updated.put(partition, new Position(first, last, next.getOrDefault(partition, NONE)));
      }
      positions = updated;
      return records;
    }

    private long position(TopicPartition partition) {
      try {
        return consumer.position(partition, Duration.ZERO);
      } catch (TimeoutException e) {
        return NONE;
      }
    }
  }
}
