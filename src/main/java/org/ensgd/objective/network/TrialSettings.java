package org.ensgd.objective.network;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataRequest;
import org.ensgd.data.DataSource;
import org.ensgd.data.PreparedData;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.examples.Examples;
import org.ensgd.model.Augmentation;
import org.ensgd.model.Ensemble;
import org.ensgd.model.Layer;
import org.ensgd.model.Loss;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Parameterizations;
import org.ensgd.model.Regularizers;
import org.ensgd.model.Sampling;
import org.ensgd.model.Schedule;
import org.ensgd.model.TrainingSpec;
import org.ensgd.score.Decision;
import org.ensgd.score.Metrics;
import org.ensgd.score.TrivialBaselines;
import org.ensgd.study.Metric;
import org.ensgd.study.ObjectiveKinds;
import org.ensgd.study.Parameter;
import org.ensgd.study.Parameters;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialId;
import org.ensgd.study.TrialSchema;
import org.jspecify.annotations.Nullable;

/** A trial's settings, with the defaults filled in and those without effect dropped. Immutable. */
@SuppressWarnings("EnumOrdinal") // The ordinals index an array in memory, and are never stored.
public final class TrialSettings implements Parameters {
  static final TrialSchema SCHEMA = new TrialSchema(List.of(Setting.values()), Metrics.ALL);

  private static final Set<Setting> NEED_NOISE =
      EnumSet.of(
          Setting.SAMPLES,
          Setting.PARAMETERIZATION,
          Setting.NORMALIZATION,
          Setting.CONV_NOISE,
          Setting.SCALE_GRADIENT,
          Setting.NOISE_SCHEDULE);
  private static final Set<Setting> ALWAYS_IN_LABEL =
      EnumSet.of(Setting.DATASET, Setting.METHOD, Setting.SIGMA, Setting.FOLD, Setting.SEED);

  private static final List<Setting> ALL = List.of(Setting.values());
  private static final String NUMERICS = "numerics";
  private static final List<String> KEYS_OF_ID =
      Stream.concat(
              ALL.stream().filter(Setting::affectsResult).map(Setting::key), Stream.of(NUMERICS))
          .sorted()
          .toList();

  private final DataSource source;

  /** By the settings' ordinals, as a million of these must fit in a small heap. */
  private final @Nullable Object[] values = new Object[ALL.size()];

  private final @Nullable String firstFoldHash;

  /** Takes a value for every setting that has an effect; the data set's value is its name. */
  TrialSettings(DataSource source, Map<Setting, Object> all, @Nullable String firstFoldHash) {
    this.source = source;
    ALL.forEach(setting -> values[setting.ordinal()] = all.get(setting));
    withoutEffect().forEach(setting -> values[setting.ordinal()] = null);
    this.firstFoldHash = folds() > 0 ? firstFoldHash : null;
  }

  /** Reads what {@link #toJson} wrote. It needs neither the data files nor plug-ins. */
  public static TrialSettings fromJson(JsonNode json) {
    return SettingsJson.read(json);
  }

  @Override
  public ObjectNode toJson() {
    return SettingsJson.write(source, this);
  }

  /** Returns the settings of a trial that is a network's. */
  public static TrialSettings of(Trial trial) {
    if (trial.settings() instanceof TrialSettings settings) {
      return settings;
    }
    throw new BadInputException("trial " + trial.id() + " is not a network's; name one that is");
  }

  @Override
  public String objective() {
    return ObjectiveKinds.DEFAULT;
  }

  @Override
  public TrialSchema schema() {
    return SCHEMA;
  }

  @Override
  public @Nullable Object get(Parameter parameter) {
    return parameter instanceof Setting setting ? values[setting.ordinal()] : null;
  }

  @Override
  public Map<String, String> origin() {
    Map<String, String> origin = new TreeMap<>();
    if (source.toSetting() instanceof Map<?, ?> keys) {
      keys.forEach((key, value) -> origin.put(String.valueOf(key), String.valueOf(value)));
    }
    return origin;
  }

