package org.ensgd.sweep.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ensgd.sweep.definition.Sweeps.labels;
import static org.ensgd.sweep.definition.Sweeps.parse;
import static org.ensgd.sweep.definition.Sweeps.resolve;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.ensgd.analysis.Contest;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.Provenance;
import org.ensgd.study.RequiredTrials;
import org.ensgd.study.Study;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.Test;

class SelectionTest {
  private static final String ONE_GROUP =
      """
      base: {dataset: digits}
      grid: {sigma: [1, 2], seed: [0, 1, 2]}
      select: {choose: sigma, using: {seed: [0, 1]}}
      """;

  /** Gives the first stage's trials these errors in order; NaN stands for no result. */
  private static List<String> second(String yaml, double... errors) {
    SweepTrials trials = resolve(parse(yaml));
    assertThat(trials.first()).hasSize(errors.length);
    Function<TrialSettings, OptionalDouble> results =
        trial -> {
          double error = errors[trials.first().indexOf(trial)];
          return Double.isNaN(error) ? OptionalDouble.empty() : OptionalDouble.of(error);
        };
    return labels(further(trials, results));
  }

  @Test
  void theLowestMeanWinsNotTheLowestTrial() {
    assertThat(second(ONE_GROUP, 0.1, 0.5, 0.25, 0.25))
        .containsExactly("digits ensgd sigma=2 seed=2");
  }

  @Test
  void allFoldsDecideTogether() {
    String yaml =
        """
        base: {dataset: digits, folds: 2}
        grid: {sigma: [1, 2], seed: [0, 1]}
        select: {choose: sigma, using: {seed: 0}}
        """;
    assertThat(second(yaml, 0.1, 0.5, 0.25, 0.25))
        .containsExactly(
            "digits ensgd sigma=2 folds=2 fold=0 seed=1",
            "digits ensgd sigma=2 folds=2 fold=1 seed=1");
  }

  @Test
  void theFirstListedWinsATieThatRoundingHides() {
    assertThat(second(ONE_GROUP, 0.1, 0.2, 0.15, 0.15))
        .containsExactly("digits ensgd sigma=1 seed=2");
  }

  @Test
  void aDivergedTrialRulesItsCandidateOut() {
    assertThat(second(ONE_GROUP, 0.1, Contest.DIVERGED, 0.8, 0.9))
        .containsExactly("digits ensgd sigma=2 seed=2");
    assertThat(second(ONE_GROUP, 0.1, Contest.DIVERGED, Contest.DIVERGED, 0.9)).isEmpty();
  }

  @Test
  void aFailedTrialHoldsUpOnlyItsOwnGroup() {
    String yaml =
        """
        base: {dataset: digits}
        grid: {method: [none, nsgd, ensgd], sigma: [1, 2], seed: [0, 1]}
        select: {choose: sigma, using: {seed: 0}}
        """;
    assertThat(second(yaml, 0.5, 0.1, Double.NaN, 0.4, 0.3))
        .containsExactly("digits none seed=1", "digits ensgd sigma=2 seed=1");
    assertThat(DigitTrials.sweep(yaml).needs(Map.of()).standIns()).hasSize(3);
  }

  @Test
  void aChoiceMadeWithOneSampleCarriesOverToOthers() {
    String yaml =
        """
        base: {dataset: digits}
        grid:
          - {samples: [1, 2], sigma: [1, 2], seed: [0, 1]}
          - {samples: 32, sigma: [1, 2], seed: 0}
        select: {choose: sigma, using: {samples: 1}}
        """;
    assertThat(second(yaml, 0.5, 0.5, 0.4, 0.4))
        .containsExactly(
            "digits ensgd sigma=2 samples=2 seed=0",
            "digits ensgd sigma=2 samples=2 seed=1",
            "digits ensgd sigma=2 samples=32 seed=0");
  }

  @Test
  void severalSettingsCanBeChosenTogether() {
    Map<String, Object> definition =
        Map.of(
            "base", Map.of("dataset", "digits"),
            "grid", Map.of("sigma", List.of(1, 2), "epochs", List.of(3, 4)),
            "select", Map.of("choose", List.of("sigma", "epochs")));
    assertThat(resolve(SweepReader.of(definition, Sweeps.location("/"))).contests())
        .singleElement()
        .satisfies(contest -> assertThat(contest.candidates()).hasSize(4));
  }

  @Test
  void seedsSetOnTheCommandLineStillLeaveOneToDecide() {
    assertThat(labels(ONE_GROUP, "seed=[7, 8]"))
        .containsExactly("digits ensgd sigma=1 seed=7", "digits ensgd sigma=2 seed=7");
  }

  /** Returns the further trials of the groups' winners. */
  static List<TrialSettings> further(
      SweepTrials trials, Function<TrialSettings, OptionalDouble> cost) {
    return trials.contests().stream()
        .flatMap(contest -> contest.winner(cost).stream())
        .flatMap(winner -> winner.others().stream())
        .distinct()
        .toList();
  }

  @Test
  void theRunnerUpIsConfirmedIfTheWinnerDivergesOnAFurtherSeed() {
    Study sweep =
        DigitTrials.sweep(
            "grid: {sigma: [1, 2, 3], seed: [0, 1]}\nselect: {choose: sigma, using: {seed: 0}}");
    Map<String, TrialResult> results = new HashMap<>();
    List<PlannedTrial> first = sweep.needs(results).trials();
    double[] errors = {0.3, 0.1, 0.2};
    for (int at = 0; at < errors.length; at++) {
      results.put(
          first.get(at).id(),
          DigitTrials.madeUp(
              first.get(at).trial(),
              List.of(DigitTrials.epoch(1, 1, errors[at], errors[at], 1)),
              1));
    }
    Trial further = sweep.needs(results).trials().get(3).trial();
    assertThat(further.label()).endsWith("sigma=2 seed=1");

    results.put(
        further.id(),
        new TrialResult(
            further,
            TrialResult.Status.DIVERGED,
            List.of(),
            null,
            null,
            null,
            "NaN",
            0,
            List.of(),
            Provenance.here("", 1)));

    RequiredTrials needed = sweep.needs(results);
    assertThat(needed.trials()).hasSize(5);
    assertThat(needed.trials().get(4).trial().label()).endsWith("sigma=3 seed=1");
    assertThat(needed.passedOver()).containsExactly(first.get(0).id());
  }
}
