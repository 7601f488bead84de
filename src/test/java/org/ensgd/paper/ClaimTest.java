package org.ensgd.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ensgd.paper.MadeUpResults.done;
import static org.ensgd.paper.Verdict.CONTRADICTED;
import static org.ensgd.paper.Verdict.SUPPORTED;
import static org.ensgd.paper.Verdict.UNDECIDED;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.ensgd.model.Noise;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.Test;

class ClaimTest {
  private static final List<PaperTable> ALL = List.of(PaperTable.values());

  /** Seeds differ by far more than any effect, so only a paired test can see the effects. */
  private static Function<TrialSettings, TrialResult> world(
      double noise, ToDoubleFunction<TrialSettings> effect) {
    return trial -> {
      double chance = new Random(MadeUpResults.trial(trial).id().hashCode()).nextGaussian();
      double error = 0.4 + 0.1 * trial.seed() + effect.applyAsDouble(trial) + noise * chance;
      return done(trial, error, error);
    };
  }

  private static double asThePaperSays(TrialSettings trial) {
    return trial.dataset().equals("cifar100") ? -0.02 * trial.noise().method().ordinal() : 0;
  }

  private static List<Finding> findings(
      List<PaperTable> tables, Function<TrialSettings, TrialResult> outcome, String... overrides) {
    return new MadeUpResults(Budget.FULL, tables, outcome, overrides).reproduction().findings();
  }

  @Test
  void aWorldLikeThePapersSupportsEveryClaim() {
    List<Finding> findings = findings(ALL, world(1e-4, ClaimTest::asThePaperSays));
    assertThat(findings).extracting(Finding::verdict).hasSize(6).containsOnly(SUPPORTED);
    assertThat(findings)
        .extracting(finding -> finding.comparisons().size())
        .containsExactly(1, 7, 6, 9, 8, 7);
  }

  @Test
  void furtherSeedsCountForAClaimOnceAllHaveRunAndNeverForACell() {
    Function<TrialSettings, TrialResult> world = world(1e-4, ClaimTest::asThePaperSays);
    MadeUpResults made = new MadeUpResults(Budget.REDUCED, List.of(PaperTable.TABLE2), world);
    List<TrialResult> more =
        Stream.of("1", "2")
            .map(
                samples ->
                    TrialSettings.of(
                        made.cell(PaperTable.TABLE2, "ensgd", samples).done().get(0).trial()))
            .flatMap(
                cell ->
                    LongStream.range(0, 8)
                        .mapToObj(
                            seed ->
                                world.apply(
                                    TrialSettings.fromJson(cell.toJson().put("seed", seed)))))
            .toList();
    Function<Reproduction, List<Integer>> seeds =
        paper ->
            paper.findings().get(2).comparisons().stream()
                .map(one -> one.difference().seeds())
                .toList();

    assertThat(seeds.apply(made.withMoreSeeds(more, List.of()))).containsExactly(8, 5, 3, 1, 1, 1);
    assertThat(seeds.apply(made.withMoreSeeds(more, List.of("not run"))))
        .containsExactly(5, 5, 3, 1, 1, 1);
    assertThat(made.withMoreSeeds(more, List.of()).cells(List.of(PaperTable.TABLE2)).get(0).done())
        .hasSize(5);
  }

  /**
   * Three cells have the errors 0.40 to 0.44, and one 0.40 to 0.42: their squares add up to 0.0032,
   * with 14 degrees of freedom.
   */
  @Test
  void aCellWithOneSeedBorrowsThePooledDeviation() {
    Finding samples =
        new MadeUpResults(
                Budget.REDUCED,
                List.of(PaperTable.TABLE2),
                trial ->
                    done(
                        trial,
                        0.5,
                        trial.label().contains("samples=32") ? 0.35 : 0.4 + 0.01 * trial.seed()))
            .reproduction()
            .findings()
            .get(2);
    Comparison lone = samples.comparisons().get(3);
    double error = Math.sqrt(0.0032 / 14 * (1 + 1 / 5.0));

    assertThat(lone.difference().mean()).isCloseTo(-0.07, within(1e-12));
    assertThat(lone.difference().ci95()).isCloseTo(2.144787 * error, within(1e-7));
    assertThat(lone.verdict()).isEqualTo(CONTRADICTED);
    assertThat(lone.note()).contains("pooled");
  }