  @Override
  public String remedy() {
    return Parameters.super.remedy()
        + (headline().equals(Metrics.ERROR)
            ? "; if a class is rare, set class_weight: balanced and monitor: balanced_error"
            : "");
  }

  /** Returns 16 hexadecimal digits that name the result of this trial. */
  public String id(String dataHash, int numericsVersion) {
    TrialId id = new TrialId();
    for (String key : KEYS_OF_ID) {
      Object line =
          key.equals(NUMERICS)
              ? numericsVersion
              : lineOf(Setting.withKey(key).orElseThrow(), dataHash);
      if (line != null) {
        id.add(key, line);
      }
    }
    return id.hash();
  }

  private @Nullable Object lineOf(Setting setting, String dataHash) {
    Object value = get(setting);
    return switch (setting) {
      case DATASET -> dataHash;
      case MODEL -> ModelText.spell((String) value(setting));
      default -> Objects.equals(value, setting.neutralValue()) ? null : value;
    };
  }

  public DataRequest data() {
    return data(source, this::value);
  }

  static DataRequest data(DataSource source, Function<Setting, Object> values) {
    return new DataRequest(
        source,
        (Double) values.apply(Setting.VALIDATION_FRACTION),
        (Integer) values.apply(Setting.MAX_EXAMPLES),
        (Long) values.apply(Setting.SPLIT_SEED),
        (Integer) values.apply(Setting.FOLDS),
        (Integer) values.apply(Setting.FOLD));
  }

  @Override
  public int folds() {
    return (Integer) value(Setting.FOLDS);
  }

  @Override
  public int fold() {
    return (Integer) value(Setting.FOLD);
  }

  @Override
  public @Nullable String firstFoldHash() {
    return firstFoldHash;
  }

  @Override
  public String dataset() {
    return (String) value(Setting.DATASET);
  }

  @Override
  public String engine() {
    return (String) value(Setting.ENGINE);
  }

  @Override
  public long seed() {
    return (Long) value(Setting.SEED);
  }

  @Override
  public int epochs() {
    return (Integer) value(Setting.EPOCHS);
  }

  @Override
  public int patience() {
    return (Integer) value(Setting.PATIENCE);
  }

  @Override
  public Metric monitor() {
    return Metrics.named((String) value(Setting.MONITOR));
  }

  @Override
  public Metric plainMetric() {
    return Metrics.REGRESSION.contains(monitor()) ? Metrics.RMSE : Metrics.ERROR;
  }

  /** A loss or R² only stands in for another metric. */
  @Override
  public Metric headline() {
    Metric monitor = monitor();
    if (List.of(Metrics.ERROR, Metrics.LOSS, Metrics.R2).contains(monitor)) {
      return tunesThreshold()
          ? thresholdMetric()
          : balancesClasses() ? Metrics.BALANCED_ERROR : plainMetric();
    }
    return monitor;
  }

  private boolean balancesClasses() {
    return value(Setting.CLASS_WEIGHT).equals("balanced");
  }

  @Override
  public List<Metric> shownMetrics() {
    Metric plain = plainMetric();
    return Stream.of(plain, headline(), monitor(), plain.equals(Metrics.RMSE) ? Metrics.R2 : plain)
        .distinct()
        .toList();
  }

  public int batchSize() {
    return (Integer) value(Setting.BATCH_SIZE);
  }

  @Override
  public boolean keepModel() {
    return (Boolean) value(Setting.KEEP_MODEL);
  }

  public Sampling sampling() {
    return choice(Setting.SAMPLING, Sampling.class);
  }

  /** Returns the hidden layers. */
  public List<Layer> layers() {
    return ModelText.parse((String) value(Setting.MODEL));
  }

