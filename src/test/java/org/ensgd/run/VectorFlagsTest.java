package org.ensgd.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class VectorFlagsTest {

  private static final String CHECK = "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=";

  @Test
  void appendsToTheUsersOptions() {
    assertThat(after("-Xss2m", 17))
        .startsWith("-Xss2m ")
        .contains("CompileThresholdScaling,org.ensgd.kernel.")
        .endsWith(" --add-modules=jdk.incubator.vector " + CHECK + 0);
  }

  @Test
  void turnsRegisterSchedulingOffAfterJdk17() {
    assertThat(after("", 21)).endsWith(" -XX:-OptoRegScheduling");
  }

  @Test
  void keepsWhatTheUserChose() {
    String chosen =
        "--add-modules java.sql,jdk.incubator.vector "
            + CHECK
            + "2 -XX:+OptoRegScheduling -XX:CompileThresholdScaling=1";

    assertThat(after(chosen, 25)).isEqualTo(chosen);
  }

  @Test
  void theWarningNamesEveryFlagThatTheJdkNeeds() {
    String both = "'--add-modules=jdk.incubator.vector " + CHECK + 0;

    assertThat(VectorFlags.advice(17)).contains(both + "'");
    assertThat(VectorFlags.advice(25)).contains(both + " -XX:-OptoRegScheduling'");
  }

  private static String after(String options, int javaVersion) {
    return VectorFlags.forExecutors(options, javaVersion);
  }

  @Test
  void executorsGetTheLaunchersFlagsButThoseOfOneProcessor() throws IOException {
    assertThat(after("", 25).split(" ", -1))
        .containsExactlyInAnyOrderElementsOf(
            Files.readAllLines(Path.of("conf/kernel.options")).stream()
                .filter(line -> line.startsWith("-") && !line.endsWith(" avx512"))
                .map(line -> line.split(" ", -1)[0])
                .toList());
  }
}
