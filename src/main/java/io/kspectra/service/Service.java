package io.kspectra.service;

import io.kspectra.client.ClientSettings;
import io.kspectra.config.Config;
import io.kspectra.dft.Internal;
import io.kspectra.dft.kernel.Simd;
import io.kspectra.streams.Health;
import io.kspectra.streams.KafkaSettings;
import io.kspectra.streams.Meters;
import io.kspectra.streams.RejectedRecords;
import io.kspectra.streams.SpectraTopology;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.core.metrics.Histogram;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The processor as `kspectra run` runs it: with its topics, health checks and metrics. */
@Internal
public final class Service implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);
  // Below Kubernetes' default grace period of 30 s.
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(25);
  // Without a broker there is nothing to commit to, and no group to leave.
  private static final Duration CLOSE_TIMEOUT_IN_OUTAGE = Duration.ofSeconds(3);

  private final Config config;
  private final PrometheusMeterRegistry metrics =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final SpectraTopology topology;
  private final StatusServer server;
  private final CompletableFuture<Boolean> running = new CompletableFuture<>();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private volatile @Nullable KafkaStreams streams;
  private boolean closed;

  /** Serves the health checks at once. Outages of the broker and the registry are waited out. */
  public static Service start(Config config) throws IOException {
    Service service = new Service(config);
    Thread starter = new Thread(service::launch, "kspectra-start");
    starter.setDaemon(true);
    starter.start();
    return service;
  }

  private Service(Config config) throws IOException {
    this.config = config;
    // Micrometer's own histogram would round each value up to a whole number.
    Histogram relativeError =
        Histogram.builder()
            .name("kspectra_relative_error")
            .help("A spectrum's largest error over its largest sum")
            .classicOnly()
            .withoutExemplars()
            .classicUpperBounds(1e-12, 1e-9, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1)
            .register(metrics.getPrometheusRegistry());
    topology = new SpectraTopology(config, new Meters(metrics, relativeError::observe));
    new JvmMemoryMetrics().bindTo(metrics);
    new ProcessorMetrics().bindTo(metrics);
    Gauge.builder("kspectra.consumer.lag.records", this::lag)
        .description("Frames that wait in this instance's partitions, by Kafka's records-lag")
        .register(metrics);
    Gauge.builder("kspectra.ready", () -> whyNotReady().isEmpty() ? 1 : 0)
        .description("1 while /health/ready answers 200, else 0")
        .register(metrics);
    server =
        new StatusServer(
            config.http(),
            new StatusServer.Sources(this::whyDead, this::whyNotReady, metrics::scrape));
    LOG.info("Running on {}.", Simd.describe());
    LOG.info("Health and metrics are at http://{}:{}/", config.http().host(), port());
  }

  public int port() {
    return server.port();
  }

  /** Returns once frames are processed, or the service is closed. Throws what made it fail. */
  public void awaitRunning() {
    await(CompletableFuture.anyOf(running, ended));
  }

  /** Returns once the service is closed. Throws what made it fail. */
  public void awaitEnd() {
    await(ended);
  }

  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    ended.complete(true);
    topology.close();
    KafkaStreams started = streams;
    // A static member keeps its place, so that its restart moves no state.
    boolean isStatic =
        config.kafka().keySet().stream().anyMatch(k -> k.endsWith("group.instance.id"));
    GroupMembershipOperation membership =
        isStatic ? GroupMembershipOperation.REMAIN_IN_GROUP : GroupMembershipOperation.LEAVE_GROUP;
    Duration timeout =
        topology.health().waitsFor(Health.Part.BROKER) ? CLOSE_TIMEOUT_IN_OUTAGE : CLOSE_TIMEOUT;
    if (started != null
        && !started.close(CloseOptions.timeout(timeout).withGroupMembershipOperation(membership))) {
      LOG.warn("Did not stop in time: the next start restores the state from its changelog.");
    }
    server.close();
  }

  private void launch() {
    try {
      Cluster cluster = null;
      while (cluster == null && !ended.isDone()) {
        cluster = prepareCluster();
      }
      if (cluster != null) {
        topology.prepare();
        startStreams(cluster);
      }
    } catch (RuntimeException | LinkageError e) {
      fail(e);
    }
  }

  private void fail(Throwable failure) {
    ended.completeExceptionally(new Failures(config, stateDir().toString()).explain(failure));
  }

  private Path stateDir() {
    String given = config.kafka().get("state.dir");
    String temporary = "kspectra-" + System.getProperty("user.name");
    return given == null
        ? Path.of(System.getProperty("java.io.tmpdir"), temporary)
        : Path.of(given);
  }

  private record Cluster(String id, int rejectedLimit) {}

  /** Null if the brokers do not answer yet. */
  private @Nullable Cluster prepareCluster() {
    Map<String, Object> settings = ClientSettings.admin(config.kafka());
    settings.putIfAbsent("request.timeout.ms", 5000);
    settings.putIfAbsent("default.api.timeout.ms", settings.get("request.timeout.ms"));
    try (Admin admin = Admin.create(settings)) {
      TopicSetup setup = new TopicSetup(admin, config);
      Cluster cluster = new Cluster(setup.clusterId(), setup.prepare());
      topology.health().clear(Health.Part.BROKER);
      return cluster;
    } catch (KafkaException e) {
      // In Kubernetes, a broker's name may not resolve until it has started.
      Throwable cause = e.getCause() instanceof ConfigException wrong ? wrong : e;
      if (!(e instanceof RetriableException)
          && !String.valueOf(cause.getMessage()).startsWith("No resolvable bootstrap")) {
        throw e;
      }
      topology
          .health()
          .report(Health.Part.BROKER, KafkaSettings.unreachable(config.kafka(), cause));
      Utils.sleep(1000);
      return null;
    }
  }

  private synchronized void startStreams(Cluster cluster) {
    if (ended.isDone()) {
      return;
    }
    Properties properties = topology.properties();
    // Streams would take the state of another cluster's windows for this one's.
    properties.put("state.dir", stateDir().resolve(cluster.id).toString());
    properties.put(
        "producer.max.request.size",
        Math.max(RejectedRecords.DEFAULT_LIMIT, cluster.rejectedLimit));
    KafkaStreams created = new KafkaStreams(topology.topology(cluster.rejectedLimit), properties);
    streams = created;
    created.setUncaughtExceptionHandler(
        failure -> {
          fail(failure);
          return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
    created.setStateListener((now, before) -> changed(now));
    created.start();
  }

  private void changed(KafkaStreams.State now) {
    if (now == KafkaStreams.State.RUNNING && running.complete(true)) {
      LOG.info("Reading {}, writing {}.", config.topics().frames(), config.topics().spectra());
    } else if (now == KafkaStreams.State.ERROR) {
      fail(new KafkaException("Kafka Streams stopped: run with KSPECTRA_LOG=warn to see why."));
    }
  }

  private List<String> whyDead() {
    return ended.isCompletedExceptionally()
        ? List.of("The processor failed: see its log.")
        : List.of();
  }

  /** A later rebalance does not count, or every instance would flap whenever one restarts. */
  private List<String> whyNotReady() {
    List<String> problems = topology.health().problems();
    if (ended.isDone()) {
      return List.of("The processor is stopping.");
    }
    return problems.isEmpty() && !running.isDone()
        ? List.of("The processor is joining its group and restoring its state.")
        : problems;
  }

  private double lag() {
    KafkaStreams started = streams;
    if (started == null) {
      return 0;
    }
    return started.metrics().values().stream()
        .filter(metric -> metric.metricName().name().equals("records-lag"))
        .filter(metric -> config.topics().frames().equals(metric.metricName().tags().get("topic")))
        .mapToDouble(metric -> (Double) metric.metricValue())
        .filter(Double::isFinite)
        .sum();
  }

  private static void await(CompletableFuture<?> future) {
    try {
      future.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
