package io.kspectra.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kspectra.avro.FrameDecoder;
import io.kspectra.input.FrameWidths;
import io.kspectra.input.Grid;
import io.kspectra.input.GridStore;
import io.kspectra.input.Input;
import io.kspectra.input.Readings;
import io.kspectra.signal.Frame;
import io.kspectra.signal.Limits;
import io.kspectra.signal.Rejection;
import io.kspectra.streams.commit.PartitionWork;
import io.kspectra.streams.commit.TaskHandle;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Puts one partition of the repartition topic on its signals' grids, and feeds their windows. */
final class ReadingsWork implements PartitionWork {
  private static final long SWEEP_MILLIS = TimeUnit.HOURS.toMillis(1);

  private final TaskHandle task;
  private final GridStore grids;
  private final FrameWidths widths;
  private final Function<String, FrameDecoder> decoders;
  private final Windows windows;
  private final Outputs outputs;
  private long sweptAt;

  /** {@code decoders} gives the one for a topic of relayed frames. */
  ReadingsWork(
      TaskHandle task,
      GridStore grids,
      FrameWidths widths,
      Function<String, FrameDecoder> decoders,
      Windows windows,
      Outputs outputs) {
    this.task = task;
    this.grids = grids;
    this.widths = widths;
    this.decoders = decoders;
    this.windows = windows;
    this.outputs = outputs;
  }

  @Override
  public void process(Record<byte[], byte[]> record, RecordMetadata place) {
    RecordMetadata origin = RelayedFrames.takeOrigin(record);
    if (origin == null) {
      addBatch(record, place);
    } else {
      FrameDecoder decoder = decoders.apply(origin.topic());
      Rejection rejection = FrameWork.add(record, decoder, windows, outputs.registryWait());
      if (rejection != null) {
        outputs.reject(task.context(), record, origin, rejection);
      }
    }
    windows.processed(place.offset());
  }

  private void addBatch(Record<byte[], byte[]> record, RecordMetadata place) {
    try {
      String signal = SignalIds.of(record.key());
      Readings batch = Readings.fromBytes(record.value() == null ? new byte[0] : record.value());
      if (!windows.wants(signal)) {
        outputs.meters().unmatched(signal);
        return;
      }
      Feed feed = new Feed(signal, batch.options().input());
      grids.add(signal, batch, widths.of(signal, batch), feed, windows.clockMillis());
      if (feed.problem != null) {
        // The source's records are out of reach here, so the readings stand for them.
        Record<byte[], byte[]> readable = record.withValue(batch.toJson().getBytes(UTF_8));
        outputs.reject(task.context(), readable, place, feed.problem);
      }
    } catch (Rejection e) {
      outputs.reject(task.context(), record, place, e);
    }
  }

  @Override
  public void tick() {
    windows.tick();
    long now = windows.clockMillis();
    if (now - sweptAt >= SWEEP_MILLIS) {
      sweptAt = now;
      // A new grid starts at epoch 0, which windows that remember a higher one would find late.
      grids.forgetBefore(now - Limits.RETENTION_MILLIS, windows::knows);
      task.fenceNextCommit();
    }
  }

  @Override
  public void save() {
    grids.save();
    windows.save();
  }

  @Override
  public boolean hasUnsavedChanges() {
    return grids.hasUnsavedChanges() || windows.hasUnsavedChanges();
  }

  @Override
  public void close() {
    windows.close();
  }

  /** Takes one batch's frames to the windows, and keeps the first problem. */
  private final class Feed implements Grid.Sink {
    private final String signal;
    private final String input;
    private @Nullable Rejection problem;

    Feed(String signal, String input) {
      this.signal = signal;
      this.input = input;
    }

    @Override
    public void frame(Frame frame) {
      Rejection rejection = windows.add(signal, frame);
      if (rejection != null && problem == null) {
        problem = new Rejection(rejection.reason(), Input.named(input, rejection.detail()));
      }
    }

    @Override
    public void rejected(Rejection rejection) {
      problem = problem == null ? rejection : problem;
    }

    @Override
    public void note(String cause) {
      outputs.meters().clockNote(signal, cause);
    }
  }
}
