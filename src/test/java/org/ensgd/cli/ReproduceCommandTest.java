package org.ensgd.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ensgd.paper.MadeUpResults.HADOOP;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.ensgd.common.Location;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.RunNote;
import org.ensgd.store.TestFolders;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Really trains the paper's sweeps, on the bundled digits and a tiny network. */
class ReproduceCommandTest {
  private static final String TINY =
      "reproduce --budget smoke --set dataset=digits --set model=linear --set epochs=2"
          + " --set patience=0 --set learning_rate=0.02 --set sigma=[0.01,2.0]"
          + " --set weight_decay=0 --set batch_size=64";

  @TempDir static Path baseline;
  private static Outcome first;

  @TempDir Path out;

  private static JsonNode status(Outcome outcome) throws IOException {
    return new ObjectMapper().readTree(outcome.out());
  }

  private static Outcome ensgd(String words, Object... more) {
    return Outcome.of(
        Stream.concat(Arrays.stream(words.split(" ")), Arrays.stream(more)).toArray());
  }

  private Outcome check(String flags) {
    return ensgd(
        TINY + " --unattended --fresh --tables 1" + flags, "--out", out, "--baseline", baseline);
  }

  @BeforeAll
  static void trainTheBaseline() {
    first = ensgd(TINY, "--out", baseline);
    assertThat(first.exitCode()).as(first.err()).isEqualTo(0);
  }

  @Test
  void allThreeTablesAreMadeFromSharedTrials() {
    // Table 1 has 8 trials. Table 2 adds 6 x 2 x 2, and Table 3 adds 2 without noise and 3 x 3.
    assertThat(first.err()).contains("Trained 43 trials");
    assertThat(first.out())
        .contains("Table 1", "Table 2", "Table 3", "Budget: smoke", "with dataset=digits")
        .containsPattern("ENSGD, s = 128 +0.01 +2 +0.\\d{4} ")
        .doesNotContain("missing", "0.6185");
  }

  @Test
  void aFullRunWritesOnlyListedNames() throws IOException {
    Outcome compared = check("");
    assertThat(TestFolders.unlisted(baseline)).isEmpty();
    assertThat(TestFolders.unlisted(Path.of(status(compared).get("folder").asText()))).isEmpty();
  }

  @Test
  void onlyTheTimeLimitIsExcusedAndUnwrittenTablesAreCalledThat() throws IOException {
    String tiny = TINY + " --unattended --tables 1 --max-time 0.001s --max-time-ok";
    Outcome outOfTime = ensgd(tiny, "--out", out);
    assertThat(outOfTime.exitCode()).as(outOfTime.err()).isZero();
    assertThat(status(outOfTime).get("state").asText()).isEqualTo("stopped");

    PathUtils.copyDirectory(baseline.resolve("records"), out.resolve("records"));
    // Tidying comes before the tables, and fails on this as they would on a full disk.
    Files.createDirectories(out.resolve("_unfinished/0-" + UUID.randomUUID() + "/stuck"));
    Outcome troubled = ensgd(tiny, "--out", out);
    assertThat(troubled.exitCode()).as(troubled.err()).isEqualTo(3);
    assertThat(troubled.err()).contains("tables are out of date").doesNotContain("0 trials left");
    assertThat(status(troubled).get("message").asText()).contains("_unfinished");
  }

  @Test
  void reportRebuildsEverythingFromTheRecordsAndShowsALostOne() throws IOException {
    PathUtils.copyDirectory(baseline, out);
    for (String folder : List.of("trials", "plots", "tables/table2")) {
      PathUtils.deleteDirectory(out.resolve(folder));
    }
    assertThat(ensgd("report", out).out()).isEqualTo(first.out());
    for (String file : List.of("tables/table2/table2.parquet", "plots/table1.svg", "report.html")) {
      assertThat(out.resolve(file)).hasSameBinaryContentAs(baseline.resolve(file));
    }
    assertThat(out.resolve("trials")).isNotEmptyDirectory();
    try (Stream<Path> records = Files.list(out.resolve("records"))) {
      Files.writeString(records.findFirst().orElseThrow(), "{");
    }
    Outcome damaged = ensgd("report", out);
    assertThat(damaged.err()).contains("is damaged");
    assertThat(damaged.out()).contains("1 missing");
  }

