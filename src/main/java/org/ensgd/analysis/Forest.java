package org.ensgd.analysis;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Breiman's permutation importance (2001) from bagged regression trees. Every split may use every
 * input: an adaptive search moves all settings together, and a tree that was denied the setting
 * that matters would use one that merely moved with it.
 */
final class Forest {
  /** More trees take longer, and the noise of the rows soon outweighs theirs. */
  private static final int TREES = 64;

  /**
   * One input.
   *
   * @param codes for each row, from 0 to below {@code levels}
   * @param ordered whether a split parts low codes from high ones, or else one code from the rest
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Input(int[] codes, int levels, boolean ordered) {
    boolean goesLeft(int row, int cut) {
      return ordered ? codes[row] <= cut : codes[row] == cut;
    }
  }

  private record Node(double mean, int input, int cut, @Nullable Node left, @Nullable Node right) {}

  private final List<Input> inputs;
  private final double[] targets;

  private final double[][] increases;
  private final double[] errors;

  /** Grows the trees, and tries each on the rows that it did not see. */
  Forest(List<Input> inputs, double[] targets) {
    this.inputs = inputs;
    this.targets = targets;
    int rows = targets.length;
    increases = new double[inputs.size()][rows];
    errors = new double[rows];
    int[] unseenBy = new int[rows];
    for (int tree = 0; tree < TREES; tree++) {
      // The same bags in every forest, so that two of them differ by their inputs alone.
      Random random = new Random(tree * 0x9E3779B97F4A7C15L);
      int[] bag = IntStream.generate(() -> random.nextInt(rows)).limit(rows).toArray();
      BitSet seen = new BitSet();
      Arrays.stream(bag).forEach(seen::set);
      Node root = grow(bag, random);
      for (int row = seen.nextClearBit(0); row < rows; row = seen.nextClearBit(row + 1)) {
        unseenBy[row]++;
        double miss = miss(root, row, -1, row);
        errors[row] += miss;
        for (int input = 0; input < inputs.size(); input++) {
          double shuffled = miss(root, row, input, random.nextInt(rows));
          increases[input][row] += shuffled * shuffled - miss * miss;
        }
      }
    }
    Arrays.setAll(errors, row -> Math.pow(errors[row] / Math.max(1, unseenBy[row]), 2));
    for (double[] own : increases) {
      Arrays.setAll(own, row -> own[row] / Math.max(1, unseenBy[row]));
    }
  }

  /** Returns each row's squared error, by the mean of the trees that did not see it. */
  double[] errors() {
    return errors;
  }

  /**
   * Returns, for each row, the rise in those trees' squared errors when an input is another row's.
   */
  double[] increases(int input) {
    return increases[input];
  }

  private double miss(Node root, int row, int swapped, int donor) {
    Node node = root;
    while (node.input >= 0) {
      boolean left = inputs.get(node.input).goesLeft(node.input == swapped ? donor : row, node.cut);
      node = Objects.requireNonNull(left ? node.left : node.right);
    }
    return node.mean - targets[row];
  }

  private Node grow(int[] rows, Random random) {
    double sum = Arrays.stream(rows).mapToDouble(row -> targets[row]).sum();
    Node best = new Node(sum / rows.length, -1, 0, null, null);
    // A split must gain more than rounding does.
    double most = sum * sum / rows.length * (1 + 1e-12);
    int first = random.nextInt(Math.max(1, inputs.size()));
    for (int turn = 0; turn < inputs.size() && rows.length > 2; turn++) {
      int index = (first + turn) % inputs.size();
      Input input = inputs.get(index);
      double[] sums = new double[input.levels];
      int[] counts = new int[input.levels];
      for (int row : rows) {
        sums[input.codes[row]] += targets[row];
        counts[input.codes[row]]++;
      }
      double left = 0;
      int count = 0;
      for (int cut = 0; cut < input.levels; cut++) {
        left = sums[cut] + (input.ordered ? left : 0);
        count = counts[cut] + (input.ordered ? count : 0);
        if (counts[cut] > 0 && count < rows.length) {
          double fit = left * left / count + (sum - left) * (sum - left) / (rows.length - count);
          if (fit > most) {
            most = fit;
            best = new Node(best.mean, index, cut, null, null);
          }
        }
      }
    }
    return best.input < 0
        ? best
        : new Node(
            best.mean,
            best.input,
            best.cut,
            grow(side(rows, best, true), random),
            grow(side(rows, best, false), random));
  }

  private int[] side(int[] rows, Node split, boolean left) {
    return Arrays.stream(rows)
        .filter(row -> inputs.get(split.input).goesLeft(row, split.cut) == left)
        .toArray();
  }
}
