package org.ensgd.data;

import java.nio.charset.Charset;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.ensgd.common.TextFiles;
import org.ensgd.data.schema.Column;
import org.ensgd.data.schema.Gaps;
import org.ensgd.data.schema.Times;
import org.ensgd.data.source.Columns;
import org.ensgd.data.source.ReadOptions;
import org.ensgd.data.source.Secrets;
import org.jspecify.annotations.Nullable;

/**
 * Where a data set is: the {@code dataset} setting of a sweep.
 *
 * @param values the keys that were given, apart from {@code format} and {@code options}; paths are
 *     absolute
 * @param options for Spark's reader
 */
public record DataSource(
    DataFormat format, Map<String, List<String>> values, Map<String, String> options) {
  /** The keys of a {@code dataset} map. */
  public static final List<String> KEYS =
      List.of(
          "format",
          "train",
          "validation",
          "test",
          "label",
          "task",
          "text",
          "ignore",
          "features",
          "categorical",
          "header",
          "columns",
          "sheet",
          "image",
          "image_size",
          "missing",
          "dates",
          "group",
          "time",
          "weight",
          "target_scale",
          "encoding",
          "separator",
          "decimal",
          "source",
          "table",
          "options");

  /** Holds the training files' encoding for new files, which may be in another. */
  private static final String USUAL_ENCODING = "usual encoding";

  static final List<String> LISTS =
      List.of("text", "ignore", "features", "categorical", "columns", "missing");

  public DataSource {
    // Sorted, because the cache is keyed by this record's text.
    values = Collections.unmodifiableMap(new TreeMap<>(values));
    options = Collections.unmodifiableMap(new TreeMap<>(options));
  }

  /** Returns a data set known by name; {@code CIFAR-100} and {@code AG News} work too. */
  public static DataSource named(String name) {
    return new DataSource(DatasetSetting.format(name, true), Map.of(), Map.of());
  }

  /**
   * Reads a {@code dataset} setting: a name, or a map whose values are scalars or lists of them, or
   * a map for {@code options}. Relative paths start at {@code folder}. Errors do not say where the
   * setting stands.
   */
  public static DataSource of(Object setting, String folder) {
    return setting instanceof Map<?, ?> given
        ? DatasetSetting.read(given, folder)
        : named(setting.toString());
  }

  /** Returns the name, or the map, that {@link #of} reads back. Passwords are left out. */
  public Object toSetting() {
    if (format.isNamed()) {
      return format.key();
    }
    Map<String, Object> setting = new LinkedHashMap<>();
    if (format != DataFormat.AUTO) {
      setting.put("format", format.key());
    }
    for (String key : KEYS) {
      if (values.containsKey(key)) {
        setting.put(key, LISTS.contains(key) ? list(key) : single(key));
      }
    }
    if (!options.isEmpty()) {
      setting.put("options", Secrets.without(options));
    }
    return setting;
  }

  /** Returns the source that reads one other path in the same way. */
  public DataSource withOnly(String path) {
    Map<String, List<String>> changed = new TreeMap<>(values);
    changed.keySet().removeAll(List.of("validation", "test", "table"));
    changed.put("train", List.of(path));
    DataSource other =
        table().isEmpty()
            ? new DataSource(format, changed, options)
            : new DataSource(DataFormat.AUTO, changed, Map.of());
    // New rows are only scored, so they need not say how to split them.
    return path.equals(train())
        ? other
        : other.without("group", "time").forNewFiles(Map.of("sheet", list("sheet")));
  }

  /**
   * Returns the source for files that were saved apart from the training files, with the keys that
   * the user states for them.
   */
  public DataSource forNewFiles(Map<String, List<String>> stated) {
    Map<String, List<String>> changed =
        new TreeMap<>(without("encoding", "separator", "sheet").values);
    changed.put(USUAL_ENCODING, list("encoding"));
    changed.putAll(DatasetSetting.ofFiles(stated));
    changed
        .entrySet()
        .removeIf(entry -> entry.getValue().isEmpty() && !entry.getKey().equals("missing"));
    return new DataSource(format, changed, options);
  }

  private DataSource without(String... keys) {
    Map<String, List<String>> changed = new TreeMap<>(values);
    changed.keySet().removeAll(List.of(keys));
    return new DataSource(format, changed, options);
  }

  /** Tells a user's own data from a data set known by name. */
  public boolean isOwn() {
    return !format.isNamed();
  }

  /** Returns an absolute path or URI; empty for a named data set, and where Spark needs none. */
  public String train() {
    return single("train");
  }

  /** Returns the path or table of each part that is given, the training part first. */
  public Map<Part, String> parts() {
    Map<Part, String> parts = new TreeMap<>();
    parts.put(Part.TRAIN, table().isEmpty() ? train() : table());
    list("validation").forEach(path -> parts.put(Part.VALIDATION, path));
    list("test").forEach(path -> parts.put(Part.TEST, path));
    return parts;
  }

  /** Returns a table's label column; empty for other formats. */
  public String label() {
    return column("label");
  }

  public String group() {
    return column("group");
  }

  public String time() {
    return column("time");
  }

  public String weight() {
    return column("weight");
  }

  public boolean hasLogTarget() {
    return single("target_scale").equals("log");
  }

  public boolean statesTargetScale() {
    return values.containsKey("target_scale");
  }

  public Task task() {
    return single("task").isEmpty()
        ? Task.UNSTATED
        : Task.valueOf(single("task").toUpperCase(Locale.ROOT));
  }

  /** Says whether the label is a number to predict, which needs no look at the files. */
  public boolean isRegression() {
    return task() == Task.REGRESSION;
  }

  public List<String> text() {
    return columns("text");
  }

  public List<String> ignore() {
    return columns("ignore");
  }

  public List<String> features() {
    return columns("features");
  }

  public List<String> categorical() {
    return columns("categorical");
  }

  /** Says whether an outermost column of the training files is or holds one that is used. */
  public boolean wants(String column) {
    Predicate<String> holds =
        name -> Columns.covers(column, name) || Columns.isWithin(column, name);
    return Stream.of(
                List.of(label(), group(), time(), weight(), image()),
                text(),
                features(),
                categorical())
            .flatMap(List::stream)
            .filter(name -> !name.isEmpty())
            .anyMatch(holds)
        || (features().isEmpty() && Columns.matches(ignore(), column).isEmpty());
  }

  ReadOptions.Naming naming() {
    return new ReadOptions.Naming(
        List.of(Stream.concat(Stream.of(label()), text().stream()).toList()),
        values.containsKey("header") ? (Boolean) single("header").equals("true") : null,
        list("columns"),
        label(),
        false);
  }

  /**
   * Returns how to read the training files. An ignored id is read too, since it may show a group.
   */
  ReadOptions readOptions() {
    ReadOptions used = readOptions(naming(), this::wants, ReadOptions.USUAL_CELLS);
    return new ReadOptions(
        format,
        naming(),
        used.sheet(),
        used.encoding(),
        used.separator(),
        this::wants,
        name -> features().isEmpty(),
        used.cells());
  }

  ReadOptions readOptions(ReadOptions.Naming naming, Predicate<String> wanted, int cells) {
    return new ReadOptions(
        naming.forModel() ? DataFormat.AUTO : format,
        naming,
        single("sheet"),
        encoding(),
        DatasetSetting.SEPARATORS.getOrDefault(single("separator"), character("separator")),
        wanted,
        name -> false,
        cells);
  }

  TextFiles encoding() {
    return new TextFiles(charset("encoding"), charset(USUAL_ENCODING));
  }

  private @Nullable Charset charset(String key) {
    return single(key).isEmpty() ? null : Charset.forName(single(key));
  }

  /** Returns 0 if the dataset does not state it. */
  public char decimalMark() {
    return character("decimal");
  }

  boolean statesFormOf(Column.CellType type) {
    return !single(type == Column.CellType.DATE ? "dates" : "decimal").isEmpty();
  }

  private char character(String key) {
    return single(key).isEmpty() ? 0 : single(key).charAt(0);
  }

  public Gaps gaps() {
    return values.containsKey("missing") ? Gaps.stated(list("missing")) : Gaps.USUAL;
  }

  public Times.Order dateOrder() {
    return single("dates").isEmpty()
        ? Times.Order.UNKNOWN
        : Times.Order.valueOf(single("dates").toUpperCase(Locale.ROOT));
  }

  /** Returns a table's column of encoded images. */
  public String image() {
    return column("image");
  }

  /** Returns the side that images are scaled to, or 0 to leave them as they are. */
  public int imageSize() {
    return values.containsKey("image_size") ? Integer.parseInt(single("image_size")) : 0;
  }

  /** Returns the name of Spark's data source, such as {@code orc}. */
  String sparkSource() {
    return single("source");
  }

  /** Returns the options without those that pick a place or a version of the training data. */
  Map<String, String> layoutOptions() {
    Map<String, String> kept = new TreeMap<>(options);
    kept.keySet()
        .removeIf(key -> key.matches("(?i)paths?|.*as.?of.*|snapshot-id|branch|tag|modified.*"));
    return kept;
  }

  /** Returns a table of Spark's catalog. */
  String table() {
    return single("table");
  }

  /** Returns the name in results: that of a named data set, else of the training file or table. */
  public String name() {
    if (format.isNamed()) {
      return format.key();
    }
    if (train().isEmpty()) {
      return table().isEmpty() ? sparkSource() : table();
    }
    String[] parts = train().replaceFirst("[/\\\\]+$", "").split("[/\\\\]", -1);
    String last = parts[parts.length - 1];
    boolean saysLittle = last.toLowerCase(Locale.ROOT).matches("train(ing)?([.-].*)?");
    return saysLittle && parts.length > 2 ? parts[parts.length - 2] + "/" + last : last;
  }

  /** Where {@code columns} gives the names, a position from 1 may stand for one. */
  private List<String> columns(String key) {
    List<String> names = list("columns");
    return list(key).stream()
        .map(
            name ->
                Columns.position(name, names.size()) < 0 || !Columns.matches(names, name).isEmpty()
                    ? name
                    : names.get(Columns.position(name, names.size())))
        .toList();
  }

  private String column(String key) {
    return list(key).isEmpty() ? "" : columns(key).get(0);
  }

  private List<String> list(String key) {
    return values.getOrDefault(key, List.of());
  }

  private String single(String key) {
    return list(key).isEmpty() ? "" : list(key).get(0);
  }

  /** Says whether it is known to hold images before a file is read. */
  public boolean hasImages() {
    return !image().isEmpty()
        || List.of(DataFormat.CIFAR100, DataFormat.IDX, DataFormat.IMAGE_FOLDERS).contains(format);
  }
}