  @Test
  void aScheduledCheckResumesThenTrainsAfreshAndNamesWhatMoved() throws IOException {
    Outcome stopped = check(" --max-time 0.001s");
    assertThat(stopped.exitCode()).as(stopped.err()).isEqualTo(3);
    assertThat(status(stopped).at("/state").asText()).isEqualTo("stopped");
    assertThat(status(stopped).at("/trials/to_do").asInt()).isEqualTo(8);

    Outcome resumed = check("");
    assertThat(resumed.exitCode()).as(resumed.err()).isEqualTo(0);
    assertThat(status(resumed).get("folder")).isEqualTo(status(stopped).get("folder"));
    assertThat(resumed.err()).contains("0 of 4 cells moved");

    Outcome drifted = check(" --set learning_rate=1e-7");
    assertThat(drifted.exitCode()).as(drifted.err()).isEqualTo(4);
    assertThat(drifted.err()).contains("Table 1: ENSGD, sigma = 0.01: 0.");
    assertThat(status(drifted).get("folder")).isNotEqualTo(status(resumed).get("folder"));
    assertThat(status(drifted).at("/trials/trained_now").asInt()).isEqualTo(8);
    assertThat(status(drifted).at("/moved/0/row_key").asText()).isEqualTo("nsgd");
    assertThat(new ObjectMapper().readTree(out.resolve("status.json").toFile()))
        .isEqualTo(status(drifted));
  }

  /** A run that claims a later start got going before this one had announced itself. */
  @ParameterizedTest
  @ValueSource(ints = {-60, 60})
  void anUnattendedRunSkipsWhileAnotherIsActive(int secondsLater) throws IOException {
    ResultFolder folder = ResultFolder.create(Location.of(out.toString(), HADOOP), HADOOP);
    Instant now = Instant.now();
    RunNote other =
        new RunNote("1", "nightly", "host", "elsewhere", 1, now.plusSeconds(secondsLater), now);
    folder.activity().post(other);
    Outcome skipped = check("");
    assertThat(skipped.exitCode()).isZero();
    assertThat(status(skipped).get("state").asText()).isEqualTo("skipped");
    assertThat(status(skipped).get("message").asText()).contains("nightly");
    assertThat(folder.activity().activeRuns()).containsExactly(other);
    assertThat(out.toFile().list())
        .doesNotContain("status.json")
        .noneMatch(name -> name.endsWith("Z"));
  }

  @Test
  void anUnattendedRunPutsBadInputInItsStatus() throws IOException {
    Outcome refused = check(" --set sigma=-1");
    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(status(refused).get("state").asText()).isEqualTo("bad_input");
    assertThat(out.resolve("status.json")).content().contains("bad_input", "sigma must be");
  }

  @Test
  void anEditedCopyOfTheSweepFilesIsUsedAndPlanWritesNothing() throws IOException {
    PathUtils.copyDirectory(Path.of("conf/paper"), out);
    Files.writeString(out.resolve("cifar100.yaml"), "dataset: digits\nsigma: [1, 2, 3]\nseed: 0");
    Outcome plan =
        ensgd("reproduce --plan --tables 1", "--sweeps", out, "--out", out.resolve("new"));
    assertThat(plan.out()).as(plan.err()).contains("Budget: full").containsPattern("\\b6\\b");
    assertThat(out.resolve("new")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--budget reduce | did you mean 'reduced'?",
        "--tables 1,4 | no table '4'",
        "--baseline nowhere | is not a result folder",
        "--sweeps nowhere | table1.yaml: no such sweep file",
        "--set batch_size=[8,16] | no place for several values of batch_size"
      })
  void badInputIsRefusedBeforeAnythingIsWritten(String flags, String problem) {
    Outcome refused = ensgd(TINY + " " + flags, "--out", out);
    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains(problem);
    assertThat(out).isEmptyDirectory();
  }

  @Test
  void aFolderCannotBeItsOwnBaseline() {
    assertThat(ensgd(TINY, "--out", baseline.resolve("."), "--baseline", baseline).err())
        .contains("is both --out and --baseline");
  }
}
