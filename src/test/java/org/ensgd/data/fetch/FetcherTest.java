package org.ensgd.data.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.common.Proxies;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FetcherTest {
  /** The hashes of "abc" that the standards give. */
  private static final String SHA_256 =
      "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

  private static final String MD5 = "900150983cd24fb0d6963f7d28e17f72";

  private final Queue<HttpHandler> answers = new ConcurrentLinkedQueue<>();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final ByteArrayOutputStream shown = new ByteArrayOutputStream();
  private HttpServer server;
  private String address;
  @TempDir private Path folder;

  @BeforeEach
  void startServer() throws IOException {
    server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    address = "http://127.0.0.1:" + server.getAddress().getPort();
    server.createContext(
        "/",
        exchange -> {
          String range = exchange.getRequestHeaders().getFirst("Range");
          requests.add(exchange.getRequestURI() + (range == null ? "" : " " + range));
          (answers.size() > 1 ? answers.remove() : answers.element()).handle(exchange);
        });
    server.start();
  }

  @AfterEach
  void stopServer() {
    server.stop(0);
  }

  private void answer(int status, String body, String... header) {
    answers.add(
        exchange -> {
          if (header.length > 0) {
            exchange.getResponseHeaders().add(header[0], header[1]);
          }
          exchange.sendResponseHeaders(status, body.length());
          exchange.getResponseBody().write(body.getBytes(UTF_8));
          exchange.close();
        });
  }

  private void fetch(List<Download> downloads) {
    Supplier<Configuration> hadoop = Configuration::new;
    ProgressBar progress = new ProgressBar(new PrintStream(shown, true, UTF_8), false);
    new Fetcher(
            Location.of(folder.toString(), hadoop),
            hadoop,
            progress,
            Duration.ZERO,
            Duration.ofSeconds(2))
        .fetch(downloads);
  }

  private void fetch() {
    fetch(List.of(new Download("set/a.bin", List.of(address + "/a.bin"), SHA_256)));
  }

  @Test
  void followsRedirectsAndRetriesAndThenNeedsNoServer() {
    answer(503, "busy");
    answer(302, "moved", "Location", "/elsewhere");
    answer(200, "abc");
    fetch();
    fetch();
    assertThat(folder.resolve("set/a.bin")).hasContent("abc");
    assertThat(folder.resolve("set").toFile().list()).containsExactly("a.bin");
    assertThat(requests).containsExactly("/a.bin", "/a.bin", "/elsewhere");
    assertThat(shown.toString(UTF_8))
        .contains("answered 503; try 2 of 4", "[#########################] 100%");
  }

  @Test
  void continuesWhereTheServerFellSilent() {
    answers.add(
        exchange -> {
          exchange.sendResponseHeaders(200, 3);
          exchange.getResponseBody().write('a');
          exchange.getResponseBody().flush();
        });
    answer(206, "bc", "Content-Range", "bytes 1-2/3");
    fetch();
    assertThat(folder.resolve("set/a.bin")).hasContent("abc");
    assertThat(requests).containsExactly("/a.bin", "/a.bin bytes=1-");
  }

  @Test
  void startsAgainIfTheServerCannotContinue() {
    answers.add(
        exchange -> {
          exchange.sendResponseHeaders(200, 3);
          exchange.getResponseBody().write('a');
          exchange.getResponseBody().flush();
          throw new IOException("breaks the connection");
        });
    answer(200, "abc");
    fetch();
    assertThat(folder.resolve("set/a.bin")).hasContent("abc");
  }

  @Test
  void aWrongChecksumShowsBothAndLeavesNothing() {
    answer(200, "<html>Sign in</html>");
    assertThatThrownBy(this::fetch)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("an HTML page came instead")
        .hasMessageFindingMatch("SHA-256 is \\p{XDigit}{64}, not " + SHA_256);
    assertThat(folder).isEmptyDirectory();
    assertThat(requests).hasSize(2);
  }

  @Test
  void triesTheNextAddressAfterA404() {
    answer(404, "gone");
    answer(200, "abc");
    fetch(List.of(new Download("a.bin", List.of(address + "/old", address + "/new"), MD5)));
    assertThat(requests).containsExactly("/old", "/new");
    assertThat(folder.resolve("a.bin")).hasContent("abc");
  }

  @Test
  void givesUpOnACircleOfRedirects() {
    answer(301, "moved", "Location", "/a.bin");
    assertThatThrownBy(this::fetch).hasMessageContaining("redirects in a circle");
  }

  @Test
  void withoutAServerSaysWhichFileToPutWhere() {
    answer(500, "down");
    assertThatThrownBy(
            () ->
                fetch(
                    Download.of("AG News").stream().map(file -> file.from(address + "/")).toList()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(
            address + "/ag_news_csv/train.csv\n    as " + folder.resolve("ag_news_csv/train.csv"),
            address + "/ag_news_csv/test.csv\n    as " + folder.resolve("ag_news_csv/test.csv"));
    assertThat(requests).hasSize(4);
  }

  @Test
  void neverReplacesAFileThatIsThere() throws IOException {
    Files.writeString(Files.createDirectories(folder.resolve("set")).resolve("a.bin"), "mine");
    assertThatThrownBy(this::fetch)
        .hasMessageContainingAll("not the official file", "Move it away");
    assertThat(folder.resolve("set/a.bin")).hasContent("mine");
  }

  @Test
  void aMirrorMayBeAFolder(@TempDir Path mirror) throws IOException {
    Files.writeString(mirror.resolve("a.bin"), "abc");
    fetch(List.of(new Download("a.bin", List.of(), SHA_256).from(mirror.toString())));
    assertThat(folder.resolve("a.bin")).hasContent("abc");
  }

  @Test
  void proxiesComeFromTheUsualVariables() {
    Proxies proxies =
        new Proxies(Map.of("HTTPS_PROXY", "127.0.0.1:3128", "no_proxy", "x, .example.org"));
    assertThat(proxies.forHost("https", "example.com").orElseThrow().address())
        .isEqualTo(InetSocketAddress.createUnresolved("127.0.0.1", 3128));
    assertThat(proxies.forHost("https", "files.example.org")).isEmpty();
    assertThat(proxies.forHost("http", "example.com")).isEmpty();
  }
}
