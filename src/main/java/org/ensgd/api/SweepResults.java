package org.ensgd.api;

import java.io.IOException;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.ensgd.common.Location;
import org.ensgd.data.DataLoader;
import org.ensgd.export.ExportedModel;
import org.ensgd.export.StoredModel;
import org.ensgd.store.Chosen;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.TrialResult;

/**
 * All that a result folder holds, from every sweep that has run there. A later run replaces the
 * tables' files, so ask for a table again after one.
 */
public final class SweepResults {
  private final SparkSession spark;
  private final ResultFolder folder;

  private SweepResults(SparkSession spark, ResultFolder folder) {
    this.spark = spark;
    this.folder = folder;
  }

  /**
   * Opens a result folder, and changes nothing in it.
   *
   * @param spark reads the tables
   * @param folder where a sweep has run, from Java or from the command line
   * @return its results
   * @throws IllegalArgumentException if it is not a result folder, or is from a newer release
   */
  public static SweepResults open(SparkSession spark, String folder) {
    Supplier<Configuration> hadoop = hadoopOf(spark);
    return new SweepResults(spark, ResultFolder.open(Location.of(folder, hadoop), hadoop));
  }

  /**
   * Reads {@code trials/}.
   *
   * @return a row for each trial: its id, status, settings, errors and provenance
   */
  public Dataset<Row> trials() {
    return table("trials");
  }

  /**
   * Reads {@code epochs/}.
   *
   * @return a row for each trial and epoch: the loss, the errors and the time
   */
  public Dataset<Row> epochs() {
    return table("epochs");
  }

  /**
   * Reads {@code summary/}.
   *
   * @return a row for each configuration: the mean, deviation and 95% interval over its seeds
   */
  public Dataset<Row> summary() {
    return table("summary");
  }

  /**
   * Writes a trial's best-validation model as ONNX if the name ends in {@code .onnx}, and else as a
   * zip that stock DL4J loads. For your own objective, it copies the trial's artifacts to a folder.
   *
   * @param trialId a {@code trial_id}, the start of just one, or {@code best}
   * @param file a new file, or an earlier export to replace
   * @throws IllegalArgumentException if the trial has no stored model, or the file is unusable
   * @throws IOException if the result folder cannot be read
   */
  public void export(String trialId, String file) throws IOException {
    Supplier<Configuration> hadoop = hadoopOf(spark);
    TrialResult trial = Chosen.trial(folder, trialId);
    if (!trial.settings().hasTestRows()) {
      folder.artifacts().export(trial.id(), Location.of(file, hadoop));
      return;
    }
    ExportedModel.write(
        stored(trialId),
        Location.of(file, hadoop),
        new DataLoader(null, hadoop).withSpark(() -> spark),
        new LoggedProgress()::warning);
  }

  /**
   * Reads a trial's best-validation model.
   *
   * @param trialId a {@code trial_id}, the start of just one, or {@code best}
   * @return the model
   * @throws IllegalArgumentException if the trial has no stored model
   * @throws IOException if the result folder cannot be read
   */
  public Model model(String trialId) throws IOException {
    return new Model(stored(trialId));
  }

  private StoredModel stored(String trialId) throws IOException {
    return StoredModel.read(folder, Chosen.trial(folder, trialId));
  }

  static Supplier<Configuration> hadoopOf(SparkSession spark) {
    return spark.sparkContext()::hadoopConfiguration;
  }

  private Dataset<Row> table(String name) {
    String path = new Path(new Path(folder.uri()), name).toString();
    // Spark reads a path as a glob pattern.
    return spark.read().parquet(path.replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0"));
  }
}
