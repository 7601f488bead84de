package org.ensgd.paper;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Contest;
import org.ensgd.analysis.SeedStatistics;
import org.ensgd.common.Decimals;
import org.ensgd.paper.CellPlan.Member;
import org.ensgd.report.MeanCurve;
import org.ensgd.report.Tally;
import org.ensgd.score.Metrics;
import org.ensgd.study.Scores;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.jspecify.annotations.Nullable;

/**
 * One cell's figures.
 *
 * @param settled whether σ is known; if not, the tally is that of the deciding trials
 * @param sigma null without noise, or while it is not settled
 * @param done the trials that the figures come from
 * @param divergedSigmas the values that could not be chosen
 */
record Cell(
    CellPlan plan,
    boolean settled,
    @Nullable Double sigma,
    Tally tally,
    List<TrialResult> done,
    List<Double> divergedSigmas) {

  static Cell of(CellPlan plan, Map<String, TrialResult> results) {
    List<Double> diverged =
        plan.deciding().stream()
            .filter(member -> Tally.of(List.of(member.trialId()), results).diverged() > 0)
            .map(member -> Objects.requireNonNull(member.sigma()))
            .distinct()
            .toList();
    Optional<Member> winner =
        plan.deciding().isEmpty() ? plan.scoring().stream().findFirst() : winner(plan, results);
    if (winner.isEmpty()) {
      Tally tally = Tally.of(ids(plan.deciding()), results);
      return new Cell(plan, false, null, tally, List.of(), diverged);
    }
    Double sigma = winner.get().sigma();
    List<String> ids = ids(at(sigma, plan.scoring()));
    List<TrialResult> done =
        ids.stream()
            .flatMap(id -> Optional.ofNullable(results.get(id)).stream())
            .filter(result -> result.status() == Status.DONE)
            .toList();
    return new Cell(plan, true, sigma, Tally.of(ids, results), done, diverged);
  }

  private static Optional<Member> winner(CellPlan plan, Map<String, TrialResult> results) {
    List<Contest.Candidate<Member>> candidates =
        plan.deciding().stream()
            .map(Member::sigma)
            .distinct()
            .map(sigma -> new Contest.Candidate<>("sigma", at(sigma, plan.deciding()), List.of()))
            .toList();
    return new Contest<>(candidates)
        .winner(member -> Contest.costOf(results.get(member.trialId())))
        .map(candidate -> candidate.deciding().get(0));
  }

  private static List<Member> at(@Nullable Double sigma, List<Member> members) {
    return members.stream().filter(member -> Objects.equals(member.sigma(), sigma)).toList();
  }

  private static List<String> ids(List<Member> members) {
    return members.stream().map(Member::trialId).toList();
  }

  /** Adds those of some further trials that differ from the cell's only in their seed. */
  Cell withSeeds(List<TrialResult> further) {
    Map<String, TrialResult> all = new LinkedHashMap<>();
    done.forEach(trial -> all.put(trial.id(), trial));
    further.stream()
        .filter(trial -> isComplete() && Configuration.of(List.of(done.get(0), trial)).size() == 1)
        .forEach(trial -> all.put(trial.id(), trial));
    return all.size() == done.size()
        ? this
        : new Cell(
            plan,
            settled,
            sigma,
            Tally.of(List.copyOf(all.keySet()), all),
            all.values().stream().filter(trial -> trial.status() == Status.DONE).toList(),
            divergedSigmas);
  }

  CellKey key() {
    return plan.key();
  }

  /** Returns whether every planned seed is in the figures. */
  boolean isComplete() {
    return !done.isEmpty() && done.size() == tally.planned();
  }

  SeedStatistics testError() {
    return over(TrialResult::test);
  }

  SeedStatistics validationError() {
    return over(TrialResult::validation);
  }

  /** Returns the test error after each trial's last epoch. */
  SeedStatistics lastTestError() {
    return over(trial -> trial.epochs().get(trial.epochs().size() - 1).test());
  }

  /** Returns the lowest per-epoch mean over seeds, which is selected on test data. */
  @Nullable Double bestMeanTestError() {
    return MeanCurve.of(done, epoch -> epoch.test().require(Metrics.ERROR)).stream()
        .min(Double::compare)
        .orElse(null);
  }

  @Nullable Double differenceFromPaper() {
    Double ours = testError().mean();
    Double paper = plan.paperError();
    return ours == null || paper == null ? null : ours - paper;
  }

  Map<Long, Double> testErrorBySeed() {
    return done.stream()
        .collect(
            Collectors.toMap(
                trial -> trial.settings().seed(), trial -> trial.test().require(Metrics.ERROR)));
  }

  /** Returns all that a reader must know about trials that gave no figure. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!settled) {
      notes.add("σ not chosen");
    }
    if (!tally.problems().isEmpty()) {
      notes.add(tally.problems());
    }
    if (settled) {
      divergedSigmas.forEach(value -> notes.add("σ = " + Decimals.shortest(value) + " diverged"));
    }
    return notes;
  }

  private SeedStatistics over(Function<TrialResult, Scores> scores) {
    return SeedStatistics.of(
        done.stream().mapToDouble(trial -> scores.apply(trial).require(Metrics.ERROR)).toArray());
  }
}
