package io.kspectra.streams;

import static io.kspectra.signal.Rejection.Reason.LIMIT;
import static io.kspectra.signal.Rejection.Reason.NO_KEY;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.kspectra.avro.FrameDecoder;
import io.kspectra.config.Config;
import io.kspectra.signal.Frame;
import io.kspectra.signal.Limits;
import io.kspectra.signal.Rejection;
import io.kspectra.streams.commit.CommitHook;
import io.kspectra.streams.commit.CommitPace;
import io.kspectra.streams.commit.TaskHandle;
import io.kspectra.streams.silence.Silence;
import io.kspectra.window.ClosedWindow;
import io.kspectra.window.Engine;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Feeds one partition's frames to an engine. */
final class FrameProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  static final Duration TICK = Duration.ofMillis(100);

  private static final Logger LOG = LoggerFactory.getLogger(FrameProcessor.class);
  // The processors of a JVM share a quarter of its heap for open windows.
  private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory() / 4;
  private static final AtomicInteger RUNNING = new AtomicInteger();
  private static final char REPLACEMENT = 0xFFFD;

  private final Config config;
  private final FrameDecoder decoder;
  private final RegistryWait registryWait;
  private final Outputs outputs;
  private final Meters meters;
  private final Silence silence;
  private @Nullable Task task;

  FrameProcessor(
      Config config,
      FrameDecoder decoder,
      RegistryWait registryWait,
      Outputs outputs,
      Meters meters,
      Silence silence) {
    this.config = config;
    this.decoder = decoder;
    this.registryWait = registryWait;
    this.outputs = outputs;
    this.meters = meters;
    this.silence = silence;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    task = new Task(context);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    if (task == null) {
      throw new IllegalStateException("A record came before init()");
    }
    task.process(record);
  }

  @Override
  public void close() {
    Task closing = task;
    task = null;
    if (closing != null) {
      closing.close();
    }
  }

  private static String signalId(byte @Nullable [] key) throws Rejection {
    if (key == null || key.length == 0) {
      throw new Rejection(NO_KEY, "The record has no key: use the signal's id, in UTF-8.");
    }
    if (key.length > Limits.NAME_BYTES) {
      throw new Rejection(LIMIT, "The key is longer than " + Limits.NAME_BYTES + " bytes.");
    }
    String id = new String(key, UTF_8);
    // Two different broken keys could decode to one id, and mix their signals.
    if (id.indexOf(REPLACEMENT) >= 0 && !Arrays.equals(key, id.getBytes(UTF_8))) {
      throw new Rejection(NO_KEY, "The key is not UTF-8: use the signal's id as plain text.");
    }
    return id;
  }

  /** What lives from one assignment of the partition to its end. */
  private final class Task {
    private final ProcessorContext<byte[], byte[]> context;
    private final TopicPartition partition;
    private final TaskHandle handle;
    private final CommitPace pace = CommitPace.ofThisThread();
    private final Engine engine;
    private final CommitHook hook;
    private final Silence.Watch watch;
    private long countedMillis;
    private long openWindows;
    private boolean inRecord;
    private boolean hasEmitted;

    Task(ProcessorContext<byte[], byte[]> context) {
      this.context = context;
      partition = new TopicPartition(config.topics().frames(), context.taskId().partition());
      // First, since it may time out, and Streams then calls init() again without a close().
      handle = new TaskHandle(context, partition);
      engine =
          new Engine(
              config.analyses(),
              new StreamsStore(context.getStateStore(SpectraTopology.STORE)),
              () -> HEAP_BYTES / RUNNING.get(),
              this::emit);
      hook = context.getStateStore(CommitHook.NAME);
      hook.follow(engine);
      context.schedule(
          TICK,
          PunctuationType.WALL_CLOCK_TIME,
          now -> {
            if (!pace.tickIfRoom(this::tick) || shouldHurry()) {
              context.commit();
            }
          });
      watch = silence.watch(partition, handle.firstOffset());
      RUNNING.incrementAndGet();
      reportOpen(engine.openWindows());
      LOG.info(
          "Took {} at offset {}; open windows: {}.", partition, handle.firstOffset(), openWindows);
    }

    void process(Record<byte[], byte[]> record) {
      RecordMetadata source = context.recordMetadata().orElseThrow();
      inRecord = true;
      try {
        String signal = signalId(record.key());
        Frame frame = registryWait.until(() -> decoder.decode(record.headers(), record.value()));
        long leadMillis = watch.latestMillis() - countedMillis;
        meters.frame(signal, frame, engine.add(signal, frame, leadMillis).orThrow());
      } catch (Rejection rejection) {
        outputs.reject(context, record, source, rejection);
      }
      inRecord = false;
      watch.processed(source.offset());
      if (pace.isOverdue()) {
        handle.endBatch();
      } else if (shouldHurry()) {
        context.commit();
      }
    }

    private void emit(ClosedWindow result) {
      outputs.emit(context, result);
      hasEmitted = true;
    }

    /** Behind a backlog the spectra are late anyway, and fewer commits clear it sooner. */
    private boolean shouldHurry() {
      if (hasEmitted && !watch.hasBacklog()) {
        hasEmitted = false;
        pace.noteOutput();
      }
      return pace.takeEarlyCommit();
    }

    private void tick() {
      long confirmed = watch.confirmedMillis();
      if (confirmed > countedMillis) {
        if (!engine.isEmpty()) {
          handle.fenceNextCommit();
        }
        engine.advance(confirmed - countedMillis);
        countedMillis = confirmed;
      }
      reportOpen(engine.openWindows());
    }

    private void reportOpen(long count) {
      meters.addOpenWindows(count - openWindows);
      openWindows = count;
    }

    void close() {
      RUNNING.decrementAndGet();
      hook.follow(null);
      watch.close();
      reportOpen(0);
      if (inRecord || handle.hasUncommittedWork()) {
        LOG.warn(
            "Left {} without a commit: the work since the last one will be done again.", partition);
      } else {
        LOG.info("Left {}.", partition);
      }
      // After a commit there is nothing to save. Else the offsets may yet be committed, or aborted:
      // either way, the state must go with them.
      engine.save();
    }
  }
}
