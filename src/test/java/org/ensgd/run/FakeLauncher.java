package org.ensgd.run;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.NetworkTrial;
import org.ensgd.run.TaskOutcome.Kind;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.TrialResult;

/** Ends each attempt as a test dictates, without Spark or training. */
final class FakeLauncher implements TrialLauncher {
  /** One attempt, and whether no other was under way when it started. */
  record Launch(NetworkTrial trial, boolean alone, boolean yielding) {
    long seed() {
      return trial.settings().seed();
    }
  }

  final List<Launch> launches = new ArrayList<>();
  Function<Launch, Kind> fate = launch -> Kind.STORED;
  Function<NetworkTrial, TrialResult> score = trial -> DigitTrials.scored(trial.trial(), 0.1, 0.1);
  boolean down;

  private final ResultFolder folder;
  private int underWay;

  FakeLauncher(ResultFolder folder) {
    this.folder = folder;
  }

  List<Long> seeds() {
    return launches.stream().map(Launch::seed).toList();
  }

  @Override
  public Attempt launch(PlannedTrial planned, int pauseAt, boolean yieldToOtherRuns)
      throws IOException {
    NetworkTrial trial = (NetworkTrial) planned;
    Launch launch = new Launch(trial, underWay++ == 0, yieldToOtherRuns);
    launches.add(launch);
    Kind kind = fate.apply(launch);
    if (kind == Kind.STORED) {
      folder.store(score.apply(trial));
    }
    return new Attempt() {
      @Override
      public Optional<TaskOutcome> outcome() {
        underWay--;
        return Optional.of(TaskOutcome.of(kind, "cause " + kind));
      }

      @Override
      public void cancel() {}
    };
  }

  @Override
  public int running() {
    return 0;
  }

  @Override
  public boolean isEmbedded() {
    return true;
  }

  @Override
  public boolean isDown() {
    return down;
  }
}
