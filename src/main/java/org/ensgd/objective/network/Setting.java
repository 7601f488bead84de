package org.ensgd.objective.network;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.parquet.schema.Type;
import org.ensgd.common.BadInputException;
import org.ensgd.model.Augmentation;
import org.ensgd.model.Noise;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Parameterizations;
import org.ensgd.model.Sampling;
import org.ensgd.model.Schedule;
import org.ensgd.score.Metrics;
import org.ensgd.study.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * Every setting of a trial, in the order of the Parquet columns.
 *
 * <p>A setting is left out of a trial's id while it has its neutral value. Give a new setting the
 * neutral value that means the old behaviour, so that stored ids hold; never change an existing
 * one.
 */
@SuppressWarnings("ImmutableEnumChecker") // Rules and values are immutable, though not marked so.
public enum Setting implements Parameter {
  DATASET(ValueRule.text(name -> name), null, null),
  METHOD(ValueRule.oneOf(Noise.Method.values()), "ensgd", null),
  SIGMA(ValueRule.notNegative(), 0.02, null),
  SAMPLES(ValueRule.integer(1, 65_536), 1, 1),
  PARAMETERIZATION(ValueRule.oneOf(Parameterizations::names), "isotropic", "isotropic"),
  NORMALIZATION(ValueRule.oneOf(Noise.Normalization.values()), "authors", "mean"),
  CONV_NOISE(ValueRule.oneOf(Noise.ConvNoise.values()), "none", "none"),
  SCALE_GRADIENT(ValueRule.flag(), true, true),
  NOISE_SCHEDULE(ValueRule.oneOf(Schedule.Fading.values()), "constant", "constant"),
  MODEL(ValueRule.text(text -> ModelText.name(ModelText.parse(text))), null, null),
  MEMBERS(ValueRule.integer(1, 100), 1, 1),
  OPTIMIZER(ValueRule.oneOf(Optimizer.Kind.values()), "adam", null),
  LEARNING_RATE(ValueRule.real("above 0", value -> value > 0), 5e-4, null),
  MOMENTUM(ValueRule.share(), 0.0, 0.0),
  BETA2(ValueRule.share(), Optimizer.ADAM_BETA2, Optimizer.ADAM_BETA2),
  LR_SCHEDULE(ValueRule.oneOf(Schedule.Rate.values()), "constant", "constant"),
  WARMUP_EPOCHS(ValueRule.notNegative(), 0.0, 0.0),
  WEIGHT_DECAY(ValueRule.notNegative(), 0.0, 0.0),
  DROPOUT(ValueRule.share(), 0.0, 0.0),
  LABEL_SMOOTHING(ValueRule.share(), 0.0, 0.0),
  SAM_RHO(ValueRule.notNegative(), 0.0, 0.0),
  AUGMENT(ValueRule.oneOf(Augmentation.values()), "none", "none"),
  BATCH_SIZE(ValueRule.integer(1, 1_048_576), 64, null),
  SAMPLING(ValueRule.oneOf(Sampling.values()), "shuffle", "shuffle"),
  EPOCHS(ValueRule.integer(1, 1_000_000), 128, null),
  PATIENCE(ValueRule.integer(0, 1_000_000), null, null),
  CLASS_WEIGHT(ValueRule.oneOf(() -> List.of("none", "balanced")), "none", "none"),
  CALIBRATE(ValueRule.flag(), true, false),
  THRESHOLD(ValueRule.threshold(), "none", "none"),
  MONITOR(ValueRule.oneOf(() -> Metrics.names(Metrics.ALL)), null, "error"),
  VALIDATION_FRACTION(
      ValueRule.real("above 0 and below 1", value -> value > 0 && value < 1), 0.1, null),
  MAX_EXAMPLES(ValueRule.integer(0, Integer.MAX_VALUE), 0, 0),
  SPLIT_SEED(ValueRule.longInteger(), 0L, 0L),
  FOLDS(ValueRule.integer(0, 1000), 0, 0),
  FOLD(ValueRule.integer(0, 999), 0, 0),
  ENGINE(ValueRule.oneOf(() -> List.of("vector", "dl4j")), "vector", null),
  KEEP_MODEL(ValueRule.flag(), true, null),
  SEED(ValueRule.longInteger(), 0L, null);

