package org.ensgd.mlflow;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Causes;
import org.ensgd.common.Proxies;
import org.jspecify.annotations.Nullable;

/** One MLflow server. It follows no redirect, so that credentials go nowhere else. */
public final class TrackingServer {
  private static final ObjectMapper MAPPER = new ObjectMapper();
  private static final Duration CONNECTING = Duration.ofSeconds(10);
  private static final Duration ANSWERING = Duration.ofMinutes(2);

  /** The statuses after which MLflow's own client asks again. */
  private static final Set<Integer> TRANSIENT = Set.of(408, 429, 500, 502, 503, 504);

  private static final int MOST_ATTEMPTS = 6;
  private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);
  private static final int LONGEST_MESSAGE = 300;

  private record Response(int status, String text, String retryAfter) {
    JsonNode json() {
      try {
        return MAPPER.readTree(text);
      } catch (JsonProcessingException notJson) {
        return MissingNode.getInstance();
      }
    }
  }

  private final Access access;
  private final Proxies proxies;
  private final @Nullable Tls tls;

  /** Takes credentials, the workspace, certificates and proxies from the environment. */
  public TrackingServer(String address, Map<String, String> environment) {
    this.access = Access.of(address.strip(), environment);
    this.proxies = new Proxies(environment);
    this.tls = access.address().startsWith("https") ? new Tls(environment) : null;
  }

  public String address() {
    return access.address();
  }

  boolean isDatabricks() {
    return access.isDatabricks();
  }

  /** Returns the experiment of that name. As the first request, it also checks the address. */
  Optional<JsonNode> experiment(String name) throws IOException {
    Response response;
    try {
      response =
          send(
              "experiments/get-by-name?experiment_name=" + URLEncoder.encode(name, UTF_8),
              "",
              Optional::empty);
    } catch (SSLException distrusted) {
      throw new BadInputException(
          "no secure connection to %s (%s); check MLFLOW_TRACKING_SERVER_CERT_PATH and MLFLOW_TRACKING_CLIENT_CERT_PATH"
              .formatted(access, Causes.describe(distrusted)),
          distrusted);
    } catch (IOException silent) {
      throw new BadInputException(
          "nothing answers at %s (%s); check --uri, and that 'mlflow server' runs"
              .formatted(access, Causes.describe(silent)),
          silent);
    }
    JsonNode body = response.json();
    if (body.path("error_code").asText().equals("RESOURCE_DOES_NOT_EXIST")) {
      return Optional.empty();
    }
    if (body.has("experiment")) {
      return Optional.of(body.get("experiment"));
    }
    if (body.has("error_code") || TRANSIENT.contains(response.status())) {
      throw refusal("experiments/get-by-name", response);
    }
    throw new BadInputException(
        "%s does not answer as an MLflow server (HTTP %s); check --uri"
            .formatted(access, response.status()));
  }

  /** Sends a request that does no harm if it arrives twice. */
  JsonNode post(String path, JsonNode content) throws IOException {
    return create(path, content, Optional::empty);
  }

  /**
   * Sends a request that must take effect only once. A gateway may report a failure though the
   * server did the work.
   *
   * @param made is asked before each repetition, and gives the answer if the work is done
   */
  JsonNode create(String path, JsonNode content, IOSupplier<Optional<JsonNode>> made)
      throws IOException {
    Response response;
    try {
      response = send(path, content.toString(), made);
    } catch (IOException lost) {
      throw new IOException(access + " stopped answering; the same command copies the rest", lost);
    }
    JsonNode body = response.json();
    if (response.status() != HttpURLConnection.HTTP_OK || !body.isObject()) {
      throw refusal(path, response);
    }
    return body;
  }

  private Response send(String path, String content, IOSupplier<Optional<JsonNode>> made)
      throws IOException {
    for (int attempt = 1; ; attempt++) {
      Response response = sendOnce(path, content);
      requireAccess(response);
      Duration pause = pause(response.retryAfter(), attempt, Instant.now());
      if (!TRANSIENT.contains(response.status())
          || attempt == MOST_ATTEMPTS
          || pause.compareTo(LONGEST_PAUSE) > 0) {
        return response;
      }
      try {
        Thread.sleep(pause.toMillis());
      } catch (InterruptedException interrupted) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted");
      }
      Optional<JsonNode> done = made.get();
      if (done.isPresent()) {
        return new Response(HttpURLConnection.HTTP_OK, done.get().toString(), "");
      }
    }
  }

  /** Returns what Retry-After asks for, in seconds or as a date, or else a pause that doubles. */
  static Duration pause(String retryAfter, int attempt, Instant now) {
    Duration usual = FIRST_PAUSE.multipliedBy(1L << (attempt - 1));
    try {
      return ObjectUtils.max(
          usual,
          retryAfter.matches("\\d{1,9}")
              ? Duration.ofSeconds(Long.parseLong(retryAfter))
              : Duration.between(
                  now, ZonedDateTime.parse(retryAfter, DateTimeFormatter.RFC_1123_DATE_TIME)));
    } catch (DateTimeParseException none) {
      return usual;
    }
  }

  /** The JDK's newer client refuses a host name with an underscore. */
  private Response sendOnce(String path, String content) throws IOException {
    HttpURLConnection connection =
        proxies.open(URI.create(access.address() + "/api/2.0/mlflow/" + path).toURL());
    if (tls != null) {
      tls.applyTo((HttpsURLConnection) connection);
    }

    connection.setConnectTimeout((int) CONNECTING.toMillis());
    connection.setReadTimeout((int) ANSWERING.toMillis());
    connection.setRequestProperty("Accept", "application/json");
    access.headers().forEach(connection::setRequestProperty);
    if (!content.isEmpty()) {
      byte[] bytes = content.getBytes(UTF_8);
      connection.setRequestProperty("Content-Type", "application/json");
      connection.setDoOutput(true);
      // Without this, the JDK silently repeats a request whose answer was lost.
      connection.setFixedLengthStreamingMode(bytes.length);
      try (OutputStream out = connection.getOutputStream()) {
        out.write(bytes);
      }
    }
    int status = connection.getResponseCode();
    try (InputStream in =
        status < HttpURLConnection.HTTP_BAD_REQUEST
            ? connection.getInputStream()
            : connection.getErrorStream()) {
      return new Response(
          status,
          in == null ? "" : new String(in.readAllBytes(), UTF_8),
          Objects.toString(connection.getHeaderField("Retry-After"), ""));
    }
  }

  private void requireAccess(Response response) {
    if (response.status() == HttpURLConnection.HTTP_FORBIDDEN
        && response.text().contains("Invalid Host header")) {
      throw new BadInputException(
          "%s does not accept that host name; start it with --allowed-hosts, or use a name that it lists"
              .formatted(access));
    }
    if (response.status() == HttpURLConnection.HTTP_UNAUTHORIZED
        || response.status() == HttpURLConnection.HTTP_FORBIDDEN) {
      throw new BadInputException(
          "%s denies access (HTTP %s); check %s"
              .formatted(
                  access,
                  response.status(),
                  isDatabricks()
                      ? "DATABRICKS_TOKEN, or the profile's token"
                      : "MLFLOW_TRACKING_TOKEN, or MLFLOW_TRACKING_USERNAME and MLFLOW_TRACKING_PASSWORD"));
    }
  }

  private IOException refusal(String path, Response response) {
    String message = response.json().path("message").asText("no reason given");
    return new IOException(
        "%s refused %s (HTTP %s: %s); the same command copies the rest"
            .formatted(
                access,
                path,
                response.status(),
                StringUtils.abbreviate(message.replaceAll("\\p{Cc}+", " "), LONGEST_MESSAGE)));
  }
}
