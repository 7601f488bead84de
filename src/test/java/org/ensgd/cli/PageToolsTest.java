package org.ensgd.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.Setting;
import org.ensgd.store.LiveCurve;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.RunNote;
import org.ensgd.store.StoredSweep;
import org.ensgd.store.TestFolders;
import org.ensgd.store.TrialNote;
import org.ensgd.study.Epoch;
import org.ensgd.study.Parameters;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.ensgd.testing.Program;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Makes the folders that {@code use_page.py} clicks through in one browser, and moves a run on. */
@Tag("tools")
class PageToolsTest {
  private static final String PYTHON = System.getProperty("ensgd.python", "/usr/bin/python3");

  @TempDir Path work;

  @Test
  void aReaderSortsFiltersOpensRowsAndFollowsARun() throws IOException {
    Path grid = work.resolve("grid");
    ResultFolder folder = storeGrid(grid);
    Trial running = DigitTrials.planned("learning_rate: 0.5, batch_size: 8").trial();
    RunNote run = RunNote.starting("run");
    folder.activity().post(run);
    List<Epoch> epochs = List.of(epoch(1, 0.5), epoch(2, 0.25), epoch(3, 0.01));
    folder.activity().post(note(running, run, epochs.subList(0, 1)));

    List<Trial> later =
        Stream.of(0.6, 0.7)
            .map(rate -> DigitTrials.planned("learning_rate: " + rate).trial())
            .toList();
    List<String> ids = new ArrayList<>(folder.resultsById().keySet());
    Stream.concat(Stream.of(running), later.stream()).map(Trial::id).forEach(ids::add);
    folder.store(new StoredSweep("grid", SweepManifest.of(ids)));
    try (Watching watch = new Watching(grid);
        Watching early = new Watching(work.resolve("later"));
        Program.Running reader =
            new Program(PYTHON, "-B", "src/test/python/use_page.py")
                .with(grid, runWithMarkup(), runAScript(), watch.address(), early.address())
                .start()) {
      reader.awaitText("waiting page seen");
      TestFolders.at(work.resolve("later")).store(DigitTrials.madeUp(running, epochs, 1));
      reader.awaitText("first epoch seen");
      folder.activity().post(note(running, run, epochs.subList(0, 2)));
      reader.awaitText("second epoch seen");
      folder.store(DigitTrials.madeUp(running, epochs, 1));
      reader.awaitText("last row opened");
      folder.store(DigitTrials.scored(later.get(0), 0.002, 0.5));
      reader.awaitText("winner focused");
      folder.store(DigitTrials.scored(later.get(1), 0.001, 0.5));
      Program.Result result = reader.await();
      assertThat(result.exitCode()).as(result.toString()).isZero();
    }
  }

  /** Each setting adds to the validation error, and the test error is its opposite. */
  private static ResultFolder storeGrid(Path path) throws IOException {
    ResultFolder folder = TestFolders.at(path);
    String yaml =
        "grid: {method: [none, ensgd], learning_rate: [0.001, 0.01, 0.1],"
            + " batch_size: [8, 32, 128], seed: [0, 1]}";
    for (PlannedTrial planned : DigitTrials.sweep(yaml).needs(Map.of()).trials()) {
      Parameters settings = planned.settings();
      double error =
          (settings.get(Setting.METHOD).equals("none") ? 0.15 : 0.1)
              + 0.1 * List.of(0.001, 0.01, 0.1).indexOf(settings.get(Setting.LEARNING_RATE))
              + 0.01 * List.of(8, 32, 128).indexOf(settings.get(Setting.BATCH_SIZE))
              + 0.01 * settings.seed();
      folder.store(DigitTrials.madeUp(planned.trial(), List.of(epoch(1, 0.5), epoch(2, error)), 1));
    }
    Trial failed = DigitTrials.planned("learning_rate: 0.1, batch_size: 8, seed: 2").trial();
    folder.store(TrialResult.failed(failed, "</script><b>it broke"));
    assertThat(Outcome.of("report", path).exitCode()).isZero();
    return folder;
  }

  private static Epoch epoch(int number, double error) {
    return DigitTrials.epoch(number, 1.0 / number, error, 1 - error, 1);
  }

  private static TrialNote note(Trial trial, RunNote run, List<Epoch> epochs) {
    LiveCurve curve = LiveCurve.of(trial.settings(), epochs);
    return new TrialNote(
        trial.id(), run.id(), "<img src=label>", "node7", 0, epochs.size(), 3, List.of(), curve);
  }

  /** Its kinds differ only in their middle. Two seeds fail loudly, and one quietly. */
  private Path runAScript() throws IOException {
    Files.writeString(
        work.resolve("trial.py"),
        """
     import json, os, sys
     given = json.load(open(os.environ["ENSGD_PARAMS"]))
     kind = int(given["kind"].strip("x"))
     if given["seed"] == 1 and kind < 2:
         raise MemoryError("the model is too large")
     if given["seed"] == 1 and kind == 2:
         sys.exit(3)
     scores = {"loss": kind + given["seed"] / 10, "size": [3, 2, 5, 0][kind], "mae": kind}
     print(json.dumps(scores), file=open(os.environ["ENSGD_METRICS"], "a"), flush=True)
     """);
    List<String> kinds =
        IntStream.range(0, 4).mapToObj(kind -> "x".repeat(40) + kind + "x".repeat(40)).toList();
    Path sweep =
        Files.writeString(
            work.resolve("own.yaml"),
            "objective: {command: ['%s', trial.py], files: [trial.py], minimize: [loss, size]}\ngrid: {kind: %s, seed: [0, 1]}"
                .formatted(PYTHON, kinds));
    Outcome.of("run", sweep, "--out", work.resolve("own"));
    assertThat(work.resolve("own/report.html")).content().doesNotContain(PYTHON, "ensgd-trial-");
    return work.resolve("own");
  }

  /** The first column gives the class away, so a warning names it. */
  private Path runWithMarkup() throws IOException {
    StringBuilder table = new StringBuilder("</script><img src=column>,x,y\n");
    for (int row = 0; row < 300; row++) {
      table.append(row % 3 == 0 ? "a," : "b,").append(row * 37 % 101);
      table.append(row % 3 == 0 ? ",other\n" : ",</script><img src=class>\n");
    }
    Files.writeString(work.resolve("t.csv"), table);
    Path sweep =
        Files.writeString(
            work.resolve("s.yaml"),
            "name: '</script><img src=sweep>'\n"
                + "base: {dataset: {train: t.csv, label: y}, model: linear, epochs: 2}\ngrid: {method: [nsgd, ensgd]}");
    Path out = work.resolve("it's a $(folder) 50%");
    Outcome run = Outcome.of("run", sweep, "--out", out);
    assertThat(run.exitCode()).as(run.err()).isZero();
    return out;
  }
}
