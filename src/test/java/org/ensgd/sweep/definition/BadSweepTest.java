package org.ensgd.sweep.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ensgd.sweep.definition.Sweeps.labels;
import static org.ensgd.sweep.definition.Sweeps.location;
import static org.ensgd.sweep.definition.Sweeps.parse;

import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadSweepTest {
  private static final String START = "base:\n  dataset: digits\n";

  private static void assertRefused(String yaml, int line, String problem) {
    assertThatThrownBy(() -> labels(yaml))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("my.yaml, line " + line + ": ")
        .hasMessageContaining(problem);
  }

  /** The text follows two good lines, and a slash starts a new line. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          "  learnig_rate: 1" | 3 | did you mean 'learning_rate'?
          "  lr: 1" | 3 | did you mean 'learning_rate'?
          "  xyzzy: 1" | 3 | use one of: dataset, method
          gird: {} | 3 | did you mean 'grid'?
          epochs: 3 | 3 | indent it under base or grid
          "  method: ensdg" | 3 | did you mean 'ensgd'?
          "  epochs: many" | 3 | epochs must be a whole number from 1 to 1000000, not 'many'
          "  epochs: 2.5" | 3 | whole number
          "  folds: 1" | 3 | folds must be at least 2
          "  fold: 1" | 3 | fold needs the number of folds
          "  folds: 5/  fold: 5" | 4 | fold must be from 0 to 4 with 5 folds, not 5
          "  monitor: rmse" | 3 | as the task is classification; use one of error, loss,
          "select: {choose: fold}" | 3 | cannot choose fold: it changes the validation data
          "select: {choose: monitor}" | 3 | cannot choose monitor
          "  epochs: 1.000" | 3 | without a point
          "  epochs:" | 3 | epochs has no value
          "  keep_model: 2" | 3 | true or false
          "  sigma: .nan" | 3 | must be a number
          "  sigma: 1e999" | 3 | small enough
          "  sigma: 0,02" | 3 | write a decimal point: 0.02
          "  sigma: [1, 2]" | 3 | put a list under grid
          "  learning_rate: 0" | 3 | above 0
          "  validation_fraction: 1" | 3 | below 1
          "  seed: 1/  Seed: 2" | 4 | duplicate key 'seed' (first on line 3)
          base: {} | 3 | duplicate key 'base'
          grid:/  sigma:/    - 0.1/    - -0.1 | 6 | sigma must be a number of at least 0, not '-0.1'
          grid:/  sigma: [] | 4 | the axis sigma is empty
          grid:/  sigma: | 4 | sigma has no value
          grid:/  sigma: [0,01, 0,02] | 4 | write 0.01 for one number
          grid:/  seed: 0, 1, 2 | 4 | write a list in brackets
          grid: {include: gone.yaml} | 3 | gone.yaml: no such sweep file
          grid:/  dataset:/    format: csv/    lable: y | 6 | did you mean 'label'?
          grid: [] | 3 | grid is an empty list
          grid:/  dataset: [cifar10] | 4 | cifar100
          grid:/  model: [{dense: 3}, {dense: 4}] | 4 | [[{dense: 64}, {dense: 32}]] for one model
          "  model: lenett" | 3 | did you mean 'lenet'?
          "  model:/    - dense: 3/    - dens: 4" | 5 | did you mean 'dense'?
          "  model: [{dense: 0}]" | 3 | dense must be a whole number of at least 1
          "  model: [{dense: 3, pool: 2}]" | 3 | exactly one of
          "  model: [{pool: 64}]" | 3 | on digits, layer 1 of the model is larger
          grid:/  seed: [0, 1/  sigma: 1 | 5 | starts on line 4
          "\tseed: 1" | 3 | spaces only
          grid: *nothing | 3 | needs a complete &nothing
          grid: &self [*self] | 3 | needs a complete &self
          ---/name: other | 4 | second YAML document
          select: {choose: seed} | 3 | cannot choose seed
          select: {using: {seed: 0}} | 3 | choose: sigma
          select: {choose: sigma, using: {seed: 7}} | 3 | no trial with sigma=0.02 that matches
          """)
  void aMistakeIsNamedWithItsLine(String text, int line, String problem) {
    assertRefused(START + text.replace('/', '\n'), line, problem);
  }

  @Test
  void aHugeGridIsRefusedWithoutBeingExpanded() {
    String thousand = IntStream.rangeClosed(1, 1000).boxed().toList().toString();
    String million = START + "grid:\n  seed: " + thousand + "\n  epochs: " + thousand + "\n";
    assertThat(parse(million).data()).hasSize(1);
    assertRefused(million + "  samples: [1, 2]", 3, "2,000,000 trials, above the limit");
    StringBuilder pastLong = new StringBuilder(million);
    for (String key : List.of("samples", "sigma", "patience", "batch_size", "weight_decay")) {
      pastLong.append("  ").append(key).append(": ").append(thousand).append('\n');
    }
    assertRefused(pastLong.toString(), 3, "above the limit of 1,000,000");
  }

  @Test
  void anAliasBombIsRefused() {
    StringBuilder bomb = new StringBuilder("a0: &a0 [x, x, x, x, x, x, x, x, x]\n");
    for (int i = 1; i < 30; i++) {
      bomb.append("a%d: &a%d [%sx]\n".formatted(i, i, ("*a" + (i - 1) + ", ").repeat(9)));
    }
    assertRefused(bomb.toString(), 6, "aliases expand to more than 100,000 values");
  }

  @Test
  void deepNestingIsRefused() {
    assertRefused(START + "grid: " + "[".repeat(100_000), 3, "nested more than 20 levels");
  }

  @Test
  void aMissingDataFileIsNamedWithItsLine() {
    SweepDefinition sweep =
        parse("base:\n  seed: 1\n  dataset: {format: csv, train: gone.csv, label: y}");
    assertThatThrownBy(() -> sweep.checkData(new DataLoader(null, Sweeps.HADOOP)::checkFiles))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("my.yaml, line 3: ")
        .hasMessageContaining("/sweeps/gone.csv");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"epochs | write KEY=VALUE", "epoch=3 | 'epochs'?", "sigma=-1 | at least 0"})
  void aBadOverrideIsNamed(String flag, String problem) {
    assertThatThrownBy(() -> parse(START, flag))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("--set " + flag + ": ")
        .hasMessageContaining(problem);
  }

  @Test
  void aMissingOrHugeFileIsRefused(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("sweep.yaml");
    assertThatThrownBy(() -> SweepReader.read(location(file), List.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("sweep.yaml", "no such");
    try (RandomAccessFile huge = new RandomAccessFile(file.toFile(), "rw")) {
      huge.setLength(17 << 20);
    }
    assertThatThrownBy(() -> SweepReader.read(location(file), List.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("16 MB");
  }

  @Property(tries = 3000)
  void damagedTextIsReadOrRefusedButNeverCrashes(
      @ForAll @IntRange(max = 230) int at,
      @ForAll @IntRange(max = 6) int removed,
      @ForAll
          @StringLength(max = 4)
          @Chars({
            ' ', '\n', '\t', ':', '-', '[', ']', '{', '}', ',', '&', '*', '!', '"', '\\', '?', '|',
            '%', '#', '0', 'e', 'U', '.', '\0', '\ud83d'
          })
          String inserted) {
    StringBuilder text =
        new StringBuilder(
            """
            name: "x"
            base:
              dataset: {format: csv, train: a.csv, label: y}
              model: [{conv: 4, kernel: 3}, {dense: 9}]
            grid:
              - sigma: &s [0.01, 2e-2]
                seed: [0, 1]
              - {sigma: *s, samples: 2}
            select: {choose: sigma, using: {seed: [0]}}
            """);
    text.replace(at, at + removed, inserted);
    try {
      assertThat(labels(text.toString())).isNotEmpty();
    } catch (BadInputException refused) {
      assertThat(refused).hasMessageStartingWith("my.yaml");
    }
  }
}