  public Noise noise() {
    return new Noise(
            choice(Setting.METHOD, Noise.Method.class),
            (Double) value(Setting.SIGMA),
            (Integer) value(Setting.SAMPLES),
            (String) value(Setting.PARAMETERIZATION),
            choice(Setting.NORMALIZATION, Noise.Normalization.class),
            choice(Setting.CONV_NOISE, Noise.ConvNoise.class),
            (Boolean) value(Setting.SCALE_GRADIENT))
        .effective();
  }

  public int members() {
    return (Integer) value(Setting.MEMBERS);
  }

  /** Lays the members out for the inputs and outputs that the preprocessing has. */
  public Ensemble ensemble(Preprocessing data) {
    return new Ensemble(
        Network.of(data.shape(), data.transform().fields(), layers(), data.classNames().size()),
        members());
  }

  /** Returns whether the class weights are taken out of the probabilities. */
  boolean calibrates() {
    return Boolean.TRUE.equals(get(Setting.CALIBRATE));
  }

  public boolean tunesThreshold() {
    return value(Setting.THRESHOLD).equals("tuned");
  }

  /** Returns what a threshold is tuned for: the monitor, unless no threshold changes that. */
  Metric thresholdMetric() {
    if (List.of(Metrics.ERROR, Metrics.BALANCED_ERROR, Metrics.MACRO_F1).contains(monitor())) {
      return monitor();
    }
    return balancesClasses() ? Metrics.BALANCED_ERROR : Metrics.MACRO_F1;
  }

  /** Returns the threshold, if it is given as a number. */
  Optional<Decision> statedDecision() {
    String threshold = (String) value(Setting.THRESHOLD);
    return NumberUtils.isCreatable(threshold)
        ? Optional.of(Decision.above(Double.parseDouble(threshold)))
        : Optional.empty();
  }

  /** Describes one network on the training part. */
  public TrainingSpec trainingSpec(PreparedData data) {
    return trainingSpec(
        ensemble(data.preprocessing()).network(),
        data.train().count(),
        loss(data.train(), data.classes()),
        seed());
  }

  Loss loss(Examples train, int classes) {
    if (train.hasTargets()) {
      return new Loss.SquaredError();
    }
    double smoothing = (Double) value(Setting.LABEL_SMOOTHING);
    if (!balancesClasses()) {
      return new Loss.CrossEntropy(List.of(), smoothing);
    }
    // Each class weighs the same, and the mean weight of a row is 1.
    double[] counts = TrivialBaselines.classCounts(train, classes);
    double each = (double) train.count() / Arrays.stream(counts).filter(n -> n > 0).count();
    return new Loss.CrossEntropy(
        Arrays.stream(counts).mapToObj(rows -> rows == 0 ? 0 : each / rows).toList(), smoothing);
  }

  TrainingSpec trainingSpec(Network network, int rows, Loss loss, long seed) {
    Optimizer optimizer =
        new Optimizer(
            choice(Setting.OPTIMIZER, Optimizer.Kind.class),
            (Double) value(Setting.LEARNING_RATE),
            (Double) value(Setting.WEIGHT_DECAY),
            (Double) value(Setting.MOMENTUM),
            (Double) value(Setting.BETA2));
    long stepsPerEpoch = (rows - 1L) / batchSize() + 1;
    Schedule schedule =
        new Schedule(
            choice(Setting.LR_SCHEDULE, Schedule.Rate.class),
            Math.round((Double) value(Setting.WARMUP_EPOCHS) * stepsPerEpoch),
            choice(Setting.NOISE_SCHEDULE, Schedule.Fading.class),
            stepsPerEpoch * epochs());
    Regularizers regularizers =
        new Regularizers(
            (Double) value(Setting.DROPOUT),
            (Double) value(Setting.SAM_RHO),
            choice(Setting.AUGMENT, Augmentation.class));
    return new TrainingSpec(
        network, loss, noise(), optimizer, schedule, regularizers, batchSize(), seed);
  }

