package org.ensgd.sweep;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ensgd.common.BadInputException;
import org.ensgd.objective.network.DataTraits;
import org.ensgd.objective.network.NetworkTrial;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.study.Contest;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.Study;
import org.ensgd.study.TrialResult;
import org.ensgd.sweep.definition.SweepDefinition;
import org.ensgd.sweep.definition.SweepTrials;

/** A sweep whose data is loaded and whose trials are checked and have their ids. */
public final class PreparedSweep implements Study {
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
  public static PreparedSweep of(SweepDefinition sweep, DataCatalog catalog) {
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

  @Override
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

  @Override
  public List<PlannedTrial> needed(Map<String, TrialResult> results) {
    return withFirst(trials.second(validationCost(results)));
  }

  @Override
  public List<PlannedTrial> expected(Map<String, TrialResult> results) {
    return withFirst(trials.expectedSecond(validationCost(results)));
  }

  private List<PlannedTrial> withFirst(List<TrialSettings> second) {
    return PlannedTrial.distinct(
        Stream.concat(trials.first().stream(), second.stream()).map(this::plannedFor));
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
    return NetworkTrial.of(settings, catalog.get(settings.data()));
  }
}
