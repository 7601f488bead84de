package org.ensgd.sweep.definition;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.ensgd.common.Location;
import org.ensgd.objective.network.Setting;
import org.ensgd.study.Study;
import org.ensgd.study.search.SearchPlan;
import org.jspecify.annotations.Nullable;

/**
 * Reads and checks a sweep definition. Whatever is wrong with it is reported as a {@link
 * org.ensgd.common.BadInputException} that names file and line.
 */
public final class SweepReader {
  static final int MOST_TRIALS = 1_000_000;
  private static final List<String> KEYS = List.of("name", "base", "grid", "select", "search");

  private final SettingsReader settings = new SettingsReader();
  private final SweepFolder folder;
  private final Overrides overrides;

  private SweepReader(SweepFolder folder, List<String> overrides) {
    this.folder = folder;
    this.overrides = Overrides.read(overrides, settings);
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
    return new SweepReader(folder, overrides)
        .sweep(YamlTree.ofFile(yaml, source), source, defaultName(source));
  }

  /** Reads a sweep file if it has an {@code objective} of the user's own. */
  public static Optional<Study> readOwn(Location file, List<String> overrides) {
    Node document = YamlTree.ofFile(SweepFolder.text(file), file.toString());
    return document instanceof Node.Fields root && root.get("objective") != null
        ? Optional.of(
            OwnSweepReader.read(root, defaultName(file.toString()), file.parent(), overrides))
        : Optional.empty();
  }

  /** Reads maps and lists that are shaped as a sweep file with an {@code objective}. */
  public static Study ownOf(Map<String, ?> definition, Location folder) {
    Node.Fields root = Node.of(definition, new Place("sweep", 0), 0).asFields("a sweep");
    return OwnSweepReader.read(root, "sweep", folder, List.of());
  }

  private static String defaultName(String source) {
    return source.replaceFirst("(?s).*[/\\\\]", "").replaceFirst("(?i)\\.ya?ml$", "");
  }

  /** Reads a definition given as maps, lists and plain values, shaped as a sweep file is. */
  public static SweepDefinition of(Map<String, ?> definition, Location folder) {
    return new SweepReader(SweepFolder.of(folder), List.of())
        .sweep(Node.of(definition, new Place("sweep", 0), 0), "sweep", "sweep");
  }

  private SweepDefinition sweep(Node document, String source, String defaultName) {
    Place file = new Place(source, 0);
    if (document.isAbsent()) {
      throw file.error("is empty; a sweep needs at least 'base: {dataset: digits}'");
    }
    Node.Fields root = document.asFields("a sweep file");
    root.fields()
        .forEach(
            (key, field) -> {
              if (key.equals("objective")) {
                throw field
                    .place()
                    .error(
                        "a sweep with its own objective has no data set; give it to run or plan");
              }
              if (Setting.withKey(key).isPresent()) {
                throw field.place().error(key + " is a setting; indent it under base or grid");
              }
            });
    root.allowOnly(KEYS, "");
    Node name = root.get("name");
    String written = name == null ? defaultName : name.asText("name");
    List<Grid> grids = grids(root);
    SweepDefinition sweep =
        new SweepDefinition(
            overrides.name() == null ? written : overrides.name(),
            file,
            grids,
            search(root, grids),
            selection(root.fields().get("select")),
            settings.places());
    sweep.checkSelection();
    return sweep;
  }

  private List<Grid> grids(Node.Fields root) {
    Node absent = new Node.Scalar("", root.place(), false);
    Node baseNode = root.get("base");
    Grid base = withInclude(baseNode == null ? absent : baseNode, "base", settings::base);
    Node.Field gridField =
        root.fields().getOrDefault("grid", new Node.Field("grid", absent, root.place()));
    List<Grid> grids =
        gridField.value().asList().stream()
            .map(node -> grid(base, node, baseNode == null ? node : baseNode))
            .toList();
    if (grids.isEmpty()) {
      throw gridField.place().error("grid is an empty list; add a grid or remove the key");
    }
    double trials = grids.stream().mapToDouble(Grid::size).sum();
    if (trials > MOST_TRIALS) {
      throw gridField
          .place()
          .error(
              String.format(
                  Locale.ROOT,
                  "the grid has %,.0f trials, above the limit of %,d; shorten an axis or split it",
                  trials,
                  MOST_TRIALS));
    }
    return grids;
  }

