package org.ensgd.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.ensgd.paper.MadeUpResults.done;
import static org.ensgd.paper.MadeUpResults.unscored;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ensgd.common.BadInputException;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.junit.jupiter.api.Test;

class DriftTest {
  private static final List<PaperTable> FIRST = List.of(PaperTable.TABLE1);

  private static List<Cell> run(Function<TrialSettings, TrialResult> outcome, String... flags) {
    return new MadeUpResults(Budget.FULL, FIRST, outcome, flags).reproduction().cells(FIRST);
  }

  private static Function<TrialSettings, TrialResult> noisy(int draw, String changed, double by) {
    Random random = new Random(draw);
    return trial ->
        done(
            trial,
            0,
            0.6 + 0.005 * random.nextGaussian() + (trial.label().contains(changed) ? by : 0));
  }

  private static List<String> moved(List<Cell> baseline, List<Cell> current) {
    return Drift.between(baseline, current).stream()
        .filter(Drift::moved)
        .map(drift -> drift.key().fullName())
        .toList();
  }

  @Test
  void onlyTheCellThatMovedIsNamedEvenWithTwoSeeds() {
    assertThat(
            moved(
                run(noisy(1, "", 0), "seed=[0, 1]"),
                run(noisy(2, "ensgd sigma=0.02 ", 0.04), "seed=[0, 1]")))
        .containsExactly("Table 1: ENSGD, σ = 0.02");
  }

  @Test
  void seedNoiseAloneRarelyRaisesAnAlarm() {
    long alarms =
        IntStream.range(0, 100)
            .filter(at -> !moved(run(noisy(at, "", 0)), run(noisy(at + 999, "", 0))).isEmpty())
            .count();
    assertThat(alarms).isLessThanOrEqualTo(10);
  }

  /** The expected value is from ttest_ind of SciPy 1.17. */
  @Test
  void aLoneCellGetsStudentsTest() {
    String[] flags = {"method=ensgd", "conv_noise=none", "sigma=0.02", "seed=[0, 1, 2]"};
    double[] later = {0.8, 0.95, 1.0};
    List<Drift> drifts =
        Drift.between(
            run(trial -> done(trial, 0, 0.5 + 0.1 * trial.seed()), flags),
            run(trial -> done(trial, 0, later[(int) trial.seed()]), flags));
    assertThat(drifts.get(0).pHolm()).isCloseTo(0.01910366239220606, within(1e-9));
  }

  @Test
  void withOneSeedEverywhereAnyChangeCounts() {
    List<Cell> baseline = run(noisy(1, "", 0), "seed=0");
    assertThat(moved(baseline, run(noisy(1, "", 0), "seed=0"))).isEmpty();
    assertThat(moved(baseline, run(noisy(1, " ensgd sigma=0.08", 1e-4), "seed=0"))).hasSize(1);
  }

  @Test
  void aCellThatBeginsToDivergeHasMovedButAFailedOneIsNotJudged() {
    List<Cell> baseline =
        run(trial -> done(trial, 0, 0.5), "sigma=0.08", "method=nsgd", "conv_noise=none");
    for (Status status : List.of(Status.DIVERGED, Status.FAILED)) {
      List<Cell> current =
          run(trial -> trial.seed() == 3 ? unscored(trial, status) : done(trial, 0, 0.5));
      assertThat(moved(baseline, current)).hasSize(status == Status.DIVERGED ? 1 : 0);
    }
  }

  @Test
  void aBaselineThatCannotBeComparedIsRefused() {
    MadeUpResults smoke = new MadeUpResults(Budget.SMOKE, FIRST, noisy(1, "", 0));
    MadeUpResults unrun = new MadeUpResults(Budget.FULL, FIRST, trial -> null);
    assertThatThrownBy(
            () -> smoke.reproduction().checkAsBaseline("b", Budget.FULL, unrun.plans(), Map.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("use --budget smoke");
    assertThatThrownBy(
            () -> unrun.reproduction().checkAsBaseline("b", Budget.FULL, unrun.plans(), Map.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("Table 1 has none of this run's cells complete");
  }

  /** The folder was written by release 0.1.0, from its own reading of the paper. */
  @Test
  void aBaselineOfTheEarlierReadingIsAnotherProtocol() throws IOException {
    ResultFolder old =
        ResultFolder.open(
            MadeUpResults.HERE.child("src/test/resources/org/ensgd/paper/release-0.1.0"),
            MadeUpResults.HADOOP);
    Reproduction baseline = Reproduction.in(old, old.resultsById()).orElseThrow();
    assertThat(baseline.cells(FIRST))
        .filteredOn(Cell::isComplete)
        .singleElement()
        .satisfies(cell -> assertThat(cell.testError().mean()).isCloseTo(0.5865, within(5e-5)));
    Map<String, TrialSettings> planned = new HashMap<>();
    MadeUpResults now =
        new MadeUpResults(
            Budget.REDUCED,
            FIRST,
            trial -> {
              planned.put(MadeUpResults.trial(trial).id(), trial);
              return null;
            });
    assertThatThrownBy(() -> baseline.checkAsBaseline("b", Budget.REDUCED, now.plans(), planned))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(
            "another protocol, which differs in batch_size, conv_noise, epochs, model, patience, weight_decay");
  }
}
