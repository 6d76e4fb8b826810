package io.kspectra.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import io.kspectra.registry.RegistryClient;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;

/** A server on loopback that answers as a test tells it to, and notes what it was asked. */
public final class FakeServer implements AutoCloseable {
  public static final Answer SCHEMA = new Answer(200, "{\"id\": 7, \"schema\": \"\\\"long\\\"\"}");
  public static final Answer NO_SCHEMA = new Answer(404, "{\"error_code\": 40403}");

  /** Sends the headers and then nothing. */
  public static final Answer STALL = new Answer(200, null);

  public record Answer(int status, String body) {}

  public record Request(String target, Headers headers, String body) {}

  public final List<Request> requests = new CopyOnWriteArrayList<>();
  public volatile Function<String, Answer> script = target -> SCHEMA;
  private final HttpServer server;

  private FakeServer(HttpServer server) throws IOException {
    this.server = server;
    server.bind(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext("/", this::handle);
    server.start();
  }

  public static FakeServer plain() throws IOException {
    return new FakeServer(HttpServer.create());
  }

  /** A server that demands a client certificate. */
  public static FakeServer tls(SSLContext context) throws IOException {
    HttpsServer server = HttpsServer.create();
    server.setHttpsConfigurator(
        new HttpsConfigurator(context) {
          @Override
          public void configure(HttpsParameters connection) {
            SSLParameters parameters = context.getDefaultSSLParameters();
            parameters.setNeedClientAuth(true);
            connection.setSSLParameters(parameters);
          }
        });
    return new FakeServer(server);
  }

  public String url() {
    String scheme = server instanceof HttpsServer ? "https" : "http";
    return scheme + "://127.0.0.1:" + server.getAddress().getPort();
  }

  /** A client of this server, unless the extra settings name another, that retries at once. */
  public RegistryClient client(Map<String, ?> extra) {
    Map<String, Object> settings = new HashMap<>(extra);
    settings.putIfAbsent("schema.registry.url", url());
    settings.put("retries.wait.ms", 0);
    settings.putIfAbsent("schema.registry.new.id.wait.ms", 0);
    return new RegistryClient(settings);
  }

  public String lastHeader(String name) {
    return requests.get(requests.size() - 1).headers().getFirst(name);
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void handle(HttpExchange exchange) throws IOException {
    String target = exchange.getRequestURI().toString();
    String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    requests.add(new Request(target, exchange.getRequestHeaders(), body));
    Answer answer = script.apply(target);
    exchange.sendResponseHeaders(answer.status(), 0);
    if (answer.body() == null) {
      exchange.getResponseBody().flush();
    } else {
      exchange.getResponseBody().write(answer.body().getBytes(UTF_8));
      exchange.close();
    }
  }
}
