package io.kspectra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.kspectra.avro.SignalFrame;
import io.kspectra.avro.Spectrum;
import io.kspectra.client.SignalPublisher;
import io.kspectra.client.SpectrumReader;
import io.kspectra.config.Config;
import io.kspectra.service.Service;
import io.kspectra.testing.Cluster;
import io.kspectra.testing.Spectra;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(180)
class ForgetIT {
  private static final Cluster CLUSTER = Cluster.shared();
  private static final String CONFIG =
      """
      kafka: {bootstrap.servers: "%s", schema.registry.url: "%s", state.dir: "%s", application.id: %4$s}
      topics: {frames: %4$s, spectra: %4$s-spectra, rejected: %4$s-rejected, partitions: 1}
      http: {port: 0}
      analyses: [{name: sum, window: {length: 2}, points: {unit: rad, values: [0]}}]
      """;

  @Test
  void givesADeviceItsIdBackAfterPublishTookIt(@TempDir Path directory) throws Exception {
    String topic = CLUSTER.newTopic("forget", 1);
    String yaml =
        CONFIG.formatted(CLUSTER.bootstrapServers(), CLUSTER.registryUrl(), directory, topic);
    Path config = Files.writeString(directory.resolve("config.yaml"), yaml);
    Path file = Files.writeString(directory.resolve("samples.txt"), "10\n10\n");
    try (Service service = Service.start(Config.parse(yaml, Map.of()));
        SignalPublisher device = new SignalPublisher(CLUSTER.settings(), topic)) {
      service.awaitRunning();
      sendWindow(device, 0, 1);
      Call.of("publish {} --config {} --signal pump", file, config).succeeded();
      sendWindow(device, 2, 2);
      String tail = "tail --config {} --rejected --from-beginning --count 1";
      assertThat(Call.of(tail, config).succeeded()).startsWith("LATE").contains("kspectra forget");

      Call.of("forget --config {} --signal pump", config).succeeded();
      sendWindow(device, 4, 3);

      try (var reader = SpectrumReader.fromBeginning(CLUSTER.settings(), topic + "-spectra")) {
        assertThat(Spectra.take(reader, 3))
            .allMatch(Spectrum::getComplete)
            .map(spectrum -> spectrum.getRe().get(0))
            .containsExactly(2.0, 20.0, 6.0);
      }
    }
  }

  private static void sendWindow(SignalPublisher device, long firstIndex, double value) {
    List<Double> values = List.of(value, value);
    device.send(
        "pump", SignalFrame.newBuilder().setFirstIndex(firstIndex).setValues(values).build());
    device.flush();
  }
}
