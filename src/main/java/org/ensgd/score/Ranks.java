package org.ensgd.score;

import java.util.Arrays;

/**
 * The metrics that go by how the rows rank in their probability of a class.
 *
 * @param auc the area under the ROC curve: the chance that a row of a class is given a higher
 *     probability of it than a row of another class is, with ties counting half. It is the mean
 *     over the classes that occur, each against the rest.
 * @param averagePrecision the mean, over a class's rows, of the precision at that row's
 *     probability, as scikit-learn defines it. With two classes it is that of the positive one, and
 *     otherwise the mean over those that occur.
 */
record Ranks(double auc, double averagePrecision) {
  static Ranks of(ClassPredictions predictions) {
    if (Double.isNaN(predictions.loss())) {
      return new Ranks(Double.NaN, Double.NaN);
    }
    // Sorting only each class's own rows, and searching them, spares a sort of all rows per class.
    long[][] members = sortedMembers(predictions);
    double[][] weightsBelow = weightsBelow(predictions, members);
    // For each place among a class's keys, what other classes' rows that come just before it weigh.
    double[][] strangers = like(members);
    double[] halfWins = new double[members.length];
    double total = 0;
    for (int row = 0; row < predictions.rows(); row++) {
      int label = predictions.label(row);
      double weight = predictions.weight(row);
      total += weight;
      for (int other = 0; other < members.length; other++) {
        if (other != label) {
          long[] keys = members[other];
          long key = key(predictions, row, other);
          int wins = countBelow(keys, key);
          int winsAndTies = keys[wins] == key ? countBelow(keys, key + 1) : wins;
          halfWins[other] +=
              weight * (weightsBelow[other][wins] + weightsBelow[other][winsAndTies]);
          strangers[other][wins] += weight;
        }
      }
    }
    double areas = 0;
    double precisions = 0;
    int counted = 0;
    for (ClassScore one : predictions.classes()) {
      double pairs = one.rowsWeight() * (total - one.rowsWeight());
      int at = one.index();
      if (pairs > 0 && one.rows() < predictions.rows()) {
        areas += halfWins[at] / (2.0 * pairs);
        counted++;
        if (members.length > 2 || at == predictions.positive()) {
          precisions += averagePrecision(members[at], one.rows(), weightsBelow[at], strangers[at]);
        }
      }
    }
    return new Ranks(areas / counted, precisions / (members.length > 2 ? counted : counted / 2.0));
  }

  private static double averagePrecision(
      long[] keys, int rows, double[] below, double[] strangers) {
    double sum = 0;
    double wrong = 0;
    for (int first = 0; first < rows; ) {
      int end = countBelow(keys, keys[first] + 1);
      wrong += strangers[first];
      if (below[end] > 0) {
        sum += (below[end] - below[first]) * below[end] / (below[end] + wrong);
      }
      first = end;
    }
    return sum / below[rows];
  }

  /** A log loss is never negative, so its bits are ordered as it is: the likeliest first. */
  private static long key(ClassPredictions predictions, int row, int ofClass) {
    return Double.doubleToRawLongBits(predictions.logLoss(row, ofClass));
  }

  /** Pads each class's keys to a power of two, with at least one key that nothing reaches. */
  private static long[][] sortedMembers(ClassPredictions predictions) {
    long[][] members = new long[predictions.classes().size()][];
    for (ClassScore one : predictions.classes()) {
      members[one.index()] = new long[Math.max(1, 2 * Integer.highestOneBit(one.rows()))];
      Arrays.fill(members[one.index()], Long.MAX_VALUE);
    }
    int[] filled = new int[members.length];
    for (int row = 0; row < predictions.rows(); row++) {
      int label = predictions.label(row);
      members[label][filled[label]++] = key(predictions, row, label);
    }
    for (long[] keys : members) {
      Arrays.sort(keys);
    }
    return members;
  }

  /** For each class and each place among its keys, what the rows before that place weigh. */
  private static double[][] weightsBelow(ClassPredictions predictions, long[][] members) {
    double[][] below = like(members);
    for (int row = 0; row < predictions.rows(); row++) {
      int label = predictions.label(row);
      below[label][countBelow(members[label], key(predictions, row, label)) + 1] +=
          predictions.weight(row);
    }
    for (double[] sums : below) {
      for (int at = 1; at < sums.length; at++) {
        sums[at] += sums[at - 1];
      }
    }
    return below;
  }

  private static double[][] like(long[][] members) {
    return Arrays.stream(members).map(keys -> new double[keys.length]).toArray(double[][]::new);
  }

  // A binary search without branches, half of which the processor would guess wrong.
  private static int countBelow(long[] sorted, long key) {
    int below = 0;
    for (int step = sorted.length >> 1; step > 0; step >>= 1) {
      below += step & (int) ((sorted[below + step - 1] - key) >> 63);
    }
    return below;
  }
}
