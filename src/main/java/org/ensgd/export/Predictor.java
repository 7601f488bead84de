package org.ensgd.export;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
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
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainerState;
import org.ensgd.model.TrainingSpec;
import org.ensgd.score.Softmax;
import org.ensgd.store.ResultJson;

/** Runs a stored model on the vector engine. Thread-safe, and it travels to executors. */
public final class Predictor implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The examples that pass through the network together. */
  private static final int LANES = 64;

  /** The most inputs that are encoded at a time, so that they stay in the processor's cache. */
  private static final int MOST_ENCODED = 1 << 15;

  private final transient StoredModel model;
  private final transient Queue<Trainer> idle = new ConcurrentLinkedQueue<>();

  @SuppressWarnings("ArrayRecordComponent")
  private record Shipped(String result, String preprocessing, float[] parameters)
      implements Serializable {
    private Object readResolve() {
      try {
        return new Predictor(
            StoredModel.of(
                ResultJson.read(new ObjectMapper().readTree(result)),
                Preprocessing.fromJson(preprocessing, "the model"),
                parameters));
      } catch (JsonProcessingException impossible) {
        throw new IllegalStateException(impossible);
      }
    }
  }

  public Predictor(StoredModel model) {
    this.model = model;
  }

  private Object writeReplace() {
    return new Shipped(
        ResultJson.write(model.result()).toString(),
        model.preprocessing().toJson(),
        model.parameters());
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
    int[] classes = new int[inputs.rows().count()];
    double[] values = new double[inputs.rows().count() * width];
    int step = LANES * Math.max(1, MOST_ENCODED / LANES / preprocessing.shape().size());
    for (int from = 0; from < classes.length; from += step) {
      float[] outputs =
          outputs(
              inputs
                  .encoder()
                  .apply(IntStream.range(from, Math.min(classes.length, from + step)).toArray()));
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
      for (int row = 0; row < outputs.length / width; row++) {
        if (preprocessing.regression()) {
          values[from + row] = preprocessing.target().toLabel(outputs[row]);
        } else {
          classes[from + row] =
              Softmax.apply(outputs, row * width, width, values, (from + row) * width);
        }
      }
    }
    return new PredictionBatch(classes, values, inputs.kept());
  }

  /** Returns what the last layer gives, as [example][output]. */
  public float[] outputs(Examples examples) {
    Trainer engine = idle.poll();
    engine = engine == null ? open(examples instanceof SparseExamples) : engine;
    float[] outputs = engine.outputs(examples);
    idle.add(engine);
    return outputs;
  }

  /** An engine with one thread holds only memory, so it needs no closing. */
  private Trainer open(boolean isSparse) {
    Network network = model.network();
    Examples layout =
        isSparse
            ? new SparseExamples(
                network.input().size(), new int[LANES][0], new float[LANES][0], new int[LANES])
            : new FloatExamples(network.input(), new float[LANES][0], new int[LANES]);
    Optimizer stateless = new Optimizer(Optimizer.Kind.SGD, 0, 0);
    Trainer engine =
        new VectorEngine()
            .open(new TrainingSpec(network, Noise.NONE, stateless, LANES, 0), layout, 1);
    engine.restore(new TrainerState(0, Map.of(TrainerState.PARAMETERS, model.parameters())));
    return engine;
  }
}
