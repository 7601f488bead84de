package org.ensgd.sweep;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ensgd.analysis.Contest;
import org.ensgd.data.DataRequest;
import org.ensgd.objective.network.DataTraits;
import org.ensgd.objective.network.NetworkTrial;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.RequiredTrials;
import org.ensgd.study.Study;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.TrialResult;
import org.ensgd.study.search.Search;
import org.ensgd.sweep.definition.SweepDefinition;
import org.ensgd.sweep.definition.SweepTrials;

/** A sweep whose data or files are read, and whose trials are checked and have their ids. */
public final class PreparedSweep implements Study {
  private final SweepDefinition sweep;
  private final DataCatalog catalog;
  private final Map<DataRequest, DataTraits> traits = new HashMap<>();
  private final Map<List<Object>, NetworkTrial> firstOfKind = new ConcurrentHashMap<>();
  private final List<Search> searches;
  private final List<Contest<PlannedTrial>> contests;
  private final List<PlannedTrial> first;

  private PreparedSweep(SweepDefinition sweep, DataCatalog catalog) {
    this.sweep = sweep;
    this.catalog = catalog;
    Function<Map<String, Object>, PlannedTrial> planner =
        sweep.programPlanner(catalog.locator(), catalog::warnOnce).orElseGet(this::networkPlanner);
    searches = sweep.searches(planner);
    // A trial that is listed twice counts once in its candidate's mean.
    Map<List<Object>, PlannedTrial> contestants = new HashMap<>();
    contests =
        sweep.contests(
            planner.andThen(
                trial ->
                    contestants.computeIfAbsent(
                        List.of(trial.id(), trial.settings().keepModel()), unused -> trial)));
    first =
        PlannedTrial.distinct(
            Stream.concat(
                sweep.listed(planner).stream(),
                contests.stream()
                    .flatMap(contest -> contest.candidates().stream())
                    .flatMap(candidate -> candidate.deciding().stream())));
  }

  /**
   * Finds everything that can be wrong with a sweep before Spark starts or a file is written.
   *
   * @throws BadInputException for missing or bad data, or a setting that an engine cannot honour
   */
  public static PreparedSweep of(SweepDefinition sweep, DataCatalog catalog) {
    return new PreparedSweep(sweep, catalog);
  }

  @Override
  public String name() {
    return sweep.name();
  }

  /** Returns a network's settings, and the groups in which {@code select} picks a winner. */
  public SweepTrials definition() {
    return sweep.resolve(this::traitsOf);
  }

  /** Returns the id of settings from {@link #definition}. */
  public String idOf(TrialSettings settings) {
    return plan(settings).id();
  }

  @Override
  public void resume(SweepManifest stored, Map<String, TrialResult> results) {
    Search.resume(searches, stored, results);
  }

  @Override
  public RequiredTrials needs(Map<String, TrialResult> results) {
    if (!searches.isEmpty()) {
      return Search.needs(searches, results);
    }
    Function<PlannedTrial, OptionalDouble> cost = trial -> Contest.costOf(results.get(trial.id()));
    List<PlannedTrial> second = new ArrayList<>();
    List<PlannedTrial> standIns = new ArrayList<>();
    List<String> passedOver = new ArrayList<>();
    for (Contest<PlannedTrial> contest : contests) {
      List<Contest.Candidate<PlannedTrial>> confirmed =
          contest.toConfirm(cost, trial -> TrialResult.hasDiverged(results.get(trial.id())));
      confirmed.forEach(candidate -> second.addAll(candidate.others()));
      if (confirmed.isEmpty()) {
        standIns.addAll(contest.candidates().get(contest.candidates().size() / 2).others());
      } else if (!confirmed.get(0).others().isEmpty()) {
        Set<PlannedTrial> kept = new HashSet<>();
        confirmed.forEach(candidate -> kept.addAll(candidate.deciding()));
        contest.candidates().stream()
            .flatMap(candidate -> candidate.deciding().stream())
            .filter(trial -> !kept.contains(trial))
            .forEach(trial -> passedOver.add(trial.id()));
      }
    }
    return RequiredTrials.whole(
            second.isEmpty()
                ? first
                : PlannedTrial.distinct(Stream.concat(first.stream(), second.stream())),
            standIns)
        .passingOver(passedOver);
  }

  private Function<Map<String, Object>, PlannedTrial> networkPlanner() {

    sweep.checkData(catalog::checkFiles);
    return sweep.resolver(this::traitsOf).andThen(this::plan);
  }

  private DataTraits traitsOf(DataRequest request) {
    return traits.computeIfAbsent(request, unused -> DataTraits.of(catalog.get(request)));
  }

  /** Lays out one network for each kind of trial, and not for each trial. */
  private PlannedTrial plan(TrialSettings settings) {
    DataRequest data = settings.data();
    return firstOfKind
        .computeIfAbsent(
            List.of(data, settings.costKind()),
            kind -> NetworkTrial.of(settings, catalog.get(data)))
        .sibling(settings);
  }
}
