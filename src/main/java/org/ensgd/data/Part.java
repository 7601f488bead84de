package org.ensgd.data;

/** Which of a data source's rows to read. */
public enum Part {
  TRAIN,
  VALIDATION,
  TEST,
  /**
   * Every row of {@code train}, {@code validation} and {@code test}, in the files' order and
   * without a split.
   */
  ALL
}
