package org.ensgd.paper;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.ensgd.analysis.Contest;
import org.ensgd.common.BadInputException;
import org.ensgd.model.Noise;
import org.ensgd.objective.network.Setting;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.paper.CellPlan.Member;
import org.ensgd.sweep.definition.SweepTrials;

/** Sorts a sweep's trials into the cells of a table. */
final class TablePlanner {
  private final PaperTable table;
  private final Function<TrialSettings, String> idOf;
  private final Map<Noise.Method, Set<Noise.ConvNoise>> convNoises = new HashMap<>();
  private final Map<CellKey, Set<TrialSettings>> scoring = new LinkedHashMap<>();
  private final Map<CellKey, Set<TrialSettings>> deciding = new LinkedHashMap<>();

  private TablePlanner(PaperTable table, Function<TrialSettings, String> idOf) {
    this.table = table;
    this.idOf = idOf;
  }

  /** Without {@code select}, all of a cell's trials decide its σ. */
  static List<CellPlan> cells(
      PaperTable table,
      SweepTrials trials,
      Function<TrialSettings, String> idOf,
      Map<CellKey, Double> published) {
    TablePlanner planner = new TablePlanner(table, idOf);
    if (table == PaperTable.TABLE1 && !trials.contests().isEmpty()) {
      throw new BadInputException("Table 1 shows every sigma; remove 'select' from its sweep file");
    }
    for (TrialSettings trial : trials.first()) {
      planner
          .convNoises
          .computeIfAbsent(trial.noise().method(), unused -> new HashSet<>())
          .add(trial.noise().convNoise());
    }
    trials.first().forEach(planner::add);
    trials.contests().forEach(planner::add);
    planner.refuseStrayAxes();
    List<CellPlan> cells = new ArrayList<>();
    planner.scoring.keySet().forEach(key -> cells.add(planner.cell(key, published)));
    if (table != PaperTable.TABLE3) {
      cells.sort(Comparator.comparingDouble(cell -> Double.parseDouble(cell.key().column())));
    }
    return cells;
  }

  private CellKey add(TrialSettings trial) {
    boolean split =
        table == PaperTable.TABLE1
            && convNoises.getOrDefault(trial.noise().method(), Set.of()).size() > 1;
    String row = split ? PaperTable.rowByConvNoise(trial) : table.row(trial);
    CellKey key = new CellKey(table, trial.dataset(), row, table.column(trial));
    scoring.computeIfAbsent(key, unused -> new LinkedHashSet<>()).add(trial);
    return key;
  }

  private void add(Contest<TrialSettings> contest) {
    Set<TrialSettings> judges = new LinkedHashSet<>();
    contest.candidates().forEach(candidate -> judges.addAll(candidate.deciding()));
    judges.forEach(trial -> deciding.put(add(trial), judges));
    contest.candidates().stream()
        .flatMap(candidate -> candidate.others().stream())
        .forEach(trial -> deciding.put(add(trial), judges));
  }

  private void refuseStrayAxes() {
    if (table != PaperTable.TABLE3
        && scoring.keySet().stream().map(CellKey::dataset).distinct().count() > 1) {
      throw strayAxis(Setting.DATASET);
    }
    for (Set<TrialSettings> trials : scoring.values()) {
      for (Setting setting : Setting.values()) {
        long values =
            trials.stream()
                .map(trial -> trial.get(setting))
                .filter(value -> value != null)
                .distinct()
                .count();
        if (values > 1 && setting != Setting.SIGMA && setting != Setting.SEED) {
          throw strayAxis(setting);
        }
      }
    }
  }

  private BadInputException strayAxis(Setting setting) {
    return new BadInputException(
        "Table %s has no place for several values of %s; give it one, or compare them with 'run'"
            .formatted(table.number(), setting.key()));
  }

  private CellPlan cell(CellKey key, Map<CellKey, Double> published) {
    Set<TrialSettings> trials = scoring.getOrDefault(key, Set.of());
    List<Member> members = members(trials);
    boolean oneSigma = members.stream().map(Member::sigma).distinct().count() == 1;
    TrialSettings any = trials.iterator().next();
    return new CellPlan(
        key,
        String.valueOf(any.get(Setting.METHOD)),
        (String) any.get(Setting.PARAMETERIZATION),
        (Integer) any.get(Setting.SAMPLES),
        published.get(key),
        members,
        oneSigma ? List.of() : members(deciding.getOrDefault(key, trials)));
  }

  private List<Member> members(Set<TrialSettings> trials) {
    return trials.stream()
        .map(
            trial -> new Member(idOf.apply(trial), (Double) trial.get(Setting.SIGMA), trial.seed()))
        .distinct()
        .toList();
  }
}
