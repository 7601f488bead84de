package org.ensgd.objective.own;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ensgd.study.Epoch;
import org.ensgd.study.Scores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReportsTest {
  private final Reports reports = new Reports(List.of(Program.metric("loss", false)));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {'epoch': 5, 'loss': 2}; {'epoch': 10, 'loss': 1} | 5=2.0 10=1.0
      {'epoch': 0, 'loss': 2}; {'epoch': 1, 'loss': 1} | 1=2.0 2=1.0
      {'epoch': 0.5, 'loss': 2}; {'epoch': 1.0, 'loss': 1} | 1=2.0 2=1.0
      {'epoch': 1, 'train': 9}; {'epoch': 2, 'loss': 1, 'a': 'text', 'b': true, 'c': [1]} | 2=1.0
      {'loss': Infinity}; {'loss': 2}; {'loss': null}; {'loss': 1}; {'loss': NaN} | 2=2.0 4=1.0
      {'epoch': 1, 'loss': 3}; {'epoch': 2, 'loss': 2}; {'epoch': 1, 'loss': 4} | 1=4.0
      """)
  void takesLinesAsPeopleWriteThem(String lines, String epochs) {
    add(lines);

    assertThat(reports.epochs(true))
        .map(epoch -> epoch.number() + "=" + epoch.validation().get("loss"))
        .containsExactly(epochs.split(" "));
  }

  @Test
  void numbersOnOtherLinesJoinTheirEpochAndThoseAtTheEndTheBest() {
    add(
        "{'train': 5}; {'epoch': 1, 'loss': 1}; {'epoch': 1, 'recall': 3}; {'epoch': 2, 'loss': 2}; {'test_loss': 4}");

    assertThat(reports.epochs(true))
        .map(Epoch::validation)
        .containsExactly(
            new Scores(List.of("loss", "train", "recall", "test_loss"), 1, 5, 3, 4),
            new Scores(List.of("loss"), 2));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.5\n", "", "0.55555\n0.1\n"})
  void aFileThatIsOverwrittenIsNoticed(String second, @TempDir Path path) throws IOException {
    MetricsFile file = new MetricsFile(Files.writeString(path.resolve("m"), "0.9\n"));
    assertThat(file.next(false)).hasValue("0.9");

    Files.writeString(path.resolve("m"), second);

    assertThatThrownBy(() -> file.next(false)).hasMessageContaining("append");
  }

  private void add(String lines) {
    for (String line : lines.split(";")) {
      reports.add(line.replace('\'', '"'), 0);
    }
  }
}
