package io.kspectra.chaos;

import io.kspectra.testing.Child;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;

/** Three KRaft nodes on loopback, each a process. Every topic has three replicas. */
final class ThreeBrokers implements AutoCloseable {
  private static final int COUNT = 3;
  private static final String SETTINGS =
      """
      process.roles=broker,controller
      controller.listener.names=CONTROLLER
      auto.create.topics.enable=false
      default.replication.factor=3
      min.insync.replicas=2
      offsets.topic.num.partitions=2
      transaction.state.log.num.partitions=2
      # Short time-outs, so that a fault takes seconds.
      broker.heartbeat.interval.ms=500
      broker.session.timeout.ms=3000
      request.timeout.ms=3000
      replica.socket.timeout.ms=3000
      replica.fetch.backoff.ms=200
      replica.lag.time.max.ms=4000
      group.initial.rebalance.delay.ms=0
      group.min.session.timeout.ms=1000
      transaction.abort.timed.out.transaction.cleanup.interval.ms=500
      # Small enough for 256 MB.
      log.cleaner.dedupe.buffer.size=4194304
      num.network.threads=1
      num.io.threads=2
      background.threads=2
      """;

  final List<Node> nodes = new ArrayList<>();
  final Admin admin;

  // Each node's port for clients, and then each one's for the controllers.
  private final List<Integer> ports = freePorts(2 * COUNT);

  ThreeBrokers(Path data, Path logs) throws Exception {
    admin =
        Admin.create(Map.of("bootstrap.servers", bootstrapServers(), "request.timeout.ms", 3000));
    String clusterId = Uuid.randomUuid().toString();
    for (int id = 0; id < COUNT; id++) {
      Path directory = data.resolve("broker-" + id);
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
          .setNodeId(id)
          .setClusterId(clusterId)
          .setControllerListenerName("CONTROLLER")
          .addDirectory(directory.toString())
          .setMetadataLogDirectory(directory.toString())
          .run();
      Path file = Files.writeString(data.resolve(id + ".properties"), properties(id, directory));
      List<String> command = new ArrayList<>(List.of(Child.JAVA));
      command.addAll(List.of(Node.LEAN.split(" ")));
      command.addAll(
          List.of("-cp", System.getProperty("java.class.path"), "kafka.Kafka", file.toString()));
      nodes.add(new Node(logs.resolve("broker-" + id), new ProcessBuilder(command)));
    }
  }

  String bootstrapServers() {
    return ports.stream().limit(COUNT).map(p -> "127.0.0.1:" + p).collect(Collectors.joining(","));
  }

  void createTopic(String name, int partitions) throws Exception {
    admin.createTopics(List.of(new NewTopic(name, partitions, (short) COUNT))).all().get();
  }

  /** Whether all are up and in sync, so that losing any one cannot lose data. */
  boolean isWhole() throws Exception {
    var names = admin.listTopics(new ListTopicsOptions().listInternal(true)).names().get();
    return admin.describeCluster().nodes().get().size() == COUNT
        && admin.describeTopics(names).allTopicNames().get().values().stream()
            .flatMap(topic -> topic.partitions().stream())
            .allMatch(partition -> partition.isr().size() == COUNT);
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    nodes.forEach(Node::close);
  }

  private String properties(int id, Path directory) {
    String voters =
        IntStream.range(0, COUNT)
            .mapToObj(voter -> voter + "@127.0.0.1:" + ports.get(COUNT + voter))
            .collect(Collectors.joining(","));
    return SETTINGS
        + """
        node.id=%d
        log.dirs=%s
        controller.quorum.voters=%s
        listeners=PLAINTEXT://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d
        """
            .formatted(id, directory, voters, ports.get(id), ports.get(COUNT + id));
  }

  /** Below the range of outgoing connections, or a client might take a dead broker's port. */
  private static List<Integer> freePorts(int count) {
    return ThreadLocalRandom.current()
        .ints(20_000, 30_000)
        .distinct()
        .filter(ThreeBrokers::isFree)
        .limit(count)
        .boxed()
        .toList();
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getByName("127.0.0.1"))) {
      return socket.isBound();
    } catch (IOException e) {
      return false;
    }
  }
}
