package io.kspectra.promises;

import static io.kspectra.promises.Installation.CHANGELOG;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * What the release's processor left when it stopped: its state directory, and its changelog with a
 * line for each offset. A line has the partition, then the key and the value in hexadecimal. A
 * tombstone has no value, and the offset of a transaction's marker no key either.
 */
final class FrozenState {
  private static final String RECORDS = "state/changelog.txt";
  private static final Path STORE = Frozen.DIRECTORY.resolve("state/directory.zip");
  private static final HexFormat HEX = HexFormat.of();

  /** A tombstone with this key takes up an offset and changes nothing. */
  private static final byte[] UNUSED_KEY = {0};

  private FrozenState() {}

  static void freeze(Installation site) throws Exception {
    Map<List<Long>, String> entries = new HashMap<>();
    for (ConsumerRecord<byte[], byte[]> record : site.read(CHANGELOG)) {
      assertThat(record.headers()).isEmpty();
      String value = record.value() == null ? "" : " 0x" + HEX.formatHex(record.value());
      entries.put(
          List.of((long) record.partition(), record.offset()),
          " 0x" + HEX.formatHex(record.key()) + value);
    }
    List<String> lines = new ArrayList<>();
    site.ends(CHANGELOG)
        .forEach(
            (at, end) -> {
              for (long offset = 0; offset < end; offset++) {
                lines.add(
                    at.partition()
                        + entries.getOrDefault(List.of((long) at.partition(), offset), ""));
              }
            });
    Frozen.write(RECORDS, lines);
    try (FileSystem zip = FileSystems.newFileSystem(STORE, Map.of("create", "true"))) {
      copy(site.stateDirectory(), zip.getPath("/"));
    }
  }

  static void restoreChangelog(Installation site) throws Exception {
    writeChangelog(site, true);
  }

  /**
   * The changelog ends at the offsets that the store remembers, but holds nothing. So a processor
   * that discarded the store and read the changelog instead would lose every window.
   */
  static void restoreStore(Installation site) throws Exception {
    writeChangelog(site, false);
    try (FileSystem zip = FileSystems.newFileSystem(STORE)) {
      copy(zip.getPath("/"), site.stateDirectory());
    }
  }

  private static void writeChangelog(Installation site, boolean withEntries) throws Exception {
    site.createTopic(CHANGELOG, Map.of("cleanup.policy", "compact"));
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    try (KafkaProducer<byte[], byte[]> producer = site.producer()) {
      for (String line : Frozen.read(RECORDS)) {
        String[] words = line.split(" 0x", -1);
        byte[] key = withEntries && words.length > 1 ? HEX.parseHex(words[1]) : UNUSED_KEY;
        byte[] value = withEntries && words.length > 2 ? HEX.parseHex(words[2]) : null;
        sent.add(
            producer.send(new ProducerRecord<>(CHANGELOG, Integer.valueOf(words[0]), key, value)));
      }
    }
    for (Future<RecordMetadata> record : sent) {
      record.get();
    }
  }

  /** Leaves out RocksDB's log, which it never reads. */
  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(f -> Files.isRegularFile(f) && !f.endsWith("LOG")).toList()) {
        Path copy = to.resolve(from.relativize(file).toString());
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy);
      }
    }
  }
}
