package io.kspectra.registry;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.config.ConfigException;

/** Gets access tokens by OAuth's client credentials grant, and keeps each until it runs out. */
final class TokenIssuer {
  private static final String URL = "bearer.auth.issuer.endpoint.url";
  private static final String CLIENT_ID = "bearer.auth.client.id";
  private static final String SECRET = "bearer.auth.client.secret";
  private static final String SCOPE = "bearer.auth.scope";
  private static final String BUFFER = "bearer.auth.cache.expiry.buffer.seconds";

  static final List<String> KEYS = List.of(URL, CLIENT_ID, SECRET, SCOPE, BUFFER);

  private final Http http;
  private final Endpoint endpoint;
  private final HttpRequest.Builder request;
  private final int bufferSeconds;
  private String token = "";
  private long renewAtNanos;

  TokenIssuer(RegistrySettings settings, Http http) {
    this.http = http;
    endpoint = Endpoint.parse(URL, Credentials.required(settings, URL));
    if (!endpoint.userInfo().isEmpty()) {
      throw new ConfigException(URL + " takes no user: give " + CLIENT_ID + " and " + SECRET + ".");
    }
    String client =
        Credentials.required(settings, CLIENT_ID) + ":" + Credentials.required(settings, SECRET);
    String scope =
        settings.text(SCOPE).isEmpty() ? "" : "&scope=" + Http.escape(settings.text(SCOPE));
    bufferSeconds = settings.number(BUFFER, 300, 0);
    request =
        HttpRequest.newBuilder()
            .header("Authorization", Credentials.basic(client))
            .header("Content-Type", "application/x-www-form-urlencoded")
            .header("Accept", "application/json")
            .POST(BodyPublishers.ofString("grant_type=client_credentials" + scope));
  }

  synchronized String token() throws IOException {
    if (token.isEmpty() || System.nanoTime() - renewAtNanos >= 0) {
      String who = "needs a token, but the issuer " + endpoint + " ";
      Reply reply;
      try {
        reply = http.send(request.uri(endpoint.resolve("")).build());
      } catch (IOException e) {
        throw new IOException(who + e.getMessage(), e);
      }
      String fresh = reply.json().path("access_token").asText("");
      if (!reply.ok() || !Credentials.fitsHeader(fresh)) {
        throw new IOException(who + reply.complaint());
      }
      int lifeSeconds = reply.json().path("expires_in").asInt(0);
      int useSeconds = Math.max(lifeSeconds / 2, lifeSeconds - bufferSeconds);
      renewAtNanos = System.nanoTime() + TimeUnit.SECONDS.toNanos(useSeconds);
      token = fresh;
    }
    return token;
  }

  synchronized void forget() {
    token = "";
  }
}
