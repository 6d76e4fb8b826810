package io.kspectra.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.kafka.common.acl.AclOperation.CREATE;
import static org.apache.kafka.common.acl.AclOperation.DELETE;
import static org.apache.kafka.common.acl.AclOperation.DESCRIBE_CONFIGS;
import static org.apache.kafka.common.acl.AclOperation.READ;
import static org.apache.kafka.common.acl.AclOperation.WRITE;
import static org.apache.kafka.common.resource.ResourceType.GROUP;
import static org.apache.kafka.common.resource.ResourceType.TOPIC;
import static org.apache.kafka.common.resource.ResourceType.TRANSACTIONAL_ID;
import static org.assertj.core.api.Assertions.assertThat;

import io.kspectra.local.LocalBroker;
import io.kspectra.testing.Cluster;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker with passwords and ACLs. The rights that suffice are those of docs/operations.md. */
@Tag("faults")
class AccessIT {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required %s;";
  private static final Map<String, String> BROKER =
      Map.of(
          "listener.security.protocol.map",
              "CLIENT:SASL_PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT",
          "listener.name.client.sasl.enabled.mechanisms", "PLAIN",
          "listener.name.client.plain.sasl.jaas.config",
              LOGIN.formatted("user_admin=\"admin-secret\" user_app=\"app-secret\""),
          "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
          "super.users", "User:admin;User:ANONYMOUS");

  @TempDir private Path directory;
  private Pipeline pipeline;

  @Test
  void namesWhatIsMissingInOneLineAndRunsOnTheDocumentedRights() throws Exception {
    try (LocalBroker broker = LocalBroker.start(directory.resolve("broker"), 0, BROKER);
        Pipeline opened = new Pipeline(asAdmin(broker), "acl", 1)) {
      pipeline = opened;
      pipeline.createTopic(pipeline.spectraTopic);
      pipeline.createTopic(pipeline.rejectedTopic);
      Traffic traffic = new Traffic(pipeline);
      traffic.send(10);

      assertRefused("wrong-secret", "Invalid username or password", "sasl.");
      assertRefused("app-secret", pipeline.framesTopic, "ACL");

      allow(TOPIC, pipeline.framesTopic, READ);
      allow(TOPIC, pipeline.spectraTopic, WRITE);
      allow(TOPIC, pipeline.rejectedTopic, WRITE);
      allow(TOPIC, pipeline.changelogTopic, CREATE, READ, WRITE, DESCRIBE_CONFIGS);
      allow(GROUP, pipeline.name, READ);
      assertRefused("app-secret", "transactional id", "ACL");

      allow(TRANSACTIONAL_ID, pipeline.name + "-", WRITE);
      try (Instance processor = start("app-secret")) {
        processor.awaitReady();
        traffic.finishAndCheck();
        // Without ALTER_CONFIGS, the largest record has to be split.
        pipeline.send(null, new byte[1_048_000]);
        pipeline.settle();
        assertThat(pipeline.rejected().size()).isEqualTo(2);
        assertThat(processor.complaints()).singleElement().asString().contains("NO_KEY");
        processor.terminate();
      }
      readAnInput();
    }
  }

  private void readAnInput() throws Exception {
    String repartition = pipeline.name + "-readings-repartition";
    pipeline.createTopic("levels");
    allow(TOPIC, "levels", READ);
    allow(TOPIC, pipeline.name + "-readings-changelog", CREATE, READ, WRITE, DESCRIBE_CONFIGS);
    allow(TOPIC, repartition, CREATE, READ, WRITE, DESCRIBE_CONFIGS, DELETE);
    Wave wave = new Wave("quick-level");
    pipeline.send(new ProducerRecord<>("levels", wave.key(), "{\"v\": 1}".getBytes(UTF_8)));
    String yaml = Wave.ANALYSES + "inputs: [{name: tank, topic: levels, values: v, rate: 1000}]";
    try (Instance processor =
        new Instance(
            pipeline, directory.resolve("state"), as("app-secret"), yaml, Instance.QUICK_START)) {
      // Silence closes this window, which takes a look at the group's offsets and the topics' ends.
      assertThat(pipeline.awaitSpectra(wave, 1).get(0).getCovered()).isEqualTo(1);
      assertThat(processor.complaints()).isEmpty();
    }
  }

  private void assertRefused(String password, String... words) throws Exception {
    try (Instance processor = start(password)) {
      String line = processor.awaitFailure();
      assertThat(line).contains(words);
      assertThat(processor.complaints()).containsExactly(line);
      assertThat(processor.log()).doesNotContain("-secret");
    }
  }

  private Instance start(String password) throws Exception {
    return new Instance(pipeline, directory.resolve("state"), as(password));
  }

  private static Map<String, String> as(String password) {
    // As in the deployments: each restart, the one with a new input too, is within the session.
    return Map.of(
        "sasl.jaas.config", login("app", password),
        "group.instance.id", "pod-0",
        "consumer.session.timeout.ms", "60000");
  }

  private void allow(ResourceType type, String name, AclOperation... operations) throws Exception {
    PatternType pattern = type == TRANSACTIONAL_ID ? PatternType.PREFIXED : PatternType.LITERAL;
    List<AclBinding> bindings =
        Stream.of(operations)
            .map(
                operation ->
                    new AccessControlEntry("User:app", "*", operation, AclPermissionType.ALLOW))
            .map(entry -> new AclBinding(new ResourcePattern(type, name, pattern), entry))
            .toList();
    pipeline.admin.createAcls(bindings).all().get();
  }

  private static Map<String, String> asAdmin(LocalBroker broker) {
    return Map.of(
        "bootstrap.servers", broker.bootstrapServers(),
        "schema.registry.url", Cluster.shared().registryUrl(),
        "security.protocol", "SASL_PLAINTEXT",
        "sasl.mechanism", "PLAIN",
        "sasl.jaas.config", login("admin", "admin-secret"));
  }

  private static String login(String user, String password) {
    return LOGIN.formatted("username=\"%s\" password=\"%s\"".formatted(user, password));
  }
}
