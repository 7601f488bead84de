package org.ensgd.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.ensgd.analysis.PairedTest.Limit;
import org.ensgd.analysis.PairedTest.Pair;
import org.junit.jupiter.api.Test;

class PairedTestTest {
  private static final List<Pair> DIFFERENCES = plain(-0.02, -0.01, -0.035, 0.005, -0.015);

  @Test
  void withoutBlocksItEqualsSciPy() {
    // scipy.stats.ttest_1samp of these, and the same t over sqrt(1 + 5/4) for the folds.
    PairedTest seeds = PairedTest.of(List.of(DIFFERENCES), 0, true);
    assertThat(seeds.p()).isCloseTo(0.08285742808310921, within(1e-8));
    assertThat(seeds.limit()).isEqualTo(Limit.UNKNOWN);
    assertThat(PairedTest.of(DIFFERENCES.stream().map(List::of).toList(), 0.25, false).p())
        .isCloseTo(0.1998291855377203, within(1e-8));
  }

  @Test
  void seedsThatAgreeLeaveTheTestOfTheBlocks() {
    Pair same = onBlocks(-0.02, -0.01, -0.035, 0.005, -0.015);
    PairedTest test = PairedTest.of(List.of(Collections.nCopies(25, same)), 0, true);
    assertThat(test.p()).isCloseTo(0.08285742808310921, within(1e-8));
    assertThat(test.limit()).isEqualTo(Limit.ROWS);
  }

  @Test
  void blocksThatAgreeLeaveTheTestOfTheSeeds() {
    List<Pair> seeds = DIFFERENCES.stream().map(one -> onBlocks(one.whole(), one.whole())).toList();
    PairedTest test = PairedTest.of(List.of(seeds), 0, true);
    assertThat(test.p()).isCloseTo(0.08285742808310921, within(1e-8));
    assertThat(test.limit()).isEqualTo(Limit.SEEDS);
  }

  @Test
  void bothEffectsAddAsInATwoWayAnalysisOfVariance() {
    // The mean squares are 54 for seeds, 26 for blocks and 2 for their interaction. So the mean, 7,
    // has the variance (54 + 26 - 2) / 6, with 78^2 / (54^2 + 26^2 / 2 + 2^2 / 2) degrees of
    // freedom.
    PairedTest test =
        PairedTest.of(List.of(List.of(onBlocks(1, 4, 7), onBlocks(7, 8, 15))), 0, true);
    TDistribution student = new TDistribution(78.0 * 78 / (54 * 54 + 338 + 2));
    assertThat(test.p())
        .isCloseTo(2 * student.cumulativeProbability(-7 / Math.sqrt(13)), within(1e-8));
  }

  @Test
  void foldsOnOneTestFileShareItsLuck() {
    List<List<Pair>> folds =
        Stream.of(0.0, 0.001, 0.002)
            .map(shift -> List.of(onBlocks(0.3 + shift, -0.2 + shift)))
            .toList();
    assertThat(PairedTest.of(folds, 0.5, false).p()).isLessThan(0.001);
    assertThat(PairedTest.of(folds, 0.5, true).p()).isGreaterThan(0.5);
  }

  @Test
  void claimsNothingFromDifferencesThatDoNotVary() {
    assertThat(PairedTest.of(List.of(plain(0.3 - 0.2, 0.2 - 0.1)), 0, true).p()).isNull();
    assertThat(PairedTest.of(List.of(plain(0.1)), 0, true).p()).isNull();
    assertThat(PairedTest.of(List.of(List.of(onBlocks(0, 0), onBlocks(0, 0))), 0, true).p())
        .isNull();
  }

  private static List<Pair> plain(double... differences) {
    return Arrays.stream(differences).mapToObj(one -> new Pair(one, new double[0])).toList();
  }

  private static Pair onBlocks(double... differences) {
    return new Pair(StatUtils.mean(differences), differences);
  }
}
