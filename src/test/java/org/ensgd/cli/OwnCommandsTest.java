package org.ensgd.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.ArrayUtils;
import org.ensgd.store.Chosen;
import org.ensgd.store.TestFolders;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What the commands make of a user's objective: artifacts, secrets, merging and cleaning. */
@EnabledOnOs(OS.LINUX)
class OwnCommandsTest {
  private static final String SCRIPT =
      """
      x=$(sed 's/.*"x":\\([0-9]*\\).*/\\1/' "$ENSGD_PARAMS")
      mkdir "$ENSGD_ARTIFACTS/deep"; echo "model $x of $ENSGD_TRIAL_ID" > "$ENSGD_ARTIFACTS/deep/.model.html"
      echo "{\\"loss\\": $x}" >> "$ENSGD_METRICS"
      """;

  @TempDir Path path;
  private Path sweep;

  @BeforeEach
  void writeSweep() throws IOException {
    Files.writeString(path.resolve("train.sh"), SCRIPT);
    sweep =
        Files.writeString(
            path.resolve("mine.yaml"),
            "objective: {command: [sh, train.sh], minimize: loss}\ngrid: {x: [3, 2]}");
  }

  @Test
  void exportFetchesTheWinnersArtifactsAndReplacesNothing() throws IOException {
    Path out = run("a");
    String best = Chosen.trial(TestFolders.at(out), "best").id();
    Path model = path.resolve("best/deep/.model.html");

    succeed("export", out, "best", path.resolve("best"));
    assertThat(model).hasContent("model 2 of " + best);
    assertThat(TestFolders.files(out.resolve("scripts")))
        .anySatisfy(file -> assertThat(file).hasFileName("train.sh").hasContent(SCRIPT));
    assertThat(TestFolders.unlisted(out)).allMatch(name -> name.startsWith("plots/"));

    Files.writeString(model, "mine");
    assertThat(Outcome.of("export", out, "best", path.resolve("best")).exitCode()).isEqualTo(2);
    assertThat(model).hasContent("mine");
  }

  @Test
  void noSecretIsStoredOrShownThoughTheCommandGetsThem() throws IOException {
    Files.writeString(
        path.resolve("train.sh"),
        "echo \"$@ $PATH\"; cat $ENSGD_PARAMS; test $1 = --token=hush$((1+1)) && grep -q hush$((1+2)) $ENSGD_PARAMS && exit 7");
    Files.writeString(
        sweep,
        "objective: {command: [sh, train.sh, --token=hush2], env: [PATH], minimize: loss}\nbase: {api_key: hush3, db: 'postgres://me:hush4@host/x'}");

    Outcome outcome = Outcome.of("run", sweep, "--out", path.resolve("a"));

    assertThat(outcome.err()).contains("exited with 7");
    assertThat(outcome.out() + outcome.err()).doesNotContainPattern("hush\\d");
    for (Path file : TestFolders.files(path.resolve("a"))) {
      assertThat(file + Files.readString(file, ISO_8859_1))
          .as(file.toString())
          .doesNotContainPattern("hush\\d")
          .doesNotContain(System.getenv("PATH"));
    }
  }

  @Test
  void mergeJoinsTrialsArtifactsAndSweeps() throws IOException {
    Path first = run("a");
    Path second = run("b", "--set", "x=[2, 1]");
    Path third = run("c", "--set", "x=5", "--set", "name=other");
    Map<String, String> before = TestFolders.fingerprint(second);
    Path all = path.resolve("all");

    assertThat(succeed("merge", first, second, third, "--out", all)).startsWith("Copied 4 trials");

    assertThat(TestFolders.at(all).sweeps())
        .map(one -> one.name() + one.trialIds().size())
        .containsExactly("mine3", "other1");
    succeed("export", all, "best", path.resolve("best"));
    assertThat(path.resolve("best/deep/.model.html")).content().startsWith("model 1");
    assertThat(TestFolders.fingerprint(second)).isEqualTo(before);
    assertThat(succeed("merge", first, "--out", all)).startsWith("Copied 0 trials");
  }

  @Test
  void cleanDeletesOnlyOurUnneededFilesAndOnlyWhenTold() throws IOException {
    Path out = run("a", "--set", "x=[2, 3, 4]");
    List<String> old = TestFolders.at(out).results().stream().map(TrialResult::id).toList();
    run("a", "--set", "x=2");
    Path added = Files.writeString(out.resolve("artifacts/" + old.get(1) + "/notes"), "mine");
    Path edited =
        Files.writeString(out.resolve("artifacts/" + old.get(1) + "/deep/.model.html"), "mine");
    Path beside = Files.writeString(out.resolve("records/notes.json"), "mine");
    Map<String, String> before = TestFolders.fingerprint(out);

    assertThat(succeed("clean", out))
        .contains(old.get(1), old.get(2), "2 trials", "--yes")
        .doesNotContain(old.get(0));
    assertThat(TestFolders.fingerprint(out)).isEqualTo(before);

    succeed("clean", out, "--yes");
    assertThat(TestFolders.at(out).results()).map(TrialResult::id).containsExactly(old.get(0));
    assertThat(out.resolve("artifacts/" + old.get(2))).doesNotExist();
    assertThat(List.of(added, edited, beside))
        .allSatisfy(file -> assertThat(file).hasContent("mine"));
    succeed("export", out, "best", path.resolve("best"));
    assertThat(succeed("clean", out)).contains("need all");
  }

  private Path run(String folder, Object... flags) {
    succeed(ArrayUtils.addAll(new Object[] {"run", sweep, "--out", path.resolve(folder)}, flags));
    return path.resolve(folder);
  }

  private static String succeed(Object... words) {
    Outcome outcome = Outcome.of(words);
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    return outcome.out();
  }
}
