package org.ensgd.common;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.MalformedURLException;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;

/** Honours {@code http_proxy}, {@code https_proxy} and {@code no_proxy}, which the JDK does not. */
public record Proxies(Map<String, String> environment) {
  private static final int HTTP_PORT = 80;

  /** Prepares a request, through a proxy if one applies. It follows no redirect. */
  public HttpURLConnection open(URL url) throws IOException {
    Optional<Proxy> proxy = forHost(url.getProtocol(), url.getHost());
    HttpURLConnection connection =
        (HttpURLConnection)
            (proxy.isPresent() ? url.openConnection(proxy.get()) : url.openConnection());
    connection.setInstanceFollowRedirects(false);
    return connection;
  }

  public Optional<Proxy> forHost(String scheme, String host) {
    String name = scheme.toLowerCase(Locale.ROOT) + "_proxy";
    String proxy =
        StringUtils.defaultIfEmpty(
            variable(name), variable("all_proxy").startsWith("http") ? variable("all_proxy") : "");
    if (proxy.isEmpty() || isDirect(host.toLowerCase(Locale.ROOT))) {
      return Optional.empty();
    }
    try {
      URL uri = URI.create(proxy.contains("://") ? proxy : "http://" + proxy).toURL();
      int port = uri.getPort() < 0 ? HTTP_PORT : uri.getPort();
      return Optional.of(
          new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved(uri.getHost(), port)));
    } catch (IllegalArgumentException | MalformedURLException e) {
      throw new BadInputException(
          "the variable " + name + " must have the form http://HOST:PORT.", e);
    }
  }

  private boolean isDirect(String host) {
    return host.matches("localhost|127\\.[0-9.]+|\\[::1]")
        || Arrays.stream(variable("no_proxy").toLowerCase(Locale.ROOT).split("[,\\s]+", -1))
            .map(suffix -> suffix.replaceFirst("^\\*?\\.", ""))
            .anyMatch(
                suffix -> suffix.equals("*") || host.equals(suffix) || host.endsWith("." + suffix));
  }

  private String variable(String name) {
    return environment.getOrDefault(
        name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""));
  }
}
