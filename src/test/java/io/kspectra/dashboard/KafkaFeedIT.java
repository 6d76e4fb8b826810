package io.kspectra.dashboard;

import static io.kspectra.dashboard.Spectra.line;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kspectra.avro.RecordSerializer;
import io.kspectra.client.ClientSettings;
import io.kspectra.local.LocalBroker;
import io.kspectra.local.LocalRegistry;
import io.kspectra.registry.RegistryClient;
import io.kspectra.testing.Cluster;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KafkaFeedIT {
  @Test
  void showsHistoryThenNewWindowsPastARecordThatIsNoSpectrum() throws Exception {
    Map<String, String> settings = Cluster.shared().settings();
    String topic = Cluster.shared().newTopic("dashboard", 2);
    send(settings, topic, window(settings, topic, 0), "junk".getBytes(UTF_8));

    try (Dashboard dashboard = Dashboard.start(settings, topic, "127.0.0.1", 0, null)) {
      awaitState(dashboard, "LIVE", "", 1);
      assertThat(get(dashboard, "metrics"))
          .as("the age counts from the record's timestamp, not from when it was read")
          .containsPattern("kspectra_spectrum_age_seconds\\{signal=\"a\".*} 1\\d{3}\\.");
      send(settings, topic, window(settings, topic, 1));
      awaitState(dashboard, "LIVE", "", 2);
    }
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().equals("kspectra-dashboard-feed"));
  }

  @Test
  void reportsAndOutlivesAMissingTopicAndOutages(@TempDir Path data) throws Exception {
    LocalBroker broker = LocalBroker.start(data.resolve("broker"), 0);
    LocalRegistry registry = LocalRegistry.start(data.resolve("registry"), 0);
    int brokerPort = broker.port();
    int registryPort = registry.port();
    Map<String, String> settings =
        Map.of(
            "bootstrap.servers", broker.bootstrapServers(),
            "schema.registry.url", registry.url(),
            "max.retries", "0");
    byte[] first = window(settings, "spectra", 0);
    registry.close();

    try (Dashboard dashboard = Dashboard.start(settings, "spectra", "127.0.0.1", 0, null)) {
      awaitState(dashboard, "WAITING", "does not exist yet", 0);
      try (Admin admin = Admin.create(ClientSettings.admin(settings))) {
        admin.createTopics(List.of(new NewTopic("spectra", 1, (short) 1))).all().get();
      }
      send(settings, "spectra", first);
      awaitState(dashboard, "DOWN", "The schema registry does not answer", 0);
      registry = LocalRegistry.start(data.resolve("registry"), registryPort);
      awaitState(dashboard, "LIVE", "", 1);

      broker.close();
      awaitState(dashboard, "DOWN", "Kafka does not answer", 1);
      assertThat(get(dashboard, "health/ready")).isEqualTo("ready\n");
      broker = LocalBroker.start(data.resolve("broker"), brokerPort);
      send(settings, "spectra", window(settings, "spectra", 1));
      awaitState(dashboard, "LIVE", "", 2);
    } finally {
      registry.close();
      broker.close();
    }
  }

  private static void awaitState(Dashboard dashboard, String feed, String detail, int windows) {
    await()
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(
            () -> {
              JsonNode state =
                  new ObjectMapper().readTree(get(dashboard, "api/state?signal=a&analysis=lines"));
              assertThat(state.at("/feed/state").asText()).isEqualTo(feed);
              assertThat(state.at("/feed/detail").asText()).contains(detail);
              assertThat(state.get("ids")).hasSize(windows);
            });
  }

  private static String get(Dashboard dashboard, String path) throws Exception {
    try (InputStream in = URI.create(dashboard.url() + path).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static byte[] window(Map<String, String> settings, String topic, int window) {
    return RecordSerializer.spectra(new RegistryClient(settings))
        .serialize(topic, line("a", window, 3).build());
  }

  private static void send(Map<String, String> settings, String topic, byte[]... values)
      throws Exception {
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(
            ClientSettings.producer(settings),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      for (byte[] value : values) {
        long computed = Spectra.secondsAgo(1200);
        producer
            .send(new ProducerRecord<>(topic, null, computed, "a".getBytes(UTF_8), value))
            .get();
      }
    }
  }
}
