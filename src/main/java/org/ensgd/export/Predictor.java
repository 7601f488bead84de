package org.ensgd.export;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.NewRows;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.FloatExamples;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.engine.vector.VectorEngine;
import org.ensgd.model.Ensemble;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainerState;
import org.ensgd.model.TrainingSpec;
import org.ensgd.score.Decision;
import org.ensgd.score.Softmax;
import org.ensgd.store.ResultJson;
import org.ensgd.study.TrialResult;

/** Runs a stored model on the vector engine. Thread-safe, and it travels to executors. */
public final class Predictor implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The examples that pass through the network together. */
  private static final int LANES = 64;

  /** The most inputs that are encoded at a time, so that they stay in the processor's cache. */
  private static final int MOST_ENCODED = 1 << 15;

  private static final int LEAST_ROWS_PER_DRAW = 1024;

  private final transient StoredModel model;
  private final transient int draws;
  private final transient Queue<List<Trainer>> idle = new ConcurrentLinkedQueue<>();

  @SuppressWarnings("ArrayRecordComponent")
  private record Shipped(
      String result, String preprocessing, float[] parameters, float[] decision, int draws)
      implements Serializable {
    private Object readResolve() {
      try {
        TrialResult trial = ResultJson.read(new ObjectMapper().readTree(result));
        Preprocessing inputs = Preprocessing.fromJson(preprocessing, "the model");
        return new Predictor(
            new StoredModel(
                trial,
                StoredModel.ensembleOf(trial, inputs),
                parameters,
                new Decision(decision),
                inputs),
            draws);
      } catch (JsonProcessingException impossible) {
        throw new IllegalStateException(impossible);
      }
    }
  }

  public Predictor(StoredModel model) {
    this(model, 0);
  }

  /** Also gives each value's deviation over so many {@link NoisyDraws}, unless they are 0. */
  public Predictor(StoredModel model, int draws) {
    this.model = model;
    this.draws = draws;
  }

  /** Returns the names of the model's own columns in a table of predictions. */
  public List<String> columns() {
    return PredictionBatch.columns(model.preprocessing(), draws > 0);
  }

  private Object writeReplace() {
    return new Shipped(
        ResultJson.write(model.result()).toString(),
        model.preprocessing().toJson(),
        model.parameters(),
        model.decision().offsets(),
        draws);
  }

  public StoredModel model() {
    return model;
  }

  /**
   * Returns the reader of the model's input.
   *
   * @param stated keys of a dataset, for what the user says about the new files
   * @param keep the columns to carry along
   */
  public NewRows reader(Map<String, List<String>> stated, List<String> keep) {
    return new NewRows(
        model.preprocessing(), model.settings().data().source().forNewFiles(stated), keep);
  }

  /** Tells warnings where no command prints them. */
  public static void log(List<String> warnings) {
    warnings.forEach(
        warning -> System.getLogger("org.ensgd").log(System.Logger.Level.WARNING, warning));
  }

  public PredictionBatch answer(NewRows.Read inputs) {
    Preprocessing preprocessing = model.preprocessing();
    int width = model.network().classes();
    int stride = draws > 0 ? 2 * width : width;
    int[] classes = new int[inputs.rows().count()];
    double[] values = new double[inputs.rows().count() * stride];
    int step = LANES * Math.max(1, MOST_ENCODED / LANES / preprocessing.shape().size());
    // Drawing a network's weights costs as much as answering some hundred rows.
    step = draws > 0 ? Math.max(step, LEAST_ROWS_PER_DRAW) : step;
    for (int from = 0; from < classes.length; from += step) {
      Examples examples =
          inputs
              .encoder()
              .apply(IntStream.range(from, Math.min(classes.length, from + step)).toArray());
      float[] outputs = outputs(examples);
      for (int at = 0; at < outputs.length; at++) {
        if (!Double.isFinite(
            preprocessing.regression()
                ? preprocessing.target().toLabel(outputs[at])
                : outputs[at])) {
          throw new BadInputException(
              inputs.rows().origin(from + at / width)
                  + ": its values are too far from the training values to predict. Correct them.");
        }
      }
      for (int row = 0; row < examples.count(); row++) {
        classes[from + row] = read(outputs, row, values, (from + row) * stride);
      }
      if (draws > 0) {
        addDeviations(examples, values, from * stride);
      }
    }
    return new PredictionBatch(classes, values, inputs.kept());
  }

  /** Writes a row's probabilities or its prediction, and returns its class. */
  private int read(float[] outputs, int row, double[] target, int at) {
    if (model.preprocessing().regression()) {
      target[at] = model.preprocessing().target().toLabel(outputs[row]);
      return 0;
    }
    int width = model.network().classes();
    int likeliest = Softmax.apply(outputs, row * width, width, target, at);
    return model.decision().choose(outputs, row * width, likeliest);
  }

  /** Writes the sample deviations after each row's values, by Welford's method. */
  private void addDeviations(Examples examples, double[] values, int start) {
    int width = model.network().classes();
    double[] means = new double[examples.count() * width];
    double[] squares = new double[means.length];
    double[] drawn = new double[means.length];
    Trainer engine = open(examples, NoisyDraws.parameters(model, 0));
    for (int draw = 0; draw < draws; draw++) {
      if (draw > 0) {
        load(engine, NoisyDraws.parameters(model, draw));
      }
      float[] outputs = engine.outputs(examples);
      for (int row = 0; row < examples.count(); row++) {
        read(outputs, row, drawn, row * width);
      }
      for (int at = 0; at < drawn.length; at++) {
        double offset = drawn[at] - means[at];
        means[at] += offset / (draw + 1);
        squares[at] += offset * (drawn[at] - means[at]);
      }
    }
    for (int at = 0; at < squares.length; at++) {
      values[start + (at / width + 1) * width + at] = Math.sqrt(squares[at] / (draws - 1));
    }
  }

  /** Returns the model's outputs, as [example][output]. */
  public float[] outputs(Examples examples) {
    Ensemble ensemble = model.ensemble();
    List<Trainer> engines =
        Objects.requireNonNullElseGet(
            idle.poll(),
            () ->
                IntStream.range(0, ensemble.members())
                    .mapToObj(member -> open(examples, ensemble.part(model.parameters(), member)))
                    .toList());
    float[] outputs = ensemble.mean(member -> engines.get(member).outputs(examples));
    idle.add(engines);
    return outputs;
  }

  /** An engine with one thread holds only memory, so it needs no closing. */
  private Trainer open(Examples like, float[] parameters) {
    Network network = model.network();
    Examples layout =
        like instanceof SparseExamples
            ? new SparseExamples(
                network.input().size(), new int[LANES][0], new float[LANES][0], new int[LANES])
            : new FloatExamples(network.input(), new float[LANES][0], new int[LANES]);
    Optimizer stateless = new Optimizer(Optimizer.Kind.SGD, 0, 0);
    Trainer engine =
        new VectorEngine()
            .open(new TrainingSpec(network, Noise.NONE, stateless, LANES, 0), layout, 1);
    load(engine, parameters);
    return engine;
  }

  private static void load(Trainer engine, float[] parameters) {
    engine.restore(new TrainerState(0, Map.of(TrainerState.PARAMETERS, parameters)));
  }
}
