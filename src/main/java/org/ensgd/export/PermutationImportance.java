package org.ensgd.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.analysis.SeedStatistics;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Field;
import org.ensgd.data.examples.FloatExamples;
import org.ensgd.data.examples.PickedExamples;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.data.schema.Column;
import org.ensgd.objective.network.RowBlocks;
import org.ensgd.score.Metrics;
import org.ensgd.score.Predictions;
import org.ensgd.store.Explanation;
import org.ensgd.study.Metric;
import org.ensgd.study.TestBlocks;

/**
 * Permutation importance (Breiman 2001): how much worse a model scores on rows that it has not seen
 * when one column is shuffled among them. All inputs that come from the column move together.
 */
public final class PermutationImportance {
  /** More rows would narrow no interval enough to be worth the wait. */
  private static final int MOST_ROWS = 10_000;

  /** Few rows are shuffled several times, which takes most of a shuffle's luck out. */
  private static final int MOST_SHUFFLES = 10;

  private final Predictor predictor;
  private final StoredModel model;
  private final Examples rows;
  private final Metric metric;

  private PermutationImportance(StoredModel model, Examples rows) {
    this.model = model;
    this.rows = rows;
    predictor = new Predictor(model);
    metric = model.preprocessing().regression() ? Metrics.RMSE : Metrics.LOSS;
  }

  /** The interval covers the luck of the rows, by the delete-a-block jackknife. */
  public static Explanation of(StoredModel model, Examples test) {
    int count = Math.min(MOST_ROWS, test.count());
    int[] spread =
        IntStream.range(0, count).map(at -> (int) ((long) at * test.count() / count)).toArray();
    return new PermutationImportance(model, PickedExamples.of(test, spread)).explain();
  }

  private Explanation explain() {
    int[] blockOf = RowBlocks.of(rows, model.settings());
    double[] intact = scores(rows, blockOf);
    int blocks = intact.length - 1;
    int shuffles = Math.min(MOST_SHUFFLES, MOST_ROWS / rows.count());
    List<Explanation.Column> columns = new ArrayList<>();
    Random random = new Random(0);
    int start = 0;
    for (Field field : model.preprocessing().transform().fields()) {
      double[] increases = new double[intact.length];
      for (int shuffle = 0; shuffle < shuffles; shuffle++) {
        int[] donors = IntStream.range(0, rows.count()).toArray();
        ArrayUtils.shuffle(donors, random);
        double[] scores = scores(shuffled(start, start + field.width(), donors), blockOf);
        Arrays.setAll(increases, at -> increases[at] + (scores[at] - intact[at]) / shuffles);
      }
      double[] pseudoValues = new double[blocks];
      Arrays.setAll(
          pseudoValues, at -> TestBlocks.pseudoValue(blocks, increases[blocks], increases[at]));
      columns.add(
          new Explanation.Column(
              name(field), increases[blocks], SeedStatistics.of(pseudoValues).ci95()));
      start += field.width();
    }
    columns.sort(Comparator.comparingDouble(Explanation.Column::increase).reversed());
    return new Explanation(model.result().id(), metric.name(), rows.count(), columns);
  }

  private String name(Field field) {
    return field.kind() == Field.Kind.TEXT
        ? StringUtils.defaultIfEmpty(
            String.join(", ", model.settings().data().source().text()), field.column())
        : model
            .preprocessing()
            .schema()
            .find(field.column())
            .map(Column::name)
            .orElse(field.column());
  }

  /** Returns the score without each block, and then that of all rows. */
  private double[] scores(Examples examples, int[] blockOf) {
    Predictions all = Predictions.of(model.preprocessing(), examples, predictor.outputs(examples));
    int blocks = Arrays.stream(blockOf).max().orElseThrow() + 1;
    return IntStream.rangeClosed(blocks > 1 ? 0 : 1, blocks)
        .mapToDouble(leftOut -> all.without(row -> blockOf[row] == leftOut).loss())
        .toArray();
  }

  /** Gives each row its donor's inputs from {@code from} up to {@code to}. */
  private Examples shuffled(int from, int to, int[] donors) {
    int size = rows.shape().size();
    if (!(rows instanceof SparseExamples sparse)) {
      float[][] features = new float[donors.length][size];
      float[] given = new float[size];
      for (int row = 0; row < donors.length; row++) {
        rows.copyFeatures(row, features[row], 0);
        rows.copyFeatures(donors[row], given, 0);
        System.arraycopy(given, from, features[row], from, to - from);
      }
      return new FloatExamples(rows.shape(), features, rows.labels());
    }
    int[][] indices = new int[donors.length][];
    float[][] values = new float[donors.length][];
    for (int row = 0; row < donors.length; row++) {
      SortedMap<Integer, Float> entries = entries(sparse, row);
      entries.subMap(from, to).clear();
      entries.putAll(entries(sparse, donors[row]).subMap(from, to));
      indices[row] = entries.keySet().stream().mapToInt(Integer::intValue).toArray();
      values[row] = ArrayUtils.toPrimitive(entries.values().toArray(Float[]::new));
    }
    return new SparseExamples(size, row -> indices[row], row -> values[row], rows.labels(), 0);
  }

  private static SortedMap<Integer, Float> entries(SparseExamples examples, int row) {
    int[] indices = examples.indices(row);
    float[] values = examples.values(row);
    SortedMap<Integer, Float> entries = new TreeMap<>();
    for (int at = 0; at < indices.length; at++) {
      entries.put(indices[at], values[at]);
    }
    return entries;
  }
}
