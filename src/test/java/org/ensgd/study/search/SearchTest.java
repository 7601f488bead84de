package org.ensgd.study.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Standings;
import org.ensgd.common.BadInputException;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.study.Epoch;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.RequiredTrials;
import org.ensgd.study.Scores;
import org.ensgd.study.Study;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Searches as a sweep file gives them, on made-up results. */
class SearchTest {
  private static final String HEAD = "objective: {command: [train], minimize: %s}\n";
  private static final String LINE = "x: {uniform: [0, 1]}";

  private final Map<String, TrialResult> results = new LinkedHashMap<>();
  private SweepManifest manifest = SweepManifest.NONE;
  private String goals = "loss";
  private int trained;

  @Test
  void aFailingRegionIsLearntAndAvoided() {
    RequiredTrials needs =
        run(
            "grid: {seed: [0, 1]}\nsearch: {trials: 40, space: {" + LINE + "}}",
            trial -> x(trial) > 0.7 ? null : loss(1 - x(trial)));
    assertThat(needs.trials()).hasSize(41);
    assertThat(needs.trials().subList(20, 40))
        .filteredOn(trial -> x(trial) > 0.75)
        .hasSizeLessThan(3);
    assertThat(x(needs.trials().get(40))).isBetween(0.67, 0.7);
    assertThat(needs.settled()).isNotEmpty().allMatch(id -> results.get(id).ownFault());
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "random"})
  void itStopsIfTheFirstTrialsAllFail(String sampler) {
    RequiredTrials needs =
        run("search: {trials: 40, sampler: " + sampler + ", space: {" + LINE + "}}", trial -> null);
    assertThat(needs.obstacle()).contains("first 10 trials all failed", "too large");
    assertThat(needs.trials()).hasSize(10);
    assertThat(needs.settled()).isEmpty();
  }

  @Test
  void spacesHaveConditionsStepsNullsListsAndFirstPoints() {
    List<JsonNode> given =
        run(
                """
        search:
          trials: 40
          start: [{rate: 0.0123456789, trees: 100, optimizer: adam, depth: null, hidden: [48, 24]}]
          space:
            rate: {log: [0.0001, 0.1]}
            trees: {int: [16, 1024], log: true}
            width: {int: [32, 256], step: 32}
            drop: {uniform: [0, 0.3], step: 0.1}
            depth: [null, 3, "3.10"]
            hidden: [[48], [48, 24]]
            optimizer: [adam, sgd]
            nesterov: {choice: [true, false], when: {optimizer: [sgd]}}
            momentum: {uniform: [0, 0.99], when: {nesterov: true}}
        """,
                trial -> loss((Double) trial.settings().value("rate")))
            .trials()
            .stream()
            .map(trial -> trial.settings().toJson().path("parameters"))
            .toList();
    assertThat(given.get(0).toString())
        .contains("\"rate\":0.0123456789", "\"trees\":100", "\"depth\":null", "\"hidden\":[48,24]");
    assertThat(given)
        .hasSize(40)
        .allMatch(
            one -> one.path("trees").isIntegralNumber() && one.path("width").asInt() % 32 == 0)
        .allMatch(one -> one.has("nesterov") == one.path("optimizer").asText().equals("sgd"))
        .allMatch(one -> one.has("momentum") == one.path("nesterov").asBoolean())
        .anyMatch(one -> one.has("momentum"));
    assertThat(given)
        .map(one -> one.path("drop").toString())
        .containsOnly("0.0", "0.1", "0.2", "0.3");
    assertThat(given)
        .map(one -> one.path("depth").toString())
        .containsOnly("null", "3", "\"3.10\"");
  }

  @Test
  void aConditionMayNameTheGrid() {
    assertThat(
            run(
                    "grid: {kind: [a, b]}\nsearch: {trials: 3, space: {x: {uniform: [0, 1], when: {kind: [b]}}}}",
                    trial -> loss(1))
                .trials())
        .map(trial -> trial.settings().value("kind") + " " + (trial.settings().value("x") != null))
        .containsExactly("a false", "b true", "b true", "b true");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      space: {x: {int: [1, 10], step: 4}} | leads from the low end to the high one
      space: {x: {int: [1, 9], step: 2, log: true}} | both steps and a log scale
      space: {x: {int: [0, 9], log: true}} | above 0 on a log scale
      space: {x: {int: [1, 9], stepp: 2}} | did you mean
      space: {x: {int: [1, 9], when: {kid: [a]}}, kind: [a, b]} | which is in neither
      space: {x: {int: [1, 9], when: {kind: [c]}}, kind: [a, b]} | which the space never gives
      space: {x: {choice: [1], when: {y: [1]}}, y: {choice: [1], when: {x: [1]}}} | in a circle
      start: [{x: 12}], space: {x: {int: [1, 9]}} | widen the space
      start: [{y: 1}], space: {x: {int: [1, 9]}} | not in the space
      """)
  void mistakesAreRefusedWithTheirFix(String keys, String message) {
    assertThatThrownBy(() -> study("search: {trials: 3, " + keys + "}"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @EnumSource
  void aRepeatedProposalCostsNoBudget(SearchPlan.Method sampler) {
    String yaml =
        "search: {trials: %d, sampler: " + sampler + ", space: {x: {int: [1, 10]}, y: [a, b, c]}}";
    assertThat(run(yaml.formatted(25), trial -> loss(x(trial))).trials()).hasSize(25);
    RequiredTrials all = run(yaml.formatted(50), trial -> loss(x(trial)));
    assertThat(all.trials()).hasSize(30).doesNotHaveDuplicates();
    assertThat(all.standIns()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "sobol"})
  void patienceEndsItSoManyProposalsAfterTheLastGain(String sampler) {
    RequiredTrials needs =
        run(
            "search: {trials: 90, patience: 7, sampler: " + sampler + ", space: {" + LINE + "}}",
            trial -> loss(Math.max(0, 12 - trained)));
    assertThat(needs.trials()).hasSize(13 + 7);
    assertThat(needs.standIns()).isEmpty();
  }

  @Test
  void aWarmStartLearnsFromTheFolderAndKeepsItsList() {
    Function<PlannedTrial, double[]> bowl = trial -> loss(Math.pow(x(trial) - 0.4, 2));
    run("search: {trials: 15, space: {" + LINE + "}}", bowl);
    Set<String> before = Set.copyOf(results.keySet());
    run("base: {other: 1}\nsearch: {trials: 3, space: {" + LINE + "}}", bowl);
    String wider = "search: {trials: 4, warm_start: true, space: {x: {uniform: [0, 10]}}}";
    RequiredTrials warm = run(wider, bowl);
    assertThat(manifest.searches().get(0).warmStart()).containsExactlyInAnyOrderElementsOf(before);
    assertThat(warm.trials()).hasSize(15 + 4);
    SweepManifest stored = manifest;
    assertThat(run(wider, bowl).manifest()).isEqualTo(stored);
    assertThat(trained).isEqualTo(15 + 3 + 4);
  }

  @Test
  void aResumedSearchTakesItsStoredProposalsAsTheyAre() {
    String yaml = "search: {trials: 14, space: {" + LINE + "}}";
    run(yaml, trial -> loss(x(trial)));
    SweepManifest.SearchLog log = manifest.searches().get(0);
    List<List<Double>> changed = new ArrayList<>(log.proposals());
    changed.set(13, List.of(0.875));
    manifest =
        new SweepManifest(
            manifest.trialIds(),
            Set.of(),
            List.of(new SweepManifest.SearchLog(log.key(), List.of(), changed)));
    assertThat(x(run(yaml, trial -> loss(x(trial))).trials().get(13))).isEqualTo(0.875);
  }

  /** That release's TPE proposed these for (x - 0.3)^2 with this sweep. */
  @Test
  void aSearchOfAnOlderReleaseKeepsItsTrials() {
    String values =
        "0.99049, 0.89873, 0.19044, 0.51814, 0.78844, 0.67637, 0.25302, 0.67372, 0.1804, 0.7245, 0.68486, 0.13692, 0.98956, 0.26752, 0.23357, 0.28063, 0.29215, 0.32261";
    List<String> old =
        run("grid: {x: [" + values + "]}", trial -> loss(x(trial))).manifest().trialIds();
    manifest = new SweepManifest(old, null, List.of());
    String yaml = "search: {trials: %d, space: {" + LINE + "}}";
    assertThat(run(yaml.formatted(18), trial -> loss(x(trial))).manifest().trialIds())
        .isEqualTo(old);
    assertThat(run(yaml.formatted(20), trial -> loss(x(trial))).manifest().trialIds())
        .hasSize(20)
        .containsAll(old);
  }

  @Test
  void aWinnerThatDivergesOnAnotherSeedGivesWayToTheNext() {
    RequiredTrials needs =
        run(
            "grid: {seed: [0, 1]}\nsearch: {trials: 4, space: {x: [1, 2, 3, 4]}}",
            trial ->
                trial.settings().seed() == 0
                    ? loss(x(trial))
                    : loss(x(trial) == 1 ? Double.NaN : 100));
    assertThat(needs.trials().subList(4, needs.trials().size()))
        .map(SearchTest::x)
        .containsExactly(1.0, 2.0);
    assertThat(
            new Standings(results.values(), Map.of("s", manifest)).best("").settings().value("x"))
        .isEqualTo(2L);
  }

  @Test
  void severalMetricsSpreadTheProposalsAlongTheFront() {
    goals = "[loss, size]";
    run(
        "search: {trials: 40, space: {" + LINE + ", y: {uniform: [0, 1]}}}",
        trial -> {
          double y = (Double) trial.settings().value("y");
          return new double[] {x(trial) + y, 1 - x(trial) + y};
        });
    // The true front is y = 0.
    List<Configuration> front = new Standings(results.values(), Map.of()).current().get(0).front();
    assertThat(
            front.stream()
                .filter(point -> (Double) point.settings().value("y") < 0.01)
                .map(point -> (int) (3.999 * (Double) point.settings().value("x"))))
        .contains(0, 1, 2, 3);
  }

  private static double x(PlannedTrial trial) {
    return ((Number) trial.settings().value("x")).doubleValue();
  }

  private static double[] loss(double value) {
    return new double[] {value};
  }

  private Study study(String yaml) {
    return DigitTrials.study(HEAD.formatted(goals) + yaml);
  }

  /** Runs a sweep to its end. The objective gives null where a trial fails. */
  private RequiredTrials run(String yaml, Function<PlannedTrial, double[]> objective) {
    Study study = study(yaml);
    study.resume(manifest, results);
    while (true) {
      RequiredTrials needs = study.needs(results);
      manifest = needs.manifest();
      PlannedTrial next =
          needs.trials().stream()
              .filter(trial -> !results.containsKey(trial.id()))
              .findFirst()
              .orElse(null);
      if (next == null) {
        return needs;
      }
      results.put(next.id(), result(next.trial(), objective.apply(next)));
      trained++;
    }
  }

  private static TrialResult result(Trial trial, double[] costs) {
    if (costs == null) {
      return TrialResult.failedByItself(trial, "the model is too large");
    }
    Scores scores = new Scores(List.of("loss", "size").subList(0, costs.length), costs);
    return Double.isNaN(costs[0])
        ? DigitTrials.diverged(trial)
        : DigitTrials.madeUp(trial, List.of(new Epoch(1, 0, scores, Scores.NONE, 1)), 1);
  }
}
