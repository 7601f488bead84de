package org.ensgd.objective.network;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ensgd.data.DataSource;
import org.ensgd.data.Part;
import org.ensgd.data.PreparedData;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.PickedExamples;
import org.ensgd.data.split.Folds;
import org.ensgd.model.Engine;
import org.ensgd.model.Ensemble;
import org.ensgd.model.Loss;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainerState;
import org.ensgd.model.TrainingSpec;
import org.ensgd.score.Decision;
import org.ensgd.score.Metrics;
import org.ensgd.score.Predictions;
import org.ensgd.study.Metric;

/**
 * The networks of one trial, and their rows. In an epoch each member in turn goes through its own.
 *
 * <p>Several members cross-validate: the training and validation rows are cut into as many folds,
 * and each member is validated on one and trained on the others. If the validation rows are special
 * (the latest, or a file or fold of their own), or are too few to cut, all members train on the
 * same rows, and their mean is validated.
 *
 * <p>Each of several members keeps its own best epoch so far, and the model is the mean of those. A
 * lone network is the model as it stands.
 */
final class Members implements AutoCloseable {
  /** The golden ratio's bits, which keep the members' seeds far from those of other trials. */
  private static final long SEED_STEP = 0x9E3779B97F4A7C15L;

  private static final String KEPT_PARAMETERS = "kept_parameters";
  private static final String KEPT_EPOCHS = "kept_epochs";

  /**
   * One network.
   *
   * @param rows those of the examples that it trains on
   * @param order the current epoch's
   * @param heldOut what it is validated on
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Member(Trainer trainer, long seed, int[] rows, int[] order, Examples heldOut) {}

  /** A member as it counts in the model, with its outputs and what it scored on validation. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Kept(
      int epoch, float[] parameters, float[] validation, float[] test, double cost) {}

  /** What one step took in, and its mean loss. */
  record Step(int examples, double loss) {}

  private final TrialSettings settings;
  private final Ensemble ensemble;
  private final List<Member> members = new ArrayList<>();
  private final Map<Integer, Kept> kept = new HashMap<>();
  private final PreparedData data;
  private final boolean sharesValidation;
  private final Examples validation;

  /** Subtracted from the outputs, to take the class weights out of the probabilities. */
  private final float[] correction;

  private final Decision decision;
  private long steps;

  /** Starts from the initial weights. */
  Members(
      TrialSettings settings,
      PreparedData data,
      BiFunction<TrainingSpec, Examples, Trainer> engine) {
    this.settings = settings;
    this.data = data;
    ensemble = settings.ensemble(data.preprocessing());
    Examples pool = data.train();
    List<int[]> folds = List.of();
    if (crossValidates(settings, data)) {
      Examples both = pool(settings, data);
      List<int[]> cut = Folds.of(both, ensemble.members(), settings.data().splitSeed());
      if (cut.stream().allMatch(fold -> fold.length > 0)) {
        pool = both;
        folds = cut;
      }
    }
    sharesValidation = folds.isEmpty();
    validation =
        sharesValidation
            ? data.validation()
            : PickedExamples.of(pool, folds.stream().flatMapToInt(Arrays::stream).toArray());
    Loss loss = settings.loss(pool, data.classes());
    correction = settings.calibrates() ? logWeights(loss) : new float[0];
    decision = settings.statedDecision().orElse(new Decision(correction));
    for (int at = 0; at < ensemble.members(); at++) {
      int[] fold = sharesValidation ? new int[0] : folds.get(at);
      int[] rows =
          IntStream.range(0, pool.count())
              .filter(row -> Arrays.binarySearch(fold, row) < 0)
              .toArray();
      long seed = settings.seed() + at * SEED_STEP;
      Trainer trainer =
          engine.apply(settings.trainingSpec(ensemble.network(), rows.length, loss, seed), pool);
      members.add(
          new Member(
              trainer,
              seed,
              rows,
              new int[rows.length],
              sharesValidation ? validation : PickedExamples.of(pool, fold)));
    }
  }

  static Members open(TrialSettings settings, PreparedData data, int threads) {
    WarmUp.stop();
    Engine engine = Engines.named(settings.engine());
    return new Members(settings, data, (spec, train) -> engine.open(spec, train, threads));
  }

  private static boolean crossValidates(TrialSettings settings, PreparedData data) {
    DataSource source = settings.data().source();
    return settings.members() > 1
        && data.validation().count() > 0
        && source.time().isEmpty()
        && !source.parts().containsKey(Part.VALIDATION)
        && !(settings.folds() > 0 && (!source.isOwn() || source.parts().containsKey(Part.TEST)));
  }

