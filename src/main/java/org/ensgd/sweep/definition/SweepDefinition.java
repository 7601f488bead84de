package org.ensgd.sweep.definition;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataRequest;
import org.ensgd.data.DataSource;
import org.ensgd.model.Parameterizations;
import org.ensgd.objective.network.DataTraits;
import org.ensgd.objective.network.Setting;
import org.ensgd.objective.network.TrialRequest;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.study.Contest;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.search.Search;
import org.ensgd.study.search.SearchPlan;
import org.jspecify.annotations.Nullable;

/** A checked sweep definition. Its trials are known once its data is. */
public final class SweepDefinition {
  private static final List<Setting> DATA_SETTINGS =
      Stream.of(Setting.values()).filter(Setting::decidesData).toList();

  private final String name;
  private final Place place;
  private final List<Grid> grids;
  private final @Nullable SearchPlan search;
  private final @Nullable Selection selection;
  private final Map<Object, Place> places;

  SweepDefinition(
      String name,
      Place place,
      List<Grid> grids,
      @Nullable SearchPlan search,
      @Nullable Selection selection,
      Map<Object, Place> places) {
    this.name = name;
    this.place = place;
    this.grids = grids;
    this.search = search;
    this.selection = selection;
    this.places = places;
  }

  /** Returns the name as the user wrote it; it may hold any character. */
  public String name() {
    return name;
  }

  /** Returns the distinct data that the trials need, in the order written. */
  public List<DataRequest> data() {
    Set<DataRequest> requests = new LinkedHashSet<>();
    grids.forEach(grid -> grid.only(DATA_SETTINGS).forEach(trial -> requests.add(trial.data())));
    return List.copyOf(requests);
  }

  /** Returns what the user should know about defaults that the sweep relies on. */
  public Optional<String> notice() {
    return grids.stream()
        .map(Grid::axes)
        .filter(
            axes ->
                !axes.containsKey(Setting.NORMALIZATION)
                    && !List.of("none").equals(axes.get(Setting.METHOD)))
        .flatMap(axes -> axes.getOrDefault(Setting.PARAMETERIZATION, List.of()).stream())
        .filter(rule -> !rule.equals(Parameterizations.ISOTROPIC))
        .findFirst()
        .map(
            rule ->
                "parameterization "
                    + rule
                    + " runs with the default, normalization: mean, which needs a far smaller sigma; write normalization: authors for the paper's, or mean to keep it");
  }

  /** Runs a check on each data set, and adds file and line to its {@link BadInputException}. */
  public void checkData(Consumer<DataSource> check) {
    grids.stream()
        .flatMap(grid -> grid.axes().getOrDefault(Setting.DATASET, List.of()).stream())
        .distinct()
        .forEach(
            source ->
                placeOf(source)
                    .blame(
                        () -> {
                          check.accept((DataSource) source);
                          return source;
                        }));
  }

  /**
   * Expands the grids, unless they are the points of {@link #searches}.
   *
   * @param traits is asked once about each of {@link #data()}, or with folds about the first fold
   * @throws BadInputException with file and line, if a model or monitor does not fit its data
   */
  public SweepTrials resolve(Function<DataRequest, DataTraits> traits) {
    if (search != null) {
      return new SweepTrials(List.of(), List.of());
    }
    Function<TrialRequest, TrialSettings> resolver = resolver(traits);
    if (selection != null) {
      return select(selection, resolver);
    }
    Set<TrialSettings> trials = new LinkedHashSet<>();
    grids.forEach(grid -> grid.forEach(trial -> trials.add(resolver.apply(trial))));
    return new SweepTrials(List.copyOf(trials), List.of());
  }

