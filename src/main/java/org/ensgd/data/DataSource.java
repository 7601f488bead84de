package org.ensgd.data;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ensgd.data.spark.Secrets;
import org.ensgd.data.table.CsvTable;
import org.ensgd.data.table.Dates;
import org.ensgd.data.table.Gaps;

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
          "source",
          "table",
          "options");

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
    return table().isEmpty()
        ? new DataSource(format, changed, options)
        : new DataSource(DataFormat.AUTO, changed, Map.of());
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
    return single("label");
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
    return list("text");
  }

  public List<String> ignore() {
    return list("ignore");
  }

  List<String> features() {
    return list("features");
  }

  List<String> categorical() {
    return list("categorical");
  }

  /** Returns how the columns of a CSV file or a sheet get their names. */
  CsvTable.Naming naming() {
    return new CsvTable.Naming(
        Stream.concat(Stream.of(label()), text().stream()).toList(),
        values.containsKey("header") ? (Boolean) single("header").equals("true") : null,
        list("columns"));
  }

  /** Returns the cells, besides an empty one, that mean a gap. */
  Set<String> missing() {
    return statesMissing() ? Set.copyOf(list("missing")) : Gaps.MARKERS;
  }

  boolean statesMissing() {
    return values.containsKey("missing");
  }

  Dates.Order dateOrder() {
    return single("dates").isEmpty()
        ? Dates.Order.UNKNOWN
        : Dates.Order.valueOf(single("dates").toUpperCase(Locale.ROOT));
  }

  String sheet() {
    return single("sheet");
  }

  /** Returns a table's column of encoded images. */
  String image() {
    return single("image");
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

  /** Says whether the setting alone shows that the examples hold texts. */
  public boolean isText() {
    return switch (format) {
      case AG_NEWS, IMDB, TEXT_FOLDERS -> true;
      default -> !text().isEmpty();
    };
  }

  private List<String> list(String key) {
    return values.getOrDefault(key, List.of());
  }

  private String single(String key) {
    return list(key).isEmpty() ? "" : list(key).get(0);
  }
}
