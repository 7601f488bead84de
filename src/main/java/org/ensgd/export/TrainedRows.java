package org.ensgd.export;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ensgd.data.DataFormat;
import org.ensgd.data.DataLoader;
import org.ensgd.data.DataRequest;
import org.ensgd.data.Part;
import org.ensgd.data.PreparedData;
import org.ensgd.data.TracedExamples;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.objective.network.NetworkTrial;

/** Finds out whether scored rows are among those that a model was trained on. */
public final class TrainedRows {
  private TrainedRows() {}

  /**
   * Returns a warning if some are, or may be.
   *
   * @param request where the scored rows come from
   * @param part which of that request's rows they are
   */
  public static Optional<String> warning(
      StoredModel model, DataLoader loader, DataRequest request, Part part, TracedExamples scored) {
    DataRequest own = model.settings().data();
    // An exported file must not make us open a database that the user did not ask for.
    if (own.source().format() == DataFormat.SPARK
        && request.source().format() != DataFormat.SPARK) {
      return Optional.empty();
    }
    Optional<PreparedData> trained = model.trainingData(loader);
    if (trained.isEmpty()) {
      return request.source().train().equals(own.source().train())
          ? Optional.of(
              own.source().name()
                  + " is not as it was in training, so the scored rows may be ones that the model was trained on.")
          : Optional.empty();
    }
    if (part == Part.TEST && request.equals(own) && !model.isRefit()) {
      return Optional.empty();
    }
    Examples learned = NetworkTrial.learnedRows(model.settings(), trained.get());
    if (part == Part.VALIDATION
        && request.equals(own)
        && learned.count() == trained.get().train().count()) {
      return Optional.empty();
    }
    long[] known = fingerprints(learned).sorted().toArray();
    long[] found = fingerprints(scored.examples()).toArray();
    int[] seen =
        IntStream.range(0, found.length)
            .filter(row -> Arrays.binarySearch(known, found[row]) >= 0)
            .toArray();
    return seen.length == 0
        ? Optional.empty()
        : Optional.of(
            ("%s of the %s scored rows equal rows that the model was trained on, such as %s. They flatter the score;"
                    + " without --dataset and --part, the trial's own test rows are scored.")
                .formatted(seen.length, found.length, scored.origins().get(seen[0])));
  }

  /** Covers what the network sees of each example, so that a file's form does not matter. */
  private static LongStream fingerprints(Examples examples) {
    float[] dense = new float[examples.shape().size()];
    return IntStream.range(0, examples.count())
        .mapToLong(
            example -> {
              long hash =
                  mixed(examples.label(example), Float.floatToIntBits(examples.target(example)));
              float[] values = dense;
              if (examples instanceof SparseExamples sparse) {
                values = sparse.values(example);
                for (int index : sparse.indices(example)) {
                  hash = mixed(hash, index);
                }
              } else {
                examples.copyFeatures(example, dense, 0);
              }
              for (float value : values) {
                hash = mixed(hash, Float.floatToIntBits(value));
              }
              return hash;
            });
  }

  private static long mixed(long hash, int value) {
    long product = (hash * 0x9E3779B97F4A7C15L + value + 1) * 0xBF58476D1CE4E5B9L;
    return product ^ (product >>> 32);
  }
}
