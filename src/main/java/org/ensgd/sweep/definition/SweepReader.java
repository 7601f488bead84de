package org.ensgd.sweep.definition;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.ensgd.common.Location;
import org.ensgd.common.Suggestions;
import org.ensgd.objective.network.Setting;
import org.ensgd.study.search.SearchPlan;
import org.jspecify.annotations.Nullable;

/**
 * Reads and checks a sweep definition, of a network or of a user's objective. Whatever is wrong
 * with it is reported as a {@link org.ensgd.common.BadInputException} that names file and line.
 */
public final class SweepReader {
  static final int MOST_TRIALS = 1_000_000;
  private static final List<String> KEYS =
      List.of("name", "objective", "base", "grid", "select", "search");
  private static final String WORKING_DIRECTORY = ".";

  private final SweepFolder folder;
  private final Node.Fields root;
  private final ObjectiveReader objective;
  private final Map<String, List<Object>> overrides = new LinkedHashMap<>();

  /** The parameters that the file names anywhere. */
  private final Set<String> written = new HashSet<>();

  /** Those that a grid names itself, or that have several values. */
  private final Set<String> inGrids = new HashSet<>();

  private SweepReader(SweepFolder folder, Node.Fields root) {
    this.folder = folder;
    this.root = root;
    Node block = root.get("objective");
    objective =
        block == null
            ? new SettingsReader()
            : new ProgramReader(block.asFields("objective"), folder.location());
  }

  /**
   * Reads a sweep file.
   *
   * @param overrides the values of {@code --set}, each KEY=VALUE
   */
  public static SweepDefinition read(Location file, List<String> overrides) {
    return parse(SweepFolder.text(file), file.toString(), file.parent(), overrides);
  }

  /**
   * Reads the text of a sweep file.
   *
   * @param source what to call the text in errors; its file name is the sweep's default name
   * @param folder what relative paths start from
   */
  public static SweepDefinition parse(
      String yaml, String source, Location folder, List<String> overrides) {
    return parse(yaml, source, SweepFolder.of(folder), overrides);
  }

  /** Reads the text of a sweep file whose includes are not on a file system. */
  public static SweepDefinition parse(
      String yaml, String source, SweepFolder folder, List<String> overrides) {
    return sweep(YamlTree.ofFile(yaml, source), source, folder, overrides);
  }

  /** Reads a definition given as maps, lists and plain values, shaped as a sweep file is. */
  public static SweepDefinition of(Map<String, ?> definition, Location folder) {
    return sweep(
        Node.of(definition, new Place("sweep", 0), 0), "sweep", SweepFolder.of(folder), List.of());
  }

  private static SweepDefinition sweep(
      Node document, String source, SweepFolder folder, List<String> flags) {
    Place file = new Place(source, 0);
    if (document.isAbsent()) {
      throw file.error("is empty; a sweep needs at least 'base: {dataset: digits}'");
    }
    Overrides set = Overrides.apply(flags, document.asFields("a sweep file"));
    set.root()
        .fields()
        .forEach(
            (key, field) -> {
              if (Setting.withKey(key).isPresent()) {
                throw field.place().error(key + " is a setting; indent it under base or grid");
              }
            });
    set.root().allowOnly(KEYS, "");
    return new SweepReader(folder, set.root()).sweep(file, set.parameters());
  }

  private SweepDefinition sweep(Place file, List<Node.Field> flags) {
    for (Node.Field flag : flags) {
      String key = objective.key(flag.typedKey(), flag.place());
      overrides.put(key, objective.axis(key, flag.value(), WORKING_DIRECTORY));
    }
    List<Grid> grids = grids();
    SearchPlan search = search(grids);
    for (Node.Field flag : flags) {
      if (flag.typedKey().contains(".") && !written.contains(flag.typedKey())) {
        throw flag.place()
            .error(
                "the sweep has no parameter '"
                    + flag.typedKey()
                    + "'; add it to base, or set a key of objective, search or select, such as search.trials");
      }
    }
    Selection selection = selection();
    if (selection != null) {
      selection.contests(grids, Function.identity());
    }
    Node name = root.get("name");
    return new SweepDefinition(
        name == null
            ? file.source().replaceFirst("(?s).*[/\\\\]", "").replaceFirst("(?i)\\.ya?ml$", "")
            : name.asText("name"),
        file,
        grids,
        search,
        selection,
        objective);
  }