  /** Returns about how many times an epoch goes through the training part's count of rows. */
  static double passes(TrialSettings settings, PreparedData data) {
    return crossValidates(settings, data)
        ? (settings.members() - 1.0) * data.rowsToLearnFrom() / data.train().count()
        : settings.members();
  }

  /** Returns the rows that the members' folds are cut from, or else the training part. */
  static Examples pool(TrialSettings settings, PreparedData data) {
    return crossValidates(settings, data)
        ? PickedExamples.of(
            data.train(), data.validation(), IntStream.range(0, data.rowsToLearnFrom()).toArray())
        : data.train();
  }

  /** A class that weighs w times as much seems w times as likely (King and Zeng 2001). */
  private static float[] logWeights(Loss loss) {
    List<Double> weights =
        loss instanceof Loss.CrossEntropy entropy ? entropy.classWeights() : List.of();
    float[] logs = new float[weights.size()];
    for (int label = 0; label < logs.length; label++) {
      logs[label] = weights.get(label) == 0 ? 0 : (float) StrictMath.log(weights.get(label));
    }
    return logs;
  }

  /** Returns the examples in an epoch, of all members together. */
  int epochLength() {
    int length = 0;
    for (int at = 0; at < members.size(); at++) {
      length = Math.addExact(length, members.get(at).rows().length);
    }
    return length;
  }

  /** Orders the rows for the epoch with this number, from 1. */
  void openEpoch(int number) {
    for (Member member : members) {
      settings.sampling().fillOrder(member.seed(), number, member.order());
      Arrays.setAll(member.order(), at -> member.rows()[member.order()[at]]);
    }
  }

  /** Takes the step that follows so many of the epoch's examples. */
  Step step(int position) {
    int from = position;
    int at = 0;
    while (from >= members.get(at).order().length) {
      from -= members.get(at++).order().length;
    }
    Member member = members.get(at);
    int count = Math.min(settings.batchSize(), member.order().length - from);
    steps++;
    return new Step(count, member.trainer().step(member.order(), from, count));
  }

  /** Scores each member, and keeps it as it is now if this is its best epoch so far. */
  void closeEpoch(int number) {
    for (int at = 0; at < members.size(); at++) {
      Member member = members.get(at);
      float[] outputs = member.trainer().outputs(member.heldOut());
      double cost = cost(member, outputs);
      if (members.size() == 1 || !kept.containsKey(at) || cost < kept(at).cost()) {
        keep(at, number, outputs, cost);
      }
    }
  }

  /** Keeps a member as it is now, and returns its cost on validation. */
  double keep(int at, int epoch) {
    Member member = members.get(at);
    float[] outputs = member.trainer().outputs(member.heldOut());
    keep(at, epoch, outputs, cost(member, outputs));
    return kept(at).cost();
  }

  private void keep(int at, int epoch, float[] outputs, double cost) {
    Trainer trainer = members.get(at).trainer();
    kept.put(
        at, new Kept(epoch, trainer.parameters(), outputs, trainer.outputs(data.test()), cost));
  }

  private Kept kept(int at) {
    return Objects.requireNonNull(kept.get(at));
  }

  /**
   * The loss stands in for a monitor that waits for a tuned threshold, or that a fold cannot give,
   * as one of a single class gives no AUC.
   */
  private double cost(Member member, float[] outputs) {
    if (members.size() == 1) {
      return 0;
    }
    Predictions predictions = predictions(member.heldOut(), outputs.clone());
    Metric monitor = settings.monitor();
    boolean byLoss =
        monitor.equals(Metrics.LOSS)
            || (settings.tunesThreshold() && monitor.equals(settings.thresholdMetric()));
    Double score = byLoss ? null : predictions.decided(decision).scores().get(monitor);
    double cost = score == null ? predictions.loss() : monitor.cost(score);
    return Double.isNaN(cost) ? Double.POSITIVE_INFINITY : cost;
  }

  /**
   * Returns the model's predictions of the validation rows, each by members that did not see it.
   */
  Predictions validation() {
    if (sharesValidation) {
      return predictions(validation, ensemble.mean(at -> kept(at).validation()));
    }
    FloatBuffer outputs = FloatBuffer.allocate(validation.count() * ensemble.network().classes());
    IntStream.range(0, members.size()).forEach(at -> outputs.put(kept(at).validation()));
    return predictions(validation, outputs.array());
  }

