package org.ensgd.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.own.OwnParameters;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.StoredSweep;
import org.ensgd.store.TestFolders;
import org.ensgd.study.Epoch;
import org.ensgd.study.Scores;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.ensgd.testing.Program;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Copies to a real MLflow server, which enforces the limits, and reads back what it has. */
@Tag("tools")
class MlflowToolsTest {
  @TempDir static Path work;
  private static Program.Running server;
  private static String address;

  @BeforeAll
  static void startServer() throws IOException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      port = free.getLocalPort();
    }
    address = "http://127.0.0.1:" + port;
    server =
        new Program(System.getenv().getOrDefault("ENSGD_MLFLOW", "python3"), "-m", "mlflow")
            .with("server", "--host", "127.0.0.1", "--port", port, "--workers", 1)
            .with("--backend-store-uri", "sqlite:///" + work.resolve("mlflow.db"))
            .env("MLFLOW_DISABLE_TELEMETRY", true)
            .env("DO_NOT_TRACK", true)
            .env("MLFLOW_SERVER_ENABLE_JOB_EXECUTION", false)
            .env("MLFLOW_TRUNCATE_LONG_VALUES", false)
            .in(work)
            .start()
            .awaitText("Uvicorn running on");
  }

  @AfterAll
  static void stopServer() {
    if (server != null) {
      server.close();
    }
  }

  @Test
  void copiesTrialsOnceAndCompletesThoseThatChanged() throws Exception {
    Path out = work.resolve("a & b");
    ResultFolder folder = TestFolders.at(out);
    List<Epoch> epochs =
        IntStream.rangeClosed(1, 300)
            .mapToObj(
                at -> DigitTrials.epoch(at, 1.0 / at, Math.abs(at - 7) / 512.0, at / 512.0, 1))
            .toList();
    TrialResult pruned = DigitTrials.madeUp(trial(0), epochs, 9);
    folder.store(pruned.prunedAfter(3));
    folder.store(TrialResult.failed(trial(1), "漢".repeat(9000)));
    folder.store(new StoredSweep("first", SweepManifest.of(List.of(pruned.id()))));

    assertThat(copy(out)).isEqualTo("Copied 2 trials and updated 0; the server already had 0.");
    assertThat(run(out, trial(0)).at("/info/status").asText()).isEqualTo("KILLED");
    assertThat(values(run(out, trial(1)), "tags").get("ensgd.error_message")).endsWith("漢...");
    assertThat(copy(out)).isEqualTo("Copied 0 trials and updated 0; the server already had 2.");

    folder.store(pruned);
    folder.store(DigitTrials.scored(trial(1), 0.5, 0.5));
    folder.store(DigitTrials.scored(trial(2), 0.5, 0.5));
    Map<String, String> before = TestFolders.fingerprint(out);
    assertThat(copy(out)).isEqualTo("Copied 1 trial and updated 2; the server already had 0.");

    JsonNode run = run(out, trial(0));
    assertThat(run.at("/info/status").asText()).isEqualTo("FINISHED");
    assertThat(values(run, "params")).containsEntry("sigma", "0.04").containsEntry("seed", "0");
    assertThat(values(run, "tags"))
        .containsEntry("ensgd.sweeps", "first")
        .containsEntry("ensgd.data_hash", pruned.trial().dataHash())
        .containsEntry("ensgd.commit", pruned.provenance().commit());
    assertThat(values(run, "metrics"))
        .containsEntry("best_epoch", "7.0")
        .containsEntry("best_epoch.test_error", Double.toString(7 / 512.0));
    List<Double> curve = IntStream.rangeClosed(1, 300).mapToObj(at -> at / 512.0).toList();
    assertThat(history(run, "test_error")).isEqualTo(curve);
    assertThat(values(run(out, trial(1)), "tags")).doesNotContainKey("ensgd.error_message");

    // This is how a copy that was cut short leaves a run.
    post("runs/update", Map.of("run_id", run.at("/info/run_id").asText(), "status", "RUNNING"));
    assertThat(copy(out)).isEqualTo("Copied 0 trials and updated 1; the server already had 2.");
    assertThat(history(run, "test_error")).isEqualTo(curve);
    assertThat(TestFolders.fingerprint(out)).isEqualTo(before);
  }

  @Test
  void fitsAnObjectivesManyParametersAndOddNames() throws Exception {
    Map<String, Object> values = new HashMap<>(Map.of("long", "é".repeat(7000)));
    IntStream.range(0, 120).forEach(at -> values.put("p" + at, (long) at));
    var program =
        new org.ensgd.objective.own.Program(
            List.of("train"),
            "",
            List.of(org.ensgd.objective.own.Program.metric("loss", false)),
            Duration.ZERO,
            Map.of());
    Trial trial =
        new Trial("0".repeat(16), new OwnParameters(program, values, Map.of()), "files", 1);
    Scores scores =
        new Scores(
            List.of("loss", "recall@5", "gap", "val/loss", "train_seconds"),
            0.5,
            0.25,
            Double.NaN,
            2,
            77);
    Path out = work.resolve("own");
    TestFolders.at(out)
        .store(DigitTrials.madeUp(trial, List.of(new Epoch(1, 0, scores, Scores.NONE, 1)), 1));

    copy(out);

    assertThat(values(run(out, trial), "params")).hasSize(121).containsEntry("p119", "119");
    assertThat(values(run(out, trial), "metrics"))
        .containsEntry("loss", "0.5")
        .containsEntry("val/loss", "2.0")
        .containsEntry("train_seconds", "1.0")
        .containsEntry("metric_train_seconds", "77.0")
        .doesNotContainKey("gap")
        .anySatisfy((key, value) -> assertThat(key + "=" + value).matches("recall_5-\\w+=0.25"));
    post("runs/delete", Map.of("run_id", run(out, trial).at("/info/run_id").asText()));
    assertThat(copy(out)).startsWith("Copied 0 trials");

    post("experiments/delete", Map.of("experiment_id", experiment(out)));
    assertThat(Outcome.of("mlflow", out, "--uri", address).err()).contains("--experiment");
    assertThat(Outcome.of("mlflow", out, "--uri", address, "--experiment", "new").out())
        .startsWith("Copied 1 trial");
  }

  /** A gateway passes each first request of a kind on, and then says that it failed. */
  @Test
  void aFailureReportedAfterTheWorkMakesNoSecondRun() throws Exception {
    Set<String> failed = new HashSet<>();
    HttpServer gateway = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    gateway.createContext(
        "/",
        exchange -> {
          HttpRequest request =
              HttpRequest.newBuilder(URI.create(address + exchange.getRequestURI()))
                  .version(HttpClient.Version.HTTP_1_1)
                  .header("Content-Type", "application/json")
                  .method(
                      exchange.getRequestMethod(),
                      HttpRequest.BodyPublishers.ofByteArray(
                          exchange.getRequestBody().readAllBytes()))
                  .build();
          HttpResponse<byte[]> answer =
              HttpClient.newHttpClient()
                  .sendAsync(request, HttpResponse.BodyHandlers.ofByteArray())
                  .join();
          exchange.sendResponseHeaders(
              failed.add(exchange.getRequestURI().getPath()) ? 503 : answer.statusCode(),
              answer.body().length);
          exchange.getResponseBody().write(answer.body());
          exchange.close();
        });
    gateway.start();
    Path out = work.resolve("gateway");
    TestFolders.at(out).store(DigitTrials.scored(trial(0), 0.5, 0.5));
    try {
      Outcome outcome =
          Outcome.of("mlflow", out, "--uri", "http://127.0.0.1:" + gateway.getAddress().getPort());
      assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    } finally {
      gateway.stop(0);
    }

    assertThat(history(run(out, trial(0)), "test_error")).containsExactly(0.5);
  }

  private static Trial trial(int seed) {
    return DigitTrials.planned("sigma: 0.04, seed: " + seed).trial();
  }

  private static String copy(Path out) {
    Outcome outcome = Outcome.of("mlflow", out, "--uri", address + "/");
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    return outcome.out().strip();
  }

  private static String experiment(Path out) throws Exception {
    String filter = "name = '" + out.getFileName() + "'";
    return post("experiments/search", Map.of("filter", filter, "max_results", 1))
        .at("/experiments/0/experiment_id")
        .asText();
  }

  private static JsonNode run(Path out, Trial trial) throws Exception {
    String filter = "tags.`ensgd.trial_id` = '" + trial.id() + "'";
    JsonNode runs =
        post("runs/search", Map.of("experiment_ids", List.of(experiment(out)), "filter", filter));
    assertThat(runs.path("runs")).hasSize(1);
    return runs.at("/runs/0");
  }

  private static Map<String, String> values(JsonNode run, String kind) {
    Map<String, String> values = new HashMap<>();
    for (JsonNode entry : run.path("data").path(kind)) {
      values.put(entry.path("key").asText(), entry.path("value").asText());
    }
    return values;
  }

  private static List<Double> history(JsonNode run, String key) throws Exception {
    String query = "?run_id=" + run.at("/info/run_id").asText() + "&max_results=999&metric_key=";
    List<Double> values = new ArrayList<>();
    send(request("metrics/get-history" + query + key))
        .path("metrics")
        .forEach(metric -> values.add(metric.path("value").asDouble()));
    return values.stream().sorted().toList();
  }

  private static JsonNode post(String path, Map<String, Object> body) throws Exception {
    String json = new ObjectMapper().writeValueAsString(body);
    return send(
        request(path)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(json)));
  }

  private static HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(address + "/api/2.0/mlflow/" + path))
        .version(HttpClient.Version.HTTP_1_1);
  }

  private static JsonNode send(HttpRequest.Builder request) throws Exception {
    HttpResponse<String> response =
        HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return new ObjectMapper().readTree(response.body());
  }
}
