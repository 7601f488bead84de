package org.ensgd.data;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.ensgd.data.cache.ExampleCodec;
import org.ensgd.data.cache.PreparedDataCodec;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.encode.Target;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Shape;

/**
 * A data set as the network sees it.
 *
 * @param contentHash SHA-256, in hex, of the three parts and their preprocessing: the same for all
 *     files that hold the same examples, however they were saved
 * @param warnings what users should know, such as a row count that is not the official one
 */
public record PreparedData(
    String name,
    String contentHash,
    Preprocessing preprocessing,
    Examples train,
    Examples validation,
    Examples test,
    List<String> warnings) {
  public PreparedData {
    warnings = List.copyOf(warnings);
  }

  /** Returns the classes' names, by label; in a regression, the name of the label's column. */
  public List<String> classNames() {
    return preprocessing.classNames();
  }

  public boolean regression() {
    return preprocessing.regression();
  }

  /** Returns how a regression's label was standardised. */
  public Target target() {
    return preprocessing.target();
  }

  /** Returns the number of the network's outputs, which is 1 in a regression. */
  public int classes() {
    return classNames().size();
  }

  /** Returns the number of rows that are not test rows. */
  public int rowsToLearnFrom() {
    return train.count() + validation.count();
  }

  public Shape shape() {
    return train.shape();
  }

  /** Estimates the memory that the examples take, on the heap or mapped. */
  public long bytes() {
    return train.bytes() + validation.bytes() + test.bytes();
  }

  /** Estimates the heap that the examples take in an executor, which maps a large table. */
  public long heapBytes() {
    long rows = (long) train.count() + validation.count() + test.count();
    return isLarge()
        ? rows
            * Integer.BYTES
            * (1
                + Stream.of(
                        train.labels().targets(), train.labels().weights(), train.labels().groups())
                    .filter(Objects::nonNull)
                    .count())
        : bytes();
  }

  /** Says whether it is a table that is mapped by whoever opens its file. */
  public boolean isLarge() {
    return ((long) train.count() + validation.count() + test.count())
            * ExampleCodec.recordBytes(train)
        >= PreparedDataCodec.LEAST_MAPPED_BYTES;
  }
}
