package org.ensgd.report.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ensgd.report.paper.MadeUpResults.HERE;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import org.ensgd.common.BadInputException;
import org.ensgd.sweep.definition.Sweep;
import org.ensgd.sweep.definition.SweepFolder;
import org.ensgd.sweep.definition.SweepReader;
import org.ensgd.sweep.definition.SweepTrials;
import org.ensgd.trial.TrialSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProtocolTest {
  private static final SweepFolder BUNDLED = Protocol.bundled(HERE);
  private static final SweepFolder PUBLISHED = SweepFolder.of(HERE.child("conf/published"));

  private static Set<TrialSettings> trials(SweepFolder folder, Budget budget, PaperTable table) {
    return trials(new Protocol(folder, budget, List.of()).sweep(table));
  }

  private static Set<TrialSettings> trials(Sweep sweep) {
    SweepTrials trials = MadeUpResults.resolve(sweep);
    Set<TrialSettings> all = new HashSet<>(trials.first());
    all.addAll(trials.second(trial -> OptionalDouble.of(0.5)));
    return all;
  }

  @Test
  void theBudgetsRunTheProtocolsTrials() {
    assertThat(
            Arrays.stream(PaperTable.values()).map(one -> trials(BUNDLED, Budget.FULL, one).size()))
        .containsExactly(2 * 7 * 5, 7 * 7 * 5, 3 * 5 + 4 * (7 + 10 + 10) * 5);
    assertThat(
            Arrays.stream(PaperTable.values())
                .map(one -> trials(BUNDLED, Budget.REDUCED, one).size()))
        .containsExactly(2 * 7 * 5, 7 * 5 + 3 * 5 + 3 * 2, 3 * 5 + 4 * (7 + 10 + 10 + 3 * 4));
  }

  @ParameterizedTest
  @CsvSource({"TABLE1, 42", "TABLE2, 33", "TABLE3, 161"})
  void thePublishedSweepsCutOnlySeedsFromTheReducedBudget(PaperTable table, int count) {
    Set<TrialSettings> kept = trials(PUBLISHED, Budget.REDUCED, table);
    assertThat(trials(BUNDLED, Budget.REDUCED, table))
        .containsAll(kept)
        .filteredOn(trial -> !kept.contains(trial))
        .allMatch(trial -> trial.seed() > 0);
    assertThat(kept).hasSize(count);
  }

  @Test
  void thePerExampleSweepTrainsOnlyItsOwnArm() {
    String file = "per-example.yaml";
    Set<TrialSettings> added =
        trials(SweepReader.parse(PUBLISHED.files().apply(file), file, PUBLISHED, List.of()));
    added.removeAll(trials(PUBLISHED, Budget.REDUCED, PaperTable.TABLE1));
    assertThat(added)
        .hasSize(5 + 2)
        .allMatch(trial -> trial.label().contains("conv_noise=per_example"));
  }

  @Test
  void oneEditOfTheReadingReachesEveryTableAndTheyStillShareTrials() {
    SweepFolder calibrated =
        new SweepFolder(
            HERE,
            name -> {
              String text = BUNDLED.files().apply(name);
              return name.equals("cifar100.yaml")
                  ? text.replace("conv 32", "conv 24").replace("0.08]", "0.08, 0.16]")
                      + "sampling: replacement\n"
                  : text;
            });
    Set<TrialSettings> first = trials(calibrated, Budget.FULL, PaperTable.TABLE1);
    assertThat(first).allMatch(trial -> trial.label().matches(".*conv 24.*sampling=replacement.*"));
    for (PaperTable table : List.of(PaperTable.TABLE2, PaperTable.TABLE3)) {
      Set<TrialSettings> full = trials(calibrated, Budget.FULL, table);
      assertThat(full.stream().filter(first::contains)).hasSize(8 * 5);
      assertThat(full.containsAll(trials(calibrated, Budget.REDUCED, table))).isTrue();
    }
  }

  @Test
  void everyCellOfThePaperHasItsPublishedFigure() {
    List<CellPlan> cells =
        new MadeUpResults(Budget.SMOKE, List.of(PaperTable.values()), trial -> null)
            .plans().stream().flatMap(plan -> plan.cells().stream()).toList();
    assertThat(cells).hasSize(14 + 7 + 15).allMatch(cell -> cell.paperError() != null);
  }

  @Test
  void anAxisThatATableCannotShowIsRefused() {
    assertThatThrownBy(
            () ->
                new MadeUpResults(
                    Budget.FULL, List.of(PaperTable.TABLE2), trial -> null, "epochs=[1, 2]"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("Table 2 has no place for several values of epochs");
  }
}
