package org.ensgd.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.data.NewRows;
import org.ensgd.data.encode.Preprocessing;

/** Spells predictions as CSV in which text stays text when a spreadsheet opens it. */
final class CsvPredictionWriter {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final String STARTS_FORMULA = "=+-@\t\r＝＋－＠";
  private static final String NEEDS_QUOTES = ",;\t\"\r\n";

  /** More than the network's floats hold. */
  private static final int DIGITS = 9;

  private static final int SMALLEST_PLAIN = -5;
  private static final double[] POWERS_OF_TEN =
      IntStream.rangeClosed(0, 308)
          .mapToDouble(power -> Double.parseDouble("1e" + power))
          .toArray();

  private CsvPredictionWriter() {}

  static byte[] header(List<String> columns) {
    StringBuilder line = new StringBuilder();
    columns.forEach(name -> appendText(line, name).append(','));
    line.setCharAt(line.length() - 1, '\n');
    return line.toString().getBytes(UTF_8);
  }

  static byte[] rows(PredictionBatch answers, Preprocessing model) {
    List<String> classes =
        model.classNames().stream()
            .map(name -> appendText(new StringBuilder(), name).toString())
            .toList();
    int width = answers.width();
    StringBuilder text = new StringBuilder(answers.values().length * 2 * DIGITS);
    for (int row = 0; row < answers.rows(); row++) {
      for (NewRows.Kept kept : answers.kept()) {
        appendText(text, KeptColumn.text(kept.name(), kept.cells().get(row))).append(',');
      }
      if (model.regression()) {
        text.append(answers.values()[row * width]);
        if (width > 1) {
          text.append(',').append(answers.values()[row * width + 1]);
        }
      } else {
        text.append(classes.get(answers.classes()[row]));
        for (int at = row * width; at < (row + 1) * width; at++) {
          appendProbability(text.append(','), answers.values()[at]);
        }
      }
      text.append('\n');
    }
    return text.toString().getBytes(UTF_8);
  }

  /** An apostrophe keeps a spreadsheet from running the cell as a formula. */
  private static StringBuilder appendText(StringBuilder line, String cell) {
    boolean isFormula =
        !cell.isEmpty()
            && STARTS_FORMULA.indexOf(cell.charAt(0)) >= 0
            && !NUMBER.matcher(cell).matches();
    if (!isFormula && !StringUtils.containsAny(cell, NEEDS_QUOTES)) {
      return line.append(cell);
    }
    return line.append(isFormula ? "\"'" : "\"").append(cell.replace("\"", "\"\"")).append('"');
  }

  /** Writes nine significant digits, several times as fast as {@link Double#toString} on JDK 17. */
  static void appendProbability(StringBuilder line, double probability) {
    if (probability < 1e-290) {
      line.append("0.0");
      return;
    }
    // The binary exponent gives the number of leading zeros, or one too few.
    int zeros = Math.max(0, (int) (-(Math.getExponent(probability) + 1) * Math.log10(2)));
    zeros += probability * POWERS_OF_TEN[zeros + 1] < 1 ? 1 : 0;
    long digits = Math.round(probability * POWERS_OF_TEN[zeros + DIGITS]);
    if (digits >= POWERS_OF_TEN[DIGITS]) {
      digits /= 10;
      zeros--;
    }
    if (zeros < 0) {
      line.append("1.0");
    } else if (-zeros > SMALLEST_PLAIN) {
      line.append("0.0000", 0, 2 + zeros).append(digits);
    } else {
      line.append(digits).insert(line.length() - DIGITS + 1, '.').append("e-").append(zeros + 1);
    }
  }
}
