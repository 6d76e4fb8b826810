package io.kspectra.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.kspectra.avro.RecordSerializer;
import io.kspectra.avro.Spectrum;
import io.kspectra.avro.SpectrumRecords;
import io.kspectra.config.Config;
import io.kspectra.signal.Rejection;
import io.kspectra.window.ClosedWindow;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** Sends spectra, points and rejected records to their sinks, in the task's transaction. */
record Outputs(
    Config.Topics topics,
    RecordSerializer<Spectrum> serializer,
    RegistryWait registryWait,
    int rejectedLimit,
    Meters meters) {

  private static final String SPECTRA = "spectra";
  private static final String POINTS = "points";
  private static final String REJECTED = "rejected";

  /** Each sink's topic. */
  Map<String, String> sinks() {
    Map<String, String> sinks = new LinkedHashMap<>();
    sinks.put(SPECTRA, topics.spectra());
    sinks.put(REJECTED, topics.rejected());
    if (topics.points() != null) {
      sinks.put(POINTS, topics.points());
    }
    return sinks;
  }

  /** The records are new ones, so no header of a frame is passed on. */
  void emit(ProcessorContext<byte[], byte[]> context, ClosedWindow result) {
    Spectrum spectrum = SpectrumRecords.of(result);
    byte[] key = result.signal().getBytes(UTF_8);
    byte[] value =
        registryWait.until(() -> requireNonNull(serializer.serialize(topics.spectra(), spectrum)));
    long now = context.currentSystemTimeMs();
    context.forward(new Record<>(key, value, now), SPECTRA);
    for (int p = 0; topics.points() != null && p < spectrum.getK().size(); p++) {
      context.forward(new Record<>(key, PointRecords.json(spectrum, p), now), POINTS);
    }
    meters.spectrum(result);
  }

  void reject(
      ProcessorContext<byte[], byte[]> context,
      Record<byte[], byte[]> record,
      RecordMetadata source,
      Rejection rejection) {
    RejectedRecords.of(record, source, rejection, rejectedLimit)
        .forEach(part -> context.forward(part, REJECTED));
    meters.rejection(rejection, source);
  }
}
