package org.ensgd.paper;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.ensgd.objective.network.Setting;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.study.TrialResult;

/** A table's plan with the figures that the stored results give. */
record FilledTable(TablePlan plan, List<Cell> cells) {
  private static final Set<Setting> VARY_FREELY =
      Set.of(Setting.SEED, Setting.SIGMA, Setting.ENGINE, Setting.KEEP_MODEL);

  static FilledTable of(TablePlan plan, Map<String, TrialResult> results) {
    return new FilledTable(
        plan, plan.cells().stream().map(cell -> Cell.of(cell, results)).toList());
  }

  FilledTable withSeeds(List<TrialResult> further) {
    return new FilledTable(plan, cells.stream().map(cell -> cell.withSeeds(further)).toList());
  }

  PaperTable table() {
    return plan.table();
  }

  List<String> rows() {
    return cells.stream().map(cell -> cell.key().row()).distinct().toList();
  }

  List<String> columns() {
    return cells.stream().map(cell -> cell.key().column()).distinct().toList();
  }

  Optional<Cell> at(String row, String column) {
    return cells.stream()
        .filter(cell -> cell.key().row().equals(row) && cell.key().column().equals(column))
        .findFirst();
  }

  /** Tells whether another table's cell was run with the same settings as this table. */
  boolean sharesTrialsWith(Cell other) {
    return cells.stream()
        .anyMatch(cell -> !Collections.disjoint(cell.plan().scoring(), other.plan().scoring()));
  }

  List<Cell> cellsByRow() {
    return rows().stream()
        .flatMap(row -> columns().stream().flatMap(column -> at(row, column).stream()))
        .toList();
  }

  /**
   * Names the settings in which another run's cells differ, unless a {@code --set} asked for it.
   */
  Set<String> settingsThatDiffer(TablePlan other, Map<String, TrialSettings> planned) {
    Set<String> keys = new TreeSet<>();
    for (CellPlan cell : other.cells()) {
      Optional<TrialSettings> now =
          cell.scoring().stream()
              .flatMap(member -> Stream.ofNullable(planned.get(member.trialId())))
              .findFirst();
      Optional<TrialResult> before =
          at(cell.key().row(), cell.key().column())
              .flatMap(ours -> ours.done().stream().findFirst());
      for (Setting setting : Setting.values()) {
        Object one = now.map(trial -> trial.get(setting)).orElse(null);
        Object two = before.map(trial -> trial.settings().get(setting)).orElse(null);
        if (one != null && two != null && !one.equals(two) && !VARY_FREELY.contains(setting)) {
          keys.add(setting.key());
        }
      }
    }
    Stream.concat(plan.overrides().stream(), other.overrides().stream())
        .forEach(flag -> keys.remove(flag.split("=", 2)[0].strip().toLowerCase(Locale.ROOT)));
    return keys;
  }
}
