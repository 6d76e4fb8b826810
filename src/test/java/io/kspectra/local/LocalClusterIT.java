package io.kspectra.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.kspectra.avro.FrameDecoder;
import io.kspectra.client.SignalPublisher;
import io.kspectra.client.TopicFollower;
import io.kspectra.registry.RegistryClient;
import io.kspectra.testing.Child;
import io.kspectra.testing.Spectra;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalClusterIT {
  @TempDir private Path data;

  /** The process that is killed: publishes a sample, says so, and waits. */
  public static void main(String[] arguments) throws IOException {
    try (LocalCluster cluster = LocalCluster.start(Path.of(arguments[0]), 0, 0)) {
      try (SignalPublisher publisher = new SignalPublisher(settings(cluster), "frames")) {
        publisher.signal("s").open().append(40.001);
      }
      System.out.println("published");
      System.in.readAllBytes();
    }
  }

  @Test
  void keepsOthersOutAndReopensItsDataAfterAKill() throws Exception {
    Process first =
        new ProcessBuilder(
                Child.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                LocalClusterIT.class.getName(),
                data.toString())
            .redirectErrorStream(true)
            .start();
    try {
      assertThat(first.inputReader(UTF_8).lines().anyMatch("published"::equals)).isTrue();
      assertThatIOException()
          .isThrownBy(() -> LocalCluster.start(data, 0, 0))
          .withMessageContaining("is using " + data);
      assertThatIOException()
          .isThrownBy(() -> LocalBroker.start(data, 0))
          .withMessageContaining("Another broker");
    } finally {
      first.destroyForcibly().waitFor();
    }
    try (LocalCluster second = LocalCluster.start(data, 0, 0);
        TopicFollower follower =
            new TopicFollower(settings(second), "frames", TopicFollower.EVERYTHING)) {
      var record = Spectra.take(follower::poll, 1).get(0);
      FrameDecoder decoder = new FrameDecoder(new RegistryClient(settings(second)), "frames");
      assertThat(decoder.decode(record.headers(), record.value()).samples().get(0, 0))
          .isEqualTo(40.001);
      try (Admin admin = Admin.create(Map.of("bootstrap.servers", second.bootstrapServers()))) {
        var topic = admin.describeTopics(List.of("frames")).allTopicNames().get().get("frames");
        assertThat(topic.partitions()).as("as the processor would have made it").hasSize(4);
      }
    }
  }

  @Test
  void namesATakenPortAndLetsGoOfTheDirectory() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      for (int attempt = 0; attempt < 2; attempt++) {
        assertThatIOException()
            .isThrownBy(() -> LocalCluster.start(data, taken.getLocalPort(), 0))
            .withMessageContaining("The broker cannot listen on port " + taken.getLocalPort());
      }
    }
  }

  private static Map<String, String> settings(LocalCluster cluster) {
    return Map.of(
        "bootstrap.servers",
        cluster.bootstrapServers(),
        "schema.registry.url",
        cluster.registryUrl());
  }
}
