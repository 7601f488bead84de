package org.ensgd.objective.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.ensgd.score.Metrics;
import org.ensgd.study.Epoch;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrainingTest {
  @Test
  void stopsAfterPatienceEpochsAndReportsTheFirstBestValidationEpoch() {
    NetworkTrial trial = DigitTrials.planned("epochs: 9, patience: 3");
    ScriptedTrainer trainer = new ScriptedTrainer(trial.data(), 50, 30, 40, 30, 35, 10);
    Training training =
        new Training(
            trial.trial(),
            trial.data(),
            new Members(trial.settings(), trial.data(), (spec, rows) -> trainer),
            1);

    TrialResult result = DigitTrials.finish(training);

    assertThat(result.epochs()).extracting(Epoch::number).containsExactly(1, 2, 3, 4, 5);
    assertThat(result.validation().get(Metrics.ERROR))
        .isEqualTo(30.0 / trial.data().validation().count());
    assertThat(result.test().get(Metrics.ERROR)).isEqualTo(98.0 / trial.data().test().count());
    assertThat(training.bestParameters()).containsExactly(2f);
    assertThat(result.weightsSha256()).isEqualTo(WeightsHash.of(new float[] {2}));
    assertThat(result.finalWeightsSha256()).isEqualTo(WeightsHash.of(new float[] {5}));
  }

  @ParameterizedTest
  @CsvSource({"error, 2, 5", "balanced_error, 2, 5", "macro_f1, 2, 5", "auc, 2, 5", "loss, 6, 6"})
  void theMonitorPicksTheEpochAndStopsEarly(String monitor, int best, int run) {
    NetworkTrial trial = DigitTrials.planned("epochs: 6, patience: 3, monitor: " + monitor);
    ScriptedTrainer trainer = new ScriptedTrainer(trial.data(), 50, 0, 0, 0, 0, 0);
    trainer.confidenceInEpoch = epoch -> epoch;

    TrialResult result = run(trial, trainer);

    assertThat(result.best().orElseThrow().number()).isEqualTo(best);
    assertThat(result.epochs()).hasSize(run);
    assertThat(result.weightsSha256()).isEqualTo(WeightsHash.of(new float[] {best}));
  }

  @Test
  void monitoredScoreThatIsNotFiniteCountsAsDiverged() {
    NetworkTrial trial = DigitTrials.planned("epochs: 2, monitor: loss");
    ScriptedTrainer trainer = new ScriptedTrainer(trial.data(), 0, 0);
    trainer.confidenceInEpoch = epoch -> epoch == 2 ? Double.POSITIVE_INFINITY : 1;

    assertThat(run(trial, trainer).errorMessage()).startsWith("the validation loss became NaN");
  }

  @Test
  void patienceZeroNeverStopsEarly() {
    NetworkTrial trial = DigitTrials.planned("epochs: 4, patience: 0");

    TrialResult result = run(trial, new ScriptedTrainer(trial.data(), 10, 20, 30, 40));

    assertThat(result.epochs()).hasSize(4);
  }

  @Test
  void anEpochSeesEachExampleOnceAndWeighsTheShortLastBatchByItsSize() {
    NetworkTrial trial = DigitTrials.planned("epochs: 2, batch_size: 1000");
    int count = trial.data().train().count();
    int rest = count - 1000;
    ScriptedTrainer trainer = new ScriptedTrainer(trial.data(), 50, 50);
    trainer.lossOfBatchSize = size -> size == rest ? 7 : 1;

    TrialResult result = run(trial, trainer);

    List<Integer> first = trainer.examplesSeen.subList(0, count);
    List<Integer> second = trainer.examplesSeen.subList(count, 2 * count);
    assertThat(first.stream().sorted()).isEqualTo(IntStream.range(0, count).boxed().toList());
    assertThat(second).isNotEqualTo(first);
    assertThat(result.epochs().get(1).trainLoss())
        .isCloseTo((1000 + 7.0 * rest) / count, within(1e-12));
  }

  @Test
  void lossThatIsNotFiniteEndsTheTrialWithItsEpochsButNoScore() {
    NetworkTrial trial = DigitTrials.planned("epochs: 5, batch_size: 100");
    ScriptedTrainer trainer = new ScriptedTrainer(trial.data(), 50);
    int limit = trial.data().train().count() + 250;
    trainer.lossOfBatchSize = size -> trainer.examplesSeen.size() > limit ? Double.NaN : 1;

    TrialResult result = run(trial, trainer);

    assertThat(result.status()).isEqualTo(Status.DIVERGED);
    assertThat(result.errorMessage()).endsWith("in epoch 2, step 3");
    assertThat(result.epochs()).hasSize(1);
    assertThat(result.test().get(Metrics.ERROR)).isNull();
    assertThat(result.weightsSha256()).isNull();
  }

  @Test
  void weightsThatOverflowInTheVeryLastStepCountAsDiverged() {
    NetworkTrial trial = DigitTrials.planned("epochs: 2");
    ScriptedTrainer trainer = new ScriptedTrainer(trial.data(), 50, 40);
    trainer.overflowsAfterEpoch = 1;

    assertThat(run(trial, trainer).status()).isEqualTo(Status.DIVERGED);
  }

  @Test
  void hugeLearningRateDivergesOnTheRealEngine() {
    NetworkTrial trial = DigitTrials.planned("optimizer: sgd, learning_rate: 1e30, epochs: 3");

    assertThat(DigitTrials.train(trial).status()).isEqualTo(Status.DIVERGED);
  }

  @Test
  void hashesWeightsAsLittleEndianFloats() {
    float[] counting = new float[5000];
    IntStream.range(0, counting.length).forEach(index -> counting[index] = index);

    // From Python: hashlib.sha256(struct.pack('<3f', 1, -0.0, 0.1)), and range(5000) likewise.
    assertThat(WeightsHash.of(new float[] {1, -0f, 0.1f}))
        .isEqualTo("e77731b67d6d3b743cfb0d82cb626ec7275a439b39236442b7d38729c87f3668");
    assertThat(WeightsHash.of(counting))
        .isEqualTo("8a3ce969e8a58dd8f04cfd9cd2c1aaa8800e4d20bcbf50e743a59044a5e58fdf");
  }

  private static TrialResult run(NetworkTrial trial, ScriptedTrainer trainer) {
    return DigitTrials.finish(
        new Training(
            trial.trial(),
            trial.data(),
            new Members(trial.settings(), trial.data(), (spec, rows) -> trainer),
            1));
  }
}
