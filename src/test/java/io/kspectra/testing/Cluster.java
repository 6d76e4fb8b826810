package io.kspectra.testing;

import io.kspectra.local.LocalCluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.awaitility.Awaitility;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.kafka.KafkaContainer;

/** The broker and registry of the integration tests: in-process, or containers on request. */
public final class Cluster {
  private static Cluster shared;

  private final String bootstrapServers;
  private final String registryUrl;
  private final AtomicInteger topics = new AtomicInteger();

  private Cluster(String bootstrapServers, String registryUrl) {
    this.bootstrapServers = bootstrapServers;
    this.registryUrl = registryUrl;
  }

  /** The one cluster of this JVM, which ends with it. */
  public static synchronized Cluster shared() {
    if (shared == null) {
      shared = "containers".equals(System.getProperty("test.cluster")) ? containers() : embedded();
    }
    return shared;
  }

  public String bootstrapServers() {
    return bootstrapServers;
  }

  public String registryUrl() {
    return registryUrl;
  }

  /** A fresh map that the caller may add to. */
  public Map<String, String> settings() {
    return new HashMap<>(
        Map.of("bootstrap.servers", bootstrapServers, "schema.registry.url", registryUrl));
  }

  /** A name that no other test has, of a topic that does not exist yet. */
  public String newName(String prefix) {
    return prefix + "-" + topics.incrementAndGet();
  }

  /** Creates a topic that no other test has, and returns its name. */
  public String newTopic(String prefix, int partitions) {
    String name = newName(prefix);
    try (Admin admin = admin()) {
      createTopic(admin, name, partitions);
    } catch (InterruptedException | ExecutionException e) {
      throw new IllegalStateException("Cannot create " + name, e);
    }
    return name;
  }

  /**
   * Waits for the leaders too. A producer whose first batch comes too early, and whose second does
   * not, can never send the first again.
   */
  public static void createTopic(Admin admin, String name, int partitions)
      throws InterruptedException, ExecutionException {
    admin.createTopics(List.of(new NewTopic(name, partitions, (short) 1))).all().get();
    Map<TopicPartition, OffsetSpec> ends = new HashMap<>();
    for (int partition = 0; partition < partitions; partition++) {
      ends.put(new TopicPartition(name, partition), OffsetSpec.latest());
    }
    Awaitility.await()
        .atMost(Duration.ofMinutes(1))
        .pollDelay(Duration.ZERO)
        .ignoreExceptions()
        .until(() -> admin.listOffsets(ends).all().get().size() == partitions);
  }

  /** A new admin client, for the caller to close. */
  public Admin admin() {
    return Admin.create(Map.<String, Object>of("bootstrap.servers", bootstrapServers));
  }

  private static Cluster embedded() {
    try {
      Path data = Files.createTempDirectory("kspectra-test");
      LocalCluster local = LocalCluster.start(data, 0, 0);
      Runtime.getRuntime().addShutdownHook(new Thread(() -> discard(local, data)));
      return new Cluster(local.bootstrapServers(), local.registryUrl());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void discard(LocalCluster local, Path data) {
    local.close();
    try {
      Utils.delete(data.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  // Testcontainers removes the containers when the JVM ends.
  private static Cluster containers() {
    Network network = Network.newNetwork();
    KafkaContainer kafka =
        new KafkaContainer("apache/kafka:4.3.0").withNetwork(network).withListener("kafka:19092");
    kafka.start();
    GenericContainer<?> registry =
        new GenericContainer<>("confluentinc/cp-schema-registry:8.3.0")
            .withNetwork(network)
            .withExposedPorts(8081)
            .withEnv("SCHEMA_REGISTRY_HOST_NAME", "registry")
            .withEnv("SCHEMA_REGISTRY_LISTENERS", "http://0.0.0.0:8081")
            .withEnv("SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS", "kafka:19092")
            .waitingFor(Wait.forHttp("/subjects").forStatusCode(200));
    registry.start();
    return new Cluster(
        kafka.getBootstrapServers(),
        "http://" + registry.getHost() + ":" + registry.getMappedPort(8081));
  }
}
