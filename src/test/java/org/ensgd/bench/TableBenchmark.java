package org.ensgd.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.hadoop.conf.Configuration;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.data.DataLoader;
import org.ensgd.data.PreparedData;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.PickedExamples;
import org.ensgd.data.split.Folds;
import org.ensgd.export.NoisyDraws;
import org.ensgd.export.Predictor;
import org.ensgd.export.StoredModel;
import org.ensgd.model.Ensemble;
import org.ensgd.objective.network.NetworkTrial;
import org.ensgd.score.Softmax;
import org.ensgd.store.Chosen;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.StoredSweep;
import org.ensgd.testing.Program;

/** Runs the parts of table_benchmark.py, and asks whether averaging noisy draws helps a model. */
public final class TableBenchmark {
  static final List<String> PARTS =
      List.of("tables", "tables-large", "tables-torch", "tables-noise", "tables-search");

  private static final int DRAWS = 16;
  private static final int BINS = 15;

  private TableBenchmark() {}

  static void run(List<String> parts, String python, String tables, String work)
      throws IOException {
    for (String part : ListUtils.retainAll(parts, PARTS)) {
      if (tables == null) {
        throw new BadInputException("the part " + part + " needs --tables; see jobs/bench --help");
      }
      Path script = Processes.HOME.resolve("src/test/python/table_benchmark.py");
      System.out.print(
          new Program(python == null ? "python3" : python, "-B", script, part, tables, work)
              .within(Duration.ofHours(6))
              .succeed()
              .out());
      if (part.equals("tables")) {
        main(new String[] {work + "/results"});
      }
    }
  }

  /**
   * Scores the classifiers of a folder's sweep "defaults" with clean weights, and as the mean of
   * draws.
   */
  public static void main(String[] arguments) throws IOException {
    ResultFolder folder =
        ResultFolder.open(Location.ofLocal(Path.of(arguments[0])), Configuration::new);
    System.out.println(
        "log loss and calibration error: clean, mean of draws; validation, then test");
    for (String id : StoredSweep.manifests(folder.sweeps()).get("defaults").trialIds()) {
      StoredModel model = StoredModel.read(folder, Chosen.trial(folder, id));
      if (model.preprocessing().regression()) {
        continue;
      }
      PreparedData data =
          model.trainingData(new DataLoader(null, Configuration::new)).orElseThrow();
      Examples pool = NetworkTrial.learnedRows(model.settings(), data);
      int members = model.ensemble().members();
      List<int[]> folds = Folds.of(pool, members, 0);
      List<List<double[]>> scored =
          Stream.<List<double[]>>generate(ArrayList::new).limit(4).toList();
      for (int member = 0; member < members; member++) {
        add(
            model,
            PickedExamples.of(pool, folds.get(member)),
            new int[] {member},
            scored.get(0),
            scored.get(1));
      }
      add(model, data.test(), IntStream.range(0, members).toArray(), scored.get(2), scored.get(3));
      System.out.printf("%-26s", model.settings().dataset());
      scored.forEach(
          rows ->
              System.out.printf(Locale.ROOT, "  %.4f %.4f", logLoss(rows), calibrationError(rows)));
      System.out.println();
    }
  }

  /** Adds a row of probabilities, followed by the label, for each example. */
  private static void add(
      StoredModel model,
      Examples rows,
      int[] members,
      List<double[]> clean,
      List<double[]> averaged) {
    int all = model.ensemble().members();
    int classes = model.network().classes();
    Ensemble some = new Ensemble(model.network(), members.length);
    double[][][] sums = new double[2][rows.count()][classes + 1];
    double[] one = new double[classes];
    for (int draw = -1; draw < DRAWS; draw++) {
      int first = draw * all;
      float[] parameters =
          some.join(
              at ->
                  first < 0
                      ? model.ensemble().part(model.parameters(), members[at])
                      : NoisyDraws.parameters(model, first + members[at]));
      float[] logits =
          new Predictor(
                  new StoredModel(
                      model.result(), some, parameters, model.decision(), model.preprocessing()))
              .outputs(rows);
      for (int row = 0; row < rows.count(); row++) {
        double[] sum = sums[draw < 0 ? 0 : 1][row];
        Softmax.apply(logits, row * classes, classes, one, 0);
        for (int label = 0; label < classes; label++) {
          sum[label] += one[label] / (draw < 0 ? 1 : DRAWS);
        }
        sum[classes] = rows.label(row);
      }
    }
    clean.addAll(List.of(sums[0]));
    averaged.addAll(List.of(sums[1]));
  }

  private static double ofLabel(double[] row) {
    return row[(int) row[row.length - 1]];
  }

  private static double logLoss(List<double[]> rows) {
    return rows.stream().mapToDouble(row -> -Math.log(ofLabel(row))).average().orElseThrow();
  }

  /**
   * The expected calibration error (Guo et al. 2017): how far confidence is from accuracy, by bins.
   */
  private static double calibrationError(List<double[]> rows) {
    double[] gaps = new double[BINS];
    for (double[] row : rows) {
      double confidence = Arrays.stream(row, 0, row.length - 1).max().orElseThrow();
      gaps[Math.min(BINS - 1, (int) (confidence * BINS))] +=
          confidence - (ofLabel(row) == confidence ? 1 : 0);
    }
    return Arrays.stream(gaps).map(Math::abs).sum() / rows.size();
  }
}
