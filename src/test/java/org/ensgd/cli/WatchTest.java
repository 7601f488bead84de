package org.ensgd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.store.TestFolders;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WatchTest {
  @TempDir Path out;

  @BeforeEach
  void storeATrial() throws IOException {
    TestFolders.at(out).store(DigitTrials.scored(DigitTrials.planned("").trial(), 0.125, 0.25));
  }

  /** Java's own clients let nobody choose the Host header. */
  private static String ask(Watching watch, String request, String host) throws IOException {
    URI address = watch.address();
    try (Socket socket = new Socket(address.getHost(), address.getPort())) {
      String header = host.isEmpty() ? "" : "Host: " + host + "\r\n";
      socket.getOutputStream().write((request + " HTTP/1.0\r\n" + header + "\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void servesThePageAndItsNewsToLocalNamesOnlyAndChangesNothing() throws IOException {
    Map<String, String> before = TestFolders.fingerprint(out);
    try (Watching watch = new Watching(out)) {
      assertThat(watch.address()).hasHost("127.0.0.1");
      for (String host : List.of(watch.address().getAuthority(), "localhost:9000", "[::1]")) {
        assertThat(ask(watch, "GET /", host)).contains(" 200 ", "<dd>0.1250</dd>");
      }
      assertThat(ask(watch, "GET /news", "localhost")).endsWith("\"runs\":[],\"trials\":[]}");
      for (String host : List.of("", "example.org", "localhost.example.org", "127.0.0.1.example")) {
        assertThat(ask(watch, "GET /", host)).contains(" 403 ").doesNotContain("0.1250");
        assertThat(ask(watch, "GET /news", host)).contains(" 403 ");
      }
      for (String path : List.of("/ensgd.json", "/records/", "/news/../ensgd.json", "/%2e%2e/")) {
        assertThat(ask(watch, "GET " + path, "localhost")).contains(" 404 ");
      }
      assertThat(ask(watch, "DELETE /", "localhost")).contains(" 405 ");
    }
    assertThat(TestFolders.fingerprint(out)).isEqualTo(before);
  }

  @Test
  void saysWhyAFolderCannotBeReadAndRecovers() throws IOException {
    try (Watching watch = new Watching(out)) {
      Path obstacle = Files.createFile(out.resolve("runs"));
      assertThat(ask(watch, "GET /news", "localhost")).contains(" 503 ", obstacle.toString());
      Files.delete(obstacle);
      assertThat(ask(watch, "GET /news", "localhost")).contains(" 200 ");
    }
  }

  @Test
  void waitsForAFolderThatIsStillToBeMade() throws IOException {
    Path later = out.resolve("later");
    try (Watching watch = new Watching(later)) {
      assertThat(ask(watch, "GET /", "localhost")).contains(" 200 ", "No run has started");
      assertThat(later).doesNotExist();
      TestFolders.at(later).store(DigitTrials.scored(DigitTrials.planned("").trial(), 0.375, 0.25));
      assertThat(ask(watch, "GET /", "localhost")).contains("<dd>0.3750</dd>");
    }
  }

  @Test
  void refusesAPortThatIsWrongOrTaken() throws IOException {
    assertThat(Outcome.of("watch", out, "--port", "70000").err()).contains("up to 65535");

    try (Watching watch = new Watching(out)) {
      Outcome second = Outcome.of("watch", out, "--port", watch.address().getPort());
      assertThat(second.exitCode()).isEqualTo(2);
      assertThat(second.err()).contains("cannot listen on port", "--port 0");
    }
  }
}
