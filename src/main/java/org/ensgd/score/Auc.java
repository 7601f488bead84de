package org.ensgd.score;

import java.util.Arrays;

/**
 * The area under the ROC curve: the chance that a row of a class is given a higher probability of
 * it than a row of another class is, with ties counting half. It is the mean over the classes that
 * occur, each against the rest.
 */
final class Auc {
  private Auc() {}

  static double of(ClassPredictions predictions) {
    if (Double.isNaN(predictions.loss())) {
      return Double.NaN;
    }
    // Sorting only each class's own rows, and searching them, spares a sort of all rows per class.
    long[][] members = sortedMembers(predictions);
    double[][] weightsBelow = weightsBelow(predictions, members);
    double[] halfWins = new double[members.length];
    double total = 0;
    for (int row = 0; row < predictions.rows(); row++) {
      int label = predictions.label(row);
      double weight = predictions.weight(row);
      total += weight;
      for (int other = 0; other < members.length; other++) {
        if (other != label) {
          halfWins[other] +=
              weight * halfWins(members[other], weightsBelow[other], key(predictions, row, other));
        }
      }
    }
    double sum = 0;
    int counted = 0;
    for (ClassScore one : predictions.classes()) {
      double pairs = one.rowsWeight() * (total - one.rowsWeight());
      if (pairs > 0 && one.rows() < predictions.rows()) {
        sum += halfWins[one.index()] / (2.0 * pairs);
        counted++;
      }
    }
    return sum / counted;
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
    double[][] below =
        Arrays.stream(members).map(keys -> new double[keys.length]).toArray(double[][]::new);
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

  private static double halfWins(long[] members, double[] below, long stranger) {
    int wins = countBelow(members, stranger);
    return below[wins]
        + below[members[wins] == stranger ? countBelow(members, stranger + 1) : wins];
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
