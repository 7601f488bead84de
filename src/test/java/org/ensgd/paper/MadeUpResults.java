package org.ensgd.paper;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.ensgd.common.Location;
import org.ensgd.data.examples.Shape;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.StoredSweep;
import org.ensgd.study.Epoch;
import org.ensgd.study.Provenance;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.ensgd.sweep.definition.SweepDefinition;
import org.ensgd.sweep.definition.SweepTrials;

/** The paper's sweeps with results that a test dictates, so that nothing has to train. */
public final class MadeUpResults {
  public static final Supplier<Configuration> HADOOP = Configuration::new;
  public static final Location HERE = Location.of(".", HADOOP);
  public static final String AWKWARD_NAME = "<script>50%_&";

  private static final Provenance PROVENANCE = Provenance.here("made up", 1);

  private final List<TablePlan> plans = new ArrayList<>();
  private final Map<String, TrialResult> results = new HashMap<>();

  /** The outcome is null for a trial that has not run. */
  public MadeUpResults(
      Budget budget,
      List<PaperTable> tables,
      Function<TrialSettings, TrialResult> outcome,
      String... overrides) {
    Protocol protocol = new Protocol(Protocol.bundled(HERE), budget, List.of(overrides));
    for (PaperTable table : tables) {
      SweepDefinition sweep = protocol.sweep(table);
      SweepTrials trials = resolve(sweep);
      plans.add(protocol.plan(table, sweep.name(), trials, settings -> trial(settings).id()));
      Stream<TrialSettings> second =
          trials.contests().stream()
              .flatMap(contest -> contest.candidates().stream())
              .flatMap(candidate -> candidate.others().stream());
      Stream.concat(trials.first().stream(), second)
          .map(outcome)
          .filter(result -> result != null)
          .forEach(result -> results.put(result.id(), result));
    }
  }

  /** All three tables, with noisy scores and with diverged, failed and missing trials. */
  public static MadeUpResults troubled() {
    return new MadeUpResults(
        Budget.REDUCED,
        List.of(PaperTable.values()),
        MadeUpResults::troubled,
        "name=" + AWKWARD_NAME,
        "sigma=[0.01, 0.02, 0.08]");
  }

  private static TrialResult troubled(TrialSettings settings) {
    String label = settings.label();
    if (label.matches("imdb.*sigma=0.08.*invsqgrad.*|.*cifar100 nsgd sigma=0.08 .*seed=3")) {
      return unscored(settings, Status.DIVERGED);
    }
    if (label.matches("ag_news.*moving .*seed=2|ag_news.*0.01.*=sqgrad .*seed=0")) {
      return unscored(settings, Status.FAILED);
    }
    Random random = new Random(trial(settings).id().hashCode());
    double[] errors = new double[2 * (3 + random.nextInt(4))];
    Arrays.setAll(errors, at -> 0.3 + 0.4 / (2 + at) + 0.03 * random.nextDouble());
    return label.matches(".*samples=128 .*seed=1") ? null : done(settings, errors);
  }

  public static SweepTrials resolve(SweepDefinition sweep) {
    return sweep.resolve(
        data -> DigitTrials.traits(data.source().name(), new Shape(3, 32, 32), 10, false));
  }

  static Trial trial(TrialSettings settings) {
    return new Trial(settings.id(settings.dataset(), 1), settings, settings.dataset(), 1);
  }

  /** Takes the validation and the test error of each epoch in turn. */
  public static TrialResult done(TrialSettings settings, double... errors) {
    List<Epoch> epochs = new ArrayList<>();
    for (int at = 0; at < errors.length; at += 2) {
      epochs.add(DigitTrials.epoch(at / 2 + 1, 2.0 / (at + 1), errors[at], errors[at + 1], 1));
    }
    return new TrialResult(
        trial(settings), Status.DONE, epochs, null, "0", "0", null, 1, List.of(), PROVENANCE);
  }

  public static TrialResult unscored(TrialSettings settings, Status status) {
    return new TrialResult(
        trial(settings),
        status,
        List.of(),
        null,
        null,
        null,
        "<b>it broke",
        0,
        List.of(),
        PROVENANCE);
  }

  Reproduction reproduction() {
    return withMoreSeeds(List.of(), List.of());
  }

  /** {@code pending} are the ids of further seeds that have not run. */
  Reproduction withMoreSeeds(List<TrialResult> more, List<String> pending) {
    Map<String, TrialResult> all = new HashMap<>(results);
    more.forEach(result -> all.put(result.id(), result));
    return new Reproduction(
        plans,
        all,
        Map.of(
            "more-seeds-elsewhere",
            List.of("not run"),
            "more-seeds",
            Stream.concat(more.stream().map(TrialResult::id), pending.stream()).toList()));
  }

  List<TablePlan> plans() {
    return plans;
  }

  Cell cell(PaperTable table, String row, String column) {
    return reproduction().table(table).orElseThrow().at(row, column).orElseThrow();
  }

  /** Leaves a folder as {@code reproduce} does before it writes its report. */
  public ResultFolder storeIn(Path path) throws IOException {
    ResultFolder folder = ResultFolder.create(Location.of(path.toString(), HADOOP), HADOOP);
    for (TablePlan plan : plans) {
      plan.store(folder);
      folder.store(new StoredSweep(plan.name(), SweepManifest.of(List.of())));
    }
    for (TrialResult result : results.values()) {
      folder.store(result);
    }
    folder.writeResultTables();
    return folder;
  }
}
