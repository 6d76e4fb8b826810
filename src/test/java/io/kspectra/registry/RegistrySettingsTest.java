package io.kspectra.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.streams.StreamsConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegistrySettingsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "schema.registry.url=",
        "schema.registry.url=localhost:8081",
        "schema.registry.url=http://ann:hunter2 @host",
        "schema.registry.url=http://ann:hunter2@x@host",
        "schema.registry.url=http://ann:12/hunter2@host",
        "schema.registry.url=http://host?key=hunter2",
        "schema.registry.url=http://ann:hunter2@x@my_host",
        "schema.registry.url=https://ann:hunter2@my_host",
        "schema.registry.url=http://my_host:65536",
        "schema.registry.urll=hunter2",
        "schema.registry.ssl.endpoint.identification.algorithm=",
        "schema.registry.ssl.engine.factory.class=x",
        "basic.auth.user.inf=hunter2",
        "basic.auth.user.info=ann:hunter2",
        "basic.auth.credentials.source=hunter2",
        "bearer.auth.credentials.source=CUSTOM",
        "bearer.auth.token=hunter2\nX-Other: 1",
        "bearer.auth.client.secret=hunter2",
        "bearer.auth.token=hunter2;basic.auth.credentials.source=URL>bearer.auth.*",
        "basic.auth.credentials.source=USER_INFO>basic.auth.user.info",
        "basic.auth.credentials.source=SASL_INHERIT;sasl.jaas.config=a hunter2>sasl.jaas.config",
        "value.subject.name.strategy=io.confluent.kafka.serializers.subject.RecordNameStrategy",
        "use.schema.id=3",
        "use.latest.with.metadata=x",
        "use.latest.version=true;auto.register.schemas=true",
        "auto.register.schemas=no",
        "latest.compatibility.strict=false",
        "value.schema.id.serializer=x",
        "specific.avro.reader=true",
        "avro.remove.java.properties=true",
        "rule.executors=x",
        "proxy.host=x",
        "context.name.strategy=x",
        "producer.auto.register.schemas=false",
        "max.retries=-1",
        "http.read.timeout.ms=0",
        "max.retries=1;schema.registry.max.retries=2"
      })
  void refusesByNameAndWithoutTheSecret(String pairsThenBlamedKey) {
    String[] parts = pairsThenBlamedKey.split(">");
    Map<String, String> settings = new HashMap<>(Map.of("schema.registry.url", "http://127.0.0.1"));
    for (String pair : parts[0].split(";")) {
      settings.put(pair.split("=", 2)[0], pair.split("=", 2)[1]);
    }
    String blamed = parts.length > 1 ? parts[1] : parts[0].split("=")[0];
    assertThatThrownBy(() -> RegistrySettings.check(settings))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(blamed)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void takesAHostWithAnUnderscore() {
    Endpoint endpoint = Endpoint.parse("key", "http://a_b:p%40_@schema_registry:8081/v_7");
    assertThat(endpoint).hasToString("http://schema_registry:8081/v_7");
    assertThat(endpoint.userInfo()).isEqualTo("a_b:p@_");
  }

  @Test
  void leavesEveryKeyOfKafkaToKafka() {
    Map<String, Object> kafka = new HashMap<>();
    ProducerConfig.configNames().forEach(key -> kafka.put("producer." + key, ""));
    ConsumerConfig.configNames().forEach(key -> kafka.put(key, ""));
    AdminClientConfig.configNames().forEach(key -> kafka.put(key, ""));
    StreamsConfig.configDef().names().forEach(key -> kafka.put(key, ""));
    Map<String, Object> all = new HashMap<>(kafka);
    all.put("schema.registry.url", "https://127.0.0.1/apis/ccompat/v7");
    all.put("auto.register.schemas", false);
    all.put(
        "value.subject.name.strategy", "io.confluent.kafka.serializers.subject.TopicNameStrategy");
    RegistrySettings.check(all);
    assertThat(RegistrySettings.withoutRegistryKeys(all)).isEqualTo(kafka);
  }
}
