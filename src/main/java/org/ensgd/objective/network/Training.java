package org.ensgd.objective.network;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.ensgd.data.PreparedData;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Shape;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainerState;
import org.ensgd.score.Predictions;
import org.ensgd.score.TrivialBaselines;
import org.ensgd.study.Checkpoint;
import org.ensgd.study.Epoch;
import org.ensgd.study.Metric;
import org.ensgd.study.NamedArrays;
import org.ensgd.study.Provenance;
import org.ensgd.study.Scores;
import org.ensgd.study.Session;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.jspecify.annotations.Nullable;

/**
 * A network's training. Batch order and noise follow from the seed and the step count, so a
 * checkpoint has no generator state.
 */
public final class Training implements Session {
  private static final String BEST = "best_parameters";

  private final Trial trial;
  private final TrialSettings settings;
  private final PreparedData data;
  private final Trainer trainer;
  private final int threads;
  private final int batchSize;
  private final Metric monitor;
  private final int[] order;
  private final List<Epoch> epochs = new ArrayList<>();

  private @Nullable Epoch best;
  private @Nullable Predictions bestTest;
  private float[] bestParameters = new float[0];
  private @Nullable String divergence;
  private boolean finished;
  private double seconds;

  private int position;
  private double lossSum;
  private double epochSeconds;

  Training(Trial trial, PreparedData data, Trainer trainer, int threads) {
    this.trial = trial;
    this.settings = TrialSettings.of(trial);
    this.data = data;
    this.trainer = trainer;
    this.threads = threads;
    this.batchSize = settings.batchSize();
    this.monitor = settings.monitor();
    this.order = new int[data.train().count()];
    openEpoch();
  }

  /** Starts from the initial weights. */
  public static Training start(Trial trial, PreparedData data, int threads) {
    TrialSettings settings = TrialSettings.of(trial);
    Trainer trainer =
        Engines.named(settings.engine()).open(settings.trainingSpec(data), data.train(), threads);
    return new Training(trial, data, trainer, threads);
  }

  @Override
  public boolean finished() {
    return finished;
  }

  @Override
  public void advance() {
    long start = System.nanoTime();
    int count = Math.min(batchSize, order.length - position);
    double loss = trainer.step(order, position, count);
    position += count;
    lossSum += loss * count;
    epochSeconds += secondsSince(start);
    if (!Double.isFinite(loss)) {
      diverge("the loss");
    } else if (position == order.length) {
      closeEpoch();
    }
    seconds += secondsSince(start);
  }

  @Override
  public double epochsDone() {
    return epochs.size() + (double) position / order.length;
  }

  @Override
  public List<Epoch> epochs() {
    return List.copyOf(epochs);
  }

  /** Returns the parameters of the best validation epoch; the caller must not change them. */
  public float[] bestParameters() {
    return bestParameters;
  }

  @Override
  public Optional<Checkpoint> checkpoint() {
    if (finished) {
      throw new IllegalStateException("a finished trial has a result, not a checkpoint");
    }
    Checkpoint.OpenEpoch open = new Checkpoint.OpenEpoch(position, lossSum, epochSeconds);
    TrainerState state = trainer.state();
    Map<String, float[]> arrays = new HashMap<>(state.arrays());
    arrays.put(BEST, bestParameters);
    return Optional.of(new Checkpoint(state.steps(), arrays, new byte[0], epochs(), open, seconds));
  }

  @Override
  public void restore(Checkpoint checkpoint) {
    Map<String, float[]> arrays = new HashMap<>(checkpoint.arrays());
    bestParameters = Objects.requireNonNull(arrays.remove(BEST));
    trainer.restore(new TrainerState(checkpoint.steps(), arrays));
    epochs.clear();
    epochs.addAll(checkpoint.epochs());
    best = Epoch.best(epochs, monitor).orElse(null);

    seconds = checkpoint.seconds();
    openEpoch();
    position = checkpoint.openEpoch().examples();
    lossSum = checkpoint.openEpoch().lossSum();
    epochSeconds = checkpoint.openEpoch().trainSeconds();
  }

  @Override
  public TrialResult result() {
    boolean done = finished && divergence == null;
    return new TrialResult(
        trial,
        done ? Status.DONE : finished ? Status.DIVERGED : Status.PRUNED,
        epochs(),
        TrivialBaselines.of(data),
        done ? WeightsHash.of(bestParameters) : null,
        done ? WeightsHash.of(trainer.parameters()) : null,
        divergence,
        seconds,
        data.warnings(),
        Provenance.here(trainer.kernel(), threads),
        done
            ? RowBlocks.score(data.test(), bestTest(), settings.origin().containsKey("time"))
            : null,
        false);
  }

  /** A checkpoint lacks the best epoch's predictions, so after a resumption they are made again. */
  private Predictions bestTest() {
    if (bestTest != null) {
      return bestTest;
    }
    TrainerState last = trainer.state();
    Map<String, float[]> arrays = new HashMap<>(last.arrays());
    arrays.put(TrainerState.PARAMETERS, bestParameters);
    trainer.restore(new TrainerState(last.steps(), arrays));
    Predictions predictions = predict(data.test());
    trainer.restore(last);
    return predictions;
  }

  @Override
  public Optional<NamedArrays> model() {
    Shape input = data.train().shape();
    ObjectNode header =
        JsonNodeFactory.instance.objectNode().put("classes", data.classNames().size());
    if (!data.preprocessing().schema().columns().isEmpty()) {
      header.set("schema", data.preprocessing().schema().toJson());
    }
    header.putArray("input").add(input.channels()).add(input.height()).add(input.width());
    return Optional.of(new NamedArrays(header, Map.of(TrainerState.PARAMETERS, bestParameters)));
  }

  @Override
  public void close() {
    trainer.close();
  }

  private void openEpoch() {
    settings.sampling().fillOrder(settings.seed(), epochs.size() + 1, order);
    position = 0;
    lossSum = 0;
    epochSeconds = 0;
  }

  private void closeEpoch() {
    float[] parameters = trainer.parameters();
    // The last update of an epoch can overflow before any loss shows it.
    if (!allFinite(parameters)) {
      diverge("a weight");
      return;
    }
    Scores validation = predict(data.validation()).scores();
    if (validation.get(monitor) == null) {
      diverge("the validation " + monitor.words());
      return;
    }
    Predictions test = predict(data.test());
    Epoch epoch =
        new Epoch(
            epochs.size() + 1, lossSum / order.length, validation, test.scores(), epochSeconds);
    epochs.add(epoch);
    if (best == null || epoch.beats(best, monitor)) {
      best = epoch;
      bestTest = test;
      bestParameters = parameters;
    }
    int patience = settings.patience();
    finished =
        epoch.number() == settings.epochs()
            || (patience > 0 && epoch.number() - best.number() >= patience);
    openEpoch();
  }

  private Predictions predict(Examples examples) {
    return Predictions.of(data.preprocessing(), examples, trainer.outputs(examples));
  }

  private void diverge(String what) {
    int step = (position - 1) / batchSize + 1;
    divergence =
        what + " became NaN or infinite in epoch " + (epochs.size() + 1) + ", step " + step;
    finished = true;
  }

  private static boolean allFinite(float[] values) {
    for (float value : values) {
      if (!Float.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  private static double secondsSince(long startNanos) {
    return (System.nanoTime() - startNanos) / 1e9;
  }
}