  @Override
  public String label() {
    StringJoiner label = new StringJoiner(" ");
    for (Setting setting : ALL) {
      Object value = get(setting);
      if (setting == Setting.DATASET || setting == Setting.METHOD) {
        label.add(String.valueOf(value));
      } else if (value != null
          && (ALWAYS_IN_LABEL.contains(setting) || isUnusual(setting, value))) {
        label.add(setting.key() + "=" + Parameter.spell(value));
      }
    }
    return label.toString();
  }

  private boolean isUnusual(Setting setting, Object value) {
    if (TableRecipe.appliesTo(layers())) {
      Object usual = setting == Setting.MONITOR ? Metrics.LOSS.name() : TableRecipe.fixed(setting);
      if (usual != null && !value.equals(Metrics.RMSE.name())) {
        return !value.equals(usual);
      }
    }
    return switch (setting) {
      case MODEL -> !value.equals("lenet") && !value.equals("mlp") && !value.equals("tabular");
      case MONITOR -> !value.equals(plainMetric().name());
      case PATIENCE, KEEP_MODEL -> false;
      default -> !value.equals(setting.defaultValue());
    };
  }

  private Set<Setting> withoutEffect() {
    Set<Setting> dropped = EnumSet.noneOf(Setting.class);
    Noise.Method method = choice(Setting.METHOD, Noise.Method.class);
    if (method == Noise.Method.NONE) {
      dropped.add(Setting.SIGMA);
    }
    if (method == Noise.Method.NONE || (Double) value(Setting.SIGMA) == 0) {
      dropped.addAll(NEED_NOISE);
    }
    List<Layer> layers = layers();
    boolean convolves = holds(layers, Layer.Conv.class);
    boolean perPosition =
        convolves
            && choice(Setting.CONV_NOISE, Noise.ConvNoise.class) == Noise.ConvNoise.PER_POSITION;
    if (method != Noise.Method.ENSGD && !perPosition) {
      dropped.add(Setting.SCALE_GRADIENT);
    }
    if (value(Setting.PARAMETERIZATION).equals(Parameterizations.ISOTROPIC)) {
      dropped.add(Setting.NORMALIZATION);
    }
    if (!holds(layers, Layer.Dense.class)) {
      dropped.add(Setting.DROPOUT);
    }
    if (choice(Setting.OPTIMIZER, Optimizer.Kind.class) != Optimizer.Kind.SGD) {
      dropped.add(Setting.MOMENTUM);
    } else {
      dropped.add(Setting.BETA2);
    }
    if (source.isRegression()) {
      dropped.add(Setting.LABEL_SMOOTHING);
    }
    if (!convolves) {
      dropped.add(Setting.CONV_NOISE);
    }
    if (source.isRegression()) {
      dropped.add(Setting.CLASS_WEIGHT);
    }
    if (source.isRegression() || !balancesClasses()) {
      dropped.add(Setting.CALIBRATE);
    }
    if (folds() == 0) {
      dropped.add(Setting.FOLD);
    }
    return dropped;
  }

  private static boolean holds(List<Layer> layers, Class<? extends Layer> kind) {
    for (Layer layer : layers) {
      if (kind.isInstance(layer) || holds(layer.body(), kind)) {
        return true;
      }
    }
    return false;
  }

  // A dropped setting reads as its default, which is as good as any other value.
  private Object value(Setting setting) {
    Object value = get(setting);
    return value != null ? value : Objects.requireNonNull(setting.defaultValue(), setting.key());
  }

  private <E extends Enum<E>> E choice(Setting setting, Class<E> type) {
    return Enum.valueOf(type, ((String) value(setting)).toUpperCase(Locale.ROOT));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TrialSettings that
        && source.equals(that.source)
        && Arrays.equals(values, that.values)
        && Objects.equals(firstFoldHash, that.firstFoldHash);
  }

  @Override
  public int hashCode() {
    // With the usual factor of 31, the points of a grid collide.
    int hash = 0;
    for (Object value : values) {
      hash = hash * 1_000_003 + Objects.hashCode(value);
    }
    return hash;
  }

  @Override
  public String toString() {
    return label();
  }
}
