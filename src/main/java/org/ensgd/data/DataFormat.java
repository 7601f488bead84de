package org.ensgd.data;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The data sets known by name, and the formats of users' own data. */
public enum DataFormat {
  DIGITS,
  CIFAR100,
  AG_NEWS,
  IMDB,
  CSV,
  PARQUET,
  JSONL,
  EXCEL,
  SPARK,
  IDX,
  TEXT_FOLDERS,
  IMAGE_FOLDERS,
  /** The setting names no format, so the files tell it. */
  AUTO;

  /** Returns the spelling in sweep files. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean isNamed() {
    return this == DIGITS || this == CIFAR100 || this == AG_NEWS || this == IMDB;
  }

  boolean isTable() {
    return this == CSV || this == PARQUET || this == JSONL || this == EXCEL || this == SPARK;
  }

  static List<DataFormat> all(boolean named) {
    return Arrays.stream(values()).filter(format -> format.isNamed() == named).toList();
  }
}
