package io.kspectra.bench;

import static io.kspectra.bench.ThroughputRows.SIGNALS;

import io.kspectra.avro.Spectrum;
import io.kspectra.client.SignalPublisher;
import io.kspectra.client.SpectrumReader;
import io.kspectra.config.Config;
import io.kspectra.service.Service;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/** From sending a window's last frame until a read_committed consumer has its spectrum. */
final class LatencyRow {
  private static final int WARM_WINDOWS = 4;
  private static final int WINDOWS = 24;

  private final Broker broker;
  private final float[] samples = Work.slowTones(Work.WINDOW);
  private final Map<String, Long> dueNanos = new ConcurrentHashMap<>();

  LatencyRow(Broker broker) {
    this.broker = broker;
  }

  void print() throws Exception {
    // Full load is what the publisher, the broker and the processor sustain side by side.
    measure(Double.POSITIVE_INFINITY, WARM_WINDOWS);
    double full = measure(Double.POSITIVE_INFINITY, WINDOWS / 2).rate;
    Run half = measure(full / 2, WINDOWS);
    double[] millis =
        half.millis.stream().skip(SIGNALS * WARM_WINDOWS).mapToDouble(x -> x).sorted().toArray();
    Row.atMost(
        "last frame to spectrum at half load: p99 in ms",
        millis[(int) Math.ceil(0.99 * millis.length) - 1],
        300,
        "median %.0f ms, %d windows, at %.0f of %.0f million samples a second",
        Row.median(millis),
        millis.length,
        half.rate,
        full);
  }

  private record Run(double rate, List<Double> millis) {}

  private Run measure(double rate, int windows) throws Exception {
    String frames = broker.newTopic();
    Config config = Config.parse(broker.yaml(frames, 1, Work.slowYaml(Work.WINDOW)), Map.of());
    List<Double> millis = new ArrayList<>();
    try (Service service = Service.start(config);
        SpectrumReader reader =
            SpectrumReader.fromNow(broker.settings, config.topics().spectra())) {
      service.awaitRunning();
      long start = System.nanoTime();
      CompletableFuture<Void> sending =
          CompletableFuture.runAsync(
              () -> publish(frames, rate, windows), job -> new Thread(job).start());
      List<Spectrum> spectra = List.of();
      while (millis.size() < SIGNALS * windows && !sending.isCompletedExceptionally()) {
        spectra = reader.poll(Duration.ofSeconds(10));
        for (Spectrum s : spectra) {
          millis.add(
              (System.nanoTime() - dueNanos.get(s.getSignal() + " " + s.getFirstIndex())) / 1e6);
        }
      }
      double reached = 1e3 * SIGNALS * windows * Work.WINDOW / (System.nanoTime() - start);
      sending.join();
      Work.check(spectra.get(0), samples);
      return new Run(reached, millis);
    } finally {
      broker.delete(frames);
    }
  }

  /** Latency counts from when a frame was due, so a publisher that falls behind hides nothing. */
  private void publish(String topic, double rate, int windows) {
    int perWindow = Work.WINDOW / Work.FRAME;
    try (SignalPublisher publisher = new SignalPublisher(broker.settings, topic)) {
      long start = System.nanoTime();
      long sent = 0;
      for (int step = 0; step < (windows + 1) * perWindow; step++) {
        for (int signal = 0; signal < SIGNALS; signal++) {
          // The signals start one after another, so that their windows do not close together.
          long index = (long) (step - signal * perWindow / SIGNALS) * Work.FRAME;
          if (index >= 0 && index < (long) windows * Work.WINDOW) {
            long due = start + (long) (1e3 * Work.FRAME * sent++ / rate);
            LockSupport.parkNanos(due - System.nanoTime());
            dueNanos.put("signal-" + signal + " " + (index - index % Work.WINDOW), due);
            publisher.send("signal-" + signal, Work.frame(samples, index, Work.FRAME));
          }
        }
      }
    }
  }
}
