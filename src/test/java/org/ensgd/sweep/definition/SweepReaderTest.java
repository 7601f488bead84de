package org.ensgd.sweep.definition;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ensgd.sweep.definition.Sweeps.labels;
import static org.ensgd.sweep.definition.Sweeps.location;
import static org.ensgd.sweep.definition.Sweeps.parse;
import static org.ensgd.sweep.definition.Sweeps.resolve;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.ensgd.data.DataSource;
import org.ensgd.objective.network.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SweepReaderTest {
  private static final String CLEAN =
      """
      name: "café"
      base:
        dataset: digits  # bundled
        learning_rate: 5e-4
      grid:
        method: [none, ensgd]
        sigma: [0.01, 0.02]
      """;
  private static final List<String> CLEAN_TRIALS =
      List.of(
          "digits none seed=0", "digits ensgd sigma=0.01 seed=0", "digits ensgd sigma=0.02 seed=0");

  static Stream<byte[]> savedInManyWays() {
    return Stream.of(
        CLEAN.getBytes(UTF_8),
        ("\ufeff" + CLEAN).getBytes(UTF_8),
        ("\ufeff" + CLEAN.replace("\n", "\r\n")).getBytes(UTF_16LE),
        ("\ufeff" + CLEAN).getBytes(UTF_16BE),
        CLEAN.getBytes(UTF_16LE),
        CLEAN.getBytes(Charset.forName("windows-1252")),
        CLEAN.replace("\n", "\r").getBytes(UTF_8),
        CLEAN.toUpperCase(Locale.ROOT).replace("CAFÉ", "café").getBytes(UTF_8),
        CLEAN.replace("learning_rate: 5e-4", "Learning-Rate: '.0005'").getBytes(UTF_8),
        ("---\n" + CLEAN + "---\n").getBytes(UTF_8));
  }

  @ParameterizedTest
  @MethodSource("savedInManyWays")
  void aFileGivesTheSameTrialsHoweverItWasSaved(byte[] bytes, @TempDir Path folder)
      throws Exception {
    Path file = Files.write(folder.resolve("my sweep.yaml"), bytes);
    SweepDefinition sweep = SweepReader.read(location(file), List.of());
    assertThat(sweep.name()).isEqualTo("café");
    assertThat(labels(resolve(sweep).first())).isEqualTo(CLEAN_TRIALS);
  }

  @Test
  void quotedTextStaysAsItIsWritten() {
    String name = "a\tb\u00a0c: “d”, e";
    assertThat(YamlTree.ofFile("'" + name + "'", "f").asText("name")).isEqualTo(name);
  }

  @Test
  void whatAWordProcessorOrATabDoesToYamlIsNamed() {
    Map.of(
            "name: “café”",
            "curly quote",
            "base:\u00a0{}",
            "no-break space",
            "base:\n\tseed: 1",
            "TAB")
        .forEach(
            (text, cause) ->
                assertThatThrownBy(() -> YamlTree.ofFile(text, "f"))
                    .hasMessageContainingAll("f, line", cause));
  }

  @Test
  void aListOfGridsIsTheirUnionAndOverridesBase() {
    assertThat(
            labels(
                """
                base: {dataset: digits, sigma: 0.1}
                grid:
                  - &first {seed: [0, 1]}
                  - {seed: [1, 2]}
                  - {<<: *first, sigma: [5e-1, 0.5]}
                """))
        .containsExactly(
            "digits ensgd sigma=0.1 seed=0",
            "digits ensgd sigma=0.1 seed=1",
            "digits ensgd sigma=0.1 seed=2",
            "digits ensgd sigma=0.5 seed=0",
            "digits ensgd sigma=0.5 seed=1");
  }

  @Test
  void setReplacesValuesAndAxes() {
    String[] flags = {"method=nsgd", "sigma=9", "sigma=0.3", "seed=[4,5]", "name=a: b=c #d"};
    assertThat(labels(CLEAN, flags))
        .containsExactly("digits nsgd sigma=0.3 seed=4", "digits nsgd sigma=0.3 seed=5");
    assertThat(parse(CLEAN, flags).name()).isEqualTo("a: b=c #d");
  }

  @Test
  void modelsAreNamesLayerListsOrText() {
    String yaml =
        """
        base: {dataset: digits}
        grid:
          model:
            - LeNet
            - [{dense: 120}, {dense: 120}]
            - - conv: 8
                kernel: 3
              - pool: 2
            - dense 7, dense 5
            - []
        """;
    assertThat(resolve(parse(yaml)).first())
        .extracting(trial -> trial.get(Setting.MODEL))
        .containsExactly(
            "lenet", "mlp", "conv 8 kernel 3 padding 0, pool 2", "dense 7, dense 5", "linear");
    assertThat(resolve(parse(yaml, "model=[{dense: 7}, {dense: 5}]")).first())
        .extracting(trial -> trial.get(Setting.MODEL))
        .containsExactly("dense 7, dense 5");
  }

  @Test
  void dataPathsStartFromTheSweepFile() {
    SweepDefinition sweep =
        parse(
            """
            base: {dataset: {format: csv, train: data/a.csv, label: y}}
            grid: {validation_fraction: [0.1, 0.2], seed: [0, 1]}
            """);
    DataSource absolute =
        DataSource.of(Map.of("format", "csv", "train", "/sweeps/data/a.csv", "label", "y"), "/x");
    assertThat(sweep.data()).hasSize(2).allMatch(request -> request.source().equals(absolute));
    assertThat(sweep.name()).isEqualTo("my");
  }

  @Test
  void anIncludedFileGivesSettingsAndAxesThatTheBlockCanOverride(@TempDir Path folder)
      throws Exception {
    Files.writeString(
        Files.createDirectory(folder.resolve("shared")).resolve("iris.yaml"),
        "dataset: {format: csv, train: iris.csv, label: y}\nsigma: [1, 2]\nseed: [0, 1]");
    Path file =
        Files.writeString(folder.resolve("a.yaml"), "grid: {include: shared/iris.yaml, seed: 5}");
    SweepDefinition sweep = SweepReader.read(location(file), List.of());
    assertThat(labels(resolve(sweep).first()))
        .containsExactly("iris.csv ensgd sigma=1 seed=5", "iris.csv ensgd sigma=2 seed=5");
    assertThat(sweep.data().get(0).source().train())
        .isEqualTo(folder.resolve("shared/iris.csv").toString());
  }

  @Test
  void aProgramCanGiveTheSameAsMaps() {
    Map<String, Object> definition =
        Map.of(
            "base", Map.of("dataset", "digits", "learning_rate", 5e-4),
            "grid", Map.of("method", List.of("none", "ensgd"), "sigma", List.of(0.01, 0.02f)));
    assertThat(labels(resolve(SweepReader.of(definition, location("/"))).first()))
        .containsExactlyInAnyOrderElementsOf(CLEAN_TRIALS);
  }
}
