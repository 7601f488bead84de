package org.ensgd.paper;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ensgd.analysis.SeedStatistics;
import org.ensgd.common.BadInputException;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.report.Palette;
import org.ensgd.report.Plot;
import org.ensgd.report.ReportExtension;
import org.ensgd.report.ReportPage;
import org.ensgd.report.text.Html;
import org.ensgd.report.text.Latex;
import org.ensgd.report.text.Markdown;
import org.ensgd.report.text.Sheet;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.StoredSweep;
import org.ensgd.study.TrialResult;
import org.jspecify.annotations.Nullable;

/** The paper's tables and the verdicts on its claims, as far as a folder's results give them. */
public final class Reproduction implements ReportExtension {
  /**
   * A cell's test errors, for plotting.
   *
   * @param done the trials that they come from
   */
  public record SigmaPoint(
      String method,
      double sigma,
      boolean complete,
      SeedStatistics atBestEpoch,
      SeedStatistics atLastEpoch,
      @Nullable Double paper,
      List<TrialResult> done) {
    private static SigmaPoint of(Cell cell) {
      return new SigmaPoint(
          PaperTable.title(cell.key().row()),
          Objects.requireNonNullElse(cell.sigma(), 0.0),
          cell.isComplete(),
          cell.testError(),
          cell.lastTestError(),
          cell.plan().paperError(),
          cell.done());
    }
  }

  /**
   * Starts the name of a sweep of further seeds for the claims. The tables' cells leave them out.
   */
  private static final String MORE_SEEDS = "more-seeds";

  private final List<FilledTable> tables;
  private final List<TrialResult> moreSeeds;
  private final List<Rival> rivals;

  /**
   * A sweep's further seeds count only when all have run, since a verdict must not depend on when
   * somebody looks.
   */
  Reproduction(
      List<TablePlan> plans,
      Map<String, TrialResult> results,
      Map<String, List<String>> idsBySweep) {

    this.rivals = Rival.all(idsBySweep, results);
    this.moreSeeds =
        new TreeMap<>(idsBySweep)
            .entrySet().stream()
                .filter(sweep -> sweep.getKey().startsWith(MORE_SEEDS))
                .map(Map.Entry::getValue)
                .filter(results.keySet()::containsAll)
                .flatMap(ids -> ids.stream().map(results::get))
                .toList();
    this.tables = plans.stream().map(plan -> FilledTable.of(plan, results)).toList();
  }

  /** Returns nothing for a folder that {@code reproduce} has not run in. */
  public static Optional<Reproduction> in(ResultFolder folder, Map<String, TrialResult> results)
      throws IOException {
    List<TablePlan> plans = new ArrayList<>();
    for (PaperTable table : PaperTable.values()) {
      TablePlan.read(folder, table).ifPresent(plans::add);
    }
    if (plans.isEmpty()) {
      return Optional.empty();
    }
    Map<String, List<String>> idsBySweep =
        folder.sweeps().stream()
            .collect(Collectors.toMap(StoredSweep::name, StoredSweep::trialIds));
    return Optional.of(new Reproduction(plans, results, idsBySweep));
  }

  @Override
  public void write(ResultFolder folder) throws IOException {
    for (FilledTable table : tables) {
      String name = "tables/" + table.table().key();
      folder.writeTable(name, PaperParquet.cells(table));
      writeText(folder, name, TableSheets.layout(table));
      writeText(folder, name + "-cells", TableSheets.details(table));
    }
    List<Finding> findings = findings();
    folder.writeTable("tables/members", PaperParquet.members(tables));
    folder.writeTable("tables/claims", PaperParquet.claims(findings));
    folder.writeTable("tables/comparisons", PaperParquet.comparisons(findings));
    writeText(folder, "tables/claims", verdicts());
    writeText(folder, "tables/comparisons", comparisons());
  }

  /** Returns the tables in the paper's layout. */
  public List<Sheet> layouts() {
    return tables.stream().map(TableSheets::layout).toList();
  }

  /** Returns the same tables with one row, and every figure, for each cell. */
  public List<Sheet> details() {
    return tables.stream().map(TableSheets::details).toList();
  }

  /** Returns Table 1's cells with noise, by method and rising σ, also those without figures. */
  public List<SigmaPoint> sigmaPoints() {
    return cells(List.of(PaperTable.TABLE1)).stream()
        .map(SigmaPoint::of)
        .filter(point -> point.sigma() > 0)
        .toList();
  }

  /**
   * Returns Table 3's cell without noise on Table 1's data, if both ran alike and it is complete.
   */
  public Optional<SigmaPoint> withoutNoise() {
    return besideTable1("none");
  }

  /** Returns the same for ENSGD's isotropic noise, at the σ that validation chose. */
  Optional<SigmaPoint> withChosenNoise() {
    return besideTable1("isotropic");
  }

