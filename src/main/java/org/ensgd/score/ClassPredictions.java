package org.ensgd.score;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ensgd.study.Scores;
import org.jspecify.annotations.Nullable;

/** A classifier's predictions: the softmax of its logits, and the class that it answers. */
public final class ClassPredictions implements Predictions {
  /** A cell of the confusion matrix. */
  public record Cell(int label, int prediction) {}

  private final int[] labels;
  private final float[] logits;
  private final int classCount;
  private final IntToDoubleFunction weights;
  private final Decision decision;
  private final int positive;
  private final int[] likeliest;
  private final int[] predicted;

  /** For each row, minus the logarithm of the most likely class's probability. */
  private final double[] doubts;

  private final List<ClassScore> classes;

  private @Nullable Ranks ranks;

  /** Takes logits as [row][class]. */
  ClassPredictions(int[] labels, float[] logits, int classCount, IntToDoubleFunction weights) {
    this(labels, logits, classCount, weights, Decision.LIKELIEST, positive(labels));
  }

  private ClassPredictions(
      int[] labels,
      float[] logits,
      int classCount,
      IntToDoubleFunction weights,
      Decision decision,
      int positive) {
    this.decision = decision;
    this.positive = positive;
    this.likeliest = new int[labels.length];
    this.weights = weights;
    this.labels = labels;
    this.logits = logits;
    this.classCount = classCount;
    this.predicted = new int[labels.length];
    this.doubts = new double[labels.length];
    int[] rows = new int[classCount];
    int[] chosen = new int[classCount];
    int[] correct = new int[classCount];
    double[][] weighed = new double[classCount][3];
    for (int row = 0; row < labels.length; row++) {
      likeliest[row] = firstLargest(row * classCount);
      doubts[row] = doubt(row * classCount, likeliest[row]);
      int best = decision.choose(logits, row * classCount, likeliest[row]);
      predicted[row] = best;
      rows[labels[row]]++;
      chosen[best]++;
      correct[best] += best == labels[row] ? 1 : 0;
      weighed[labels[row]][0] += weight(row);
      weighed[best][1] += weight(row);
      weighed[best][2] += best == labels[row] ? weight(row) : 0;
    }
    this.classes =
        IntStream.range(0, classCount)
            .mapToObj(
                index ->
                    new ClassScore(
                        index,
                        rows[index],
                        chosen[index],
                        correct[index],
                        weighed[index][0],
                        weighed[index][1],
                        weighed[index][2]))
            .toList();
  }

  /**
   * Of two classes the second is the positive one, as in 0 and 1 or no and yes, unless the first is
   * clearly the rare one.
   */
  private static int positive(int[] labels) {
    return 3 * Arrays.stream(labels).filter(label -> label == 0).count() < labels.length ? 0 : 1;
  }

  int positive() {
    return positive;
  }

  @Override
  public ClassPredictions decided(Decision other) {
    return other.isLikeliest() && decision.isLikeliest()
        ? this
        : new ClassPredictions(labels, logits, classCount, weights, other, positive);
  }

  private int firstLargest(int from) {
    int best = 0;
    float largest = logits[from];
    for (int other = 1; other < classCount; other++) {
      if (logits[from + other] > largest) {
        best = other;
        largest = logits[from + other];
      }
    }
    return best;
  }

  // Leaving the best class's 1 out of the sum keeps near-certain rows apart.
  private double doubt(int from, int best) {
    double largest = logits[from + best];
    double others = 0;
    for (int other = 0; other < classCount; other++) {
      if (other != best) {
        others += Exp.ofNegative(logits[from + other] - largest);
      }
    }
    return Double.isFinite(largest) ? StrictMath.log1p(others) : Double.NaN;
  }

  @Override
  public int rows() {
    return labels.length;
  }

  @Override
  public Scores scores() {
    return Metrics.of(this);
  }

  @Override
  public Predictions without(IntPredicate row) {
    int[] kept = IntStream.range(0, rows()).filter(row.negate()).toArray();
    float[] theirs = new float[kept.length * classCount];
    for (int at = 0; at < kept.length; at++) {
      System.arraycopy(logits, kept[at] * classCount, theirs, at * classCount, classCount);
    }
    return new ClassPredictions(
        Arrays.stream(kept).map(this::label).toArray(),
        theirs,
        classCount,
        at -> weight(kept[at]),
        decision,
        positive);
  }

  double weight(int row) {
    return weights.applyAsDouble(row);
  }

  public int label(int row) {
    return labels[row];
  }

  public int predicted(int row) {
    return predicted[row];
  }

  public double probability(int row, int ofClass) {
    return StrictMath.exp(-logLoss(row, ofClass));
  }

  /** Returns minus the logarithm of the probability. */
  double logLoss(int row, int ofClass) {
    int from = row * classCount;
    return (double) logits[from + likeliest[row]] - logits[from + ofClass] + doubts[row];
  }

  /** Returns the second class's logit minus the first's. */
  float margin(int row) {
    return logits[row * classCount + 1] - logits[row * classCount];
  }

  public List<ClassScore> classes() {
    return classes;
  }

  /** Returns the number of rows in each cell that has any. */
  public Map<Cell, Integer> confusion() {
    Map<Cell, Integer> cells =
        new TreeMap<>(Comparator.comparingInt(Cell::label).thenComparingInt(Cell::prediction));
    for (int row = 0; row < labels.length; row++) {
      cells.merge(new Cell(labels[row], predicted[row]), 1, Integer::sum);
    }
    return cells;
  }

  public int wrong() {
    return rows() - classes.stream().mapToInt(ClassScore::correct).sum();
  }

  double error() {
    return mean(row -> predicted[row] == labels[row] ? 0 : 1);
  }

  Ranks ranks() {
    ranks = ranks == null ? Ranks.of(this) : ranks;
    return ranks;
  }

  /**
   * The mean squared distance of the probabilities from the label, halved for two classes as in
   * scikit-learn.
   */
  double brier() {
    double mean =
        mean(
            row -> {
              double sum = 0;
              for (int each = 0; each < classCount; each++) {
                double miss = Exp.ofNegative(-logLoss(row, each)) - (each == labels[row] ? 1 : 0);
                sum += miss * miss;
              }
              return sum;
            });
    return classCount == 2 ? mean / 2 : mean;
  }

  @Override
  public double loss() {
    return mean(row -> logLoss(row, labels[row]));
  }

  private double mean(IntToDoubleFunction term) {
    double sum = 0;
    double total = 0;
    for (int row = 0; row < labels.length; row++) {
      sum += weight(row) * term.applyAsDouble(row);
      total += weight(row);
    }
    return sum / total;
  }

  /** Covers the classes that occur among the labels. */
  double balancedError() {
    return 1 - meanWhereDefined(ClassScore::recall);
  }

  /** Covers the classes that occur among the labels or the predictions. */
  double macroF1() {
    return meanWhereDefined(ClassScore::f1);
  }

  private double meanWhereDefined(Function<ClassScore, @Nullable Double> ratio) {
    double sum = 0;
    int counted = 0;
    for (ClassScore score : classes) {
      Double value = ratio.apply(score);
      if (value != null) {
        sum += value;
        counted++;
      }
    }
    return sum / counted;
  }
}
