package org.ensgd.sweep.definition;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ensgd.common.Suggestions;
import org.ensgd.data.DataSource;
import org.ensgd.model.Layer;
import org.ensgd.objective.network.ModelText;
import org.ensgd.objective.network.Setting;
import org.ensgd.objective.network.TrialRequest;
import org.ensgd.study.Parameter;

/** Reads the settings of the built-in network. */
final class SettingsReader implements ObjectiveReader {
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

  private static Setting setting(String key, Place place) {
    return Setting.withKey(key)
        .orElseThrow(
            () ->
                place.error(
                    "unknown setting '"
                        + key
                        + "'; "
                        + Suggestions.hint(OTHER_NAMES.getOrDefault(key, key), Setting.keys())));
  }

  @Override
  public String key(String typed, Place place) {
    return setting(Node.key(typed), place).key();
  }

  @Override
  public String chosenKey(String typed, Place place) {
    Setting setting = setting(Node.key(typed), place);
    if (setting.decidesData()) {
      throw place.error("cannot choose " + setting.key() + ": it changes the validation data");
    }
    return switch (setting) {
      case MONITOR -> throw place.error("cannot choose monitor: it is what the choice goes by");
      case SEED, KEEP_MODEL ->
          throw place.error("cannot choose " + setting.key() + "; name a setting such as sigma");
      default -> setting.key();
    };
  }

  @Override
  public boolean isWhole(String key) {
    return isWhole(known(key));
  }

  @Override
  public boolean isRepeat(String key) {
    return known(key).isRepeat();
  }

  @Override
  public Map<String, Object> effective(Map<String, Object> given) {
    Map<String, Object> values = new HashMap<>(given);
    for (Setting setting : Setting.values()) {
      values.computeIfAbsent(setting.key(), unused -> setting.defaultValue());
    }
    values.keySet().removeIf(key -> !known(key).affectsResult());
    return values;
  }

  static TrialRequest request(Map<String, Object> values) {
    Map<Setting, Object> given = new EnumMap<>(Setting.class);
    values.forEach((key, value) -> given.put(known(key), value));
    return new TrialRequest(given);
  }

  private static Setting known(String key) {
    return Setting.withKey(key).orElseThrow();
  }

  /** Without a {@code fold} axis, {@code folds} stands for all its folds. */
  @Override
  public List<Grid> complete(Grid grid, Place place) {
    if (grid.axis(Setting.DATASET.key()).isEmpty()) {
      throw place.error("dataset is missing; add one, such as 'dataset: digits'");
    }
    List<Object> named = grid.axis(Setting.FOLD.key());
    List<Grid> grids = new ArrayList<>();
    for (Object count : grid.axes().getOrDefault(Setting.FOLDS.key(), List.of(0))) {
      int folds = (Integer) count;
      if (folds == 1) {
        throw places
            .getOrDefault(Setting.FOLDS, place)
            .error("folds must be at least 2, or 0 for a single split");
      }
      for (Object fold : named) {
        if ((Integer) fold >= Math.max(1, folds)) {
          throw places
              .getOrDefault(Setting.FOLD, place)
              .error(
                  folds == 0
                      ? "fold needs the number of folds; add one, such as 'folds: 5'"
                      : "fold must be from 0 to %s with %s folds, not %s"
                          .formatted(folds - 1, folds, fold));
        }
      }
      Map<String, List<Object>> axes = new LinkedHashMap<>(grid.axes());
      axes.replace(Setting.FOLDS.key(), List.of(folds));
      if (folds > 0) {
        axes.putIfAbsent(
            Setting.FOLD.key(), IntStream.range(0, folds).<Object>mapToObj(fold -> fold).toList());
      }
      grids.add(new Grid(axes));
    }
    return grids;
  }

  @Override
  public Object single(String key, Node.Field field, String folder) {
    if (expanded(known(key), field.value()) instanceof Node.Items list
        && !isOneModel(known(key), list)) {
      throw field.place().error(key + " takes one value in base; put a list under grid");
    }
    return axis(key, field.value(), folder).get(0);
  }

  /** A list of dense layers could be meant as one model or as several. */
  @Override
  public void checkWritten(Node.Fields node) {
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
  }

  /** A list of layers is one model. */
  @Override
  public List<Object> axis(String key, Node written, String folder) {
    Setting setting = known(key);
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

  private static boolean isWhole(Setting setting) {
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