  private Optional<SigmaPoint> besideTable1(String row) {
    FilledTable first = table(PaperTable.TABLE1).orElse(null);
    if (first == null) {
      return Optional.empty();
    }
    return table(PaperTable.TABLE3)
        .filter(third -> third.cells().stream().anyMatch(first::sharesTrialsWith))
        .flatMap(third -> third.at(row, first.cells().get(0).key().dataset()))
        .filter(Cell::isComplete)
        .map(SigmaPoint::of);
  }

  public Sheet verdicts() {
    return ClaimSheets.verdicts(findings(), budgetText());
  }

  public Sheet comparisons() {
    return ClaimSheets.comparisons(findings(), budgetText());
  }

  /** Names the budget, or each table's if they differ. */
  public String budgetText() {
    if (tables.stream().map(table -> table.plan().budgetText()).distinct().count() == 1) {
      return tables.get(0).plan().budgetText();
    }
    return tables.stream()
        .map(table -> table.plan().budgetText() + " for Table " + table.table().number())
        .collect(Collectors.joining(". "));
  }

  /**
   * Refuses a baseline that could only give false alarms or false calm.
   *
   * @param name what to call this baseline in the message
   * @param planned the settings of this run's trials, by id
   */
  public void checkAsBaseline(
      String name, Budget budget, List<TablePlan> plans, Map<String, TrialSettings> planned) {
    for (TablePlan plan : plans) {
      String problem = name + " cannot be the baseline: its Table " + plan.table().number();
      FilledTable table = table(plan.table()).orElse(null);
      List<CellKey> keys = plan.cells().stream().map(CellPlan::key).toList();
      if (table == null
          || table.cells().stream()
              .noneMatch(cell -> cell.isComplete() && keys.contains(cell.key()))) {
        throw new BadInputException(
            problem + " has none of this run's cells complete; finish it, or narrow --tables");
      }
      Budget earlier = table.plan().budget();
      if ((earlier == Budget.SMOKE) != (budget == Budget.SMOKE)) {
        throw new BadInputException(
            problem + " has the budget " + earlier.key() + "; use --budget " + earlier.key());
      }
      Set<String> changes = table.settingsThatDiffer(plan, planned);
      if (!changes.isEmpty()) {
        throw new BadInputException(
            problem
                + " ran another protocol, which differs in "
                + String.join(", ", changes)
                + ", so a change would not be drift; make a new baseline with 'reproduce --out DIR'");
      }
    }
  }

  /** Compares some tables with a baseline's, and writes the outcome to {@code tables/drift}. */
  public List<Drift> driftFrom(
      Reproduction baseline, Collection<PaperTable> which, ResultFolder folder) throws IOException {
    List<Drift> drifts = Drift.between(baseline.cells(which), cells(which));
    Budget budget = table(which.iterator().next()).orElseThrow().plan().budget();
    folder.writeTable("tables/drift", PaperParquet.drift(drifts, budget));
    return drifts;
  }

  List<Finding> findings() {
    return Arrays.stream(Claim.values())
        .map(
            claim ->
                table(claim.table())
                    .map(
                        table ->
                            new Finding(
                                claim,
                                table.plan(),
                                Comparison.all(claim, table.withSeeds(moreSeeds))))
                    .orElseGet(() -> new Finding(claim, null, List.of())))
        .toList();
  }

  Optional<FilledTable> table(PaperTable which) {
    return tables.stream().filter(table -> table.table() == which).findFirst();
  }

  List<Cell> cells(Collection<PaperTable> which) {
    return tables.stream()
        .filter(table -> which.contains(table.table()))
        .flatMap(table -> table.cellsByRow().stream())
        .toList();
  }

  private static void writeText(ResultFolder folder, String name, Sheet sheet) throws IOException {
    folder.writeFile(name + ".md", Markdown.of(sheet).getBytes(UTF_8));
    folder.writeFile(name + ".tex", Latex.of(sheet).getBytes(UTF_8));
  }

  @Override
  public String title() {
    return "The paper's experiments";
  }

  @Override
  public String subtitle() {
    return budgetText();
  }

  @Override
  public void addSections(ReportPage page) {
    page.section("Verdicts")
        .sheet(verdicts())
        .folded("The comparisons behind the verdicts", List.of(comparisons()));
    Html section = page.section("Tables");
    layouts().forEach(section::sheet);
    section.folded("Every figure of each cell", details());
  }

  @Override
  public List<Plot> plots(Palette palette) {
    List<Plot> plots = new ArrayList<>(PaperPlot.ofTable1(this, palette));
    PaperPlot.ofRivals(rivals, this, palette).ifPresent(plots::add);
    return plots;
  }
}
