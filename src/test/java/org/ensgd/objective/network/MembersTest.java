package org.ensgd.objective.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ensgd.data.examples.Examples;
import org.ensgd.model.Trainer;
import org.ensgd.score.ClassPredictions;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MembersTest {
  @TempDir Path folder;

  /** Has 240 rows in 60 groups; {@code day} rises, and {@code x} names the row. */
  private NetworkTrial planned(String dataset, String settings) throws IOException {
    StringBuilder table = new StringBuilder("x,shop,day,y\n");
    for (int row = 0; row < 240; row++) {
      table.append(
          "%s,s%s,%s,%s\n".formatted(row * 37 % 240 + 0.5, row % 60, row / 2, row % 4 == 0));
    }
    Files.writeString(folder.resolve("t.csv"), table);
    String sweep =
        "base: {dataset: {train: '%s', label: y, %s}, %s}"
            .formatted(folder.resolve("t.csv"), dataset, settings);
    return (NetworkTrial) DigitTrials.study(sweep).needs(Map.of()).trials().get(0);
  }

  /** Notes the rows that it is trained and scored on, each by its features and its group. */
  private static final class Watcher implements InvocationHandler {
    final Set<String> trained = new HashSet<>();
    final Set<String> scored = new HashSet<>();
    final Examples pool;
    final boolean byGroup;

    Watcher(Examples pool, boolean byGroup) {
      this.pool = pool;
      this.byGroup = byGroup;
    }

    String name(Examples examples, int row) {
      float[] features = new float[examples.shape().size()];
      examples.copyFeatures(row, features, 0);
      return byGroup ? "group " + examples.group(row) : Arrays.toString(features);
    }

    @Override
    public Object invoke(Object proxy, Method method, Object[] given) {
      if (method.getName().equals("step")) {
        Arrays.stream((int[]) given[0], (int) given[1], (int) given[1] + (int) given[2])
            .forEach(row -> trained.add(name(pool, row)));
        return 0.0;
      }
      if (method.getName().equals("parameters")) {
        return new float[0];
      }
      Examples rows = (Examples) given[0];
      // The test rows come second.
      IntStream.range(0, scored.isEmpty() ? rows.count() : 0)
          .forEach(row -> scored.add(name(rows, row)));
      return new float[2 * rows.count()];
    }
  }

  private static List<Watcher> watchOneEpoch(NetworkTrial trial, boolean byGroup) {
    List<Watcher> watchers = new ArrayList<>();
    Members members =
        new Members(
            trial.settings(),
            trial.data(),
            (spec, pool) -> {
              watchers.add(new Watcher(pool, byGroup));
              return (Trainer)
                  Proxy.newProxyInstance(
                      Trainer.class.getClassLoader(),
                      new Class<?>[] {Trainer.class},
                      watchers.get(watchers.size() - 1));
            });
    members.openEpoch(1);
    for (int position = 0; position < members.epochLength(); ) {
      position += members.step(position).examples();
    }
    members.closeEpoch(1);
    return watchers;
  }

  @ParameterizedTest
  @CsvSource({"task: classification, 192", "group: shop, 48"})
  void eachRowOrGroupIsValidatedOnceByAMemberThatNeverSawIt(String dataset, int units)
      throws IOException {
    List<Watcher> members =
        watchOneEpoch(planned(dataset, "members: 4"), dataset.contains("group"));

    assertThat(members).hasSize(4);
    for (Watcher member : members) {
      assertThat(member.scored).hasSize(units / 4).doesNotContainAnyElementsOf(member.trained);
      assertThat(member.trained).hasSize(units * 3 / 4);
    }
    assertThat(members.stream().flatMap(member -> member.scored.stream()))
        .hasSize(units)
        .doesNotHaveDuplicates();
  }

  @Test
  void withATimeNoMemberTrainsOnTheLatestRows() throws IOException {
    NetworkTrial trial = planned("time: day", "members: 3");

    for (Watcher member : watchOneEpoch(trial, false)) {
      assertThat(member.trained).hasSize(trial.data().train().count());
      assertThat(member.scored)
          .hasSize(trial.data().validation().count())
          .doesNotContainAnyElementsOf(member.trained);
    }
  }

  /** Every row has the label "false" or "true" as 3 to 1, so a logit of −1.1 for "true" is best. */
  @Test
  void eachMemberKeepsItsOwnBestEpochAndTheModelIsTheirMean() throws IOException {
    NetworkTrial trial = planned("ignore: shop", "members: 2");
    float[][] logits = {{-3, -1, 2}, {1, 0, -0.5f}};
    int[] epoch = {0};
    Iterator<float[]> scripts = List.of(logits).iterator();
    Members members =
        new Members(
            trial.settings(),
            trial.data(),
            (spec, pool) -> {
              float[] script = scripts.next();
              InvocationHandler constant =
                  (proxy, method, given) -> {
                    float[] values =
                        new float[given == null ? 2 : 2 * ((Examples) given[0]).count()];
                    IntStream.range(0, values.length / 2)
                        .forEach(row -> values[2 * row + 1] = script[epoch[0]]);
                    return values;
                  };
              return (Trainer)
                  Proxy.newProxyInstance(
                      Trainer.class.getClassLoader(), new Class<?>[] {Trainer.class}, constant);
            });

    for (; epoch[0] < 3; epoch[0]++) {
      members.closeEpoch(epoch[0] + 1);
    }

    assertThat(members.keptEpochs()).containsExactly(2, 3);
    assertThat(members.keptParameters()).containsExactly(0, -1, 0, -0.5f);
    assertThat(((ClassPredictions) members.test()).probability(0, 1))
        .isCloseTo(1 / (1 + Math.exp(0.75)), within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 9, 13, 20})
  void aTrialThatResumesInAnyMemberGivesTheSameModel(int steps) throws IOException {
    NetworkTrial trial =
        planned(
            "group: shop",
            "members: 3, epochs: 3, batch_size: 50, class_weight: balanced, threshold: tuned");
    try (Training unbroken = DigitTrials.start(trial);
        Training first = DigitTrials.start(trial);
        Training second = DigitTrials.start(trial)) {
      IntStream.range(0, steps).forEach(step -> first.advance());
      second.restore(first.checkpoint().orElseThrow());
      TrialResult expected = DigitTrials.finish(unbroken);

      TrialResult resumed = DigitTrials.finish(second);

      assertThat(resumed.finalWeightsSha256()).isEqualTo(expected.finalWeightsSha256());
      assertThat(resumed.test()).isEqualTo(expected.test());
      assertThat(resumed.testBlocks()).isEqualTo(expected.testBlocks());
      assertThat(second.model().orElseThrow().arrays())
          .usingRecursiveComparison()
          .isEqualTo(unbroken.model().orElseThrow().arrays());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 1_000, 30_000, 1_000_000, 5_000_000})
  void aTableOfAnySizeGetsHundredsToThousandsOfSteps(int rows) {
    Map<Setting, Object> defaults = TableRecipe.defaults(rows, null);
    double batches = Math.ceil(0.8 * rows / (Integer) defaults.get(Setting.BATCH_SIZE));

    assertThat(batches * (Integer) defaults.get(Setting.EPOCHS)).isBetween(500.0, 20_000.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "seed: 0 | tabular | 5 | adamw",
        "model: mlp | mlp | 1 | adam",
        "engine: dl4j | mlp | 1 | adam",
        "optimizer: sgd | mlp | 1 | sgd",
        "members: 2, model: 'embed 2, dense 8' | embed 2 bins 64, dense 8 | 2 | adamw"
      })
  void theRecipeGivesDefaultsOnlyToModelsThatEmbed(
      String given, String model, int members, String optimizer) throws IOException {
    TrialSettings settings = planned("ignore: shop", given).settings();

    assertThat(Stream.of(Setting.MODEL, Setting.MEMBERS, Setting.OPTIMIZER).map(settings::get))
        .containsExactly(model, members, optimizer);
  }
}
