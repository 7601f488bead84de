package org.ensgd.analysis;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ensgd.common.BadInputException;
import org.ensgd.study.Parameter;
import org.ensgd.study.Parameters;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;

/**
 * The rankings of a folder. The trials that its sweeps last asked for are current, and only they
 * can win; what earlier forms of the sweeps left behind is ranked apart.
 */
public final class Standings {
  private final Map<String, SweepManifest> sweeps;
  private final Map<String, Integer> positions = new HashMap<>();
  private final Set<String> contenders = new HashSet<>();
  private final List<Configuration> currentConfigurations;
  private final List<Configuration> earlierConfigurations;
  private final DataNotes notes;
  private final List<Parameter> splits;
  private final List<Ranking> current;

  /**
   * Ranks results.
   *
   * @param sweeps by name; if they list no trial, every result is current
   */
  public Standings(Collection<TrialResult> results, Map<String, SweepManifest> sweeps) {
    this.sweeps = sweeps;
    sweeps
        .values()
        .forEach(
            sweep -> sweep.trialIds().forEach(id -> positions.putIfAbsent(id, positions.size())));
    currentConfigurations = Configuration.of(results.stream().filter(this::isCurrent).toList());
    earlierConfigurations =
        Configuration.of(results.stream().filter(result -> !isCurrent(result)).toList());
    List<Configuration> all =
        Stream.concat(currentConfigurations.stream(), earlierConfigurations.stream()).toList();
    notes = new DataNotes(all);
    splits =
        Variation.among(all).settings().stream()
            .filter(one -> one.decidesData() && one.isNumeric())
            .toList();
    for (SweepManifest sweep : sweeps.values()) {
      Set<String> passedOver =
          Objects.requireNonNullElseGet(sweep.passedOver(), () -> guessPassedOver(sweep));
      sweep.trialIds().stream().filter(id -> !passedOver.contains(id)).forEach(contenders::add);
    }
    current =
        rank(
            currentConfigurations,
            config ->
                !positions.isEmpty()
                    && config.results().stream()
                        .noneMatch(result -> contenders.contains(result.id())));
  }

  /** Returns a ranking for each data set, split and monitored metric, as others do not compare. */
  public List<Ranking> current() {
    return current;
  }

  /** Returns the same for the results that no sweep asks for any more. */
  public List<Ranking> earlier() {
    return rank(earlierConfigurations, config -> false);
  }

  /**
   * Returns the current configurations, also those without a score, in the order of their settings.
   */
  public List<Configuration> currentConfigurations() {
    return currentConfigurations;
  }

  public List<Configuration> earlierConfigurations() {
    return earlierConfigurations;
  }

  public Map<String, SweepManifest> sweeps() {
    return sweeps;
  }

  public boolean isCurrent(TrialResult result) {
    return positions.isEmpty() || positions.containsKey(result.id());
  }

  /**
   * Says how a configuration's data differs from other data of that name; empty if there is none.
   */
  public String dataNote(Configuration config) {
    return notes.of(config);
  }

  /**
   * Returns the trial that {@code best} stands for.
   *
   * @param folder names the results in a refusal
   * @throws BadInputException unless there is just one current ranking
   */
  public TrialResult best(String folder) {
    if (current.size() == 1) {
      return current.get(0).best();
    }
    if (current.size() > 1) {
      throw new BadInputException(
          folder
              + " has results on different data or by different metrics, so name one: "
              + winners(current));
    }
    List<Ranking> earlier = earlier();
    throw new BadInputException(
        earlier.isEmpty()
            ? folder + " has no trial that is done, so none is best; run its sweep"
            : folder
                + " has no current trial that is done; run its sweep, or name an earlier result: "
                + winners(earlier));
  }

  private static String winners(List<Ranking> rankings) {
    return rankings.stream()
        .map(one -> one.best().id() + " is best on " + one.data() + " by " + one.score())
        .collect(Collectors.joining("; "));
  }

  private List<Ranking> rank(List<Configuration> configs, Predicate<Configuration> passedOver) {
    Map<List<Object>, List<Configuration>> groups = new LinkedHashMap<>();
    for (Configuration config : configs) {
      if (config.count(Status.DONE) > 0) {
        groups
            .computeIfAbsent(
                List.of(config.dataHash(), config.settings().monitor()), key -> new ArrayList<>())
            .add(config);
      }
    }
    List<Ranking> rankings = new ArrayList<>();
    for (List<Configuration> rivals : groups.values()) {
      rivals.sort(
          Comparator.comparingInt(config -> positions.getOrDefault(config.first().id(), 0)));
      rankings.add(new Ranking(name(rivals.get(0)), rivals, passedOver));
    }
    return rankings;
  }

  private String name(Configuration config) {
    Parameters settings = config.settings();
    String details =
        Stream.concat(
                splits.stream()
                    .flatMap(
                        one -> Optional.ofNullable(settings.get(one)).flatMap(one::tag).stream()),
                Stream.of(notes.of(config)))
            .filter(text -> !text.isEmpty())
            .collect(Collectors.joining(", "));
    return settings.dataset() + (details.isEmpty() ? "" : " (" + details + ")");
  }

  /**
   * An older release did not store whom a choice passed over. Once such a sweep has ended, they are
   * the configurations with one seed beside those with more.
   */
  private Set<String> guessPassedOver(SweepManifest sweep) {
    Set<String> ids = Set.copyOf(sweep.trialIds());
    List<Configuration> own =
        Configuration.of(
            currentConfigurations.stream()
                .flatMap(config -> config.results().stream())
                .filter(result -> ids.contains(result.id()))
                .toList());
    List<Configuration> single =
        own.stream()
            .filter(
                config ->
                    config.results().stream()
                        .allMatch(result -> result.settings().seed() == config.settings().seed()))
            .toList();
    boolean ended = own.stream().mapToInt(config -> config.results().size()).sum() == ids.size();
    return ended && single.size() < own.size()
        ? single.stream()
            .flatMap(config -> config.results().stream())
            .map(TrialResult::id)
            .collect(Collectors.toSet())
        : Set.of();
  }
}
