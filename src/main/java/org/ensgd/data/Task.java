package org.ensgd.data;

/** What the {@code task} key says of the label. */
public enum Task {
  /** Classes, unless the label looks continuous, which is refused. */
  UNSTATED,
  CLASSIFICATION,
  REGRESSION
}
