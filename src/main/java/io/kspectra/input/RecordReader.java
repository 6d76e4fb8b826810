package io.kspectra.input;

import static io.kspectra.signal.Rejection.Reason.MALFORMED;

import io.kspectra.input.parse.AvroTrees;
import io.kspectra.input.parse.LineTrees;
import io.kspectra.input.parse.Tree;
import io.kspectra.signal.Rejection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Reads an input's records, and gathers their readings by signal. Not thread-safe. */
public final class RecordReader {
  /**
   * What a record gave.
   *
   * @param readings how many values were gathered
   * @param passedOver how many rows did not match `where`
   * @param problem the first thing that was wrong. The good rows were gathered all the same, unless
   *     the record is past a limit.
   */
  public record Report(int readings, int passedOver, @Nullable Rejection problem) {}

  // What an entry takes beside its values, and a batch beside its entries.
  private static final int ENTRY_BYTES = 21;
  private static final int BATCH_BYTES = 256;

  private final Input input;
  private final Input.Mapping mapping;
  private final RowMapper mapper;
  private final Predicate<String> isTime;
  private Map<String, Readings> gathered = new LinkedHashMap<>();
  private long gatheredBytes;

  /** For any format but FRAMES. */
  public RecordReader(Input input) {
    this.input = input;
    mapping = Objects.requireNonNull(input.mapping(), "frames have no readings");
    mapper = new RowMapper(mapping, input.format() == Input.Format.INFLUX);
    TimeField time = mapping.time();
    isTime = time == null ? field -> false : time.at().lastName()::equals;
  }

  /** Reads a record of JSON or line protocol. {@code kafkaMillis} is negative if it has none. */
  public Report read(byte @Nullable [] key, byte @Nullable [] value, long kafkaMillis) {
    Tree tree = new Tree(isTime);
    try {
      if (value == null) {
        throw new Rejection(MALFORMED, "the record has no value.");
      }
      List<Object> records =
          input.format() == Input.Format.INFLUX ? LineTrees.parse(value, tree) : tree.json(value);
      return map(records, tree, key, kafkaMillis);
    } catch (Rejection e) {
      return new Report(0, 0, named(e));
    }
  }

  /** Reads a record whose Avro datum starts at {@code start}. */
  public Report readAvro(
      byte @Nullable [] key, byte[] value, int start, Schema writer, long kafkaMillis) {
    Tree tree = new Tree(isTime);
    try {
      return map(List.of(AvroTrees.parse(value, start, writer, tree)), tree, key, kafkaMillis);
    } catch (Rejection e) {
      return new Report(0, 0, named(e));
    }
  }

  /** The rejection, with the input's name before its detail. */
  public Rejection named(Rejection rejection) {
    return new Rejection(rejection.reason(), Input.named(input.name(), rejection.detail()));
  }

  /** About how much has been gathered since the last drain. */
  public long gatheredBytes() {
    return gatheredBytes;
  }

  /** Hands over each signal's batch, and starts afresh. */
  public void drain(BiConsumer<String, Readings> batches) {
    if (!gathered.isEmpty()) {
      Map<String, Readings> full = gathered;
      gathered = new LinkedHashMap<>();
      gatheredBytes = 0;
      full.forEach(batches);
    }
  }

  private Report map(List<Object> records, Tree tree, byte @Nullable [] key, long kafkaMillis)
      throws Rejection {
    Harvest harvest = new Harvest(mapping.grid().burst());
    for (Object record : records) {
      mapper.map(new Row(record, record, tree, key, input.topic()), kafkaMillis, harvest);
    }
    for (Harvest.Entry entry : harvest.entries()) {
      Readings batch = gathered.get(entry.signal());
      if (batch == null) {
        batch = new Readings(mapping.grid());
        gathered.put(entry.signal(), batch);
        gatheredBytes += BATCH_BYTES;
      }
      double[] values = entry.values();
      int at = batch.addEntry(entry.nanos(), entry.rate(), values.length, entry.joinsPrevious());
      System.arraycopy(values, 0, batch.values(), at, values.length);
      gatheredBytes += ENTRY_BYTES + (long) Double.BYTES * values.length;
    }
    Rejection problem = harvest.problem();
    return new Report(
        harvest.valueCount(), harvest.passedOver(), problem == null ? null : named(problem));
  }
}
