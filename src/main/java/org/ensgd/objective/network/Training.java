package org.ensgd.objective.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.ensgd.data.PreparedData;
import org.ensgd.model.TrainerState;
import org.ensgd.score.ClassPredictions;
import org.ensgd.score.Decision;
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
 * The training of a trial's members. Batch order and noise follow from the seed and the step count,
 * so a checkpoint has no generator state.
 */
public final class Training implements Session {
  private static final String BEST = "best_parameters";

  private final Trial trial;
  private final TrialSettings settings;
  private final PreparedData data;
  private final Members members;
  private final int threads;
  private final int batchSize;
  private final Metric monitor;
  private final int epochLength;
  private final List<Epoch> epochs = new ArrayList<>();

  private @Nullable Epoch best;
  private @Nullable Predictions bestTest;
  private float[] bestParameters = new float[0];
  private Decision bestDecision = Decision.LIKELIEST;
  private float[] bestEpochs = new float[0];
  private @Nullable String divergence;
  private boolean finished;
  private double seconds;

  private int position;
  private double lossSum;
  private double epochSeconds;

  Training(Trial trial, PreparedData data, Members members, int threads) {
    this.trial = trial;
    this.settings = TrialSettings.of(trial);
    this.data = data;
    this.members = members;
    this.threads = threads;
    this.batchSize = settings.batchSize();
    this.monitor = settings.monitor();
    this.epochLength = members.epochLength();
    openEpoch();
  }

  /** Starts from the initial weights. */
  public static Training start(Trial trial, PreparedData data, int threads) {
    return new Training(trial, data, Members.open(TrialSettings.of(trial), data, threads), threads);
  }

  @Override
  public boolean finished() {
    return finished;
  }

  @Override
  public void advance() {
    long start = System.nanoTime();
    Members.Step step = members.step(position);
    position += step.examples();
    lossSum += step.loss() * step.examples();
    epochSeconds += secondsSince(start);
    if (!Double.isFinite(step.loss())) {
      diverge("the loss");
    } else if (position == epochLength) {
      closeEpoch();
    }
    seconds += secondsSince(start);
  }

  @Override
  public double epochsDone() {
    return epochs.size() + (double) position / epochLength;
  }

  @Override
  public List<Epoch> epochs() {
    return List.copyOf(epochs);
  }

  /** Returns the parameters of the best validation epoch; the caller must not change them. */
  public float[] bestParameters() {
    return members.toStore(bestParameters);
  }

  @Override
  public Optional<Checkpoint> checkpoint() {
    if (finished) {
      throw new IllegalStateException("a finished trial has a result, not a checkpoint");
    }
    Checkpoint.OpenEpoch open = new Checkpoint.OpenEpoch(position, lossSum, epochSeconds);
    TrainerState state = members.state();
    Map<String, float[]> arrays = new HashMap<>(state.arrays());
    arrays.put(BEST, bestParameters);
    ModelArrays.put(bestDecision, bestEpochs, arrays);
    return Optional.of(new Checkpoint(state.steps(), arrays, new byte[0], epochs(), open, seconds));
  }

  @Override
  public void restore(Checkpoint checkpoint) {
    Map<String, float[]> arrays = new HashMap<>(checkpoint.arrays());
    bestParameters = Objects.requireNonNull(arrays.remove(BEST));
    bestDecision = ModelArrays.decision(arrays);
    bestEpochs = arrays.getOrDefault(ModelArrays.EPOCHS, bestEpochs);
    arrays.keySet().removeAll(List.of(ModelArrays.DECISION, ModelArrays.EPOCHS));
    members.restore(new TrainerState(checkpoint.steps(), arrays));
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
        done ? WeightsHash.of(bestParameters()) : null,
        done ? WeightsHash.of(members.toStore(members.parameters())) : null,
        divergence,
        seconds,
        data.warnings(),
        Provenance.here(members.kernel(), threads),
        done ? RowBlocks.score(data.test(), bestTest(), RowBlocks.of(data.test(), settings)) : null,
        false);
  }

  /** A checkpoint lacks the best epoch's predictions, so after a resumption they are made again. */
  private Predictions bestTest() {
    return bestTest != null ? bestTest : members.test(bestParameters).decided(bestDecision);
  }

  @Override
  public Optional<NamedArrays> model() {
    return Optional.of(
        ModelArrays.of(data.preprocessing(), bestParameters(), bestDecision, bestEpochs));
  }

  @Override
  public void close() {
    members.close();
  }

  private void openEpoch() {
    members.openEpoch(epochs.size() + 1);
    position = 0;
    lossSum = 0;
    epochSeconds = 0;
  }

  private void closeEpoch() {

    // The last update of an epoch can overflow before any loss shows it.
    if (!allFinite(members.parameters())) {
      diverge("a weight");
      return;
    }
    members.closeEpoch(epochs.size() + 1);
    Predictions heldOut = members.validation();
    Decision decision =
        settings.tunesThreshold()
            ? Decision.tuned((ClassPredictions) heldOut, settings.thresholdMetric())
            : members.decision();
    Scores validation = heldOut.decided(decision).scores();
    if (validation.get(monitor) == null) {
      diverge("the validation " + monitor.words());
      return;
    }
    Predictions test = members.test().decided(decision);
    Epoch epoch =
        new Epoch(
            epochs.size() + 1, lossSum / epochLength, validation, test.scores(), epochSeconds);
    epochs.add(epoch);
    if (best == null || epoch.beats(best, monitor)) {
      best = epoch;
      bestTest = test;
      bestParameters = members.keptParameters();
      bestEpochs = members.keptEpochs();
      bestDecision = decision;
    }
    int patience = settings.patience();
    finished =
        epoch.number() == settings.epochs()
            || (patience > 0 && epoch.number() - best.number() >= patience);
    openEpoch();
  }

  private void diverge(String what) {
    int step = (position - 1) / batchSize + 1;
    divergence =
        what + " became NaN or infinite in epoch " + (epochs.size() + 1) + ", step " + step;
    finished = true;
  }

  static boolean allFinite(float[] values) {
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
