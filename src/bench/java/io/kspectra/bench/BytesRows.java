package io.kspectra.bench;

import io.kspectra.avro.SignalFrame;
import io.kspectra.avro.Spectrum;
import io.kspectra.client.SignalPublisher;
import io.kspectra.config.Config;
import io.kspectra.service.Service;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/** What the broker stores for 20 signals of FLOAT32 noise at 25.6 kHz, ten frames a second. */
record BytesRows(Broker broker) {
  private static final int SIGNALS = 20;
  private static final int RATE = 25_600;
  private static final int FRAME = RATE / 10;
  private static final int LENGTH = 8192;
  private static final String BYTES = "%,d against %,d bytes";

  private record Stored(long input, long changelog, long output) {}

  void print() throws Exception {
    int seconds = 16;
    int windows = 2 * seconds * RATE / LENGTH - 1;
    Stored each = run("window: {length: 8192, hop: 4096}", seconds, windows, true);
    Row.atMost(
        "live, all bins of 8,192, half overlapped: changelog / input",
        (double) each.changelog / each.input,
        2.5,
        BYTES,
        each.changelog,
        each.input);
    Row.report(
        "the same: output / input",
        (double) each.output / each.input,
        BYTES,
        each.output,
        each.input);
    // The pace bears on the changelog alone, so this minute need not take one.
    Stored averaged = run("window: {length: 1m}, average: {segment: 8192}", 60, 1, false);
    Row.atMost(
        "averaged over a minute: output / input, in percent",
        100.0 * averaged.output / averaged.input,
        5,
        BYTES,
        averaged.output,
        averaged.input);
  }

  private Stored run(String keys, int seconds, int windows, boolean live) throws Exception {
    String frames = broker.newTopic();
    String analyses = "analyses: [{name: bench, taper: hann, detrend: mean, %s}]".formatted(keys);
    Config config = Config.parse(broker.yaml(frames, 1, analyses), Map.of());
    String spectra = config.topics().spectra();
    try (Service service = Service.start(config)) {
      service.awaitRunning();
      publish(frames, seconds, live);
      List<Spectrum> all = broker.read(spectra, SIGNALS * windows);
      if (all.stream().filter(s -> s.getComplete() && s.getK().size() == LENGTH / 2 + 1).count()
          != (long) SIGNALS * windows) {
        throw new AssertionError("Not each window came whole, at all its bins");
      }
    }
    Stored stored =
        new Stored(
            broker.bytes(frames),
            broker.bytes(spectra + "-windows-changelog"),
            broker.bytes(spectra));
    broker.delete(frames);
    broker.delete(spectra);
    return stored;
  }

  private void publish(String topic, int seconds, boolean live) {
    // Each signal has noise of its own, or compression would find the others' bytes.
    float[] noise = Work.whiteNoise(SIGNALS * seconds * RATE);
    try (SignalPublisher publisher = new SignalPublisher(broker.settings, topic)) {
      long start = System.nanoTime();
      for (int sent = 0; sent < noise.length / FRAME; sent++) {
        SignalFrame frame = Work.frame(noise, (long) sent * FRAME, FRAME);
        frame.setFirstIndex((long) sent / SIGNALS * FRAME);
        frame.setSampleRate((double) RATE);
        long due = start + 1_000_000_000L * FRAME / RATE * sent / SIGNALS;
        LockSupport.parkNanos(live ? due - System.nanoTime() : 0);
        publisher.send("signal-" + sent % SIGNALS, frame);
      }
    }
  }
}
