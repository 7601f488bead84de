package org.ensgd.sweep.definition;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ensgd.common.Suggestions;
import org.ensgd.data.DataSource;
import org.ensgd.model.Layer;
import org.ensgd.objective.network.ModelText;
import org.ensgd.objective.network.Setting;
import org.ensgd.study.Parameter;

/** Reads the settings of {@code base}, of a grid or of an override. */
final class SettingsReader {
  private static final Map<String, String> OTHER_NAMES =
      Map.of(
          "metric",
          "monitor",
          "cv",
          "folds",
          "lr",
          "learning_rate",
          "s",
          "samples",
          "\u03c3",
          "sigma",
          "data",
          "dataset",
          "layers",
          "model",
          "network",
          "model");

  private final Map<Object, Place> places = new HashMap<>();

  /**
   * Returns where each setting was last written, and each data set, model and monitor, for errors
   * that show only later.
   */
  Map<Object, Place> places() {
    return places;
  }

  static Setting setting(String key, Place place) {
    return Setting.withKey(key)
        .orElseThrow(
            () ->
                place.error(
                    "unknown setting '"
                        + key
                        + "'; "
                        + Suggestions.hint(OTHER_NAMES.getOrDefault(key, key), Setting.keys())));
  }

  /** Reads settings that have one value each. */
  Grid base(Node.Fields node, String folder) {
    node.fields()
        .forEach(
            (key, field) -> {
              Setting setting = setting(key, field.place());
              if (expanded(setting, field.value()) instanceof Node.Items list
                  && !isOneModel(setting, list)) {
                throw field.place().error(key + " takes one value in base; put a list under grid");
              }
            });
    return axes(node, folder);
  }

  /** Reads a grid, in which a list of dense layers could be meant as one model or as several. */
  Grid grid(Node.Fields node, String folder) {
    Node model = node.get(Setting.MODEL.key());
    if (model != null
        && model.asList().size() > 1
        && model.asList().stream()
            .allMatch(
                item ->
                    isWidth(item)
                        || (item instanceof Node.Fields layer && layer.get("dense") != null))) {
      throw model
          .place()
          .error(
              "in a grid, write [[{dense: 64}, {dense: 32}]] for one model"
                  + " or [[{dense: 64}], [{dense: 32}]] for two");
    }
    return axes(node, folder);
  }

  /** Reads settings that have a value or a list of values each. */
  Grid axes(Node.Fields node, String folder) {
    Map<Setting, List<Object>> axes = new LinkedHashMap<>();
    node.fields()
        .forEach(
            (key, field) -> {
              Setting setting = setting(key, field.place());
              axes.put(setting, axis(setting, field.value(), folder));
            });
    return new Grid(axes);
  }

  /** Reads a value or a list of values; a list of layers is one model. */
  List<Object> axis(Setting setting, Node written, String folder) {
    Node node = expanded(setting, written);
    places.put(setting, node.place());
    List<Node> items = isOneModel(setting, node) ? List.of(node) : node.asList();
    if (items.isEmpty()) {
      throw node.place()
          .error("the axis " + setting.key() + " is empty; list a value or remove it");
    }
    if (setting.type() == Parameter.Type.DOUBLE) {
      refuseDecimalCommas(setting, items);
    }
    return items.stream().map(item -> value(setting, item, folder)).distinct().toList();
  }

  static boolean isWhole(Setting setting) {
    return setting.isNumeric() && setting.type() != Parameter.Type.DOUBLE;
  }

  private static Node expanded(Setting setting, Node node) {
    return Axes.expand(setting.key(), node, isWhole(setting));
  }

  /** A bare number among layers is a dense layer, as in scikit-learn's hidden_layer_sizes. */
  private static boolean isWidth(Node node) {
    return node instanceof Node.Scalar scalar && scalar.text().matches("\\d+");
  }

  // YAML reads [0,01, 0,02] as four numbers.
  private static void refuseDecimalCommas(Setting setting, List<Node> items) {
    for (int i = 1; i < items.size(); i++) {
      if (items.get(i - 1) instanceof Node.Scalar whole
          && items.get(i) instanceof Node.Scalar fraction
          && fraction.afterBareComma()
          && whole.text().matches("\\d+")
          && fraction.text().matches("\\d+")) {
        throw fraction
            .place()
            .error(
                "%1$s has '%2$s,%3$s'; write %2$s.%3$s for one number or '%2$s, %3$s' for two"
                    .formatted(setting.key(), whole.text(), fraction.text()));
      }
    }
  }

  private Object value(Setting setting, Node node, String folder) {
    Object value;
    if (setting == Setting.DATASET) {
      value = dataset(node, folder);
    } else if (setting == Setting.MODEL && node instanceof Node.Items layers) {
      value = model(layers);
    } else if (setting == Setting.MODEL && node instanceof Node.Fields) {
      throw node.place().error("a model is a name or a list of layers, such as [{dense: 120}]");
    } else {
      String text = node.asText(setting.key());
      value = node.place().blame(() -> setting.parse(text));
    }
    if (setting == Setting.DATASET || setting == Setting.MODEL || setting == Setting.MONITOR) {
      places.put(value, node.place());
    }
    return value;
  }

  private static boolean isOneModel(Setting setting, Node node) {
    return setting == Setting.MODEL
        && node instanceof Node.Items list
        && list.items().stream().anyMatch(item -> item instanceof Node.Fields || isWidth(item));
  }

  private static String model(Node.Items list) {
    List<Layer> layers = layers(list);
    return list.place().blame("model ", () -> ModelText.name(layers));
  }

  private static List<Layer> layers(Node.Items list) {
    List<Layer> layers = new ArrayList<>();
    for (Node item : list.items()) {
      if (item instanceof Node.Scalar line) {
        layers.addAll(
            item.place()
                .blame(
                    "model ",
                    () -> ModelText.layers((isWidth(line) ? "dense " : "") + line.text())));
        continue;
      }
      Map<String, String> fields = new LinkedHashMap<>();
      item.asFields("a layer, such as {dense: 120},")
          .fields()
          .forEach(
              (key, field) ->
                  fields.put(
                      key,
                      key.equals("residual") && field.value() instanceof Node.Items body
                          ? Layer.spell(layers(body))
                          : field.value().asText(key)));
      layers.add(item.place().blame("model ", () -> ModelText.layer(fields)));
    }
    return layers;
  }

  private DataSource dataset(Node node, String folder) {
    if (!(node instanceof Node.Fields fields)) {
      String name = node.asText("dataset");
      return node.place().blame(() -> DataSource.named(name));
    }
    fields.allowOnly(DataSource.KEYS, " in dataset");
    Map<String, Object> setting = new LinkedHashMap<>();
    fields.fields().forEach((key, field) -> setting.put(key, datasetValue(key, field.value())));
    return node.place().blame(() -> DataSource.of(setting, folder));
  }

  private static Object datasetValue(String key, Node node) {
    if (node instanceof Node.Items list) {
      return list.items().stream().map(item -> item.asText(key)).toList();
    }
    if (node instanceof Node.Fields options) {
      Map<String, String> asTyped = new LinkedHashMap<>();
      options
          .fields()
          .values()
          .forEach(field -> asTyped.put(field.typedKey(), field.value().asText(field.typedKey())));
      return asTyped;
    }
    return node.asText(key);
  }
}
