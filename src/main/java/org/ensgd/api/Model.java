package org.ensgd.api;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.ensgd.common.Location;
import org.ensgd.data.NewRows;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.schema.Notes;
import org.ensgd.data.source.CellBatch;
import org.ensgd.export.ExportedModel;
import org.ensgd.export.PredictionBatch;
import org.ensgd.export.Predictor;
import org.ensgd.export.StoredModel;
import org.ensgd.store.Chosen;
import org.ensgd.store.ResultFolder;

/**
 * A trained network with its preprocessing. It needs no Spark and no native library, and is
 * thread-safe. {@link Frames#predict} applies it to a {@code Dataset<Row>}.
 *
 * <pre>{@code
 * Model model = Model.load(Path.of("loans.onnx"));
 * String answer = model.predict(Map.of("income", 52000, "region", "north")).label();
 * }</pre>
 */
public final class Model {
  private final Predictor predictor;
  private final NewRows reader;
  private final Notes told = new Notes();

  /**
   * What a model says about one example.
   *
   * @param label the most likely class, or the one that a threshold or class weights choose; empty
   *     in a regression
   * @param value that class's probability, or a regression's prediction in the label's units
   * @param probabilities by class, in the order of {@link #classes}; empty in a regression
   */
  public record Prediction(String label, double value, Map<String, Double> probabilities) {}

  Model(StoredModel stored) {
    predictor = new Predictor(stored);
    reader = predictor.reader(Map.of(), List.of());
  }

  /**
   * Reads an exported model. {@link SweepResults#model} reads one from a result folder.
   *
   * @param file an ONNX or zip file that {@code export} wrote
   * @return the model
   * @throws IllegalArgumentException if the file is not such a model, or is damaged
   * @throws IOException if it cannot be read
   */
  public static Model load(Path file) throws IOException {
    return new Model(ExportedModel.read(Location.ofLocal(file)));
  }

  /**
   * Reads a trial's model from a result folder. This needs Spark's jars, but starts no Spark.
   *
   * @param folder where a sweep has run
   * @param trialId a {@code trial_id}, the start of just one, or {@code best}
   * @return the model
   * @throws IllegalArgumentException if the trial has no stored model
   * @throws IOException if the folder cannot be read
   */
  public static Model load(Path folder, String trialId) throws IOException {
    ResultFolder results = ResultFolder.open(Location.ofLocal(folder), Configuration::new);
    return new Model(StoredModel.read(results, Chosen.trial(results, trialId)));
  }

  /**
   * Returns the classes.
   *
   * @return their names; none in a regression
   */
  public List<String> classes() {
    Preprocessing preprocessing = predictor.model().preprocessing();
    return preprocessing.regression() ? List.of() : preprocessing.classNames();
  }

  /**
   * Answers one example. A value that is replaced, or is far outside the training values, gets a
   * warning once for each column, from the {@link System.Logger} {@code org.ensgd}.
   *
   * @param row by column: numbers, strings, booleans, {@code java.time} dates, lists or arrays, and
   *     null for a gap. A lone text goes under {@code text}, and the bytes of an image file under
   *     {@code image}. Other entries are passed over.
   * @return the prediction
   * @throws IllegalArgumentException naming a column that is missing or has an unusable value
   */
  public Prediction predict(Map<String, ?> row) {
    NewRows.Read read = reader.read(CellBatch.ofValues(row, "the row"));
    PredictionBatch answers = predictor.answer(read);
    synchronized (told) {
      Predictor.log(told.addAll(read.notes()));
    }
    List<String> classes = classes();
    Map<String, Double> probabilities = new LinkedHashMap<>();
    classes.forEach(name -> probabilities.put(name, answers.values()[probabilities.size()]));
    int best = answers.classes()[0];
    return new Prediction(
        classes.isEmpty() ? "" : classes.get(best),
        answers.values()[best],
        Collections.unmodifiableMap(probabilities));
  }

  Predictor predictor() {
    return predictor;
  }
}
