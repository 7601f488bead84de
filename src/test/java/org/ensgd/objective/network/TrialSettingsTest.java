package org.ensgd.objective.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataRequest;
import org.ensgd.data.DataSource;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Shape;
import org.ensgd.model.Augmentation;
import org.ensgd.model.Layer;
import org.ensgd.model.Loss;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Regularizers;
import org.ensgd.model.Sampling;
import org.ensgd.model.Schedule;
import org.ensgd.model.TrainingSpec;
import org.ensgd.score.Metrics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrialSettingsTest {
  private static final DataTraits IMAGES =
      DigitTrials.traits("cifar100", new Shape(3, 32, 32), 100, false);
  private static final String NOTHING_AT_ITS_DEFAULT =
      "sigma=0.08;samples=4;parameterization=sqgrad;normalization=literal;conv_noise=per_example;"
          + "scale_gradient=false;model=conv 8 kernel 3 padding 1, pool 2, dense 32;optimizer=sgd;"
          + "learning_rate=0.1;weight_decay=1e-4;batch_size=32;sampling=replacement;epochs=7;"
          + "patience=0;validation_fraction=0.2;max_examples=500;engine=dl4j;keep_model=false;"
          + "seed=9";

  private static final String LATER_SETTINGS =
      ";class_weight=balanced;momentum=0.9;lr_schedule=cosine;warmup_epochs=1.5;noise_schedule=linear;dropout=0.2;"
          + "label_smoothing=0.1;sam_rho=0.05;augment=flip_crop;monitor=auc;split_seed=3;folds=5;fold=2;members=3";

  private static TrialSettings settings(DataTraits data, String pairs) {
    Map<Setting, Object> given = new EnumMap<>(Setting.class);
    given.put(Setting.DATASET, DataSource.named("cifar100"));
    for (String pair : pairs.split(";", -1)) {
      String[] parts = pair.split("=", 2);
      Setting setting = Setting.withKey(parts[0]).orElseThrow();
      given.put(setting, setting.parse(parts[1]));
    }
    return new TrialRequest(given).resolve(data);
  }

  private static String id(String pairs) {
    return settings(IMAGES, pairs).id("abc123", 1);
  }

  /** Python's hashlib gave these, from the definition in TrialId. They must never change. */
  @Test
  void idsAreThoseThatResultsAreStoredUnder() {
    assertThat(id("method=none")).isEqualTo("a01ac73b8dcddb95");
    assertThat(id("method=ensgd")).isEqualTo("f06cf1d45c0b146f");
    assertThat(id(NOTHING_AT_ITS_DEFAULT)).isEqualTo("6f99948b5435ea97");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          learning_rate=5e-4 | learning_rate=0.0005
          epochs=1e2 | epochs=100
          weight_decay=-0.0 | weight_decay=0
          method=ENSGD | method=ensgd
          keep_model=false | keep_model=true
          class_weight=none;monitor=error;split_seed=0;folds=0;fold=0 | seed=0
          method=none;sigma=0.5;samples=8;parameterization=moving;conv_noise=shared | method=none
          sigma=0;samples=8 | sigma=0
          method=nsgd;scale_gradient=false | method=nsgd
          normalization=literal | normalization=mean
          parameterization=sqgrad | parameterization=sqgrad;normalization=authors
          model=mlp;conv_noise=shared | model=dense 120, dense 120
          model=conv 6, pool 2, conv 16, pool 2, dense 120, dense 120 | patience=20
          """)
  void settingsThatTrainAlikeShareAnId(String one, String other) {
    assertThat(id(one)).isEqualTo(id(other));
  }

  private static TrialSettings with(TrialSettings settings, Setting setting, Object value) {
    return TrialSettings.fromJson(
        settings.toJson().set(setting.key(), new ObjectMapper().valueToTree(value)));
  }

  @Test
  void everySettingWithAnEffectChangesTheId() {
    TrialSettings changed =
        with(settings(IMAGES, NOTHING_AT_ITS_DEFAULT + LATER_SETTINGS), Setting.THRESHOLD, "0.3");
    TrialSettings defaults = settings(IMAGES, "parameterization=moving;folds=2");
    for (Setting setting : Setting.values()) {
      if (setting != Setting.DATASET && setting != Setting.KEEP_MODEL && setting != Setting.BETA2) {
        Object other =
            setting == Setting.METHOD
                ? "nsgd"
                : Map.<Setting, Object>of(Setting.MOMENTUM, 0.0, Setting.CALIBRATE, false)
                    .getOrDefault(setting, defaults.get(setting));
        assertThat(with(changed, setting, other).id("abc123", 1))
            .as(setting.key())
            .isNotEqualTo(changed.id("abc123", 1));
      }
    }
    assertThat(id("beta2=0.95")).isNotEqualTo(id("seed=0"));
    assertThat(changed.id("abc123", 1)).isNotIn(changed.id("abc124", 1), changed.id("abc123", 2));
  }

  @ParameterizedTest
  @CsvSource({
    "3, 32, 32, false, lenet, 20",
    "1, 16, 16, false, lenet, 20",
    "1, 15, 40, false, mlp, 20",
    "30, 1, 1, false, mlp, 20",
    "10000, 1, 1, true, mlp, 3"
  })
  void defaultsSuitTheData(
      int channels, int height, int width, boolean text, String model, int patience) {
    DataTraits data = DigitTrials.traits("some", new Shape(channels, height, width), 4, text);
    TrialSettings settings = settings(data, "seed=0");
    assertThat(settings.get(Setting.MODEL)).isEqualTo(model);
    assertThat(settings.patience()).isEqualTo(patience);
  }

  @ParameterizedTest
  @CsvSource({"own, 999, loss", "own, 1000, error", "digits, 144, error", "regression, 50, rmse"})
  void smallFilesOfAUserMonitorTheLoss(String kind, int validationRows, String monitor) {
    assertThat(monitor(kind, validationRows, null)).isEqualTo(monitor);
  }

  @Test
  void balancedWeightsGiveEachClassATenthOfTheDigitsLoss() {
    NetworkTrial trial = DigitTrials.planned("class_weight: balanced");
    Examples train = trial.data().train();
    Loss.CrossEntropy loss = (Loss.CrossEntropy) trial.settings().trainingSpec(trial.data()).loss();

    double[] shares = new double[10];
    for (int row = 0; row < train.count(); row++) {
      shares[train.label(row)] += loss.weightOf(train.label(row)) / train.count();
    }

    assertThat(shares).containsOnly(new double[] {0.1}, within(1e-12));
  }

  @Test
  void aMonitorMustSuitTheTask() {
    assertThat(monitor("own", 50, "error")).isEqualTo("error");
    assertThat(monitor("regression", 50, "loss")).isEqualTo("rmse");
    assertThatThrownBy(() -> monitor("regression", 50, "auc"))
        .hasMessage("monitor cannot be auc, as the task is regression; use one of rmse, mae, r2");
  }

  private static String monitor(String kind, int validationRows, String given) {
    boolean regression = kind.equals("regression");
    Map<String, String> table =
        Map.of("train", "t.csv", "label", "y", "task", regression ? kind : "classification");
    TrialRequest request =
        new TrialRequest(
            Map.of(Setting.DATASET, DataSource.of(kind.equals("digits") ? kind : table, "/")));
    DataTraits data =
        new DataTraits(
            "t",
            "t",
            Shape.flat(3),
            2,
            false,
            validationRows,
            regression ? Metrics.REGRESSION : Metrics.CLASSIFICATION,
            List.of(),
            10 * validationRows);
    return (given == null
            ? request
            : new TrialRequest(
                Map.of(Setting.DATASET, request.get(Setting.DATASET), Setting.MONITOR, given)))
        .resolve(data)
        .monitor()
        .name();
  }

  @Test
  void theTrainerGetsEverySetting() {
    TrialSettings settings = settings(IMAGES, NOTHING_AT_ITS_DEFAULT);
    TrainingSpec spec =
        settings.trainingSpec(
            Network.of(IMAGES.shape(), Network.LENET, 100), 1000, Loss.CROSS_ENTROPY, 9);
    assertThat(spec.noise())
        .isEqualTo(
            new Noise(
                Noise.Method.ENSGD,
                0.08,
                4,
                "sqgrad",
                Noise.Normalization.LITERAL,
                Noise.ConvNoise.PER_EXAMPLE,
                false));
    assertThat(spec.optimizer()).isEqualTo(new Optimizer(Optimizer.Kind.SGD, 0.1, 1e-4));
    assertThat(spec.batchSize()).isEqualTo(32);
    assertThat(spec.seed()).isEqualTo(9);
    assertThat(settings.sampling()).isEqualTo(Sampling.REPLACEMENT);
    assertThat(settings.layers())
        .containsExactly(new Layer.Conv(8, 3, 1), new Layer.Pool(2), new Layer.Dense(32));
    assertThat(settings.data()).isEqualTo(new DataRequest(DataSource.named("cifar100"), 0.2, 500));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"method=none", "seed=9223372036854775807;model=linear", NOTHING_AT_ITS_DEFAULT})
  void jsonLosesNothing(String pairs) throws Exception {
    TrialSettings settings = settings(IMAGES, pairs);
    String stored = settings.toJson().toString();
    assertThat(TrialSettings.fromJson(new ObjectMapper().readTree(stored))).isEqualTo(settings);
  }

  @Test
  void jsonFromBeforeASettingWasAddedKeepsItsId() {
    ObjectNode json = settings(IMAGES, "method=ensgd").toJson();
    json.remove("max_examples");
    json.remove("normalization");
    assertThat(TrialSettings.fromJson(json).id("abc123", 1)).isEqualTo("f06cf1d45c0b146f");
  }

  @Test
  void jsonWithASettingFromALaterReleaseIsRefused() {
    ObjectNode json = settings(IMAGES, "seed=0").toJson().put("mixup", 0.5);
    assertThatThrownBy(() -> TrialSettings.fromJson(json))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("mixup", "upgrade");
  }

  @Test
  void theLabelNamesWhatIsUnusual() {
    assertThat(settings(IMAGES, "method=none;seed=3").label()).isEqualTo("cifar100 none seed=3");
    assertThat(settings(IMAGES, "samples=4;learning_rate=1e-4").label())
        .isEqualTo("cifar100 ensgd sigma=0.02 samples=4 learning_rate=0.0001 seed=0");
  }

  @Test
  void theTrainerGetsTheRivalsOfNoise() {
    TrainingSpec spec =
        settings(IMAGES, NOTHING_AT_ITS_DEFAULT + LATER_SETTINGS)
            .trainingSpec(
                Network.of(IMAGES.shape(), Network.LENET, 100), 1000, Loss.CROSS_ENTROPY, 9);
    assertThat(spec.optimizer().momentum()).isEqualTo(0.9);
    assertThat(spec.schedule())
        .isEqualTo(new Schedule(Schedule.Rate.COSINE, 48, Schedule.Fading.LINEAR, 7 * 32));
    assertThat(spec.regularizers()).isEqualTo(new Regularizers(0.2, 0.05, Augmentation.FLIP_CROP));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Conv 8 stride 2 activation GELU,avgpool ALL | conv 8 kernel 5 padding 0 stride 2 activation gelu, avgpool all",
        "dense 9 activation relu, dropout 2e-1, tanh | dense 9, dropout 0.2, tanh",
        "batchnorm,residual(relu,residual ( batchnorm )) | batchnorm, residual (relu, residual (batchnorm))"
      })
  void aModelHasOneSpelling(String typed, String spelled) {
    assertThat(settings(IMAGES, "model=" + typed).get(Setting.MODEL)).isEqualTo(spelled);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "residual (conv 8 kernel 3) | layer 1 of the model is a residual that would add its 3x32x32 input to a 8x30x30 output",
        "dense 9, avgpool 2 | layer 2 of the model needs an image",
        "conv 2 kernel 33 stride 2 | larger than its 3x32x32 input",
        "residual (dense 3 | brackets that do not match",
        "residual () | write layers like",
        "dropout 1 | below 1",
        "dense 3 activation swish | cannot be 'swish'",
        "pool 2 stride 2 | takes no stride in a pool layer",
        "batchnorm 3 | takes no value after batchnorm"
      })
  void aModelThatDoesNotFitIsExplained(String model, String problem) {
    assertThatThrownBy(() -> settings(IMAGES, "model=" + model))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(problem);
  }
}
