package org.ensgd.objective.network;

import java.util.Optional;
import org.ensgd.common.BadInputException;
import org.ensgd.data.PreparedData;
import org.ensgd.data.examples.Examples;
import org.ensgd.kernel.Fma;
import org.ensgd.model.Engine;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainingSpec;
import org.ensgd.score.Predictions;
import org.ensgd.study.MemoryNeed;
import org.ensgd.study.Payload;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.Trial;

/**
 * A network's trial with its data.
 *
 * @param epochWork in the units of {@link Work}
 */
public record NetworkTrial(Trial trial, PreparedData data, double epochWork, MemoryNeed memory)
    implements PlannedTrial {
  /**
   * Beside the trainer's own: the kept and the best epoch's, and a checkpoint's with Adam's two
   * moments.
   */
  private static final int COPIES_OF_PARAMETERS = 5;

  private static final int BYTES_TO_SCORE_A_ROW = 32;

  /** Gives the trial its id, or refuses a setting that its engine cannot honour. */
  public static NetworkTrial of(TrialSettings settings, PreparedData data) {
    TrainingSpec spec = settings.trainingSpec(data);
    Engine engine = Engines.named(settings.engine());
    try {
      engine.check(spec, data.train());
    } catch (BadInputException refused) {
      throw new BadInputException(
          "in '" + settings.label() + "', " + refused.getMessage(), refused);
    }
    return new NetworkTrial(
        identify(settings, data),
        data,
        Members.passes(settings, data) * Work.ofEpoch(settings.engine(), spec, data),
        memory(settings, spec, data, 1));
  }

  /** Plans a trial on the same data and of the same {@code costKind}, without a second check. */
  public NetworkTrial sibling(TrialSettings settings) {
    return new NetworkTrial(identify(settings, data), data, epochWork, memory);
  }

  /** Returns the rows that at least one member trains on. */
  public static Examples learnedRows(TrialSettings settings, PreparedData data) {
    return Members.pool(settings, data);
  }

  /** Ties settings to the data and to this release's arithmetic. */
  public static Trial identify(TrialSettings settings, PreparedData data) {
    int numerics = Engines.named(settings.engine()).numericsVersion();
    return new Trial(
        settings.id(data.contentHash(), numerics), settings, data.contentHash(), numerics);
  }

  @Override
  public TrialSettings settings() {
    return TrialSettings.of(trial);
  }

  @Override
  public Payload payload() {
    return new NetworkObjective.Data(data);
  }

  @Override
  public double stepsPerEpoch() {
    int members = settings().members();
    double rowsEach = data.train().count() * Members.passes(settings(), data) / members;
    return members * Math.ceil(rowsEach / settings().batchSize());
  }

  @Override
  public Optional<MemoryNeed> memoryOn(int threads) {
    if (threads == 1) {
      return Optional.of(memory);
    }
    try {
      return Optional.of(memory(settings(), settings().trainingSpec(data), data, threads));
    } catch (BadInputException pastTheEnginesLimit) {
      return Optional.empty();
    }
  }

  private static MemoryNeed memory(
      TrialSettings settings, TrainingSpec spec, PreparedData data, int threads) {
    String engine = settings.engine();
    int members = settings.members();
    long trainer = members * Engines.named(engine).memoryBytes(spec, data.train(), threads);
    long copies =
        (long) COPIES_OF_PARAMETERS * Float.BYTES * members * spec.network().parameterCount()
            + bytesForRows(members, data);
    return new MemoryNeed(
        trainer + copies,
        engine.equals("dl4j") ? copies : trainer + copies,
        data.contentHash(),
        data.heapBytes());
  }

  /** An epoch's order, and the outputs and scores of the larger part, beside the best test ones. */
  private static long bytesForRows(int members, PreparedData data) {
    int validated = members > 1 ? data.rowsToLearnFrom() : data.validation().count();
    long scored = Math.max(validated, data.test().count()) + (members + 2L) * data.test().count();
    return 2L * Integer.BYTES * members * data.rowsToLearnFrom()
        + scored * (BYTES_TO_SCORE_A_ROW + (long) Float.BYTES * data.classes());
  }

  /** Times a few steps, and throws them away. */
  @Override
  public double timeEpoch() {
    Fma.require();
    TrialSettings settings = settings();
    int[] order = new int[data.train().count()];
    settings.sampling().fillOrder(settings.seed(), 1, order);
    int batch = Math.min(settings.batchSize(), order.length);
    int fullBatches = order.length / batch;
    try (Trainer trainer =
        Engines.named(settings.engine()).open(settings.trainingSpec(data), data.train(), 1)) {
      SteadyTimer timer = new SteadyTimer(System::nanoTime);
      double step = timer.seconds(call -> trainer.step(order, call % fullBatches * batch, batch));
      Examples validation = data.validation();
      double evaluation =
          timer.seconds(
              call ->
                  Predictions.of(data.preprocessing(), validation, trainer.outputs(validation))
                      .scores());
      double scored =
          settings.members() * (double) data.test().count()
              + (settings.members() > 1 ? data.rowsToLearnFrom() : validation.count());
      return step * stepsPerEpoch() + evaluation * scored / validation.count();
    }
  }
}
