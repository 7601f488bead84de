package org.ensgd.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import org.junit.jupiter.api.Test;

class CsvPredictionWriterTest {
  @Test
  void aProbabilityKeepsNineDigitsAtEverySize() {
    for (int power = 0; power < 280; power++) {
      for (double digits :
          new double[] {1, 0.9999999999, 0.99999999, 0.5, 0.123456789123, 0.1000000001}) {
        double probability = digits * Math.pow(10, -power);
        StringBuilder text = new StringBuilder();

        CsvPredictionWriter.appendProbability(text, probability);

        assertThat(new BigDecimal(text.toString()))
            .isEqualByComparingTo(new BigDecimal(probability).round(new MathContext(9)));
      }
    }
  }
}
