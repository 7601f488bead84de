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
    long[] halfWins = new long[members.length];
    for (int row = 0; row < predictions.rows(); row++) {
      int label = predictions.label(row);
      for (int other = 0; other < members.length; other++) {
        if (other != label) {
          halfWins[other] += halfWins(members[other], key(predictions, row, other));
        }
      }
    }
    double sum = 0;
    int counted = 0;
    for (ClassScore one : predictions.classes()) {
      long pairs = (long) one.rows() * (predictions.rows() - one.rows());
      if (pairs > 0) {
        sum += halfWins[one.index()] / (2.0 * pairs);
        counted++;
      }
    }
    return sum / counted;
  }

  /** A surprise is never negative, so its bits are ordered as it is: the likeliest first. */
  private static long key(ClassPredictions predictions, int row, int ofClass) {
    return Double.doubleToRawLongBits(predictions.surprise(row, ofClass));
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

  private static long halfWins(long[] members, long stranger) {
    int wins = countBelow(members, stranger);
    return (long) wins + (members[wins] == stranger ? countBelow(members, stranger + 1) : wins);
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
