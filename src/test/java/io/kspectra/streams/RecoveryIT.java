package io.kspectra.streams;

import static io.kspectra.streams.Pipeline.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.kspectra.local.LocalBroker;
import io.kspectra.testing.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Faults that outlast Kafka's time-outs. The processor resumes, or says that it does not work. */
@Tag("faults")
class RecoveryIT {
  private static final Cluster CLUSTER = Cluster.shared();
  // With -Dtest.outage.minutes=15, the outage is that long and the time-outs are the usual ones.
  private static final long OUTAGE_MINUTES = Long.getLong("test.outage.minutes", 0);
  private static final Map<String, String> USUAL =
      Map.of(
          "consumer.session.timeout.ms", "20000",
          "consumer.heartbeat.interval.ms", "3000",
          "producer.transaction.timeout.ms", "30000");
  private static final Map<String, String> IMPATIENT =
      Map.of(
          "task.timeout.ms", "0",
          "max.block.ms", "2000",
          "request.timeout.ms", "2000",
          "default.api.timeout.ms", "2000",
          "producer.transaction.timeout.ms", "3000");

  @TempDir private Path directory;

  @Test
  void ridesOutALongOutageIdleAndUnderTraffic() throws Exception {
    Map<String, String> kafka = OUTAGE_MINUTES > 0 ? USUAL : IMPATIENT;
    LocalBroker broker = LocalBroker.start(directory.resolve("broker"), 0);
    try (Pipeline quiet = new Pipeline(settings(broker), "quiet", 2);
        Pipeline busy = new Pipeline(settings(broker), "busy", 2);
        Instance idle = new Instance(quiet, directory.resolve("idle"), kafka);
        Instance working = new Instance(busy, directory.resolve("working"), kafka)) {
      List<Traffic> traffics = List.of(new Traffic(quiet), new Traffic(busy));
      quiet.settle();
      busy.settle();
      traffics.get(1).send(300);
      busy.send(busy.record(new Wave("stranger"), 0, 1)).get();
      broker.close();

      Instant end = Instant.now().plus(Duration.ofMinutes(OUTAGE_MINUTES)).plusSeconds(14);
      idle.awaitNotReady("does not answer");
      working.awaitNotReady("does not answer");
      for (; Instant.now().isBefore(end); Thread.sleep(500)) {
        assertThat(idle.get("/health/ready").code()).as(idle::log).isEqualTo(503);
        assertThat(working.get("/health/ready").code()).as(working::log).isEqualTo(503);
      }

      broker = LocalBroker.start(directory.resolve("broker"), broker.port());
      for (Traffic traffic : traffics) {
        traffic.finishAndCheck();
      }
      idle.awaitReady();
      working.awaitReady();
    } finally {
      broker.close();
    }
  }

  @Test
  void resumesAfterPausesThatOutlastItsTransaction() throws Exception {
    // It stays in its group, so only the transaction is lost.
    Map<String, String> kafka =
        Map.of("producer.transaction.timeout.ms", "2000", "consumer.session.timeout.ms", "30000");
    try (Pipeline pipeline = new Pipeline(CLUSTER.settings(), "paused", 2);
        Instance processor = new Instance(pipeline, directory.resolve("state"), kafka)) {
      Traffic traffic = new Traffic(pipeline);
      for (int pauses = 0; pauses < 3; ) {
        pipeline.settle();
        traffic.send(100);
        traffic.flowUntil(pipeline::hasUncommittedSpectra);
        processor.signal("STOP");
        Thread.sleep(300);
        // A commit may have come first, and then it takes another try.
        pauses += pipeline.hasUncommittedSpectra() ? 1 : 0;
        patiently().alias("the broker aborts").until(() -> !pipeline.hasUncommittedSpectra());
        processor.signal("CONT");
      }
      traffic.finishAndCheck();
      processor.awaitReady();
      processor.assertNoStackTrace();
    }
  }

  @Test
  void isNotReadyWhileAPartitionIsStuckInRestoring() throws Exception {
    Map<String, String> kafka = Map.of("producer.transaction.timeout.ms", "2000");
    try (Pipeline pipeline = new Pipeline(CLUSTER.settings(), "stuck", 2);
        Instance stays = new Instance(pipeline, directory.resolve("stays"), kafka);
        Instance leaves = new Instance(pipeline, directory.resolve("leaves"), kafka);
        KafkaProducer<byte[], byte[]> blocker =
            pipeline.producer(Map.of("transactional.id", "blocker"))) {
      Traffic traffic = new Traffic(pipeline);
      traffic.flowUntil(() -> stays.partitions() == 1 && leaves.partitions() == 1);
      pipeline.settle();
      stays.awaitReady();
      // No changelog can be read past an open transaction.
      blocker.initTransactions();
      blocker.beginTransaction();
      for (int partition = 0; partition < 2; partition++) {
        byte[] junk = {0};
        blocker.send(new ProducerRecord<>(pipeline.changelogTopic, partition, junk, junk)).get();
      }
      leaves.terminate();
      for (int partition = 0; partition < 2; partition++) {
        for (int frame = 0; frame < 500; frame++) {
          var record = pipeline.record(new Wave("stranger-" + partition), frame, frame + 1);
          pipeline.send(
              new ProducerRecord<>(record.topic(), partition, record.key(), record.value()));
        }
      }

      stays.awaitNotReady("has been stuck at offset");
      patiently().until(() -> metric(stays, "kspectra_consumer_lag_records") == 500);
      assertThat(metric(stays, "kspectra_stalled_seconds")).isGreaterThanOrEqualTo(4);
      assertThat(metric(stays, "kspectra_ready")).isZero();

      blocker.abortTransaction();
      traffic.finishAndCheck();
      stays.awaitReady();
      patiently().until(() -> metric(stays, "kspectra_consumer_lag_records") == 0);
      assertThat(metric(stays, "kspectra_stalled_seconds")).isZero();
    }
  }

  @Test
  void suggestsABrokerAndLaterExitsWhenItIsReplaced() throws Exception {
    LocalBroker broker = LocalBroker.start(directory.resolve("old"), 0);
    try (Pipeline pipeline = new Pipeline(settings(broker), "replaced", 4)) {
      broker.close();
      Path state = directory.resolve("state");
      try (Instance processor = new Instance(pipeline, state, IMPATIENT)) {
        processor.awaitNotReady("`kspectra broker`");
        broker = LocalBroker.start(directory.resolve("old"), broker.port());
        new Traffic(pipeline).finishAndCheck();

        broker.close();
        broker = LocalBroker.start(directory.resolve("new"), broker.port());
        assertThat(processor.awaitFailure()).contains("was replaced");
      }
    } finally {
      broker.close();
    }
  }

  private static double metric(Instance processor, String name) throws Exception {
    return processor.get("/metrics").metric(name);
  }

  private static Map<String, String> settings(LocalBroker broker) {
    Map<String, String> settings = CLUSTER.settings();
    settings.put("bootstrap.servers", broker.bootstrapServers());
    return settings;
  }
}
