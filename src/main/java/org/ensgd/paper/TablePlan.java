package org.ensgd.paper;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.ensgd.common.BadInputException;
import org.ensgd.store.ResultFolder;

/**
 * Which trials make up a table. It is stored before they run, so that a report needs neither the
 * data nor the sweep files, and can tell a missing trial from one never asked for.
 *
 * <p>The names of the components, here and in {@link CellPlan} and {@link CellKey}, are the stored
 * form: never rename one.
 */
public final class TablePlan {
  private static final int FORMAT = 1;
  private static final ObjectMapper MAPPER =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);

  record Stored(
      int format,
      PaperTable table,
      String name,
      Budget budget,
      List<String> overrides,
      List<CellPlan> cells) {}

  private final Stored stored;

  private TablePlan(Stored stored) {
    this.stored = stored;
  }

  TablePlan(
      PaperTable table, String name, Budget budget, List<String> overrides, List<CellPlan> cells) {
    this(new Stored(FORMAT, table, name, budget, overrides, cells));
  }

  static Optional<TablePlan> read(ResultFolder folder, PaperTable table) throws IOException {
    Optional<byte[]> bytes = folder.readFile(file(table));
    if (bytes.isEmpty()) {
      return Optional.empty();
    }
    String file = folder + "/" + file(table);
    try {
      JsonNode json = MAPPER.readTree(bytes.get());
      if (json.path("format").asInt() > FORMAT) {
        throw new BadInputException(file + " is from a newer release; upgrade ensgd");
      }
      if (json.isObject()) {
        return Optional.of(new TablePlan(MAPPER.treeToValue(json, Stored.class)));
      }
    } catch (JsonProcessingException cause) {
      throw new BadInputException(damaged(file), cause);
    }
    throw new BadInputException(damaged(file));
  }

  public void store(ResultFolder folder) throws IOException {
    folder.writeFile(file(table()), MAPPER.writeValueAsBytes(stored));
  }

  PaperTable table() {
    return stored.table();
  }

  String name() {
    return stored.name();
  }

  Budget budget() {
    return stored.budget();
  }

  /** Returns the user's {@code --set} flags. */
  List<String> overrides() {
    return stored.overrides();
  }

  List<CellPlan> cells() {
    return stored.cells();
  }

  /** Returns the words with which every output names its budget. */
  String budgetText() {
    return "Budget: "
        + budget().key()
        + (budget() == Budget.SMOKE ? " (a slice of the data; no evidence on the paper)" : "")
        + (overrides().isEmpty() ? "" : ", with " + String.join(", ", overrides()));
  }

  private static String damaged(String file) {
    return file + " is damaged; run 'reproduce' on its folder again to rewrite it";
  }

  private static String file(PaperTable table) {
    return "tables/plan/" + table.key() + ".json";
  }
}
