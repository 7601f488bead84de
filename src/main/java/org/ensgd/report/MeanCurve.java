package org.ensgd.report;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ensgd.study.Epoch;
import org.ensgd.study.TrialResult;

/** A score by epoch, averaged over seeds. */
public final class MeanCurve {
  private MeanCurve() {}

  /** Covers only the epochs that all the trials ran, so that no seed drops out midway. */
  public static List<Double> of(List<TrialResult> trials, ToDoubleFunction<Epoch> score) {
    int epochs = trials.stream().mapToInt(trial -> trial.epochs().size()).min().orElse(0);
    return IntStream.range(0, epochs)
        .mapToObj(
            epoch ->
                trials.stream()
                    .map(trial -> trial.epochs().get(epoch))
                    .mapToDouble(score)
                    .average()
                    .orElseThrow())
        .toList();
  }
}
