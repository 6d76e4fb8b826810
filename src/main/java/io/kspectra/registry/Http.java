package io.kspectra.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** One request and its JSON reply, bounded in time and size. Redirects are not followed. */
final class Http {
  static final ObjectMapper JSON = new ObjectMapper();
  static final String UNREACHABLE = "cannot be reached: check that it runs, and its host and port";

  private static final int MAX_REPLY_BYTES = 8 << 20;

  private final HttpClient.Builder builder;
  private final int timeoutMs;
  private @Nullable HttpClient client;

  Http(RegistrySettings settings) {
    int connectMs = settings.number("http.connect.timeout.ms", 2000, 1);
    timeoutMs = settings.number("http.read.timeout.ms", 4000, 1);
    builder =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofMillis(connectMs));
    Tls.configure(builder, settings);
  }

  /** Text as one path segment or one value of a query or form. */
  static String escape(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /** Sends the request, or throws with words that can follow the server's name in a sentence. */
  Reply send(HttpRequest request) throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    CompletableFuture<HttpResponse<Void>> response =
        client()
            .sendAsync(
                request,
                BodyHandlers.ofByteArrayConsumer(part -> part.ifPresent(b -> append(body, b))));
    try {
      // A request's own time-out ends with the headers; this one covers the body too.
      return new Reply(response.get(timeoutMs, MILLISECONDS).statusCode(), parse(body));
    } catch (TimeoutException e) {
      throw new IOException("did not answer within " + timeoutMs + " ms", e);
    } catch (ExecutionException e) {
      throw new IOException(describe(e), e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } finally {
      response.cancel(true);
    }
  }

  // Built late, so that checking settings starts no thread.
  private synchronized HttpClient client() {
    if (client == null) {
      client = builder.build();
    }
    return client;
  }

  private static void append(ByteArrayOutputStream body, byte[] part) {
    if (body.size() + part.length > MAX_REPLY_BYTES) {
      throw new IllegalStateException("the reply is larger than 8 MiB");
    }
    body.writeBytes(part);
  }

  private static JsonNode parse(ByteArrayOutputStream body) {
    try {
      return JSON.readTree(body.toByteArray());
    } catch (IOException e) {
      return MissingNode.getInstance();
    }
  }

  private static String describe(Throwable failure) {
    Throwable last = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SSLException) {
        return "failed the TLS handshake (" + Reply.printable("" + cause.getMessage()) + ")";
      }
      if (cause instanceof ConnectException) {
        return UNREACHABLE;
      }
      last = cause;
    }
    return "gave no reply (" + Reply.printable("" + last.getMessage()) + ")";
  }
}
