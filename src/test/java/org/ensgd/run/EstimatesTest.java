package org.ensgd.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.store.LiveCurve;
import org.ensgd.store.TrialNote;
import org.ensgd.study.Epoch;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.TrialResult;
import org.ensgd.sweep.PreparedSweep;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plans, the time left and the pace of checkpoints, on made-up clocks. */
class EstimatesTest {
  private static final long SECOND = 1_000_000_000L;

  private final AtomicLong clock = new AtomicLong();

  @Test
  void slowChoreIsSpacedOutToItsShareAndQuickOneToItsLeastInterval() {
    assertThat(timesRunInAnHour(0)).isEqualTo(3600 / 30 - 1);
    // Three seconds at 1.5% leave 200 between: at 30, 233, ..., 3481.
    assertThat(timesRunInAnHour(3 * SECOND)).isEqualTo(18);
  }

  @Test
  void timeLeftFollowsTheWorkDoneInThisRunAlone() {
    List<PlannedTrial> trials =
        DigitTrials.sweep("base: {epochs: 10, patience: 0}\ngrid: {seed: [0, 1, 2]}")
            .needs(Map.of())
            .trials();
    ProgressMeter meter = new ProgressMeter(List.of(), clock::get);
    meter.expect(trials);
    meter.ended(trials.get(0), withEpochs(trials.get(0), 10, 1));
    clock.set(60 * SECOND);

    TrialNote resumed =
        new TrialNote(trials.get(1).id(), "run", "", "", 4, 6, 10, List.of(), LiveCurve.NONE);
    Progress progress = meter.measure(List.of(resumed), 1);

    // 10 + 2 epochs took a minute, and 4 + 10 are left.
    assertThat(progress.timeLeft()).hasValue(Duration.ofSeconds(70));
    assertThat(progress.ended()).isEqualTo(1);
    assertThat(progress.total()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({"45, 2", "59, 16", "63, 17"})
  void trialThatOutlastsItsKinStillHasItsPatienceAhead(int best, int minutesLeft) {
    List<PlannedTrial> trials =
        DigitTrials.sweep("base: {epochs: 80, patience: 20}\ngrid: {seed: [0, 1]}")
            .needs(Map.of())
            .trials();
    ProgressMeter meter = new ProgressMeter(List.of(withEpochs(trials.get(0), 30, 1)), clock::get);
    PlannedTrial slow = trials.get(1);
    meter.expect(List.of(slow));
    List<Epoch> epochs =
        IntStream.rangeClosed(1, 63)
            .mapToObj(n -> DigitTrials.epoch(n, 1, n == best ? 0.1 : 0.2, 1, 1))
            .toList();
    LiveCurve curve = LiveCurve.of(slow.trial().settings(), epochs);
    clock.set(63 * 60 * SECOND);

    Progress progress =
        meter.measure(
            List.of(new TrialNote(slow.id(), "", "", "", 0, 63, 80, List.of(), curve)), 1);

    // An epoch takes a minute, and the trial ends 20 after its best or at 80.
    assertThat(progress.timeLeft()).hasValue(Duration.ofMinutes(minutesLeft));
  }

  @Test
  void slowStartNeitherGivesAnEstimateNorSpoilsLaterOnes() {
    List<PlannedTrial> one =
        DigitTrials.sweep("base: {epochs: 1000, patience: 0}").needs(Map.of()).trials();
    ProgressMeter meter = new ProgressMeter(List.of(), clock::get);
    meter.expect(one);
    List<Progress> seen = new ArrayList<>();

    for (int second = 1; second <= 60; second++) {
      clock.set(second * SECOND);
      double epochs = Math.max(0.01, second - 10);
      seen.add(
          meter.measure(
              List.of(
                  new TrialNote(
                      one.get(0).id(), "", "", "", 0, epochs, 1000, List.of(), LiveCurve.NONE)),
              1));
    }

    assertThat(seen.get(9).timeLeft()).isEmpty();
    assertThat(seen.get(59).timeLeft()).hasValue(Duration.ofSeconds(950));
  }

  @Test
  void crawlBeforeTheKernelsAreCompiledGivesNoEstimate() {
    List<PlannedTrial> one =
        DigitTrials.sweep("base: {epochs: 100, patience: 5}").needs(Map.of()).trials();
    ProgressMeter meter = new ProgressMeter(List.of(), clock::get);
    meter.expect(one);
    clock.set(45 * SECOND);

    Progress early =
        meter.measure(
            List.of(
                new TrialNote(one.get(0).id(), "", "", "", 0, 0.1, 100, List.of(), LiveCurve.NONE)),
            1);

    assertThat(early.timeLeft()).isEmpty();
    assertThat(early.upperBound()).isTrue();
  }

  @Test
  void planTimesEachKindOnceAndTheLongestTrialBoundsIt() {
    PreparedSweep sweep =
        DigitTrials.sweep(
            "base: {epochs: 100, patience: 0}\ngrid: {samples: [1, 8], seed: [0, 1, 2]}");
    List<PlannedTrial> timed = new ArrayList<>();

    SweepPlan plan =
        SweepPlan.of(
            List.of(sweep),
            Map.of(),
            List.of(),
            Map.of(),
            trial -> {
              timed.add(trial);
              return TrialSettings.of(trial.trial()).noise().samples() * 10.0;
            });

    assertThat(timed).hasSize(2);
    assertThat(plan.coreSeconds()).isCloseTo(3 * 8000 + 3 * 1000, within(1.0));
    assertThat(plan.wallSeconds(2)).isCloseTo(16_000, within(20.0));
    assertThat(plan.wallSeconds(1024)).isCloseTo(8000, within(20.0));
    assertThat(plan.toRun().get(0).trial().label()).contains("samples=8");
  }

  @Test
  void planLearnsSpeedAndEarlyStopsFromStoredTrialsAndCountsCheckpoints() {
    PreparedSweep sweep =
        DigitTrials.sweep(
            "base: {epochs: 100, patience: 5, batch_size: 5000}\ngrid: {seed: [0, 1, 2]}");
    List<PlannedTrial> trials = sweep.needs(Map.of()).trials();
    Map<String, TrialResult> stored =
        Map.of(trials.get(0).id(), withEpochs(trials.get(0), 20, 600));

    SweepPlan fresh = SweepPlan.of(List.of(sweep), Map.of(), List.of(), Map.of(), trial -> 1);
    SweepPlan later =
        SweepPlan.of(
            List.of(sweep), stored, List.of(), Map.of(trials.get(1).id(), 15L), trial -> 1);

    assertThat(fresh.toRun()).allMatch(SweepPlan.Estimate::upperBound);
    assertThat(later.stored()).isEqualTo(1);
    assertThat(later.toRun()).noneMatch(SweepPlan.Estimate::upperBound);
    assertThat(later.coreSeconds()).isCloseTo((20 + 5) * 30, within(1.0));
  }

  private int timesRunInAnHour(long choreNanos) {
    clock.set(0);
    Pacer pacer = new Pacer(Duration.ofSeconds(30), 0.015, clock::get);
    List<Long> runs = new ArrayList<>();
    while (clock.addAndGet(SECOND) < 3600 * SECOND) {
      pacer.runIfDue(() -> runs.add(clock.addAndGet(choreNanos)));
    }
    return runs.size();
  }

  private static TrialResult withEpochs(PlannedTrial trial, int count, double seconds) {
    List<Epoch> epochs =
        IntStream.rangeClosed(1, count).mapToObj(n -> DigitTrials.epoch(n, 1, 1, 1, 1)).toList();
    return DigitTrials.madeUp(trial.trial(), epochs, seconds);
  }
}
