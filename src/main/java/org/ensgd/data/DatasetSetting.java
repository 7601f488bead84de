package org.ensgd.data;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.common.Suggestions;

/** Checks the keys of a {@code dataset} map. */
final class DatasetSetting {
  private static final int LARGEST_IMAGE_SIZE = 4096;
  private static final String EXAMPLE = "{train: my.csv, label: species}";

  /** The separators that are hard to type. */
  static final Map<String, Character> SEPARATORS =
      Map.of("tab", '\t', "space", ' ', "comma", ',', "semicolon", ';');

  private final Map<String, List<String>> values = new TreeMap<>();
  private final Map<String, String> options = new TreeMap<>();

  private DatasetSetting() {}

  static DataSource read(Map<?, ?> given, String folder) {
    DatasetSetting setting = new DatasetSetting();
    given.forEach(
        (key, value) -> {
          if (value != null) {
            setting.add(known(String.valueOf(key)), value);
          }
        });
    return setting.source(folder);
  }

  /** Checks keys that say how some files are written. */
  static Map<String, List<String>> ofFiles(Map<String, List<String>> given) {
    DatasetSetting setting = new DatasetSetting();
    given.forEach(setting::add);
    setting.checkForms();
    return setting.values;
  }

  static DataFormat format(String name, boolean named) {
    List<DataFormat> choices = DataFormat.all(named);
    for (DataFormat format : choices) {
      if (squeezed(format.key()).equals(squeezed(name))) {
        return format;
      }
    }
    String hint = Suggestions.hint(name, choices.stream().map(DataFormat::key).toList());
    if (named) {
      throw new BadInputException(
          "unknown dataset '%s'; %s (Your own data takes a map, such as %s.)"
              .formatted(name, hint, EXAMPLE));
    }
    throw new BadInputException(
        "unknown dataset format '%s'; %s"
            .formatted(
                name,
                squeezed(name).matches("orc|avro|delta|iceberg|hudi|jdbc|libsvm|xml")
                    ? "Spark reads it: write format: spark, source: " + squeezed(name) + "."
                    : hint));
  }

  private static String squeezed(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[\\s_-]", "");
  }

