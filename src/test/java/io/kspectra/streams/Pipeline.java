package io.kspectra.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.kspectra.avro.RecordSerializer;
import io.kspectra.avro.SignalFrame;
import io.kspectra.avro.Spectrum;
import io.kspectra.avro.SpectrumDeserializer;
import io.kspectra.client.ClientSettings;
import io.kspectra.registry.RegistryClient;
import io.kspectra.testing.Child;
import io.kspectra.testing.Cluster;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Future;
import org.apache.avro.Schema;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** The topics around one application: writes to its input, and reads what it has committed. */
final class Pipeline implements AutoCloseable {
  final String name;
  final String framesTopic;
  final String spectraTopic;
  final String rejectedTopic;
  final String changelogTopic;
  final Admin admin;
  // If one of these fails, there is no point in waiting for it.
  final List<Child> processors = new ArrayList<>();

  private final Map<String, String> settings;
  private final int partitions;
  private final RegistryClient registry;
  private final RecordSerializer<SignalFrame> serializer;
  private final KafkaProducer<byte[], byte[]> producer;

  Pipeline(Map<String, String> settings, String name, int partitions) throws Exception {
    this.settings = settings;
    this.name = name;
    this.partitions = partitions;
    framesTopic = name + "-frames";
    spectraTopic = name + "-spectra";
    rejectedTopic = name + "-rejected";
    changelogTopic = name + "-windows-changelog";
    registry = new RegistryClient(settings);
    serializer = RecordSerializer.frames(registry);
    admin = Admin.create(ClientSettings.admin(settings));
    createTopic(framesTopic);
    producer = producer(Map.of());
  }

