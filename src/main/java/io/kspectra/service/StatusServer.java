package io.kspectra.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.kspectra.config.Config;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** Serves /health/live, /health/ready and /metrics. */
final class StatusServer implements AutoCloseable {
  /** Each list holds sentences, and is empty if all is well. */
  record Sources(
      Supplier<List<String>> whyDead,
      Supplier<List<String>> whyNotReady,
      Supplier<String> metrics) {}

  private final HttpServer server;
  // A thread for each request, so that a stalled client cannot fail a probe.
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Sources sources;

  StatusServer(Config.Address address, Sources sources) throws IOException {
    this.sources = sources;
    System.getProperties().putIfAbsent("jdk.httpserver.maxConnections", "256");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "30");
    try {
      server = HttpServer.create(new InetSocketAddress(address.host(), address.port()), 0);
    } catch (IOException e) {
      throw new IOException(
          "Cannot serve health and metrics on %s:%d (%s): change http.host or http.port."
              .formatted(address.host(), address.port(), e.getMessage()),
          e);
    }
    server.setExecutor(threads);
    server.createContext("/", this::answer);
    server.start();
  }

  int port() {
    return server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      switch (String.valueOf(exchange.getRequestURI().getPath())) {
        case "/health/live" -> verdict(exchange, sources.whyDead.get());
        case "/health/ready" -> verdict(exchange, sources.whyNotReady.get());
        case "/metrics" -> send(exchange, 200, sources.metrics.get());
        default -> send(exchange, 404, "Try /health/live, /health/ready or /metrics.\n");
      }
    }
  }

  private static void verdict(HttpExchange exchange, List<String> problems) throws IOException {
    boolean well = problems.isEmpty();
    send(exchange, well ? 200 : 503, (well ? "ok" : String.join("\n", problems)) + "\n");
  }

  private static void send(HttpExchange exchange, int status, String text) throws IOException {
    exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
    exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
    byte[] body = text.getBytes(UTF_8);
    boolean head = exchange.getRequestMethod().equals("HEAD");
    exchange.sendResponseHeaders(status, head ? -1 : body.length);
    if (!head) {
      exchange.getResponseBody().write(body);
    }
  }
}