  private List<Grid> grids() {
    Grid base = withInclude(root.getOrAbsent("base"), true);
    Node.Field field =
        root.fields()
            .getOrDefault("grid", new Node.Field("grid", root.getOrAbsent("grid"), root.place()));
    List<Grid> grids = new ArrayList<>();
    for (Node node : field.value().asList()) {
      Grid grid = base.overriddenBy(withInclude(node, false));
      written.addAll(grid.axes().keySet());
      grid.axes()
          .forEach(
              (key, values) -> {
                if (values.size() > 1) {
                  inGrids.add(key);
                }
              });
      grids.addAll(
          objective.complete(
              grid.overriddenBy(new Grid(overrides)),
              Objects.requireNonNullElse(root.get("base"), node).place()));
    }
    if (grids.isEmpty()) {
      throw field.place().error("grid is an empty list; add a grid or remove the key");
    }
    if (size(grids) > MOST_TRIALS) {
      throw field
          .place()
          .error(
              String.format(
                  Locale.ROOT,
                  "the grid has %,.0f trials, above the limit of %,d; shorten an axis or split it",
                  size(grids),
                  MOST_TRIALS));
    }
    return grids;
  }

  private static double size(List<Grid> grids) {
    return grids.stream().mapToDouble(Grid::size).sum();
  }

  /** Reads a block's own parameters over those of the file that it includes, if any. */
  private Grid withInclude(Node block, boolean isBase) {
    Map<String, Node.Field> own =
        new LinkedHashMap<>(block.asFields(isBase ? "base" : "a grid").fields());
    Node.Field include = own.remove("include");
    Node.Fields fields = new Node.Fields(own, block.place());
    if (!isBase) {
      objective.checkWritten(fields);
    }
    Grid grid = axes(fields, isBase, folder.location().toString());
    if (!isBase) {
      inGrids.addAll(grid.axes().keySet());
    }
    if (include == null) {
      return grid;
    }
    String path = include.value().asText("include");
    String text = include.place().blame(() -> folder.files().apply(path));
    Node.Fields included = YamlTree.ofFile(text, path).asFields("an included file");
    included
        .fields()
        .forEach(
            (key, field) -> {
              if (key.equals("include") || KEYS.contains(key)) {
                throw field.place().error("an included file holds only settings, not " + key);
              }
            });
    return axes(included, false, folder.location().child(path).parent().toString())
        .overriddenBy(grid);
  }

  private Grid axes(Node.Fields block, boolean single, String home) {
    Map<String, List<Object>> axes = new LinkedHashMap<>();
    for (Node.Field field : block.fields().values()) {
      String key = objective.key(field.typedKey(), field.place());
      axes.put(
          key,
          single
              ? List.of(objective.single(key, field, home))
              : objective.axis(key, field.value(), home));
    }
    return new Grid(axes);
  }

  private @Nullable Selection selection() {
    Node.Field field = root.fields().get("select");
    if (field == null) {
      return null;
    }
    Node.Fields block = field.value().asFields("select");
    block.allowOnly(List.of("choose", "using"), " in select");
    Node choose = block.get("choose");
    if (choose == null || choose.asList().isEmpty()) {
      throw field.place().error("select needs the setting to choose, such as 'choose: sigma'");
    }
    Node.Fields limits = block.getOrAbsent("using").asFields("using");
    objective.checkWritten(limits);
    Map<String, List<Object>> using = axes(limits, false, folder.location().toString()).axes();
    // An override that removes every deciding value takes their place.
    using.replaceAll(
        (key, values) -> {
          List<Object> set = overrides.getOrDefault(key, values);
          return set.stream().anyMatch(values::contains) ? values : set.subList(0, 1);
        });
    List<String> chosen = new ArrayList<>();
    for (Node node : choose.asList()) {
      String key = objective.chosenKey(node.asText("choose"), node.place());
      if (using.containsKey(key)) {
        throw node.place().error(key + " is in both choose and using; remove one");
      }
      if (objective instanceof ProgramReader
          && !written.contains(key)
          && !overrides.containsKey(key)) {
        throw node.place()
            .error(
                "the sweep has no parameter '"
                    + key
                    + "'; "
                    + Suggestions.hint(key, new TreeSet<>(written)));
      }
      chosen.add(key);
    }
    return new Selection(chosen, using, field.place(), objective);
  }

  private @Nullable SearchPlan search(List<Grid> grids) {
    Node.Field field = root.fields().get("search");
    if (field == null) {
      return null;
    }
    if (root.get("select") != null) {
      throw field.place().error("search chooses its own winner; remove select");
    }
    SearchPlan plan =
        new SearchReader(objective, folder.location().toString(), written)
            .read(field, overrides.keySet(), inGrids, size(grids));
    if (plan != null) {
      objective.checkSearch(plan, grids, field.place());
    }
    return plan;
  }
}
