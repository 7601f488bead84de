package org.ensgd.sweep.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.ensgd.common.BadInputException;
import org.ensgd.objective.network.Setting;
import org.ensgd.study.Parameter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AxesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "seed | range(5) | 0; 1; 2; 3; 4",
        "seed | range(1, 6, 2) | 1; 3; 5",
        "seed | {range: [2, 4]} | 2; 3",
        "dropout | {range: [0, 0.4, 0.1]} | 0; 0.1; 0.2; 0.3",
        "sigma | {log: [0.001, 0.1], count: 5} | 0.001; 0.003162; 0.01; 0.03162; 0.1",
        "batch_size | {log: [16, 128], count: 4} | 16; 32; 64; 128",
        "learning_rate | {values: [0.1, 0.01]} | 0.1; 0.01",
        "learning_rate | tune.grid_search([0.1, 0.01]) | 0.1; 0.01",
        "model | [[10, 20], [60, 50]] | dense 10, dense 20; dense 60, dense 50"
      })
  void readsAnAxis(String key, String axis, String expected) {
    SweepDefinition sweep = Sweeps.parse("base: {dataset: digits}\ngrid:\n  " + key + ": " + axis);
    assertThat(Sweeps.resolve(sweep).first())
        .map(trial -> Parameter.spell(trial.get(Setting.withKey(key).orElseThrow())))
        .containsExactly(expected.split("; "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "grid: {sigma: {min: 0, max: 1}} | {log: [0.001, 0.1], count: 7}",
        "grid: {sigma: {log: [0.1, 1]}} | count: 7",
        "grid: {seed: range(0)} | its end is left out",
        "grid: {seed: {range: [0, 1e12]}} | 1,000,000",
        "grid: {model: [10, 20]} | for one model",
        "search: {trials: 5} | needs a budget and a space",
        "search: {trials: 0, space: {sigma: [1]}} | trials must be a whole number from 1",
        "search: {trials: 5, sampler: tep, space: {sigma: [1]}} | tpe",
        "search: {trials: 5, space: {sigma: {log: [0, 1]}}} | above 0 on a log scale",
        "search: {trials: 5, space: {sigma: {uniform: [1, 0]}}} | the lower first",
        "search: {trials: 5, space: {dropout: {uniform: [0, 2]}}} | below 1",
        "search: {trials: 5, space: {folds: [2, 3]}} | changes the validation data",
        "search: {trials: 5, space: {epochs: [2, 3]}, halving: {}} | move epochs"
      })
  void refusesWithThePlaceAndOurSpelling(String line, String advice) {
    assertThatThrownBy(() -> Sweeps.parse("base: {dataset: digits}\n" + line))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("my.yaml, line 2", advice);
  }
}
