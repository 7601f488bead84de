package org.ensgd.sweep;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.PreparedData;
import org.ensgd.model.TrainingSpec;
import org.ensgd.sweep.definition.Contest;
import org.ensgd.sweep.definition.Sweep;
import org.ensgd.sweep.definition.SweepTrials;
import org.ensgd.trial.DataTraits;
import org.ensgd.trial.Engines;
import org.ensgd.trial.Trial;
import org.ensgd.trial.TrialResult;
import org.ensgd.trial.TrialSettings;

/** A sweep whose data is loaded and whose trials are checked and have their ids. */
public final class PreparedSweep {
  private final String name;
  private final SweepTrials trials;
  private final Map<TrialSettings, PlannedTrial> planned = new LinkedHashMap<>();

  private PreparedSweep(String name, SweepTrials trials) {
    this.name = name;
    this.trials = trials;
  }

  /**
   * Finds everything that can be wrong with a sweep before Spark starts or a file is written.
   *
   * @throws BadInputException for missing or bad data, or a setting that an engine cannot honour
   */
  public static PreparedSweep of(Sweep sweep, DataCatalog catalog) {
    sweep.notice().ifPresent(catalog::warnOnce);
    sweep.checkData(catalog::checkFiles);
    SweepTrials trials = sweep.resolve(request -> DataTraits.of(catalog.get(request)));
    PreparedSweep prepared = new PreparedSweep(sweep.name(), trials);
    Stream<TrialSettings> possibleWinners =
        trials.contests().stream()
            .flatMap(contest -> contest.candidates().stream())
            .flatMap(candidate -> candidate.others().stream());
    Stream.concat(trials.first().stream(), possibleWinners)
        .forEach(settings -> prepared.planned.put(settings, plan(settings, catalog)));
    return prepared;
  }

  public String name() {
    return name;
  }

  /** Returns the settings of the trials, and the groups in which {@code select} picks a winner. */
  public SweepTrials definition() {
    return trials;
  }

  /** Returns the id of settings from {@link #definition}. */
  public String idOf(TrialSettings settings) {
    return plannedFor(settings).id();
  }

  /** Returns the trials that the sweep is known to need, given the results so far by id. */
  public List<PlannedTrial> needed(Map<String, TrialResult> results) {
    return withFirst(trials.second(validationCost(results)));
  }

  /** Returns {@link #needed}, plus a stand-in for each winner that is still to be chosen. */
  public List<PlannedTrial> expected(Map<String, TrialResult> results) {
    return withFirst(trials.expectedSecond(validationCost(results)));
  }

  /** Keeps one trial for each id: one that keeps its model, if any does. */
  static List<PlannedTrial> distinct(Stream<PlannedTrial> trials) {
    Map<String, PlannedTrial> byId = new LinkedHashMap<>();
    trials.forEach(
        trial ->
            byId.merge(trial.id(), trial, (old, next) -> old.settings().keepModel() ? old : next));
    return List.copyOf(byId.values());
  }

  private List<PlannedTrial> withFirst(List<TrialSettings> second) {
    return distinct(Stream.concat(trials.first().stream(), second.stream()).map(this::plannedFor));
  }

  private Function<TrialSettings, OptionalDouble> validationCost(Map<String, TrialResult> results) {
    return settings -> {
      TrialResult result = results.get(idOf(settings));
      if (result == null) {
        return OptionalDouble.empty();
      }
      return result.status() == TrialResult.Status.DIVERGED
          ? OptionalDouble.of(Contest.DIVERGED)
          : result.validationCost();
    };
  }

  private PlannedTrial plannedFor(TrialSettings settings) {
    PlannedTrial trial = planned.get(settings);
    if (trial == null) {
      throw new IllegalArgumentException("the sweep " + name + " has no trial " + settings);
    }
    return trial;
  }

  private static PlannedTrial plan(TrialSettings settings, DataCatalog catalog) {
    PreparedData data = catalog.get(settings.data());
    TrainingSpec spec = settings.trainingSpec(data);
    try {
      Engines.named(settings.engine()).check(spec, data.train());
    } catch (BadInputException refused) {
      throw new BadInputException(
          "in '" + settings.label() + "', " + refused.getMessage(), refused);
    }
    return new PlannedTrial(
        Trial.of(settings, data), data, Work.ofEpoch(settings.engine(), spec, data));
  }
}