  private static final List<String> METHODS = List.of("none", "nsgd", "ensgd");
  private static final Map<String, Setting> BY_KEY =
      Arrays.stream(values()).collect(Collectors.toMap(Setting::key, setting -> setting));

  private final String key = name().toLowerCase(Locale.ROOT);
  private final ValueRule rule;
  private final @Nullable Object defaultValue;
  private final @Nullable Object neutralValue;

  Setting(ValueRule rule, @Nullable Object defaultValue, @Nullable Object neutralValue) {
    this.rule = rule;
    this.defaultValue = defaultValue;
    this.neutralValue = neutralValue;
  }

  public static Optional<Setting> withKey(String key) {
    return Optional.ofNullable(BY_KEY.get(key));
  }

  public static List<String> keys() {
    return Arrays.stream(values()).map(Setting::key).toList();
  }

  @Override
  public String key() {
    return key;
  }

  @Override
  public Type type() {
    return rule.type();
  }

  @Override
  public boolean has(Trait trait) {
    return switch (trait) {
      case LEADS -> this == METHOD;
      case ALWAYS_SHOWN -> this == METHOD || this == SIGMA;
      case KIND -> this == PARAMETERIZATION || this == CONV_NOISE;
      case LOG_SCALE ->
          EnumSet.of(SIGMA, SAMPLES, LEARNING_RATE, WEIGHT_DECAY, BATCH_SIZE).contains(this);
      case NOMINAL -> this == SPLIT_SEED;
      case ARITHMETIC -> this == ENGINE;
    };
  }

  @Override
  public @Nullable Object costOf(Object value) {
    return switch (this) {
      case LEARNING_RATE,
          BETA2,
          CALIBRATE,
          THRESHOLD,
          EPOCHS,
          PATIENCE,
          KEEP_MODEL,
          MONITOR,
          FOLD,
          SEED ->
          null;
      case SIGMA, MOMENTUM, WARMUP_EPOCHS, WEIGHT_DECAY, DROPOUT, LABEL_SMOOTHING, SAM_RHO ->
          (Double) value > 0;
      default -> value;
    };
  }

  @Override
  public String symbol() {
    return this == SIGMA ? "σ" : key;
  }

  @Override
  public Optional<String> tag(Object value) {
    if ((this == SAMPLES || this == CONV_NOISE) && value.equals(defaultValue)) {
      return Optional.empty();
    }
    String prefix =
        switch (this) {
          case METHOD, PARAMETERIZATION, MODEL -> "";
          case SAMPLES -> "s=";
          default -> symbol() + "=";
        };
    return Optional.of(prefix + brief(value));
  }

  @Override
  public String brief(Object value) {
    return this == MODEL ? ModelText.brief(value.toString()) : Parameter.spell(value);
  }

  @Override
  public int compare(Object left, Object right) {
    return this == METHOD
        ? Integer.compare(METHODS.indexOf(left.toString()), METHODS.indexOf(right.toString()))
        : Parameter.super.compare(left, right);
  }

  @Override
  public boolean affectsResult() {
    return this != KEEP_MODEL;
  }

  @Override
  public boolean isRepeat() {
    return this == SEED || this == FOLD;
  }

  @Override
  public boolean decidesData() {
    return switch (this) {
      case DATASET, VALIDATION_FRACTION, MAX_EXAMPLES, SPLIT_SEED, FOLDS, FOLD -> true;
      default -> false;
    };
  }

  /** Returns the default, or null where it depends on the data. */
  public @Nullable Object defaultValue() {
    return defaultValue;
  }

  /**
   * Reads a value as typed.
   *
   * @throws BadInputException naming the key and the fix; the caller adds file and line
   */
  public Object parse(String text) {
    try {
      return rule.parser().apply(text.strip());
    } catch (BadInputException wrong) {
      throw new BadInputException(key + " " + wrong.getMessage(), wrong);
    }
  }

  @Nullable Object neutralValue() {
    return neutralValue;
  }
}
