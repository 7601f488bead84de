package org.ensgd.bench;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.ensgd.analysis.Contrast;
import org.ensgd.analysis.Standings;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.Setting;
import org.ensgd.study.Parameters;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.TrialResult;

/**
 * Counts how often {@code compare} claims a difference between two methods that are equally good.
 *
 * <p>Each study draws a new table, and really learns from it, so that folds share training rows and
 * tuning can be lucky. A trial takes the direction between the classes' means, in as many columns
 * as its batch size says, and its seed shakes that direction. With folds, each method has columns
 * of its own that are as telling as the other's. Seeds speak of one set of test rows only, so there
 * the methods share the columns.
 */
final class FalseClaims {
  private static final int STUDIES = 4000;
  private static final int ROWS = 300;
  private static final int COLUMNS = 16;
  private static final int FOLDS = 5;
  private static final double SHAKE = 0.15;

  private final Random random;
  private final double[][] table = new double[ROWS][2 * COLUMNS];

  private FalseClaims(long seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    for (int row = 0; row < ROWS; row++) {
      for (int column = 0; column < 2 * COLUMNS; column++) {
        table[row][column] =
            random.nextGaussian() + label(row) * 0.5 / (1 + column % COLUMNS / 2.0);
      }
    }
  }

  static void print(PrintStream out) {
    out.println(
        "\n| Pairs | The tuned setting matters | Claims in "
            + STUDIES
            + " studies (target: at most 5%) |");
    out.println("| --- | --- | --- |");
    for (String pairs : List.of("seed: [0, 1, 2, 3, 4]", "folds: 5", "folds: 5, seed: [0, 1, 2]")) {
      for (String tuned : List.of("epochs", "batch_size")) {
        List<PlannedTrial> trials =
            DigitTrials.sweep(
                    "base: {batch_size: 16}\ngrid: {method: [none, ensgd], "
                        + tuned
                        + ": [2, 4, 6, 8, 12, 16], "
                        + pairs
                        + "}")
                .needed(Map.of());
        long claims =
            IntStream.range(0, STUDIES)
                .filter(study -> new FalseClaims(study).claims(trials))
                .count();
        out.printf(
            Locale.ROOT,
            "| %s | %s | %.1f%% |%n",
            pairs,
            tuned.equals("epochs") ? "no" : "yes",
            100.0 * claims / STUDIES);
      }
    }
  }

  private boolean claims(List<PlannedTrial> trials) {
    List<List<Integer>> restByFold =
        IntStream.range(0, FOLDS).mapToObj(this::shuffledRest).toList();
    List<TrialResult> results =
        trials.stream()
            .map(trial -> train(trial, restByFold.get(trial.settings().fold())))
            .toList();
    String verdict = Contrast.of(Standings.of(results), "method", null).get(0).verdict();
    return verdict.contains("is better") || verdict.contains("is worse");
  }

  private List<Integer> shuffledRest(int fold) {
    List<Integer> rest =
        new ArrayList<>(
            IntStream.range(0, ROWS).filter(row -> row % FOLDS != fold).boxed().toList());
    Collections.shuffle(rest, random);
    return rest;
  }

  private TrialResult train(PlannedTrial trial, List<Integer> rest) {
    Parameters given = trial.settings();
    int first = given.folds() > 0 && given.get(Setting.METHOD).equals("ensgd") ? COLUMNS : 0;
    List<Integer> validation = rest.subList(0, rest.size() / 10);
    List<Integer> training = rest.subList(validation.size(), rest.size());
    double[] weights = new double[2 * COLUMNS];
    for (int column = first; column < first + (Integer) given.get(Setting.BATCH_SIZE); column++) {
      for (int row : training) {
        weights[column] += label(row) * table[row][column] / training.size();
      }
      weights[column] += SHAKE * random.nextGaussian();
    }
    List<Integer> test =
        IntStream.range(0, ROWS).filter(row -> row % FOLDS == given.fold()).boxed().toList();
    return DigitTrials.scored(trial.trial(), error(weights, validation), error(weights, test));
  }

  private double error(double[] weights, List<Integer> rows) {
    int wrong = 0;
    for (int row : rows) {
      double sum = 0;
      for (int column = 0; column < weights.length; column++) {
        sum += weights[column] * table[row][column];
      }
      wrong += sum * label(row) <= 0 ? 1 : 0;
    }
    return (double) wrong / rows.size();
  }

  private static int label(int row) {
    return row % 2 * 2 - 1;
  }
}