  /**
   * Returns a search for each grid point, in which the first seed decides; none without {@code
   * search}.
   */
  public List<Search> searches(
      Function<DataRequest, DataTraits> traits, Function<TrialSettings, PlannedTrial> planner) {
    SearchPlan plan = search;
    if (plan == null) {
      return List.of();
    }
    List<Setting> searched =
        plan.space().keySet().stream().map(key -> Setting.withKey(key).orElseThrow()).toList();
    Selection rule = new Selection(searched, Map.of(), place);
    Map<List<@Nullable Object>, List<TrialRequest>> points = new LinkedHashMap<>();
    grids.forEach(
        grid ->
            grid.forEach(
                trial ->
                    points
                        .computeIfAbsent(rule.groupKey(trial), key -> new ArrayList<>())
                        .add(trial)));
    Function<TrialRequest, PlannedTrial> planned = resolver(traits).andThen(planner);
    return points.values().stream()
        .map(repeats -> new Search(plan, values -> candidate(repeats, values, planned)))
        .toList();
  }

  private static Contest.Candidate<PlannedTrial> candidate(
      List<TrialRequest> repeats,
      Map<String, Object> values,
      Function<TrialRequest, PlannedTrial> planner) {
    List<PlannedTrial> trials = new ArrayList<>();
    for (TrialRequest repeat : repeats) {
      Map<Setting, Object> given = new EnumMap<>(repeat.given());
      values.forEach((key, value) -> given.put(Setting.withKey(key).orElseThrow(), value));
      trials.add(planner.apply(new TrialRequest(given)));
    }
    return Search.decidedByFirstSeed(trials);
  }

  private Function<TrialRequest, TrialSettings> resolver(Function<DataRequest, DataTraits> traits) {
    Map<DataRequest, DataTraits> known = new HashMap<>();
    Map<List<@Nullable Object>, DataTraits> passed = new HashMap<>();
    return trial -> {
      DataTraits fitting = passed.get(trial.checked());
      if (fitting != null) {
        return trial.complete(fitting);
      }
      DataTraits data = known.computeIfAbsent(trial.firstFold(), traits);
      String subject = "on " + data.name() + ", ";
      placeOf(trial.get(Setting.MONITOR)).blame(subject, () -> trial.monitor(data));
      TrialSettings settings =
          placeOf(trial.get(Setting.MODEL)).blame(subject, () -> trial.resolve(data));
      passed.put(trial.checked(), data);
      return settings;
    };
  }

  /** Refuses a {@code select} under which some candidate would have no trial to be judged by. */
  void checkSelection() {
    if (selection != null) {
      groups(selection);
    }
  }

  private SweepTrials select(Selection rule, Function<TrialRequest, TrialSettings> resolver) {
    Set<TrialSettings> first = new LinkedHashSet<>();
    List<Contest<TrialSettings>> contests = new ArrayList<>();
    for (Map<String, List<TrialRequest>> group : groups(rule)) {
      List<Contest.Candidate<TrialSettings>> candidates = new ArrayList<>();
      group.forEach(
          (candidate, trials) -> {
            Set<TrialSettings> deciding = new LinkedHashSet<>();
            Set<TrialSettings> others = new LinkedHashSet<>();
            trials.forEach(
                trial -> (rule.decides(trial) ? deciding : others).add(resolver.apply(trial)));
            others.removeAll(deciding);
            first.addAll(deciding);
            candidates.add(
                new Contest.Candidate<>(candidate, List.copyOf(deciding), List.copyOf(others)));
          });
      contests.add(new Contest<>(candidates));
    }
    return new SweepTrials(List.copyOf(first), contests);
  }

  private List<Map<String, List<TrialRequest>>> groups(Selection rule) {
    Map<List<@Nullable Object>, Map<String, List<TrialRequest>>> groups = new LinkedHashMap<>();
    for (Grid grid : grids) {
      grid.forEach(
          trial ->
              groups
                  .computeIfAbsent(rule.groupKey(trial), key -> new LinkedHashMap<>())
                  .computeIfAbsent(rule.candidateName(trial), key -> new ArrayList<>())
                  .add(trial));
    }
    for (Map<String, List<TrialRequest>> group : groups.values()) {
      group.forEach(
          (candidate, trials) -> {
            if (trials.stream().noneMatch(rule::decides)) {
              throw rule.place()
                  .error(
                      "a group has no trial with "
                          + candidate
                          + " that matches 'using'; give 'using' values that every grid has");
            }
          });
    }
    return List.copyOf(groups.values());
  }

  private Place placeOf(@Nullable Object value) {
    return value == null ? place : places.getOrDefault(value, place);
  }
}