  private static String known(String spelled) {
    return DataSource.KEYS.stream()
        .filter(key -> squeezed(key).equals(squeezed(spelled)))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "unknown dataset key '%s'; %s"
                        .formatted(spelled, Suggestions.hint(spelled, DataSource.KEYS))));
  }

  private void add(String key, Object value) {
    if (key.equals("options")) {
      if (!(value instanceof Map<?, ?> map)) {
        throw wrong(key, "must be a map, such as {versionAsOf: 3}");
      }
      map.forEach((name, item) -> options.put(String.valueOf(name), String.valueOf(item)));
      return;
    }
    List<?> items = value instanceof List<?> list ? list : List.of(value);
    if (key.equals("separator")) {
      items =
          items.stream()
              .map(
                  item ->
                      Map.of("\t", "tab", "\\t", "tab", " ", "space")
                          .getOrDefault(String.valueOf(item), String.valueOf(item)))
              .toList();
    }
    for (Object item : items) {
      if (item == null
          || item instanceof Map
          || item instanceof List
          || item.toString().isBlank()) {
        throw wrong(key, "must be a name, not '" + item + "'");
      }
    }
    if (items.size() > 1 && !DataSource.LISTS.contains(key)) {
      throw wrong(key, "takes one value, not " + items);
    }
    List<String> texts = items.stream().map(item -> String.valueOf(item).strip()).toList();
    if ((!texts.isEmpty() || key.equals("missing")) && values.put(key, texts) != null) {
      throw new BadInputException("the dataset has '" + key + "' twice. Remove one.");
    }
  }

  private DataSource source(String folder) {
    List<String> stated = values.remove("format");
    DataFormat format = stated != null ? format(stated.get(0), false) : impliedFormat();
    boolean isOpen = format == DataFormat.AUTO;
    boolean isTable = format.isTable() || (isOpen && has("label"));
    if (!isOpen) {
      allowOnly(
          isTable,
          "tables",
          "label",
          "text",
          "ignore",
          "features",
          "categorical",
          "image",
          "missing",
          "dates",
          "group",
          "time",
          "weight",
          "decimal");
      allowOnly(format == DataFormat.CSV, "csv", "separator");
      allowOnly(
          format == DataFormat.CSV
              || format == DataFormat.JSONL
              || format == DataFormat.TEXT_FOLDERS,
          "csv, jsonl and text_folders",
          "encoding");
      allowOnly(format == DataFormat.EXCEL, "excel", "sheet");
      allowOnly(
          format == DataFormat.CSV || format == DataFormat.EXCEL,
          "csv and excel",
          "header",
          "columns");
      allowOnly(isTable || format == DataFormat.IMAGE_FOLDERS, "images", "image_size");
    }
    allowOnly(format == DataFormat.SPARK, "format: spark", "source", "table", "options");
    allowOnly(!has("features"), "tables without 'features'", "ignore");
    allowOnly(!has("image"), "tables without 'image'", "text", "features", "categorical");
    allowOnly(!has("table"), "data without 'table'", "train", "source");
    if (format != DataFormat.SPARK) {
      require("train");
    } else if (!has("table") && !has("source")) {
      throw new BadInputException(
          "format: spark needs 'source', as in {source: orc, train: my.orc, label: species}, or 'table'.");
    }
    if (isTable
        || Stream.of("sheet", "image", "group", "time", "weight", "separator", "decimal")
            .anyMatch(this::has)
        || DataSource.LISTS.stream().anyMatch(this::has)) {
      require("label");
    }
    choose("task", "classification", "regression");
    choose("target_scale", "linear", "log");
    allowOnly(List.of("regression").equals(values.get("task")), "task: regression", "target_scale");
    checkForms();
    choose("header", "true", "false");
    if (List.of("regression").equals(values.get("task")) && !isTable) {
      throw new BadInputException(
          "task: regression needs a table and its 'label', as in {train: my.csv, label: price}.");
    }
    checkImageSize();
    for (String key : has("table") ? List.<String>of() : List.of("train", "validation", "test")) {
      values.computeIfPresent(key, (same, path) -> List.of(Location.resolve(folder, path.get(0))));
    }
    return new DataSource(format, values, options);
  }

  private void checkForms() {
    choose("dates", "day_first", "month_first");
    values.computeIfPresent(
        "decimal",
        (key, mark) ->
            List.of(Map.of("point", ".", "comma", ",").getOrDefault(mark.get(0), mark.get(0))));
    choose("decimal", ".", ",");
    for (String separator : values.getOrDefault("separator", List.of())) {
      if (!SEPARATORS.containsKey(separator) && !separator.matches("[^\"\\p{Alnum}]")) {
        throw wrong(
            "separator", "must be one mark, such as ';', or tab or space, not '" + separator + "'");
      }
    }
    for (String encoding : values.getOrDefault("encoding", List.of())) {
      if (!encoding.matches("\\p{Alnum}[\\w+:.-]*") || !Charset.isSupported(encoding)) {
        throw wrong(
            "encoding",
            "must name a character set, such as utf-8 or windows-1250, not '" + encoding + "'");
      }
    }
  }

  private DataFormat impliedFormat() {
    return has("source") || has("table") ? DataFormat.SPARK : DataFormat.AUTO;
  }

  private boolean has(String key) {
    return key.equals("options") ? !options.isEmpty() : values.containsKey(key);
  }

  private void require(String key) {
    if (!has(key)) {
      throw new BadInputException("the dataset needs '" + key + "', as in " + EXAMPLE + ".");
    }
  }

  private void allowOnly(boolean allowed, String where, String... keys) {
    for (String key : keys) {
      if (!allowed && has(key)) {
        throw wrong(key, "is only for " + where + ". Remove it");
      }
    }
  }

  private void choose(String key, String one, String other) {
    for (String given : values.getOrDefault(key, List.of())) {
      String choice = given.toLowerCase(Locale.ROOT).replaceAll("[ -]", "_");
      if (!choice.equals(one) && !choice.equals(other)) {
        throw wrong(key, "must be '%s' or '%s', not '%s'".formatted(one, other, given));
      }
      values.put(key, List.of(choice));
    }
  }

  private void checkImageSize() {
    for (String text : values.getOrDefault("image_size", List.of())) {
      int size = text.matches("[0-9]{1,4}") ? Integer.parseInt(text) : 0;
      if (size < 1 || size > LARGEST_IMAGE_SIZE) {
        throw wrong(
            "image_size",
            "must be a whole number of pixels from 1 to %s, not '%s'"
                .formatted(LARGEST_IMAGE_SIZE, text));
      }
      values.put("image_size", List.of(Integer.toString(size)));
    }
  }

  private static BadInputException wrong(String key, String fault) {
    return new BadInputException("the dataset's '" + key + "' " + fault + ".");
  }
}
