package org.ensgd.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ensgd.study.Metric;

class DecisionTest {
  @Property(tries = 60)
  void noThresholdScoresBetterThanTheTunedOne(@ForAll long seed) {
    Random random = new Random(seed);
    int[] labels = IntStream.range(0, 40).map(row -> row % 7 == 0 ? 1 : 0).toArray();
    float[] logits = new float[80];
    for (int row = 0; row < labels.length; row++) {
      logits[2 * row + 1] = Math.round(3 * (random.nextGaussian() + 2 * labels[row] - 1)) / 3f;
    }
    ClassPredictions rows = new ClassPredictions(labels, logits, 2, row -> 1 + row % 3);
    double[] margins =
        IntStream.range(0, 40).mapToDouble(rows::margin).distinct().sorted().toArray();

    for (Metric metric : List.of(Metrics.ERROR, Metrics.BALANCED_ERROR, Metrics.MACRO_F1)) {
      double least =
          Arrays.stream(margins, 0, margins.length - 1)
              .mapToObj(margin -> Decision.above(1 / (1 + Math.exp(-margin - 0.1))))
              .mapToDouble(one -> metric.cost(rows.decided(one).scores().require(metric)))
              .min()
              .orElseThrow();

      assertThat(metric.cost(rows.decided(Decision.tuned(rows, metric)).scores().require(metric)))
          .isCloseTo(least, within(1e-12));
    }
  }

  @Example
  void aThresholdMovesTheAnswersAndNotTheProbabilities() {
    // The second class has the probabilities 0.1, 0.25 and 0.5.
    float[] logits = {0, (float) -Math.log(9), 0, (float) -Math.log(3), 0, 0};
    ClassPredictions rows = new ClassPredictions(new int[] {0, 1, 1}, logits, 2, row -> 1);

    ClassPredictions lowered = rows.decided(Decision.above(0.2));

    assertThat(IntStream.range(0, 3).map(lowered::predicted)).containsExactly(0, 1, 1);
    assertThat(lowered.probability(1, 1)).isCloseTo(0.25, within(1e-7));
    assertThat(lowered.loss()).isCloseTo(-Math.log(0.9 * 0.25 * 0.5) / 3, within(1e-7));
    assertThat(Decision.above(0.2).threshold().orElseThrow()).isCloseTo(0.2, within(1e-7));
  }
}
