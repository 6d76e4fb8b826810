package io.kspectra.streams;

import static io.kspectra.streams.Pipeline.header;
import static io.kspectra.streams.Pipeline.patiently;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kspectra.avro.Encoding;
import io.kspectra.avro.SignalFrame;
import io.kspectra.testing.Cluster;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Records that pass the broker compressed, and outgrow the heap. */
@Tag("faults")
class CompressedRecordsIT {
  private static final Map<String, Object> COMPRESSING =
      Map.of("compression.type", "zstd", "max.request.size", 1 << 27, "buffer.memory", 1 << 27);
  private static final Wave WAVE = new Wave("noisy-a");

  @TempDir private Path directory;

  @Test
  void readsAllThatFitAndRejectsByOffsetThoseThatDoNot() throws Exception {
    try (Pipeline pipeline = new Pipeline(Cluster.shared().settings(), "compressed", 1)) {
      try (KafkaProducer<byte[], byte[]> producer = pipeline.producer(COMPRESSING)) {
        ProducerRecord<byte[], byte[]> fourMegabytes = zeros(pipeline, 4_000_000);
        for (int i = 0; i < 150; i++) {
          producer.send(fourMegabytes);
        }
        producer.send(zeros(pipeline, 100_000_000));
        // Each offset of one byte would take eight.
        SignalFrame offsets = WAVE.frame(0, 1);
        offsets.setOffsets(Collections.nCopies(25_000_000, 0L));
        producer.send(
            new ProducerRecord<>(pipeline.framesTopic, WAVE.key(), pipeline.bytes(offsets)));
      }
      pipeline.send(WAVE, 0, 1000);

      try (Instance processor = new Instance(pipeline, directory.resolve("state"), Map.of())) {
        processor.awaitReady();
        pipeline.settle();

        WAVE.assertWindows(pipeline.spectra(), 1);
        assertThat(processor.get("/metrics").metric("kspectra_unmatched_frames_total"))
            .isEqualTo(150);
        assertThat(pipeline.rejected())
            .map(r -> header(r, "kspectra.offset") + " " + header(r, "kspectra.reason"))
            .containsOnly("150 LIMIT", "151 LIMIT");
        assertThat(processor.log())
            .containsPattern("Rejected offset 150 of compressed-frames-0 .* raise -Xmx");
      }
    }
  }

  @Test
  void namesARecordThatEndsEachStartAndTheWayPastIt() throws Exception {
    try (Pipeline pipeline = new Pipeline(Cluster.shared().settings(), "outsize", 1)) {
      try (KafkaProducer<byte[], byte[]> producer = pipeline.producer(COMPRESSING)) {
        producer.send(pipeline.record(WAVE, 0, 500)).get();
        producer.send(zeros(pipeline, 100_000_000)).get();
        producer.send(pipeline.record(WAVE, 500, 1000));
      }
      String log = "";
      for (int start = 0; start < 3; start++) {
        try (Instance processor = start(pipeline)) {
          patiently().until(() -> processor.log().contains("OutOfMemoryError"));
          log = processor.log();
        }
      }
      assertThat(log)
          .contains(
              "offset 1 of outsize-frames-0",
              "--group outsize --topic outsize-frames:0 --reset-offsets --to-offset 2");

      var past = Map.of(new TopicPartition(pipeline.framesTopic, 0), new OffsetAndMetadata(2));
      // The group must first notice that its member is gone.
      patiently()
          .ignoreExceptions()
          .untilAsserted(
              () -> pipeline.admin.alterConsumerGroupOffsets("outsize", past).all().get());
      pipeline.send(WAVE, 0, 500);
      try (Instance processor = start(pipeline)) {
        WAVE.assertWindows(pipeline.awaitSpectra(WAVE, 1), 1);
      }
    }
  }

  private Instance start(Pipeline pipeline) throws Exception {
    String options = "-Xmx96m " + Instance.QUICK_START;
    return new Instance(pipeline, directory.resolve("state"), Map.of(), Wave.ANALYSES, options);
  }

  private static ProducerRecord<byte[], byte[]> zeros(Pipeline pipeline, int bytes) {
    SignalFrame frame =
        SignalFrame.newBuilder()
            .setFirstIndex(0)
            .setEncoding(Encoding.INT16)
            .setPacked(ByteBuffer.allocate(bytes))
            .build();
    byte[] key = "unmatched".getBytes(UTF_8);
    return new ProducerRecord<>(pipeline.framesTopic, key, pipeline.bytes(frame));
  }
}
