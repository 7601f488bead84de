package org.ensgd.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ensgd.paper.MadeUpResults.HERE;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.ensgd.common.BadInputException;
import org.ensgd.data.examples.Shape;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.sweep.definition.SweepDefinition;
import org.ensgd.sweep.definition.SweepFolder;
import org.ensgd.sweep.definition.SweepReader;
import org.ensgd.sweep.definition.SweepTrials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProtocolTest {
  private static final SweepFolder BUNDLED = Protocol.bundled(HERE);
  private static final SweepFolder PUBLISHED = SweepFolder.of(HERE.child("conf/published"));

  private static Set<TrialSettings> trials(SweepFolder folder, Budget budget, PaperTable table) {
    return trials(new Protocol(folder, budget, List.of()).sweep(table));
  }

  private static Set<TrialSettings> trials(SweepDefinition sweep) {
    SweepTrials trials = MadeUpResults.resolve(sweep);
    Set<TrialSettings> all = new HashSet<>(trials.first());
    trials.contests().forEach(contest -> all.addAll(contest.candidates().get(0).others()));
    return all;
  }

  @Test
  void theBudgetsRunTheProtocolsTrials() {
    assertThat(
            Arrays.stream(PaperTable.values()).map(one -> trials(BUNDLED, Budget.FULL, one).size()))
        .containsExactly(3 * 7 * 5, 7 * 5, 3 * 5 + 4 * 3 * 7 * 5);
    assertThat(
            Arrays.stream(PaperTable.values())
                .map(one -> trials(BUNDLED, Budget.REDUCED, one).size()))
        .containsExactly(3 * 7 * 5, 3 * 5 + 3 + 3, 3 * 5 + 4 * 3 * (7 + 4));
  }

  @ParameterizedTest
  @CsvSource({"TABLE1, 91", "TABLE2, 21", "TABLE3, 133"})
  void thePublishedSweepsArePartOfTheFullProtocol(PaperTable table, int count) {
    assertThat(trials(PUBLISHED, Budget.REDUCED, table))
        .hasSize(count)
        .isSubsetOf(trials(BUNDLED, Budget.FULL, table));
  }

  @Test
  void theSourcesOfTheGainShareTheirReferencesWithTheTables() {
    String file = "sources-of-gain.yaml";
    Set<TrialSettings> added =
        trials(SweepReader.parse(PUBLISHED.files().apply(file), file, PUBLISHED, List.of()));
    added.removeAll(trials(BUNDLED, Budget.FULL, PaperTable.TABLE3));
    assertThat(added).hasSize(4 * 3);
  }

  @Test
  void theImageNetworkIsTheAuthors() {
    TrialSettings any = trials(BUNDLED, Budget.FULL, PaperTable.TABLE2).iterator().next();
    Network network = Network.of(new Shape(3, 32, 32), any.layers(), 100);
    int convolutions = 6 * 76 + 12 * 151 + 24 * 301;
    int dense = 288 * 385 + 216 * 289 + 162 * 217 + 100 * 163;
    assertThat(network.parameterCount())
        .isEqualTo(convolutions + dense + 4 * (384 + 288 + 216 + 162));
    assertThat(any.noise().convNoise()).isEqualTo(Noise.ConvNoise.PER_POSITION);
  }

  @Test
  void oneEditOfTheReadingReachesEveryTableAndTheyStillShareTrials() {
    SweepFolder calibrated =
        new SweepFolder(
            HERE,
            name -> {
              String text = BUNDLED.files().apply(name);
              return name.equals("cifar100.yaml")
                  ? text.replace("conv 24", "conv 20").replace("0.08]", "0.08, 0.16]")
                      + "sampling: replacement\n"
                  : text;
            });
    Set<TrialSettings> first = trials(calibrated, Budget.FULL, PaperTable.TABLE1);
    assertThat(first).allMatch(trial -> trial.label().matches(".*conv 20.*sampling=replacement.*"));
    for (PaperTable table : List.of(PaperTable.TABLE2, PaperTable.TABLE3)) {
      Set<TrialSettings> full = trials(calibrated, Budget.FULL, table);
      assertThat(full.stream().filter(first::contains))
          .hasSize(table == PaperTable.TABLE2 ? 5 : 8 * 5);
      assertThat(full.containsAll(trials(calibrated, Budget.REDUCED, table))).isTrue();
    }
  }

  @Test
  void everyCellOfThePaperHasItsPublishedFigure() {
    List<CellPlan> cells =
        new MadeUpResults(Budget.SMOKE, List.of(PaperTable.values()), trial -> null)
            .plans().stream().flatMap(plan -> plan.cells().stream()).toList();
    assertThat(cells)
        .filteredOn(cell -> !cell.key().row().equals(PaperTable.NSGD_EVERYWHERE))
        .hasSize(14 + 7 + 15)
        .allMatch(cell -> cell.paperError() != null);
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
