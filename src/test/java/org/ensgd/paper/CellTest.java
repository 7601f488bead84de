package org.ensgd.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ensgd.paper.MadeUpResults.done;
import static org.ensgd.paper.MadeUpResults.unscored;
import static org.ensgd.paper.PaperTable.TABLE1;
import static org.ensgd.paper.PaperTable.TABLE2;
import static org.ensgd.paper.PaperTable.TABLE3;

import java.util.List;
import java.util.function.Function;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.report.text.Markdown;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CellTest {
  private static MadeUpResults table1(String seeds, Function<TrialSettings, TrialResult> outcome) {
    return new MadeUpResults(Budget.FULL, List.of(TABLE1), outcome, "seed=" + seeds, "sigma=0.02");
  }

  private static String markdown(MadeUpResults results) {
    return Markdown.of(results.reproduction().layouts().get(0))
        + Markdown.of(results.reproduction().details().get(0));
  }

  @Test
  void threeScoresGiveTheTextbookFigures() {
    MadeUpResults results = table1("[0, 1, 2]", trial -> done(trial, 0, 0.5 + 0.1 * trial.seed()));
    Cell cell = results.cell(TABLE1, "ensgd", "0.02");
    assertThat(cell.testError().seeds()).isEqualTo(3);
    assertThat(cell.testError().mean()).isCloseTo(0.6, within(1e-12));
    assertThat(cell.testError().sd()).isCloseTo(0.1, within(1e-12));
    assertThat(cell.testError().ci95()).isCloseTo(0.2484, within(5e-5));
    assertThat(markdown(results))
        .contains("**0.6000**<br>± 0.2484, 3 seeds<br>paper 0.6241", "| 0.6241 | −0.0241 |");
  }

  @Test
  void oneSeedGivesNoInterval() {
    MadeUpResults results = table1("0", trial -> done(trial, 0, 0.5));
    assertThat(results.cell(TABLE1, "ensgd", "0.02").testError().ci95()).isNull();
    assertThat(markdown(results)).contains("<br>1 seed<br>").doesNotContain("NaN", "± 0");
  }

  @Test
  void theTwoMetricsReadDifferentEpochs() {
    Cell cell =
        table1(
                "[0, 1]",
                trial ->
                    trial.seed() == 0
                        ? done(trial, 0.1, 0.6, 0.2, 0.4, 0.3, 0.0)
                        : done(trial, 0.3, 0.2, 0.2, 0.3))
            .cell(TABLE1, "nsgd", "0.02");
    assertThat(cell.testError().mean()).isCloseTo((0.6 + 0.3) / 2, within(1e-12));
    assertThat(cell.bestMeanTestError()).isCloseTo((0.4 + 0.3) / 2, within(1e-12));
    assertThat(cell.lastTestError().mean()).isCloseTo((0.0 + 0.3) / 2, within(1e-12));
  }

  @ParameterizedTest
  @EnumSource(Budget.class)
  void sigmaIsChosenOnValidationWhereTestPrefersAnother(Budget budget) {
    MadeUpResults results =
        new MadeUpResults(
            budget,
            List.of(TABLE2, TABLE3),
            trial -> {
              double sigma = trial.noise().sigma();
              return done(trial, sigma == 0.01 ? 0.4 : 0.5, sigma == 0.04 ? 0.1 : 0.7);
            },
            "sigma=[0.01, 0.02, 0.04]");
    assertThat(results.reproduction().cells(List.of(TABLE2, TABLE3)))
        .filteredOn(cell -> !cell.key().row().equals("none"))
        .hasSize(7 + 12)
        .allSatisfy(
            cell -> {
              assertThat(cell.sigma()).isEqualTo(0.01);
              assertThat(cell.testError().mean()).isCloseTo(0.7, within(1e-12));
            });
  }

  @Test
  void theCaptionSpeaksOfAChoiceOnlyWhereSigmaHadRivals() {
    Function<TrialSettings, TrialResult> outcome = trial -> done(trial, 0.5, 0.5);
    List<PaperTable> table2 = List.of(TABLE2);
    assertThat(markdown(new MadeUpResults(Budget.REDUCED, table2, outcome)))
        .contains("σ = 0.04")
        .doesNotContain("chosen");
    assertThat(markdown(new MadeUpResults(Budget.REDUCED, table2, outcome, "sigma=[0.02, 0.04]")))
        .contains("σ is chosen on validation.");
  }

  @Test
  void theReducedBudgetLetsOnlyItsDecidingTrialsChoose() {
    Function<TrialSettings, TrialResult> outcome =
        trial -> {
          boolean first = trial.seed() == 0;
          double sigma = trial.noise().sigma();
          return done(trial, first && sigma == 0.01 ? 0 : sigma == 0.04 ? 0.35 : 0.5, 0.5);
        };
    MadeUpResults full = new MadeUpResults(Budget.FULL, List.of(TABLE3), outcome);
    MadeUpResults reduced = new MadeUpResults(Budget.REDUCED, List.of(TABLE3), outcome);
    assertThat(full.cell(TABLE3, "sqgrad", "imdb").sigma()).isEqualTo(0.04);
    assertThat(reduced.cell(TABLE3, "sqgrad", "imdb").sigma()).isEqualTo(0.01);
    assertThat(reduced.cell(TABLE3, "sqgrad", "imdb").done()).hasSize(5);
  }

  @Test
  void trialsWithoutAScoreAreShownAndNeverBold() {
    MadeUpResults results =
        table1(
            "[0, 1, 2, 3]",
            trial ->
                switch ((int) trial.seed()) {
                  case 0 -> done(trial, 0.5, 0.5);
                  case 1 -> unscored(trial, Status.DIVERGED);
                  case 2 -> unscored(trial, Status.FAILED);
                  default -> null;
                });
    assertThat(markdown(results))
        .contains("*0.5000*<br>1 seed<br>paper 0.6241<br>1 diverged, 1 failed, 1 missing")
        .doesNotContain("**");
  }

  @Test
  void aDecidingTrialWithoutAScoreIsShownToo() {
    MadeUpResults results = MadeUpResults.troubled();
    Cell open = results.cell(TABLE3, "sqgrad", "ag_news");
    assertThat(open.testError().mean()).isNull();
    assertThat(open.notes()).containsExactly("σ not chosen", "1 failed");
    assertThat(results.cell(TABLE3, "invsqgrad", "imdb").notes())
        .containsExactly("σ = 0.08 diverged");
  }
}
