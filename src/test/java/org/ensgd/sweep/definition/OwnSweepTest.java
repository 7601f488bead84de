package org.ensgd.sweep.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.ensgd.common.Location;
import org.ensgd.data.DataLoader;
import org.ensgd.study.Parameter;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.RequiredTrials;
import org.ensgd.study.Study;
import org.ensgd.study.TrialSchema;
import org.ensgd.sweep.DataCatalog;
import org.ensgd.sweep.PreparedSweep;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The one reader, on sweeps with a user's objective. */
class OwnSweepTest {
  private static final String OBJECTIVE = "objective: {command: [sh, train.sh], minimize: loss}\n";

  @TempDir Path path;

  @BeforeEach
  void writeScript() throws IOException {
    Files.writeString(path.resolve("train.sh"), "true\n");
  }

  @Test
  void valuesKeepTheirTypes() throws IOException {
    List<PlannedTrial> trials =
        trials(
            OBJECTIVE
                + "grid: {x: [1, 1.0, '1', '3.10', 3.10, null, None, none, '', true, 'true', 007, [48, 24], {a: 1e-3}]}");

    assertThat(trials)
        .map(trial -> trial.settings().toJson().at("/parameters/x").toString())
        .containsExactly(
            "1",
            "1.0",
            "\"1\"",
            "\"3.10\"",
            "3.1",
            "null",
            "\"none\"",
            "\"\"",
            "true",
            "\"true\"",
            "\"007\"",
            "[48,24]",
            "{\"a\":0.001}");
    assertThat(trials)
        .map(trial -> trial.trial().label())
        .doesNotHaveDuplicates()
        .contains("x=1", "x=1.0", "x=\"1\"");
    Parameter column =
        TrialSchema.of(trials.stream().map(PlannedTrial::settings)).parameters().get(0);
    TreeSet<Object> cells = new TreeSet<>(column::compare);
    trials.forEach(trial -> cells.add(trial.settings().get(column)));
    assertThat(cells).hasSameSizeAs(trials);
    assertThat(cells).map(Parameter::spell).doesNotHaveDuplicates();
  }

  /** The id is from a folder that release 0.2.0 wrote. */
  @Test
  void storedTrialsKeepTheirIds() throws IOException {
    assertThat(
            trials(
                "objective: {command: [sh, train.sh, --token=abcdef], files: [train.sh], minimize: loss}\nbase: {a: 1, b: 0.5, c: text, d: true, api_key: hunter22}"))
        .map(PlannedTrial::id)
        .containsExactly("0471fe68099175d4");
  }

  @Test
  void selectAndIncludeWork() throws IOException {
    Files.writeString(path.resolve("shared.yaml"), "Rate: [0.1, 0.2]\nlayers: [[4, 2]]");
    RequiredTrials needs =
        study(
                OBJECTIVE
                    + "grid: {include: shared.yaml, seed: [0, 1, 2]}\nselect: {choose: Rate, using: {seed: 0}}")
            .needs(Map.of());

    assertThat(needs.trials())
        .map(trial -> trial.trial().label())
        .containsExactly("Rate=0.1 layers=[4,2] seed=0", "Rate=0.2 layers=[4,2] seed=0");
    assertThat(needs.standIns()).hasSize(2);
  }

  @Test
  void dottedKeysSetABlockOrAParameterThatExists() throws IOException {
    String yaml =
        OBJECTIVE
            + "base: {model.depth: 1}\nsearch: {trials: 2, sampler: random, space: {x: {uniform: [0, 1]}}}";

    List<PlannedTrial> trials =
        trials(
            yaml,
            "search.trials=16",
            "model.depth=3",
            "search.space.y=[7]",
            "objective.maximize=[speed]");

    assertThat(trials)
        .hasSize(16)
        .allMatch(trial -> trial.trial().label().matches("model.depth=3 x=\\S+ y=7"));
    assertThat(trials.get(0).settings().goals())
        .map(goal -> goal.name() + " " + goal.direction())
        .containsExactly("loss MINIMIZE", "speed MAXIMIZE");
    assertThatThrownBy(() -> trials(yaml, "serch.trials=16"))
        .hasMessageContaining("--set serch.trials=16: the sweep has no parameter");
    assertThatThrownBy(() -> trials(yaml, "search.trails=16"))
        .hasMessageContaining("did you mean 'trials'?");
  }

  @Test
  void aGridValueThatTheSpaceWouldOverrideIsRefused() {
    assertThatThrownBy(
            () ->
                trials(
                    OBJECTIVE
                        + "grid: [{x: 1}, {x: 2}]\nsearch: {trials: 2, space: {x: {uniform: [0, 1]}}}"))
        .hasMessageContaining("line 3: x is in both the grid and the search's space");
  }

  @Test
  void aHugeWordIsRefused() {
    assertThatThrownBy(() -> trials(OBJECTIVE + "name: " + "x".repeat(15 << 20)))
        .hasMessageContaining("line 2: a value is longer than 65,536");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "objective: {command: [sh, DATA/a.txt], minimize: loss}",
        "objective: {command: [sh, data/a.txt], minimize: loss}",
        "objective: {command: [sh, train.sh, --data=DATA], minimize: loss}",
        "objective: {command: [sh, train.sh], inputs: [data], minimize: loss}",
        OBJECTIVE + "base: {data: DATA}",
        OBJECTIVE + "base: {data: [DATA/a.txt]}",
        OBJECTIVE + "base: {data: data/a.txt}"
      })
  void anEditedFileIsAnotherTrial(String template) throws IOException {
    Path file = Files.createDirectory(path.resolve("data")).resolve("a.txt");
    String yaml = template.replace("DATA", file.getParent().toString());
    Files.writeString(file, "1");
    String first = trials(yaml).get(0).id();

    Files.writeString(file, "2");
    assertThat(trials(yaml).get(0).id()).isNotEqualTo(first);
    Files.writeString(file, "1");
    assertThat(trials(yaml).get(0).id()).isEqualTo(first);
  }

  @Test
  void outputsDoNotCount() throws IOException {
    String yaml =
        "objective: {command: [sh, train.sh], outputs: [log], minimize: loss}\nbase: {log: "
            + path.resolve("log/a")
            + "}";
    String first = trials(yaml).get(0).id();
    Files.writeString(Files.createDirectory(path.resolve("log")).resolve("a"), "1");

    assertThat(trials(yaml).get(0).id()).isEqualTo(first);
  }

  private List<PlannedTrial> trials(String yaml, String... flags) throws IOException {
    return study(yaml, flags).needs(Map.of()).trials();
  }

  private Study study(String yaml, String... flags) {
    return PreparedSweep.of(
        SweepReader.parse(yaml, "own.yaml", Location.ofLocal(path), List.of(flags)),
        new DataCatalog(new DataLoader(null, Configuration::new), Location::of, warning -> {}));
  }
}