  @Test
  void oneComparisonAgainstAClaimContradictsIt() {
    ToDoubleFunction<TrialSettings> exceptions =
        trial -> {
          String label = trial.label();
          boolean better =
              label.matches("cifar100 none.*|.* nsgd sigma=0.08.*|.*samples=64.*|imdb.*moving.*");
          return asThePaperSays(trial) - (better ? 0.1 : 0);
        };
    List<Finding> findings = findings(ALL, world(1e-4, exceptions));
    assertThat(findings).extracting(finding -> finding.count(CONTRADICTED)).containsOnly(1);
    assertThat(findings).extracting(Finding::verdict).containsOnly(CONTRADICTED);
  }

  @Test
  void aLackOfSignificanceDoesNotShowThatAnEffectIsSmall() {
    // Each cell has its own wide scatter around the same mean.
    ToDoubleFunction<TrialSettings> scatter =
        trial -> {
          Random cell = new Random(trial.label().replaceAll("seed=\\d", "").hashCode());
          return 0.1 * cell.nextDouble() * (trial.seed() - 2);
        };
    assertThat(findings(ALL, world(0, scatter), "sigma=0.02"))
        .extracting(Finding::verdict)
        .containsOnly(UNDECIDED);
  }

  @Test
  void holmsCorrectionTakesAwayAVerdictThatOneTestWouldGive() {
    double[] gains = {0.0049, 0.0009, 0.0064, 0.0006, 0.0071};
    Function<TrialSettings, TrialResult> outcome =
        trial ->
            done(
                trial,
                0.5,
                trial.noise().method() == Noise.Method.ENSGD
                    ? 0.6 - gains[(int) trial.seed()]
                    : 0.6);
    List<PaperTable> first = List.of(PaperTable.TABLE1);
    assertThat(findings(first, outcome, "sigma=0.02").get(1).verdict()).isEqualTo(SUPPORTED);
    Finding seven = findings(first, outcome).get(1);
    assertThat(seven.verdict()).isEqualTo(UNDECIDED);
    assertThat(seven.comparisons().get(0).corrected().pInside())
        .isCloseTo(7 * 0.021784729234619514, within(1e-9));
    // SciPy's t.sf(mean / sd * sqrt(n), n - 1) first falls below 0.025 / 7 at this n.
    assertThat(seven.seedsToDecide(seven.comparisons().get(0))).hasValue(9);
    assertThat(ClaimSheets.verdicts(List.of(seven), "").rows().get(1).get(2).lines())
        .containsExactly(
            "−0.0040 ± 0.0038; open only because of Holm's correction; about 9 seeds to decide");
  }

  @Test
  void aMissingTrialOrTableLeavesAClaimOpen() {
    Function<TrialSettings, TrialResult> all = world(1e-4, ClaimTest::asThePaperSays);
    List<Finding> findings =
        findings(
            List.of(PaperTable.TABLE1),
            trial ->
                trial.label().matches(".* nsgd sigma=0.08 .*seed=4") ? null : all.apply(trial));
    assertThat(findings).extracting(Finding::verdict).containsOnly(UNDECIDED);
    assertThat(findings.get(0).evidence()).isEqualTo("Table 3 has not been run");
    assertThat(findings.get(1).evidence()).isEqualTo("7 comparisons: 6 for, 0 against, 1 open");
  }

  @Test
  void aSigmaBesideThePapersIsShownButIsNoPartOfItsClaim() {
    MadeUpResults results =
        new MadeUpResults(
            Budget.FULL,
            List.of(PaperTable.TABLE1),
            world(1e-4, trial -> asThePaperSays(trial) * (trial.noise().sigma() > 0.1 ? -1 : 1)),
            "sigma=[0.16, 0.02]");
    FilledTable table = results.reproduction().table(PaperTable.TABLE1).orElseThrow();
    assertThat(table.columns()).containsExactly("0.02", "0.16");
    assertThat(results.cell(PaperTable.TABLE1, "ensgd", "0.16").plan().paperError()).isNull();
    assertThat(results.reproduction().findings().get(1).verdict()).isEqualTo(SUPPORTED);
  }
}
