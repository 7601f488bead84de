package org.ensgd.engine.dl4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.util.Properties;
import java.util.stream.IntStream;
import org.ensgd.testing.Program;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Reads what {@link FiftyTrials} took from /proc. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class NativeResourcesTest {
  private static final Properties MEASURED = new Properties();

  /** The heap is resident from the start, so whatever grows is native. */
  @BeforeAll
  static void trainFiftyTrials() throws IOException {
    Program.Result result =
        Program.java("-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch", "-XX:TieredStopAtLevel=1")
            .with("-cp", System.getProperty("java.class.path"), FiftyTrials.class.getName())
            .env("OMP_NUM_THREADS", 4)
            .succeed();
    MEASURED.load(new StringReader(result.out()));
  }

  /** A trial allocates some 20 MB, so keeping a tenth of that would add 80 MB. */
  @Test
  void nativeMemoryLevelsOff() {
    assertThat(lowestResidentKilobytes(46, 50) - lowestResidentKilobytes(6, 10)).isLessThan(40_000);
  }

  /** OpenBLAS starts idle threads when it loads, and they spin for a moment. */
  @Test
  void allTheWorkIsOnTheCallersThread() {
    assertThat(measured("helper_ticks")).isLessThan(measured("own_ticks") / 10);
  }

  private static long lowestResidentKilobytes(int firstTrial, int lastTrial) {
    return IntStream.rangeClosed(firstTrial, lastTrial)
        .mapToLong(trial -> measured("resident_kb_after_" + trial))
        .min()
        .orElseThrow();
  }

  private static long measured(String name) {
    return Long.parseLong(MEASURED.getProperty(name));
  }
}