  Predictions test() {
    return predictions(data.test(), ensemble.mean(at -> kept(at).test()));
  }

  /** Returns the test predictions of a model that was kept earlier. */
  Predictions test(float[] parameters) {
    return predictions(
        data.test(),
        ensemble.mean(
            at -> with(at, parameters, () -> members.get(at).trainer().outputs(data.test()))));
  }

  /** Does some work while a member has its part of these parameters. */
  private <T> T with(int at, float[] parameters, Supplier<T> work) {
    Trainer trainer = members.get(at).trainer();
    TrainerState now = trainer.state();
    Map<String, float[]> arrays = new HashMap<>(now.arrays());
    arrays.put(TrainerState.PARAMETERS, ensemble.part(parameters, at));
    trainer.restore(new TrainerState(now.steps(), arrays));
    T result = work.get();
    trainer.restore(now);
    return result;
  }

  private Predictions predictions(Examples examples, float[] outputs) {
    return Predictions.of(data.preprocessing(), examples, corrected(outputs, 0, outputs.length));
  }

  private float[] corrected(float[] logits, int from, int to) {
    for (int at = from; correction.length > 0 && at < to; at++) {
      logits[at] -= correction[(at - from) % correction.length];
    }
    return logits;
  }

  /** Returns how classes are chosen, unless a threshold is tuned. */
  Decision decision() {
    return decision;
  }

  /** Returns a copy of the parameters as they are trained. */
  float[] parameters() {
    return ensemble.join(at -> members.get(at).trainer().parameters());
  }

  /** Returns the parameters of the members as they are kept. */
  float[] keptParameters() {
    return ensemble.join(at -> kept(at).parameters());
  }

  /** Returns each member's kept epoch, or nothing for a lone network. */
  float[] keptEpochs() {
    return members.size() == 1 ? new float[0] : ensemble.join(at -> new float[] {kept(at).epoch()});
  }

  /** Turns trained parameters into those of the stored model, whose biases hold the correction. */
  float[] toStore(float[] trained) {
    float[] stored = correction.length == 0 ? trained : trained.clone();
    int each = ensemble.network().parameterCount();
    for (int end = each; end <= stored.length && end > 0; end += each) {
      corrected(stored, end - correction.length, end);
    }
    return stored;
  }

  /** Returns the steps of all members together, and their arrays one after another. */
  TrainerState state() {
    List<TrainerState> states = members.stream().map(member -> member.trainer().state()).toList();
    Map<String, float[]> arrays = new LinkedHashMap<>();
    states
        .get(0)
        .arrays()
        .forEach(
            (name, first) ->
                arrays.put(name, ensemble.join(at -> states.get(at).array(name, first.length))));
    if (members.size() > 1 && !kept.isEmpty()) {
      arrays.put(KEPT_PARAMETERS, keptParameters());
      arrays.put(KEPT_EPOCHS, keptEpochs());
    }
    return new TrainerState(steps, arrays);
  }

  void restore(TrainerState state) {
    steps = state.steps();
    long[] perEpoch = stepsPerEpoch().toArray();
    long epochs = epochsBehind();
    long rest = steps % stepsPerEpoch().sum();
    for (int at = 0; at < perEpoch.length; at++) {
      Map<String, float[]> arrays = new HashMap<>();
      for (Map.Entry<String, float[]> array : state.arrays().entrySet()) {
        arrays.put(array.getKey(), ensemble.part(array.getValue(), at));
      }
      long begun = Math.min(rest, perEpoch[at]);
      members.get(at).trainer().restore(new TrainerState(epochs * perEpoch[at] + begun, arrays));
      rest -= begun;
    }
    float[] parameters = state.arrays().get(KEPT_PARAMETERS);
    for (int at = 0; parameters != null && at < members.size(); at++) {
      int member = at;
      with(
          at,
          parameters,
          () -> keep(member, (int) state.array(KEPT_EPOCHS, members.size())[member]));
    }
  }

  long epochsBehind() {
    return steps / stepsPerEpoch().sum();
  }

  private LongStream stepsPerEpoch() {
    return members.stream().mapToLong(one -> (one.rows().length - 1L) / settings.batchSize() + 1);
  }

  String kernel() {
    return members.get(0).trainer().kernel();
  }

  @Override
  public void close() {
    members.forEach(member -> member.trainer().close());
  }
}
