package org.ensgd.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import org.ensgd.common.Durations;
import org.ensgd.store.TestFolders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
  @TempDir Path path;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          rnu SWEEP                                 | did you mean 'run'?
          data fech x                               | did you mean 'data fetch'?
          run                                       | SWEEP is missing
          status here more                          | 'more' is one argument too many
          run SWEEP --ouy OUT                       | did you mean '--out'?
          run SWEEP --out                           | --out needs a value
          run SWEEP --out=                          | --out needs a value
          run SWEEP --out OUT --max-time 2          | with its unit
          run SWEEP --out OUT --max-time 5ms        | with its unit
          run SWEEP --out OUT --checkpoint-every 0s | above zero
          run SWEEP --out OUT --set sigma=-1        | sigma
          run OUT.yaml                              | out.yaml
          run SWEEP --out SWEEP                     | as the result folder
          run SWEEP --out nosuchscheme:/results     | nosuchscheme
          status OUT                                | is not a result folder
          replay OUT 00                             | is not a result folder
          """)
  void mistakeExitsWithTwoNamesTheFixAndWritesNothing(String line, String fix) throws IOException {
    Path sweep = Files.writeString(path.resolve("s.yaml"), "base: {dataset: digits, epochs: 1}");
    Object[] words =
        Arrays.stream(line.split(" "))
            .map(word -> word.replace("SWEEP", sweep.toString()))
            .map(word -> word.replaceFirst("^OUT", path.resolve("out").toString()))
            .toArray();

    Outcome outcome = Outcome.of(words);

    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err()).startsWith("error: ").contains(fix).doesNotContain("\tat ");
    assertThat(outcome.out()).isEmpty();
    assertThat(TestFolders.files(path)).containsExactly(sweep);
  }

  @Test
  void helpListsEveryCommandAndEachCommandsFlags() {
    assertThat(Outcome.of("--help").out()).contains("run SWEEP", "replay DIR TRIAL_ID");
    assertThat(Outcome.of("run", "--help").out()).contains("--max-time TIME");
    assertThat(Outcome.of("help", "status").out()).contains("--all");
    assertThat(Outcome.of().exitCode()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"90s, 90", "2h, 7200", "1.5H, 5400", "1h30m, 5400", "1 day 2 min, 86520"})
  void readsTimesAsPeopleTypeThem(String typed, long seconds) {
    assertThat(Durations.parse("--max-time", typed)).isEqualTo(Duration.ofSeconds(seconds));
  }

  @ParameterizedTest
  @CsvSource({"0.2, 0s", "59.6, 1m 00s", "3725, 1h 02m", "183600, 2d 03h"})
  void printsTimesInTheirTwoLargestUnits(double seconds, String printed) {
    assertThat(Durations.format(seconds)).isEqualTo(printed);
  }
}
