package org.ensgd.paper;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.sweep.definition.SweepDefinition;
import org.ensgd.sweep.definition.SweepFolder;
import org.ensgd.sweep.definition.SweepReader;
import org.ensgd.sweep.definition.SweepTrials;

/**
 * The paper's experiments at one budget.
 *
 * @param folder holds the sweep files, as conf/paper does
 * @param overrides the user's {@code --set} flags
 */
public record Protocol(SweepFolder folder, Budget budget, List<String> overrides) {
  /** Returns the copy of conf/paper in the jar, which is all that spark-submit ships. */
  public static SweepFolder bundled(Location workingDirectory) {
    return new SweepFolder(workingDirectory, Protocol::resource);
  }

  public SweepDefinition sweep(PaperTable table) {
    boolean reduced = budget != Budget.FULL && table != PaperTable.TABLE1;
    String file = table.key() + (reduced ? "-reduced" : "") + ".yaml";
    List<String> flags = new ArrayList<>(budget.overrides());
    flags.addAll(overrides);
    return SweepReader.parse(folder.files().apply(file), file, folder, flags);
  }

  /** Lays the trials of {@link #sweep} out in their table. */
  public TablePlan plan(
      PaperTable table, String name, SweepTrials trials, Function<TrialSettings, String> idOf) {
    return new TablePlan(
        table, name, budget, overrides, TablePlanner.cells(table, trials, idOf, published()));
  }

  private static Map<CellKey, Double> published() {
    CSVFormat format = CSVFormat.DEFAULT.builder().setCommentMarker('#').setHeader().get();
    Map<CellKey, Double> errors = new HashMap<>();
    try (CSVParser rows = CSVParser.parse(resource("published.csv"), format)) {
      for (CSVRecord row : rows) {
        PaperTable table = PaperTable.numbered(row.get("table"));
        errors.put(
            new CellKey(table, row.get("dataset"), row.get("row"), row.get("column")),
            Double.valueOf(row.get("error")));
      }
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
    return errors;
  }

  private static String resource(String name) {
    try (InputStream in = Protocol.class.getResourceAsStream("/org/ensgd/paper/" + name)) {
      if (in == null) {
        throw new BadInputException(name + ": the jar has no such file; put it in conf/paper");
      }
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }
}
