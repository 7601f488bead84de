package org.ensgd.objective.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.ensgd.data.PreparedData;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Labels;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainerState;
import org.ensgd.score.Metrics;
import org.ensgd.score.Predictions;
import org.ensgd.store.ResultJson;
import org.ensgd.study.TrialResult;
import org.ensgd.testing.Likeliest;
import org.junit.jupiter.api.Test;

class RowBlocksTest {
  @Test
  void rowsAreDealtEvenlyAndGroupsStayWhole() {
    int[] plain = RowBlocks.cut(103, row -> -1);
    assertThat(
            IntStream.range(0, 20)
                .map(block -> (int) Arrays.stream(plain).filter(one -> one == block).count()))
        .containsOnly(5, 6);
    int[] grouped = RowBlocks.cut(300, row -> row % 50 * 7);
    assertThat(IntStream.range(50, 300)).allMatch(row -> grouped[row] == grouped[row - 50]);
    assertThat(Arrays.stream(grouped).distinct()).hasSize(20);
    assertThat(RowBlocks.cut(9, row -> row % 3)).containsOnly(0, 1, 2);
  }

  @Test
  void blocksFollowTheExamplesGroupsAndWeights() {
    PreparedData data = DigitTrials.planned("max_examples: 200").data();
    int rows = data.test().count();
    float[] weights = new float[rows];
    for (int row = 0; row < rows; row++) {
      weights[row] = row % 4 < 2 ? 3 : 1;
    }
    // Two groups. Class 0 is always predicted, which is wrong in the light rows of one of them.
    Examples test =
        data.test()
            .with(
                new Labels(
                    IntStream.range(0, rows).map(row -> row % 4 == 3 ? 1 : 0).toArray(),
                    null,
                    weights,
                    IntStream.range(0, rows).map(row -> row % 2).toArray()));
    Predictions predictions = Predictions.of(data.preprocessing(), test, new float[rows * 10]);
    assertThat(
            RowBlocks.score(test, predictions, RowBlocks.of(test, false))
                .of(Metrics.ERROR)
                .orElseThrow())
        .containsExactlyInAnyOrder(0, 0.25);
  }

  @Test
  void aBlocksErrorIsThatOfItsRowsAtTheBestEpochAlsoAfterAResumption() {
    NetworkTrial planned =
        DigitTrials.planned(
            "epochs: 12, patience: 0, max_examples: 200, learning_rate: 0.3, model: linear");
    TrialResult unbroken;
    int[] predicted;
    try (Training training = DigitTrials.start(planned);
        Trainer trainer =
            Engines.named("vector")
                .open(planned.settings().trainingSpec(planned.data()), planned.data().train(), 1)) {
      unbroken = DigitTrials.finish(training);
      Map<String, float[]> arrays = new HashMap<>(trainer.state().arrays());
      arrays.put(TrainerState.PARAMETERS, training.bestParameters());
      trainer.restore(new TrainerState(0, arrays));
      predicted = Likeliest.classes(trainer, planned.data().test());
    }
    Examples test = planned.data().test();
    assertThat(test.count() % 20).as("equal blocks").isZero();
    int[] blockOf = RowBlocks.cut(test.count(), test::group);
    double[] errors = new double[20];
    for (int row = 0; row < blockOf.length; row++) {
      errors[blockOf[row]] += predicted[row] == test.label(row) ? 0 : 20.0 / blockOf.length;
    }
    assertThat(unbroken.testBlocks().of(Metrics.ERROR).orElseThrow())
        .containsExactly(errors, within(1e-6));
    assertThat(ResultJson.read(ResultJson.write(unbroken)).testBlocks())
        .isEqualTo(unbroken.testBlocks());

    int best = unbroken.best().orElseThrow().number();
    assertThat(best).isLessThan(12);
    try (Training first = DigitTrials.start(planned);
        Training second = DigitTrials.start(planned)) {
      while (first.epochs().size() < best) {
        first.advance();
      }
      second.restore(first.checkpoint().orElseThrow());
      assertThat(DigitTrials.finish(second).testBlocks()).isEqualTo(unbroken.testBlocks());
      assertThat(second.result().finalWeightsSha256()).isEqualTo(unbroken.finalWeightsSha256());
    }
  }
}
