package org.ensgd.objective.network;

import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.math.NumberUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.data.PreparedData;
import org.ensgd.model.TrainerState;
import org.ensgd.score.Decision;
import org.ensgd.study.Checkpoint;
import org.ensgd.study.NamedArrays;
import org.ensgd.study.Payload;
import org.ensgd.study.Provenance;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialId;
import org.ensgd.study.TrialResult;

/**
 * A trial's configuration, trained on all rows. No row is left to choose an epoch, so each member
 * follows the trial's schedule as far as its own best epoch in the trial. It has no scores.
 */
public final class Refit implements AutoCloseable {
  private final Trial trial;
  private final PreparedData data;
  private final Members members;
  private final float[] memberEpochs;
  private final int epochs;
  private final Decision decision;
  private final long started = System.nanoTime();
  private double earlierSeconds;
  private long examples;

  /**
   * Starts from the initial weights.
   *
   * @param source a trial that is done
   * @param model the arrays of its stored model
   * @param data all rows, as the training part
   */
  public Refit(TrialResult source, Map<String, float[]> model, PreparedData data) {
    TrialSettings settings = TrialSettings.of(source.trial());
    this.data = data;
    memberEpochs =
        model.getOrDefault(ModelArrays.EPOCHS, new float[] {source.best().orElseThrow().number()});
    epochs = (int) NumberUtils.max(memberEpochs);
    int numerics = Engines.named(settings.engine()).numericsVersion();
    String id =
        TrialId.of(
            Map.of("refit", source.id(), "dataset", data.contentHash(), "numerics", numerics));
    trial = new Trial(id, settings, data.contentHash(), numerics);
    members = Members.open(settings, data, 1);
    decision = settings.tunesThreshold() ? ModelArrays.decision(model) : members.decision();
    members.openEpoch(1);
  }

  /** Says whether a record is a refit's: a network that is done, yet has no scored epoch. */
  public static boolean isRefit(TrialResult result) {
    return result.status() == TrialResult.Status.DONE && result.epochs().isEmpty();
  }

  public Trial trial() {
    return trial;
  }

  public Payload payload() {
    return new NetworkObjective.Data(data);
  }

  public int epochs() {
    return epochs;
  }

  public int epochsDone() {
    return (int) (examples / members.epochLength());
  }

  /**
   * Takes one step.
   *
   * @throws BadInputException if the training diverges
   */
  public void advance() {
    Members.Step step = members.step((int) (examples % members.epochLength()));
    examples += step.examples();
    boolean endsEpoch = examples % members.epochLength() == 0;
    if (!Double.isFinite(step.loss()) || (endsEpoch && !Training.allFinite(members.parameters()))) {
      throw new BadInputException(
          "on all rows this configuration diverges; refit one with a lower learning_rate");
    }
    if (endsEpoch) {
      for (int member = 0; member < memberEpochs.length; member++) {
        if (epochsDone() <= memberEpochs[member]) {
          members.keep(member, epochsDone());
        }
      }
      members.openEpoch(epochsDone() + 1);
    }
  }

  public Checkpoint checkpoint() {
    TrainerState state = members.state();
    Checkpoint.OpenEpoch open =
        new Checkpoint.OpenEpoch((int) (examples % members.epochLength()), 0, 0);
    return new Checkpoint(state.steps(), state.arrays(), new byte[0], List.of(), open, seconds());
  }

  public void restore(Checkpoint checkpoint) {
    members.restore(new TrainerState(checkpoint.steps(), checkpoint.arrays()));
    examples = members.epochsBehind() * members.epochLength() + checkpoint.openEpoch().examples();
    earlierSeconds = checkpoint.seconds();
    members.openEpoch(epochsDone() + 1);
  }

  public NamedArrays model() {
    return ModelArrays.of(
        data.preprocessing(),
        members.toStore(members.keptParameters()),
        decision,
        members.keptEpochs());
  }

  public TrialResult result() {
    String hash = WeightsHash.of(members.toStore(members.keptParameters()));
    return new TrialResult(
        trial,
        TrialResult.Status.DONE,
        List.of(),
        null,
        hash,
        hash,
        null,
        seconds(),
        data.warnings(),
        Provenance.here(members.kernel(), 1),
        null,
        false);
  }

  private double seconds() {
    return earlierSeconds + (System.nanoTime() - started) / 1e9;
  }

  @Override
  public void close() {
    members.close();
  }
}
