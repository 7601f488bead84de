package org.ensgd.score;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.ensgd.study.Metric.Direction.MAXIMIZE;
import static org.ensgd.study.Metric.Direction.MINIMIZE;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.ensgd.study.Metric;
import org.ensgd.study.Scores;

/**
 * Every metric of a network, with its formula. One that is listed here is measured after each
 * epoch, stored, given its columns and accepted by {@code monitor}.
 */
public final class Metrics {
  public static final Metric ERROR = new Metric("error", MINIMIZE, 0, 1);
  public static final Metric LOSS = new Metric("loss", MINIMIZE, 0, POSITIVE_INFINITY);
  public static final Metric BALANCED_ERROR = new Metric("balanced_error", MINIMIZE, 0, 1);
  public static final Metric MACRO_F1 = new Metric("macro_f1", MAXIMIZE, 0, 1);
  public static final Metric RMSE = new Metric("rmse", MINIMIZE, 0, POSITIVE_INFINITY);
  public static final Metric R2 = new Metric("r2", MAXIMIZE, NEGATIVE_INFINITY, 1);

  /** Gives NaN where the metric is not defined. */
  private record Formula<P>(Metric metric, ToDoubleFunction<P> value) {}

  private static final List<Formula<ClassPredictions>> OF_CLASSES =
      List.of(
          new Formula<>(ERROR, ClassPredictions::error),
          new Formula<>(LOSS, ClassPredictions::loss),
          new Formula<>(BALANCED_ERROR, ClassPredictions::balancedError),
          new Formula<>(new Metric("auc", MAXIMIZE, 0, 1), rows -> rows.ranks().auc()),
          new Formula<>(MACRO_F1, ClassPredictions::macroF1),
          new Formula<>(
              new Metric("average_precision", MAXIMIZE, 0, 1),
              rows -> rows.ranks().averagePrecision()),
          new Formula<>(new Metric("brier", MINIMIZE, 0, 2), ClassPredictions::brier));

  private static final List<Formula<ValuePredictions>> OF_VALUES =
      List.of(
          new Formula<>(RMSE, ValuePredictions::loss),
          new Formula<>(new Metric("mae", MINIMIZE, 0, POSITIVE_INFINITY), ValuePredictions::mae),
          new Formula<>(R2, ValuePredictions::r2));

  /** The plainest comes first, as in {@link #REGRESSION}. */
  public static final List<Metric> CLASSIFICATION = metrics(OF_CLASSES);

  public static final List<Metric> REGRESSION = metrics(OF_VALUES);

  public static final List<Metric> ALL =
      Stream.concat(CLASSIFICATION.stream(), REGRESSION.stream()).toList();

  private Metrics() {}

  public static Metric named(String name) {
    for (Metric metric : ALL) {
      if (metric.name().equals(name)) {
        return metric;
      }
    }
    throw new IllegalArgumentException("no metric is named " + name);
  }

  public static List<String> names(List<Metric> metrics) {
    return metrics.stream().map(Metric::name).toList();
  }

  static Scores of(ClassPredictions predictions) {
    return apply(OF_CLASSES, predictions);
  }

  static Scores of(ValuePredictions predictions) {
    return apply(OF_VALUES, predictions);
  }

  private static <P> Scores apply(List<Formula<P>> formulas, P predictions) {
    return new Scores(
        names(metrics(formulas)),
        formulas.stream().mapToDouble(one -> one.value().applyAsDouble(predictions)).toArray());
  }

  private static <P> List<Metric> metrics(List<Formula<P>> formulas) {
    return formulas.stream().map(Formula::metric).toList();
  }
}
