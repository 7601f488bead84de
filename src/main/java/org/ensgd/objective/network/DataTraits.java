package org.ensgd.objective.network;

import java.util.List;
import org.ensgd.data.PreparedData;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Field;
import org.ensgd.data.examples.Shape;
import org.ensgd.score.Metrics;
import org.ensgd.score.Predictions;
import org.ensgd.study.Metric;
import org.ensgd.study.Scores;

/**
 * What the settings' defaults and checks need to know about the data.
 *
 * @param outputs the number of classes, or 1 for regression
 * @param monitors the metrics that the validation rows can give, the plainest first
 * @param fields none for images
 * @param rows those that are not test rows
 */
public record DataTraits(
    String name,
    String contentHash,
    Shape shape,
    int outputs,
    boolean text,
    int validationRows,
    List<Metric> monitors,
    List<Field> fields,
    int rows) {

  public static DataTraits of(PreparedData data) {
    Examples train = data.train();
    return new DataTraits(
        data.name(),
        data.contentHash(),
        train.shape(),
        data.classes(),
        data.preprocessing().transform().takesText(),
        data.validation().count(),
        monitors(data),
        data.preprocessing().transform().fields(),
        data.rowsToLearnFrom());
  }

  private static List<Metric> monitors(PreparedData data) {
    Examples rows = data.validation();
    float[] zeros = new float[Math.multiplyExact(rows.count(), data.classes())];
    Scores scores = Predictions.of(data.preprocessing(), rows, zeros).scores();
    return Metrics.ALL.stream().filter(metric -> scores.get(metric) != null).toList();
  }
}
