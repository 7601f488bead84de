package org.ensgd.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.ensgd.analysis.Configuration;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.NetworkTrial;
import org.ensgd.objective.network.Setting;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.score.Metrics;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.TestFolders;
import org.ensgd.study.Epoch;
import org.ensgd.study.Parameters;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Searches through the scheduler and real workers, on a cluster whose order of work is random. */
class SearchRunTest {
  private static final String SWEEP =
      """
      base: {epochs: 9, patience: 0, max_examples: 120, model: [8], monitor: loss}
      grid: {method: [none, ensgd], seed: [3, 1]}
      search:
        trials: %d
        parallel: 3
        space: {learning_rate: {log: [0.0001, 0.1]}, sigma: {uniform: [0.01, 0.1]}, batch_size: [16, 32]}
        halving: {min_epochs: 1, factor: 3}
      """;

  @TempDir Path path;
  private int epochsTrained;
  private Predicate<PlannedTrial> fails = trial -> false;

  @Test
  void neitherOrderNorStopsNorAFailureChangeAnyTrial() throws IOException {
    SweepOutcome unbroken = run("a", 16, 1, Integer.MAX_VALUE);
    String victim = unbroken.results().get(1).id();
    fails = trial -> trial.id().equals(victim);
    SweepOutcome failed = run("b", 16, 2, Integer.MAX_VALUE);
    assertThat(failed.with(Status.FAILED)).hasSize(1);
    assertThat(failed.stoppedEarly()).isFalse();
    fails = trial -> false;
    int stops = 0;
    while (run("b", 16, 3 + stops, 5).stoppedEarly()) {
      stops++;
    }

    assertThat(stops).isPositive();
    assertThat(bits("b")).isEqualTo(bits("a"));
    assertThat(TestFolders.files(path.resolve("b/checkpoints"))).isEmpty();
    assertThat(TestFolders.unlisted(path.resolve("b"))).isEmpty();
  }

  @Test
  void promotedTrialsGoOnFromTheirCheckpointsAndEndAsUnbrokenOnes() throws IOException {
    SweepOutcome outcome = run("a", 12, 1, Integer.MAX_VALUE);

    assertThat(outcome.results()).hasSize(2 * 12 + 2);
    assertThat(outcome.with(Status.PRUNED))
        .isNotEmpty()
        .allMatch(result -> Set.of(1, 3).contains(result.epochs().size()));
    assertThat(epochsTrained)
        .isEqualTo(outcome.results().stream().mapToInt(result -> result.epochs().size()).sum());
    for (TrialResult done : outcome.with(Status.DONE)) {
      NetworkTrial alone =
          NetworkTrial.of(
              TrialSettings.of(done.trial()), DigitTrials.planned("max_examples: 120").data());
      assertThat(done.finalWeightsSha256())
          .isEqualTo(DigitTrials.train(alone).finalWeightsSha256());
    }
    List<Configuration> points = Configuration.of(outcome.results());
    assertThat(points)
        .filteredOn(Configuration::isPruned)
        .allMatch(point -> point.validation(Metrics.LOSS).mean() == null);
    assertThat(points).filteredOn(point -> point.done().size() == 2).hasSize(2);
    assertThat(run("a", 12, 2, Integer.MAX_VALUE).trained()).isZero();
  }

  @Test
  void moreTrialsExtendASearch() throws IOException {
    run("a", 13, 1, Integer.MAX_VALUE);
    List<String> before = bits("a");
    run("a", 16, 1, Integer.MAX_VALUE);
    run("b", 16, 2, Integer.MAX_VALUE);

    assertThat(bits("a")).containsAll(before).containsAll(bits("b"));
    assertThat(bits("a").stream().filter(row -> row.contains("seed=3"))).hasSize(2 * 16);
  }

  @Test
  void gridTrainsToTheEndWhatASearchPruned() throws IOException {
    TrialResult pruned = run("a", 6, 1, Integer.MAX_VALUE).with(Status.PRUNED).get(0);
    Parameters given = pruned.settings();
    String grid =
        SWEEP.lines().findFirst().orElseThrow()
            + "\ngrid: {seed: 3, method: %s, learning_rate: %s, batch_size: %s}"
                .formatted(
                    given.get(Setting.METHOD),
                    given.get(Setting.LEARNING_RATE),
                    given.get(Setting.BATCH_SIZE));

    assertThat(run("a", grid, 1, Integer.MAX_VALUE).with(Status.DONE))
        .extracting(TrialResult::id)
        .containsExactly(pruned.id());
    assertThat(path.resolve("a/pruned/" + pruned.id() + ".json")).doesNotExist();
  }

  private List<String> bits(String name) throws IOException {
    return TestFolders.at(path.resolve(name)).results().stream()
        .map(
            result ->
                List.of(
                        result.trial().label(),
                        result.status(),
                        result.epochs().stream().map(Epoch::validation).toList())
                    + result.finalWeightsSha256())
        .toList();
  }

  private SweepOutcome run(String name, int trials, long order, int mostAttempts)
      throws IOException {
    return run(name, SWEEP.formatted(trials), order, mostAttempts);
  }

  private SweepOutcome run(String name, String yaml, long order, int mostAttempts)
      throws IOException {
    ResultFolder folder = TestFolders.at(path.resolve(name));
    ShuffledLauncher launcher = new ShuffledLauncher(folder, order, fails);
    SweepOutcome outcome =
        launcher.run(DigitTrials.sweep(yaml), () -> launcher.worked >= mostAttempts);
    epochsTrained += launcher.epochs;
    return outcome;
  }
}
