package org.ensgd.sweep.definition;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ensgd.analysis.Contest;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.data.DataRequest;
import org.ensgd.data.DataSource;
import org.ensgd.objective.network.DataTraits;
import org.ensgd.objective.network.Setting;
import org.ensgd.objective.network.TrialRequest;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.search.Search;
import org.ensgd.study.search.SearchPlan;
import org.jspecify.annotations.Nullable;

/** A checked sweep definition. Its trials are known once its data, or its program's files, are. */
public final class SweepDefinition {
  private static final List<String> DATA_SETTINGS =
      Stream.of(Setting.values()).filter(Setting::decidesData).map(Setting::key).toList();

  private final String name;
  private final Place place;
  private final List<Grid> grids;
  private final @Nullable SearchPlan search;
  private final @Nullable Selection selection;
  private final ObjectiveReader objective;

  SweepDefinition(
      String name,
      Place place,
      List<Grid> grids,
      @Nullable SearchPlan search,
      @Nullable Selection selection,
      ObjectiveReader objective) {
    this.name = name;
    this.place = place;
    this.grids = grids;
    this.search = search;
    this.selection = selection;
    this.objective = objective;
  }

  /** Returns the name as the user wrote it; it may hold any character. */
  public String name() {
    return name;
  }

  /** Returns what gives the trials of a user's objective their ids; nothing for a network. */
  public Optional<Function<Map<String, Object>, PlannedTrial>> programPlanner(
      Function<String, Location> locator, Consumer<String> warnings) {
    return objective instanceof ProgramReader program
        ? Optional.of(program.planner(locator, warnings))
        : Optional.empty();
  }

  /** Returns the trials that always run; none under {@code search} or {@code select}. */
  public <T> List<T> listed(Function<Map<String, Object>, T> resolver) {
    List<T> trials = new ArrayList<>();
    if (search == null && selection == null) {
      grids.forEach(grid -> grid.forEach(trial -> trials.add(resolver.apply(trial))));
    }
    return trials;
  }

  /** Returns a contest for each group of {@code select}. */
  public <T> List<Contest<T>> contests(Function<Map<String, Object>, T> resolver) {
    return selection == null ? List.of() : selection.contests(grids, resolver);
  }

  /** Returns a search for each configuration of the grids, in which the first seed decides. */
  public List<Search> searches(Function<Map<String, Object>, PlannedTrial> planner) {
    SearchPlan plan = search;
    if (plan == null) {
      return List.of();
    }
    List<String> searched = List.copyOf(plan.space().keySet());
    List<Search> searches = new ArrayList<>();
    for (List<Map<String, Object>> repeats :
        new Selection(searched, Map.of(), place, objective).groups(grids)) {
      searches.add(
          Search.of(
              plan,
              values ->
                  repeats.stream()
                      .map(
                          repeat -> {
                            Map<String, Object> given = new HashMap<>(repeat);
                            // A parameter whose condition is not met is absent, even if base has
                            // it.
                            given.keySet().removeAll(searched);
                            given.putAll(values);
                            return planner.apply(given);
                          })
                      .toList()));
    }
    return searches;
  }

  /** Returns the distinct data that a network's trials need, in the order written. */
  public List<DataRequest> data() {
    network();
    Set<DataRequest> requests = new LinkedHashSet<>();
    grids.forEach(
        grid ->
            grid.only(DATA_SETTINGS)
                .forEach(trial -> requests.add(SettingsReader.request(trial).data())));
    return List.copyOf(requests);
  }

  /** Returns the data sets as written; none for a user's own objective. */
  public List<DataSource> sources() {
    return grids.stream()
        .filter(grid -> objective instanceof SettingsReader)
        .flatMap(grid -> grid.axis(Setting.DATASET.key()).stream())
        .map(DataSource.class::cast)
        .distinct()
        .toList();
  }

  /** Runs a check on each data set, and adds file and line to its {@link BadInputException}. */
  public void checkData(Consumer<DataSource> check) {
    sources()
        .forEach(
            source ->
                placeOf(source)
                    .blame(
                        () -> {
                          check.accept(source);
                          return source;
                        }));
  }

  /**
   * Returns the settings of a network's trials; none under {@code search}.
   *
   * @param traits as for {@link #resolver}
   */
  public SweepTrials resolve(Function<DataRequest, DataTraits> traits) {
    Function<Map<String, Object>, TrialSettings> resolver = resolver(traits);
    List<Contest<TrialSettings>> contests = contests(resolver);
    Set<TrialSettings> first = new LinkedHashSet<>(listed(resolver));
    contests.forEach(
        contest -> contest.candidates().forEach(candidate -> first.addAll(candidate.deciding())));
    return new SweepTrials(List.copyOf(first), contests);
  }

  /**
   * Returns what completes a network's settings. It throws a {@link BadInputException} with file
   * and line if a model or monitor does not fit its data.
   *
   * @param traits is asked once about each of {@link #data()}, or with folds about the first fold
   */
  public Function<Map<String, Object>, TrialSettings> resolver(
      Function<DataRequest, DataTraits> traits) {
    Map<DataRequest, DataTraits> known = new HashMap<>();
    Map<List<@Nullable Object>, DataTraits> passed = new HashMap<>();
    return values -> {
      TrialRequest trial = SettingsReader.request(values);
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

  private SettingsReader network() {
    if (objective instanceof SettingsReader settings) {
      return settings;
    }
    throw place.error("a sweep with its own objective has no data set; give it to run or plan");
  }

  private Place placeOf(@Nullable Object value) {
    return value == null ? place : network().places().getOrDefault(value, place);
  }
}
