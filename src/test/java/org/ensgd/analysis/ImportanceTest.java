package org.ensgd.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.own.OwnParameters;
import org.ensgd.objective.own.Program;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.ensgd.study.search.Landscape;
import org.ensgd.study.search.Rehearsal;
import org.ensgd.study.search.SearchPlan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ImportanceTest {
  private static final Program PROGRAM =
      new Program(
          List.of("x"), "", List.of(Program.metric("error", false)), Duration.ZERO, Map.of());

  @ParameterizedTest
  @EnumSource(names = {"TPE", "GP", "RANDOM"})
  void settingsThatAreNeverReadGetNoCreditEvenInAnAdaptiveSearch(SearchPlan.Method sampler) {
    for (int seed = 0; seed < 3; seed++) {
      Map<String, Double> shares =
          search(
              sampler, seed, values -> 3 * square(values, "x0", 0.3) + square(values, "x1", 0.6));
      assertThat(shares.remove("x0")).isGreaterThan(0.25);
      shares.remove("x1");
      assertThat(shares.values())
          .hasSize(4)
          .allMatch(share -> share < 0.03, "nothing, in " + shares);
    }
  }

  @Test
  void settingsThatMatterOnlyTogetherAreFound() {
    Map<String, Double> shares =
        search(
            SearchPlan.Method.RANDOM,
            0,
            values -> ((Double) values.get("x2") - 0.5) * ((Double) values.get("x4") - 0.5));
    assertThat(List.of(shares.get("x2"), shares.get("x4")))
        .allMatch(share -> share > 0.1, shares.toString());
  }

  @Test
  void prunedTrialsTeachByTheScoresThatTheyReached() {
    List<TrialResult> results = new ArrayList<>();
    for (double x = 0; x < 40; x++) {
      Trial trial =
          new Trial(
              "id" + x,
              new OwnParameters(PROGRAM, Map.of("x", x, "idle", x * 17 % 40), Map.of()),
              "data",
              1);
      TrialResult done =
          DigitTrials.madeUp(
              trial,
              List.of(DigitTrials.epoch(1, 0, 100 + x, 0, 1), DigitTrials.epoch(2, 0, x, 0, 1)),
              1);
      results.add(x * 17 % 40 < 20 ? done : done.prunedAfter(1));
    }
    Standings standings = new Standings(results, Map.of());
    assertThat(Importance.of(standings.current().get(0), standings.currentConfigurations()))
        .filteredOn(one -> one.share() > 0)
        .map(one -> one.setting().key())
        .containsExactly("x");
  }

  @Test
  void pureNoiseCreditsNothing() {
    Random noise = new Random(0);
    assertThat(search(SearchPlan.Method.RANDOM, 0, values -> noise.nextDouble()).values())
        .allMatch(share -> share < 0.1);
  }

  @Test
  void aSmallFullGridGetsItsExactShares() {
    // The ranks are linear in 3a + b, whose variance is nine parts a's and one part b's.
    Map<String, Double> shares =
        grid(values -> 3 * (Double) values.get("a") + (Double) values.get("b"));
    assertThat(shares.get("a")).isCloseTo(0.9, within(1e-9));
    assertThat(shares.get("b")).isCloseTo(0.1, within(1e-9));
    assertThat(shares.get("idle")).isZero();
  }

  @Test
  void inAFullGridTheNoiseOfTheSeedsCreditsFewSettings() {
    Random noise = new Random(0);
    int credited = 0;
    for (int sweep = 0; sweep < 100; sweep++) {
      Map<String, Double> shares =
          grid(values -> (Double) values.get("a") + 0.5 * noise.nextGaussian());
      assertThat(shares.remove("a")).isGreaterThan(0.4);
      credited += (int) shares.values().stream().filter(share -> share > 0).count();
    }
    assertThat(credited).as("of 200 idle settings, at the 1%% level").isLessThan(8);
  }

  /** Runs 3 x 3 x 2 configurations with three seeds. */
  private static Map<String, Double> grid(ToDoubleFunction<Map<String, Object>> loss) {
    List<TrialResult> results = new ArrayList<>();
    for (int at = 0; at < 54; at++) {
      Map<String, Object> values =
          Map.of(
              "a",
              at % 3 * 1.0,
              "b",
              (double) (at / 3 % 3),
              "idle",
              (double) (at / 9 % 2),
              "seed",
              (long) (at / 18));
      Trial trial = new Trial("id" + at, new OwnParameters(PROGRAM, values, Map.of()), "data", 1);
      results.add(DigitTrials.scored(trial, loss.applyAsDouble(values), 0));
    }
    Standings standings = new Standings(results, Map.of());
    return Importance.of(standings.current().get(0), standings.currentConfigurations()).stream()
        .collect(Collectors.toMap(one -> one.setting().key(), Importance::share));
  }

  private static double square(Map<String, Object> values, String key, double centre) {
    return Math.pow((Double) values.get(key) - centre, 2);
  }

  private static Map<String, Double> search(
      SearchPlan.Method sampler, int seed, ToDoubleFunction<Map<String, Object>> loss) {
    List<TrialResult> results = new ArrayList<>();
    new Rehearsal(Landscape.plan(sampler, 6, seed))
        .run(
            values -> {
              double cost = loss.applyAsDouble(values);
              results.add(
                  DigitTrials.scored(
                      new Trial(
                          "id" + results.size(),
                          new OwnParameters(PROGRAM, values, Map.of()),
                          "data",
                          1),
                      cost,
                      0));
              return cost;
            });
    Standings standings = new Standings(results, Map.of());
    return Importance.of(standings.current().get(0), standings.currentConfigurations()).stream()
        .collect(Collectors.toMap(one -> one.setting().key(), Importance::share));
  }
}
