package org.ensgd.engine.dl4j;

import java.util.LinkedHashMap;
import java.util.Map;
import org.deeplearning4j.nn.api.Model;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.ensgd.data.examples.Examples;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.NoiseDraws;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.StepTrace;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainerState;
import org.ensgd.model.TrainingSpec;
import org.nd4j.linalg.dataset.DataSet;

/** Takes each draw's gradient from DL4J's backpropagation, and updates with their mean. */
final class Dl4jTrainer implements Trainer {
  private final TrainingSpec spec;
  private final Network network;
  private final Noise noise;
  private final Examples train;
  private final TrainingLoss loss;
  private final Model dl4j;
  private final Batches batches;
  private final Deviations deviations;
  private final Perturbation perturbation;
  private final Updater updater;
  private long steps;

  Dl4jTrainer(TrainingSpec spec, Examples train) {
    this.spec = spec;
    this.train = train;
    network = spec.network();
    noise = spec.noise().effective();
    loss = new TrainingLoss(spec.loss());
    deviations = new Deviations(network, noise);
    dl4j = Dl4jNetworks.create(network, spec, loss);
    batches = new Batches(network.classes());
    perturbation = new Perturbation(spec, dl4j);
    updater = new Updater(spec.optimizer(), network, network.initialParameters(spec.seed()));
  }

  @Override
  public double step(int[] order, int from, int count) {
    StepTrace trace = trace(order, from, count);
    float[] gradient = trace.gradient();
    deviations.observe(
        steps + 1, deviations.followsAdam() ? updater.withDecay(gradient) : gradient);
    updater.apply(gradient, steps, spec.schedule().rateShare(steps));
    steps++;
    return trace.loss();
  }

  @Override
  public StepTrace trace(int[] order, int from, int count) {
    float[] clean = updater.parameters();
    float[] logits = new float[count * network.classes()];
    float[] gradient = new float[clean.length];
    double lossSum = 0;
    int rows = perturbation.needsSingleExamples() ? 1 : count;
    float share = 1f / ((float) count * noise.samples());
    perturbation.startStep(deviations, steps);
    for (int sample = 0; sample < noise.samples(); sample++) {
      perturbation.startDraw(new NoiseDraws(spec.seed(), steps, sample), count);
      for (int first = 0; first < count; first += rows) {
        int start = from + first;
        perturbation.apply(clean, first, rows);
        loss.weigh(row -> train.weight(order[start + row]));
        float[] summed = backpropagate(batches.load(train, rows, row -> order[start + row]));
        for (PlacedLayer layer : network.layers()) {
          int running = layer.offset() + layer.trainedCount();
          int end = layer.offset() + layer.parameterCount();
          for (int i = layer.offset(); i < end; i++) {
            gradient[i] += (i < running ? share : 1f / noise.samples()) * summed[i];
          }
        }
        lossSum += dl4j.score() * rows;
        if (sample == 0) {
          float[] part = loss.logits();
          System.arraycopy(part, 0, logits, first * network.classes(), part.length);
        }
      }
    }
    return new StepTrace(
        lossSum / count / noise.samples(),
        logits,
        Dl4jNetworks.toCanonicalOrder(network, gradient));
  }

  /** Returns the gradient summed over the minibatch, in DL4J's order. */
  private float[] backpropagate(DataSet batch) {
    if (dl4j instanceof MultiLayerNetwork list) {
      list.setInput(batch.getFeatures());
      list.setLabels(batch.getLabels());
      list.computeGradientAndScore();
    } else if (dl4j instanceof ComputationGraph graph) {
      graph.setInputs(batch.getFeatures());
      graph.setLabels(batch.getLabels());
      graph.computeGradientAndScore();
    }
    dl4j.clear();
    return NativeFloats.read(dl4j.getGradientsViewArray());
  }

  @Override
  public float[] outputs(Examples examples) {
    Dl4jNetworks.setParameters(dl4j, network, updater.parameters());
    loss.weigh(row -> 1);
    int classes = network.classes();
    int batchRows = Math.min(spec.batchSize(), train.count());
    float[] outputs = new float[Math.multiplyExact(examples.count(), classes)];
    for (int first = 0; first < examples.count(); first += batchRows) {
      int start = first;
      int rows = Math.min(batchRows, examples.count() - first);
      // Scoring is the one way to the values before the softmax.
      DataSet batch = batches.load(examples, rows, row -> start + row);
      if (dl4j instanceof MultiLayerNetwork list) {
        list.score(batch, false);
      } else if (dl4j instanceof ComputationGraph graph) {
        graph.score(batch, false);
      }
      System.arraycopy(loss.logits(), 0, outputs, first * classes, rows * classes);
    }
    return outputs;
  }

  @Override
  public float[] parameters() {
    return updater.parameters();
  }

  @Override
  public TrainerState state() {
    Map<String, float[]> arrays = new LinkedHashMap<>();
    updater.saveTo(arrays);
    deviations.saveTo(arrays);
    return new TrainerState(steps, arrays);
  }

  @Override
  public void restore(TrainerState state) {
    updater.restore(state);
    deviations.restore(state);
    steps = state.steps();
  }

  @Override
  public String kernel() {
    return "nd4j-openblas";
  }

  @Override
  public void close() {
    updater.close();
    perturbation.close();
    batches.close();
    dl4j.close();
  }
}
