package org.ensgd.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class PairedTestTest {
  @Test
  void equalsSciPy() {
    // scipy.stats.ttest_1samp of these, and the same t over sqrt(1 + 5/4) for the folds.
    List<Double> differences = List.of(-0.02, -0.01, -0.035, 0.005, -0.015);
    assertThat(PairedTest.of(List.of(differences), 0).p())
        .isCloseTo(0.08285742808310921, within(1e-8));
    assertThat(PairedTest.of(differences.stream().map(List::of).toList(), 5).p())
        .isCloseTo(0.1998291855377203, within(1e-8));
  }

  @Test
  void claimsNothingFromDifferencesThatDoNotVary() {
    assertThat(PairedTest.of(List.of(List.of(0.3 - 0.2, 0.2 - 0.1)), 0).p()).isNull();
    assertThat(PairedTest.of(List.of(List.of(0.1)), 0).p()).isNull();
  }
}
