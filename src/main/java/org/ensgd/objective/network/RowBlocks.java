package org.ensgd.objective.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.ensgd.data.examples.Examples;
import org.ensgd.score.Predictions;
import org.ensgd.study.Scores;
import org.ensgd.study.TestBlocks;
import org.ensgd.study.TrialId;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the test rows into blocks, and scores predictions on them by the delete-a-block jackknife.
 * The blocks follow from the rows alone, so all trials on them have the same. Stored trials are
 * compared with new ones block by block, so the cut must never change.
 */
public final class RowBlocks {
  /** With 19 degrees of freedom, an interval is only 7% wider than with every row apart. */
  private static final int BLOCKS = 20;

  /** So many labels tell one test part from another. */
  private static final int ROWS_HASHED = 256;

  private RowBlocks() {}

  /** Returns each row's block. Rows that are close in time share their luck, and so their block. */
  public static int[] of(Examples test, TrialSettings settings) {
    return of(test, !settings.data().source().time().isEmpty());
  }

  static int[] of(Examples test, boolean timed) {
    int rows = test.count();
    return cut(
        rows,
        row -> timed && test.group(row) < 0 ? (int) ((long) row * BLOCKS / rows) : test.group(row));
  }

  /** Returns null for a single row or group, whose luck cannot be measured. */
  static @Nullable TestBlocks score(Examples test, Predictions predictions, int[] blockOf) {
    int blocks = Arrays.stream(blockOf).max().orElse(0) + 1;
    if (blocks < 2) {
      return null;
    }
    Scores all = predictions.scores();
    List<Scores> scores = new ArrayList<>();
    for (int block = 0; block < blocks; block++) {
      int leftOut = block;
      Scores rest = predictions.without(row -> blockOf[row] == leftOut).scores();
      // As floats, which is how a record has them.
      scores.add(
          new Scores(
              all.names(),
              all.names().stream()
                  .mapToDouble(
                      name ->
                          (float)
                              TestBlocks.pseudoValue(blocks, value(all, name), value(rest, name)))
                  .toArray()));
    }
    return new TestBlocks(fingerprint(test), List.copyOf(scores));
  }

  /**
   * Returns each row's block. A group's rows stay together. The groups are shuffled first, so that
   * no period in a file's order lines up with the blocks.
   */
  static int[] cut(int rows, IntUnaryOperator groupOf) {
    Map<Integer, Integer> unitOfGroup = new HashMap<>();
    int[] unitOf = new int[rows];
    int units = 0;
    for (int row = 0; row < rows; row++) {
      int group = groupOf.applyAsInt(row);
      Integer earlier = group < 0 ? null : unitOfGroup.putIfAbsent(group, units);
      unitOf[row] = earlier == null ? units++ : earlier;
    }
    int[] blockOfUnit = new int[units];
    Random random = new Random(0);
    for (int unit = 0; unit < units; unit++) {
      int other = random.nextInt(unit + 1);
      blockOfUnit[unit] = blockOfUnit[other];
      blockOfUnit[other] = unit % BLOCKS;
    }
    return Arrays.stream(unitOf).map(unit -> blockOfUnit[unit]).toArray();
  }

  /**
   * Folds scale the same rows differently, so this goes by the classes, or by whether the target
   * rises from row to row. Other rows that look the same only make a verdict more careful.
   */
  private static String fingerprint(Examples test) {
    StringBuilder labels = new StringBuilder();
    for (int row = 1; row < Math.min(ROWS_HASHED, test.count()); row++) {
      labels.append(test.label(row)).append(test.target(row) > test.target(row - 1) ? '+' : '-');
    }
    return TrialId.of(Map.of("rows", test.count(), "labels", labels));
  }

  private static double value(Scores scores, String name) {
    return Objects.requireNonNullElse(scores.get(name), Double.NaN);
  }
}
