package org.ensgd.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.Test;

class CostsTest {
  @Test
  void aTrialThatRanDuringTheWarmUpCostsWhatItsTwinsDo() {
    List<TrialResult> results = new ArrayList<>();
    for (PlannedTrial trial :
        DigitTrials.sweep("grid: [{sigma: [0.01, 0.02, 0.04]}, {method: none}]")
            .needs(Map.of())
            .trials()) {
      double seconds = results.isEmpty() ? 0.22 : 0.03;
      results.add(
          DigitTrials.madeUp(
              trial.trial(),
              IntStream.rangeClosed(1, 10)
                  .mapToObj(epoch -> DigitTrials.epoch(epoch, 1, 0.1, 0.1, seconds))
                  .toList(),
              1));
    }
    List<Configuration> points = Configuration.of(results);
    Costs costs = new Costs(points);
    assertThat(points)
        .allSatisfy(point -> assertThat(costs.coreSeconds(point)).isCloseTo(0.3, within(1e-9)));
    assertThat(points)
        .as("the one without twins is marked")
        .map(costs::mayHoldWarmUp)
        .containsExactly(true, false, false, false);
  }

  @Test
  void validationRowsAreNotTrainedOnInTheFoldsRatio() {
    List<TrialResult> results =
        DigitTrials.sweep("base: {folds: 5, validation_fraction: 0.2}")
            .needs(Map.of())
            .trials()
            .stream()
            .map(trial -> DigitTrials.scored(trial.trial(), 0.1, 0.1))
            .toList();
    // Of 100 rows, 20 are tested on, 16 validate and 64 train.
    assertThat(Configuration.of(results).get(0).overlap()).isCloseTo(20.0 / 64, within(1e-12));
  }
}
