package org.ensgd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class SignsOfLifeTest {
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private long seconds;
  private final SignsOfLife err =
      new SignsOfLife(new PrintStream(printed, true, UTF_8), () -> seconds * 1_000_000_000);

  @Test
  void speaksAfterThreeSilentSecondsAndThenLessOften() {
    pass(2);
    err.println("news");
    pass(10);
    err.doing("Drawing");
    pass(2);

    assertThat(printed.toString(UTF_8).lines())
        .containsExactly("news", "Working... (5s)", "Working... (11s)", "Drawing... (14s)");
  }

  @Test
  void leavesAProgressBarAlone() {
    err.print("[##..]");
    pass(60);

    assertThat(printed.toString(UTF_8)).isEqualTo("[##..]");
  }

  private void pass(int count) {
    for (int second = 0; second < count; second++) {
      seconds++;
      err.speakIfDue();
    }
  }
}
