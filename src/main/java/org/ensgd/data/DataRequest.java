package org.ensgd.data;

import org.ensgd.common.BadInputException;

/**
 * All that decides the prepared data, apart from the files' content.
 *
 * @param validationFraction the share of the training rows that is held out, in [0, 1)
 * @param maxExamples keeps at most so many training rows, before the validation split, and as many
 *     test rows, stratified; 0 keeps all
 * @param splitSeed seeds every split
 * @param folds 0, or the number of folds that the training rows are cut into. Each is the test part
 *     once, or the validation part if the source has a test part of its own.
 * @param fold the fold that is held out, from 0
 */
public record DataRequest(
    DataSource source,
    double validationFraction,
    int maxExamples,
    long splitSeed,
    int folds,
    int fold) {
  public DataRequest {
    if (!(validationFraction >= 0 && validationFraction < 1)) {
      throw new BadInputException(
          "validation_fraction must be at least 0 and below 1, not " + validationFraction + ".");
    }
    if (maxExamples < 0) {
      throw new BadInputException("max_examples must not be negative: " + maxExamples + ".");
    }
    if (folds < 0 || folds == 1) {
      throw new BadInputException("folds must be 0, for none, or at least 2, not " + folds + ".");
    }
    if (fold < 0 || fold >= Math.max(1, folds)) {
      throw new BadInputException(
          folds == 0
              ? "fold " + fold + " needs folds, as in folds: 5."
              : "fold must be from 0 to " + (folds - 1) + ", not " + fold + ".");
    }
  }

  public DataRequest(DataSource source, double validationFraction, int maxExamples) {
    this(source, validationFraction, maxExamples, 0, 0, 0);
  }

  public DataRequest(DataSource source, double validationFraction) {
    this(source, validationFraction, 0);
  }
}
