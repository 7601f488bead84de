package org.ensgd.mlflow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import org.ensgd.common.BadInputException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a real server cannot be made to do: be busy, deny access, or be something else. */
class TrackingServerTest {
  private final Queue<Integer> statuses = new ConcurrentLinkedQueue<>();
  private final Queue<String> credentials = new ConcurrentLinkedQueue<>();
  private final Queue<String> requests = new ConcurrentLinkedQueue<>();
  private HttpServer server;
  private String address;

  @BeforeEach
  void listen() throws IOException {
    server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    address = "http://127.0.0.1:" + server.getAddress().getPort();
    server.createContext(
        "/",
        exchange -> {
          credentials.add(String.valueOf(exchange.getRequestHeaders().getFirst("Authorization")));
          requests.add(
              exchange.getRequestHeaders().getFirst("Host")
                  + " "
                  + exchange.getRequestHeaders().getFirst("X-MLFLOW-WORKSPACE"));
          int status = statuses.remove();
          byte[] body =
              (status == 200
                      ? "{\"experiment\": {}}"
                      : status == 403
                          ? "Invalid Host header - possible DNS rebinding attack detected"
                          : "<html>")
                  .getBytes(UTF_8);
          exchange.getResponseHeaders().set("Location", address + "/elsewhere");
          exchange.sendResponseHeaders(status, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void asksABusyServerAgainWithTheCredentials() throws IOException {
    statuses.addAll(List.of(429, 200));
    Map<String, String> environment =
        Map.of("MLFLOW_TRACKING_USERNAME", "Aladdin", "MLFLOW_TRACKING_PASSWORD", "open sesame");
    assertThat(new TrackingServer(address, environment).experiment("x")).isPresent();
    // The example of RFC 7617.
    assertThat(credentials).hasSize(2).containsOnly("Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==");
  }

  @ParameterizedTest
  @CsvSource({
    "401, denies access",
    "403, --allowed-hosts",
    "404, does not answer as an MLflow",
    "302, HTTP 302"
  })
  void explainsARefusalAndFollowsNoRedirect(int status, String words) {
    statuses.add(status);
    TrackingServer client = new TrackingServer(address, Map.of("MLFLOW_TRACKING_TOKEN", "secret"));
    assertThatThrownBy(() -> client.experiment("x"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words)
        .hasMessageNotContaining("secret");
    assertThat(credentials).containsExactly("Bearer secret");
  }

  @ParameterizedTest
  @CsvSource({
    "http://me:secret@localhost, MLFLOW_TRACKING_PASSWORD",
    "http://localhost?token=secret, such as http",
    "localhost:5000, such as http",
    "sqlite:///secret file.db, such as http"
  })
  void refusesAnAddressWithoutRepeatingIt(String typed, String words) {
    assertThatThrownBy(() -> new TrackingServer(typed, Map.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words)
        .hasMessageNotContaining("secret");
  }

  @Test
  void aDeniedPostIsExplainedToo() {
    statuses.add(401);

    assertThatThrownBy(
            () ->
                new TrackingServer(address, Map.of())
                    .post("runs/search", JsonNodeFactory.instance.objectNode()))
        .hasMessageContaining("denies access");
  }

  /** The server is the proxy, so the name is never looked up. */
  @Test
  void reachesAHostWithAnUnderscoreThroughAProxyAndNamesTheWorkspace() throws IOException {
    statuses.add(200);

    assertThat(
            new TrackingServer(
                    "http://ml_flow.invalid:5000",
                    Map.of("HTTP_PROXY", address, "MLFLOW_WORKSPACE", "team"))
                .experiment("x"))
        .isPresent();

    assertThat(requests).containsExactly("ml_flow.invalid:5000 team");
  }

  @Test
  void findsDatabricksByItsVariablesOrAProfile(@TempDir Path path) throws IOException {
    statuses.addAll(List.of(200, 200));
    Path file =
        Files.writeString(
            path.resolve("cfg"),
            "[DEFAULT]\ntoken = a\n[work]\nhost = " + address + "\ntoken = b\n");
    Map<String, String> environment =
        Map.of(
            "DATABRICKS_HOST",
            address,
            "DATABRICKS_TOKEN",
            "c",
            "DATABRICKS_CONFIG_FILE",
            file.toString());

    new TrackingServer("databricks", environment).experiment("/x");
    new TrackingServer("databricks://work", environment).experiment("/x");

    assertThat(credentials).containsExactly("Bearer c", "Bearer b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"120 | 120000", "Thu, 1 Jan 1970 00:00:07 GMT | 7000", "'' | 500", "soon | 500"})
  void waitsAsLongAsItIsAskedTo(String retryAfter, long millis) {
    assertThat(TrackingServer.pause(retryAfter, 2, Instant.EPOCH)).hasMillis(millis);
  }

  @Test
  void trustsAndShowsTheCertificatesThatTheVariablesName(@TempDir Path path) throws Exception {
    char[] password = "unused".toCharArray();
    new org.ensgd.testing.Program(
            Path.of(System.getProperty("java.home"), "bin", "keytool"),
            "-genkeypair",
            "-alias",
            "a",
            "-keyalg",
            "EC",
            "-dname",
            "CN=test",
            "-ext",
            "san=ip:127.0.0.1",
            "-keystore",
            path.resolve("keys"),
            "-storepass",
            "unused")
        .succeed();
    KeyStore keys = KeyStore.getInstance(path.resolve("keys").toFile(), password);
    String pem =
        Files.writeString(
                path.resolve("both.pem"),
                "-----BEGIN CERTIFICATE-----\n%s\n-----END CERTIFICATE-----\n-----BEGIN PRIVATE KEY-----\n%s\n-----END PRIVATE KEY-----\n"
                    .formatted(
                        Base64.getEncoder().encodeToString(keys.getCertificate("a").getEncoded()),
                        Base64.getEncoder()
                            .encodeToString(keys.getKey("a", password).getEncoded())))
            .toString();
    KeyManagerFactory identity = KeyManagerFactory.getInstance("PKIX");
    identity.init(keys, password);
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(keys);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(identity.getKeyManagers(), trust.getTrustManagers(), null);
    HttpsServer secure = HttpsServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    secure.setHttpsConfigurator(
        new HttpsConfigurator(context) {
          @Override
          public void configure(HttpsParameters parameters) {
            SSLParameters demands = context.getDefaultSSLParameters();
            demands.setNeedClientAuth(true);
            parameters.setSSLParameters(demands);
          }
        });
    secure.createContext(
        "/",
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write("{\"experiment\": {}}".getBytes(UTF_8));
          exchange.close();
        });
    secure.start();
    String https = "https://127.0.0.1:" + secure.getAddress().getPort();
    String client = "MLFLOW_TRACKING_CLIENT_CERT_PATH";
    try {
      assertThat(
              new TrackingServer(
                      https, Map.of("MLFLOW_TRACKING_SERVER_CERT_PATH", pem, client, pem))
                  .experiment("x"))
          .isPresent();
      assertThat(
              new TrackingServer(https, Map.of("MLFLOW_TRACKING_INSECURE_TLS", "true", client, pem))
                  .experiment("x"))
          .isPresent();
      assertThatThrownBy(() -> new TrackingServer(https, Map.of(client, pem)).experiment("x"))
          .hasMessageContaining("no secure connection");
    } finally {
      secure.stop(0);
    }
  }
}
