package io.kspectra.testing;

import io.kspectra.local.LocalRegistry;
import io.kspectra.registry.RegistryClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The embedded registry without a broker, for one test class: a static @RegisterExtension. */
public final class TestRegistry implements BeforeAllCallback, AfterAllCallback {
  private Path data;
  private LocalRegistry registry;
  private RegistryClient client;

  @Override
  public void beforeAll(ExtensionContext context) throws IOException {
    data = Files.createTempDirectory("kspectra-registry");
    registry = LocalRegistry.start(data, 0);
    client = client(Map.of());
  }

  @Override
  public void afterAll(ExtensionContext context) throws IOException {
    registry.close();
    Utils.delete(data.toFile());
  }

  public String url() {
    return registry.url();
  }

  public RegistryClient client() {
    return client;
  }

  public RegistryClient client(Map<String, ?> extra) {
    Map<String, Object> settings = new HashMap<>(extra);
    settings.put("schema.registry.url", url());
    settings.putIfAbsent("schema.registry.new.id.wait.ms", 0);
    return new RegistryClient(settings);
  }

  /** The id of a schema, which is registered under a subject of its own. */
  public int register(Schema schema) {
    return client.writerSchema(UUID.randomUUID().toString(), schema.toString()).id();
  }
}
