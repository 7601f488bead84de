package org.ensgd.objective.network;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class SteadyTimerTest {
  private final AtomicLong clockNanos = new AtomicLong();

  /** Times calls that take the given milliseconds in turn, and then the last value for good. */
  private double secondsOf(long... millis) {
    return new SteadyTimer(clockNanos::get)
        .seconds(
            call -> clockNanos.addAndGet(millis[Math.min(call, millis.length - 1)] * 1_000_000));
  }

  @Test
  void aLongWarmUpDoesNotCount() {
    assertThat(secondsOf(6400, 3400, 2200, 490, 440, 110, 90, 50)).isEqualTo(0.05);
    assertThat(secondsOf(20_000, 50)).isEqualTo(0.05);
  }

  @Test
  void aPauseInTheWarmUpDoesNotEndIt() {
    assertThat(secondsOf(2000, 2000, 2100, 2000, 50)).isEqualTo(0.05);
  }

  @Test
  void oneDisturbedRoundDoesNotCount() {
    assertThat(secondsOf(500, 500, 500, 500, 3000)).isEqualTo(0.5);
  }

  @Test
  void aCallThatStaysSlowRunsOnlyTwice() {
    assertThat(secondsOf(30_000)).isEqualTo(30);
    assertThat(clockNanos).hasValue(60_000_000_000L);
  }
}
