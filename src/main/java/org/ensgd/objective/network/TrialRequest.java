package org.ensgd.objective.network;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataRequest;
import org.ensgd.data.DataSource;
import org.ensgd.model.Network;
import org.ensgd.score.Metrics;
import org.ensgd.study.Metric;
import org.jspecify.annotations.Nullable;

/**
 * A trial as a sweep asks for it, before the data is known.
 *
 * @param given a {@link DataSource} for the data set, and for other settings what {@link
 *     Setting#parse} returns
 */
public record TrialRequest(Map<Setting, Object> given) {
  private static final int TEXT_PATIENCE = 3;
  private static final int OTHER_PATIENCE = 20;

  /** On fewer rows the error is so coarse that an early, lucky epoch is never beaten. */
  private static final int LEAST_ROWS_TO_MONITOR_ERROR = 1000;

  /** Returns the value given, or the default, or null if the default depends on the data. */
  public @Nullable Object get(Setting setting) {
    Object value = given.get(setting);
    return value == null ? setting.defaultValue() : value;
  }

  public DataRequest data() {
    return TrialSettings.data((DataSource) required(Setting.DATASET), this::required);
  }

  /** Returns the data whose traits {@link #resolve} takes, so that all folds get one default. */
  public DataRequest firstFold() {
    return TrialSettings.data(
        (DataSource) required(Setting.DATASET),
        setting -> setting == Setting.FOLD ? 0 : required(setting));
  }

  /**
   * Fills in the defaults and drops the settings that have no effect.
   *
   * @throws BadInputException if the model or the monitor does not fit the data; the caller adds
   *     file and line
   */
  public TrialSettings resolve(DataTraits data) {
    TrialSettings settings = complete(data);
    Network.of(data.shape(), data.fields(), settings.layers(), data.outputs());
    if (data.outputs() != 2 && !required(Setting.THRESHOLD).equals("none")) {
      throw new BadInputException(
          "threshold needs two classes, and this data has %s; remove it"
              .formatted(data.outputs() == 1 ? "none" : data.outputs()));
    }
    if (!data.shape().isImage() && !required(Setting.AUGMENT).equals("none")) {
      throw new BadInputException(
          "augment needs images, and this data has " + data.shape() + " flat values; remove it");
    }
    return settings;
  }

  /** Returns what decides whether {@link #resolve} refuses this trial. */
  public List<@Nullable Object> checked() {
    return Arrays.asList(
        firstFold(),
        get(Setting.MODEL),
        get(Setting.MONITOR),
        get(Setting.AUGMENT),
        get(Setting.THRESHOLD),
        isForTables());
  }

  /** Is {@link #resolve} for a trial whose {@link #checked} part has passed before. */
  public TrialSettings complete(DataTraits data) {
    Map<Setting, Object> values = new EnumMap<>(Setting.class);
    values.putAll(given);
    values.put(Setting.DATASET, data.name());
    values.put(Setting.MODEL, model(data));
    if (followsRecipe(data)) {
      TableRecipe.defaults(data.rows(), given.get(Setting.OPTIMIZER)).forEach(values::putIfAbsent);
    }
    for (Setting setting : Setting.values()) {
      values.computeIfAbsent(setting, Setting::defaultValue);
    }
    values.putIfAbsent(Setting.PATIENCE, data.text() ? TEXT_PATIENCE : OTHER_PATIENCE);

    values.put(Setting.MONITOR, monitor(data).name());
    return new TrialSettings((DataSource) required(Setting.DATASET), values, data.contentHash());
  }

  /**
   * Returns the metric to monitor.
   *
   * @throws BadInputException if the data cannot give it; the caller adds file and line
   */
  public Metric monitor(DataTraits data) {
    boolean regression = data().source().isRegression();
    String named = (String) get(Setting.MONITOR);
    if (named == null) {
      boolean small =
          data.validationRows() < LEAST_ROWS_TO_MONITOR_ERROR && data().source().isOwn();
      return regression
          ? Metrics.RMSE
          : small || followsRecipe(data) ? Metrics.LOSS : Metrics.ERROR;
    }
    // A regression's loss is its squared error.
    Metric metric = regression && named.equals("loss") ? Metrics.RMSE : Metrics.named(named);
    if (data.monitors().contains(metric)) {
      return metric;
    }
    String choices = "; use one of " + String.join(", ", Metrics.names(data.monitors()));
    throw new BadInputException(
        Metrics.REGRESSION.contains(metric) == regression
            ? "monitor cannot be %s, as the validation rows have only one label%s, or raise validation_fraction"
                .formatted(named, choices)
            : "monitor cannot be %s, as the task is %s%s"
                .formatted(named, regression ? "regression" : "classification", choices));
  }

  private String model(DataTraits data) {
    if (get(Setting.MODEL) instanceof String named) {
      return named;
    } else if (!data.fields().isEmpty() && !data.text() && isForTables()) {
      return "tabular";
    }
    return fitsLenet(data) ? "lenet" : "mlp";
  }

  /** DL4J cannot train the table model, and plain descent trains it badly. */
  private boolean isForTables() {
    return required(Setting.ENGINE).equals("vector") && !required(Setting.OPTIMIZER).equals("sgd");
  }

  private boolean followsRecipe(DataTraits data) {
    return TableRecipe.appliesTo(ModelText.parse(model(data)));
  }

  // Two 5x5 convolutions and two pools leave one pixel of a 16x16 image.
  private static boolean fitsLenet(DataTraits data) {
    return Math.min(data.shape().height(), data.shape().width()) >= 16;
  }

  private Object required(Setting setting) {
    return Objects.requireNonNull(get(setting), setting.key());
  }
}
