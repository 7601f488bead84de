package org.ensgd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.Optional;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.run.Progress;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.Test;

class ProgressPrinterTest {
  private static final Progress HALF =
      new Progress(8, 4, 1, 2, 0.5, Optional.of(Duration.ofSeconds(125)), false);

  @Test
  void terminalGetsOneLiveLineAndFailuresAtOnce() {
    assertThat(printed(true))
        .contains("[##########..........] 50%, 4/8 trials, 2 running, 1 failed, about 2m 05s left")
        .contains("failed digits ensgd", "it threw\n")
        .doesNotContain("test error")
        .endsWith("\r\u001b[K");
  }

  @Test
  void logGetsPlainLines() {
    assertThat(printed(false))
        .hasLineCount(2)
        .contains("[4/8] done digits ensgd", "test error 0.2500 at epoch 1 of 1", "it threw")
        .doesNotContain("\r", "\u001b");
  }

  private static String printed(boolean live) {
    Trial trial = DigitTrials.planned("seed: 0").trial();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    try (ProgressPrinter printer = new ProgressPrinter(new PrintStream(err, true, UTF_8), live)) {
      printer.progress(HALF);
      printer.ended(DigitTrials.scored(trial, 0.5, 0.25), HALF);
      printer.ended(TrialResult.failed(trial, "it threw"), HALF);
    }
    return err.toString(UTF_8);
  }
}