  /** Long enough for a busy machine, since only a failing test waits it out. */
  static ConditionFactory patiently() {
    return Awaitility.await()
        .atMost(Duration.ofSeconds(90))
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50));
  }

  static String header(ConsumerRecord<?, ?> record, String name) {
    Header header = record.headers().lastHeader(name);
    return header == null ? null : new String(header.value(), UTF_8);
  }

  /** The processor's configuration, with {@code kafka} over the usual settings. */
  String yaml(Path stateDir, Map<String, String> kafka, String analyses) {
    Map<String, String> all = new HashMap<>(settings);
    all.put("application.id", name);
    all.put("state.dir", stateDir.toString());
    all.putAll(kafka);
    return """
        kafka: %s
        topics: {frames: %s, spectra: %s, rejected: %s, partitions: %d}
        http: {port: 0}
        """
            .formatted(
                new ObjectMapper().valueToTree(all),
                framesTopic,
                spectraTopic,
                rejectedTopic,
                partitions)
        + analyses;
  }

  void createTopic(String topic) throws Exception {
    Cluster.createTopic(admin, topic, partitions);
  }

  void configure(String topic, String key, String value) throws Exception {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    AlterConfigOp set = new AlterConfigOp(new ConfigEntry(key, value), AlterConfigOp.OpType.SET);
    admin.incrementalAlterConfigs(Map.of(resource, List.of(set))).all().get();
    patiently()
        .ignoreExceptions()
        .until(
            () -> admin.describeConfigs(List.of(resource)).all().get().get(resource).get(key),
            entry -> value.equals(entry.value()));
  }

  KafkaProducer<byte[], byte[]> producer(Map<String, Object> extra) {
    Map<String, Object> config = ClientSettings.producer(settings);
    config.putAll(Map.of("max.request.size", 16 << 20, "batch.size", 256 << 10));
    config.putAll(extra);
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  byte[] bytes(SignalFrame frame) {
    return serializer.serialize(framesTopic, frame);
  }

  /** The frame under an id that the processor has to ask the registry for. */
  byte[] bytesUnderNewId(SignalFrame frame) {
    Schema variant = new Schema.Parser().parse(frame.getSchema().toString());
    variant.addProp("variant", UUID.randomUUID().toString());
    return ByteBuffer.wrap(bytes(frame)).putInt(1, register(variant)).array();
  }

  int register(Schema schema) {
    return registry.writerSchema(UUID.randomUUID().toString(), schema.toString()).id();
  }

  ProducerRecord<byte[], byte[]> record(Wave wave, long from, long until) {
    return new ProducerRecord<>(framesTopic, wave.key(), bytes(wave.frame(from, until)));
  }

  void send(Wave wave, long from, long until) {
    send(record(wave, from, until));
  }

  Future<RecordMetadata> send(byte[] key, byte[] value) {
    return send(new ProducerRecord<>(framesTopic, key, value));
  }

  Future<RecordMetadata> send(ProducerRecord<byte[], byte[]> record) {
    return producer.send(record);
  }

  void flush() {
    producer.flush();
  }

  /** Waits until the processor has committed all that was sent. */
  void settle() throws Exception {
    producer.flush();
    Map<TopicPartition, Long> ends = ends(framesTopic, IsolationLevel.READ_UNCOMMITTED);
    ends.values().removeIf(end -> end == 0);
    patiently()
        .failFast(() -> processors.forEach(p -> assertThat(p.log()).doesNotContain("\nkspectra: ")))
        .untilAsserted(
            () -> {
              Map<TopicPartition, OffsetAndMetadata> committed = committed();
              assertThat(committed).containsKeys(ends.keySet().toArray(TopicPartition[]::new));
              ends.forEach(
                  (at, end) -> assertThat(committed.get(at).offset()).isGreaterThanOrEqualTo(end));
            });
  }

  Map<TopicPartition, OffsetAndMetadata> committed() throws Exception {
    return admin.listConsumerGroupOffsets(name).partitionsToOffsetAndMetadata().get();
  }

  /** Whether spectra have reached the broker in a transaction that is still open. */
  boolean hasUncommittedSpectra() throws Exception {
    return !ends(spectraTopic, IsolationLevel.READ_UNCOMMITTED)
        .equals(ends(spectraTopic, IsolationLevel.READ_COMMITTED));
  }

  List<Spectrum> spectra() throws Exception {
    SpectrumDeserializer deserializer = new SpectrumDeserializer(registry);
    return read(spectraTopic).stream()
        .map(record -> deserializer.deserialize(spectraTopic, record.headers(), record.value()))
        .toList();
  }

  List<Spectrum> awaitSpectra(Wave wave, int count) {
    return patiently().until(() -> wave.of(spectra()), found -> found.size() >= count);
  }

  List<ConsumerRecord<byte[], byte[]>> rejected() throws Exception {
    return read(rejectedTopic);
  }

  /** What a read_committed consumer sees of all that the topic holds now. */
  List<ConsumerRecord<byte[], byte[]>> read(String topic) throws Exception {
    Map<TopicPartition, Long> ends = ends(topic, IsolationLevel.READ_UNCOMMITTED);
    Map<String, Object> config = ClientSettings.consumer(settings);
    config.put("isolation.level", "read_committed");
    config.put("auto.offset.reset", "earliest");
    config.put("fetch.max.wait.ms", 20);
    config.put("receive.buffer.bytes", -1);
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    try (KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(ends.keySet());
      patiently()
          .pollInterval(Duration.ofMillis(1))
          .until(
              () -> {
                consumer.poll(Duration.ofMillis(50)).forEach(records::add);
                return ends.keySet().stream().allMatch(p -> consumer.position(p) >= ends.get(p));
              });
    }
    return records;
  }

  private Map<TopicPartition, Long> ends(String topic, IsolationLevel level) throws Exception {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    for (int partition = 0; partition < partitions; partition++) {
      request.put(new TopicPartition(topic, partition), OffsetSpec.latest());
    }
    Map<TopicPartition, Long> ends = new HashMap<>();
    admin
        .listOffsets(request, new ListOffsetsOptions(level))
        .all()
        .get()
        .forEach((partition, end) -> ends.put(partition, end.offset()));
    return ends;
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
    admin.close(Duration.ZERO);
  }
}