  private Grid grid(Grid base, Node node, Node homeOfDataset) {
    Grid grid =
        base.overriddenBy(withInclude(node, "a grid", settings::grid))
            .overriddenBy(overrides.grid());
    if (!grid.axes().containsKey(Setting.DATASET)) {
      throw homeOfDataset.place().error("dataset is missing; add one, such as 'dataset: digits'");
    }
    grid.checkFolds(setting -> settings.places().getOrDefault(setting, node.place()));
    return grid;
  }

  /** Reads a block's own settings over those of the file that it includes, if any. */
  private Grid withInclude(Node block, String what, BiFunction<Node.Fields, String, Grid> reader) {
    Map<String, Node.Field> own = new LinkedHashMap<>(block.asFields(what).fields());
    Node.Field include = own.remove("include");
    Grid grid = reader.apply(new Node.Fields(own, block.place()), folder.location().toString());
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
    String home = folder.location().child(path).parent().toString();
    return settings.axes(included, home).overriddenBy(grid);
  }

  private @Nullable Selection selection(Node.@Nullable Field field) {
    if (field == null) {
      return null;
    }
    Node.Fields block = field.value().asFields("select");
    block.allowOnly(List.of("choose", "using"), " in select");
    Node choose = block.get("choose");
    if (choose == null || choose.asList().isEmpty()) {
      throw field.place().error("select needs the setting to choose, such as 'choose: sigma'");
    }
    Node usingNode = block.get("using");
    Map<Setting, List<Object>> using = new LinkedHashMap<>();
    if (usingNode != null) {
      using.putAll(settings.grid(usingNode.asFields("using"), folder.location().toString()).axes());
    }
    // An override that removes every deciding value takes their place.
    using.replaceAll(
        (setting, values) -> {
          List<Object> set = overrides.grid().axes().getOrDefault(setting, values);
          return set.stream().anyMatch(values::contains) ? values : set.subList(0, 1);
        });
    List<Setting> chosen = choose.asList().stream().map(node -> chosen(node, using)).toList();
    return new Selection(chosen, using, field.place());
  }

  private @Nullable SearchPlan search(Node.Fields root, List<Grid> grids) {
    Node.Field field = root.fields().get("search");
    if (field == null) {
      return null;
    }
    if (root.get("select") != null) {
      throw field.place().error("search chooses its own winner; remove select");
    }
    SearchReader.Vocabulary words =
        new SearchReader.Vocabulary() {
          @Override
          public String key(Node.Field entry) {
            return chosen(new Node.Scalar(entry.typedKey(), entry.place(), false), Map.of()).key();
          }

          @Override
          public boolean isWhole(String key) {
            return SettingsReader.isWhole(SettingsReader.setting(key, field.place()));
          }

          @Override
          public List<Object> values(String key, Node node) {
            return settings.axis(
                SettingsReader.setting(key, node.place()), node, folder.location().toString());
          }
        };
    Set<String> overridden =
        overrides.grid().axes().keySet().stream().map(Setting::key).collect(Collectors.toSet());
    Set<String> axes =
        grids.stream()
            .flatMap(grid -> grid.axes().entrySet().stream())
            .filter(axis -> axis.getValue().size() > 1)
            .map(axis -> axis.getKey().key())
            .collect(Collectors.toSet());
    return SearchReader.read(
        field, words, overridden, axes, grids.stream().mapToDouble(Grid::size).sum());
  }

  private static Setting chosen(Node node, Map<Setting, List<Object>> using) {
    Setting setting = SettingsReader.setting(Node.key(node.asText("choose")), node.place());
    if (using.containsKey(setting)) {
      throw node.place().error(setting.key() + " is in both choose and using; remove one");
    }
    if (setting.decidesData()) {
      throw node.place()
          .error("cannot choose " + setting.key() + ": it changes the validation data");
    }
    return switch (setting) {
      case MONITOR ->
          throw node.place().error("cannot choose monitor: it is what the choice goes by");
      case SEED, KEEP_MODEL ->
          throw node.place()
              .error("cannot choose " + setting.key() + "; name a setting such as sigma");
      default -> setting;
    };
  }
}
