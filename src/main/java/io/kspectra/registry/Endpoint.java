package io.kspectra.registry;

import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.util.Objects;
import org.apache.kafka.common.config.ConfigException;

/**
 * A server's address, with the secret split off so that the rest can be shown.
 *
 * @param rest the port with its colon, and the path; either may be missing
 * @param userInfo the user:password that the URL had, or empty
 */
record Endpoint(String scheme, String host, String rest, String userInfo) {
  static Endpoint parse(String key, String text) {
    // Neither the text nor the parser's complaint is shown: either may hold a password.
    String mend =
        " must look like http://host:8081 or https://host/path, with no query,"
            + " and with any user:password@ percent-encoded.";
    URI given;
    URI uri;
    String host;
    try {
      given = new URI(text.strip());
      String authority = Objects.toString(given.getRawAuthority(), "");
      int hostAt = authority.lastIndexOf('@') + 1;
      // URI sees no host in a name with an underscore, which Docker Compose's names often have.
      uri =
          new URI(
              "//"
                  + authority.substring(0, hostAt)
                  + authority.substring(hostAt).replace('_', 'x'));
      host = authority.substring(hostAt, hostAt + Objects.toString(uri.getHost(), "").length());
    } catch (URISyntaxException e) {
      throw new ConfigException(key + mend);
    }
    boolean web = "http".equals(given.getScheme()) || "https".equals(given.getScheme());
    if (!web
        || host.isEmpty()
        || uri.getPort() > 65_535
        || given.getRawQuery() != null
        || given.getRawFragment() != null
        || given.getRawPath().contains("@")) {
      throw new ConfigException(key + mend);
    }
    if (host.contains("_") && given.getScheme().equals("https")) {
      throw new ConfigException(
          key
              + " has an underscore in its host, which Java's TLS cannot verify: use another name.");
    }
    String port = uri.getPort() < 0 ? "" : ":" + uri.getPort();
    return new Endpoint(
        given.getScheme(),
        host,
        port + given.getRawPath(),
        Objects.toString(uri.getUserInfo(), ""));
  }

  /** Where to send a request for a path below this address, or for itself if that is empty. */
  URI resolve(String path) throws IOException {
    String base = path.isEmpty() ? rest : rest.replaceFirst("/+$", "");
    return URI.create(scheme + "://" + (host.contains("_") ? address() : host) + base + path);
  }

  /** Java's HTTP client takes no name with an underscore, but the resolver does. */
  private String address() throws IOException {
    try {
      InetAddress address = InetAddress.getByName(host);
      String text = address.getHostAddress();
      return address instanceof Inet6Address ? "[" + text + "]" : text;
    } catch (UnknownHostException e) {
      throw new IOException(Http.UNREACHABLE, e);
    }
  }

  @Override
  public String toString() {
    return scheme + "://" + host + rest;
  }
}
