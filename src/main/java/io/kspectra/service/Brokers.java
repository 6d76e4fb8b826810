package io.kspectra.service;

import io.kspectra.client.ClientSettings;
import java.util.Map;
import java.util.concurrent.CompletionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.utils.Utils;

/** Helps to ask the brokers, and to tell an outage from a refusal. */
final class Brokers {
  private Brokers() {}

  /** A client that gives up soon enough to report an outage. */
  static Admin admin(Map<String, String> kafka) {
    Map<String, Object> settings = ClientSettings.admin(kafka);
    settings.putIfAbsent("request.timeout.ms", 5000);
    settings.putIfAbsent("default.api.timeout.ms", settings.get("request.timeout.ms"));
    return Admin.create(settings);
  }

  /** Waits for the answer, or throws Kafka's own exception. */
  static <T> T get(KafkaFuture<T> future) {
    try {
      return future.toCompletionStage().toCompletableFuture().join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : e;
    }
  }

  static boolean isOutage(KafkaException failure) {
    return failure instanceof RetriableException || isUnresolved(failure);
  }

  /** In Kubernetes, a broker's name may not resolve while the broker is down. */
  static boolean isUnresolved(Throwable failure) {
    return String.valueOf(rootCause(failure).getMessage()).startsWith("No resolvable bootstrap");
  }

  static Throwable rootCause(Throwable failure) {
    return failure.getCause() == null ? failure : rootCause(failure.getCause());
  }

  static void pause() {
    Utils.sleep(1000);
  }
}
