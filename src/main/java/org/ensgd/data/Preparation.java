package org.ensgd.data;

import java.nio.DoubleBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.cache.ExampleCodec;
import org.ensgd.data.cache.PreparedDataCodec;
import org.ensgd.data.encode.Feature;
import org.ensgd.data.encode.PixelScaling;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.encode.TableEncoding;
import org.ensgd.data.encode.TfIdf;
import org.ensgd.data.encode.Transform;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.FloatExamples;
import org.ensgd.data.examples.Labels;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.data.schema.Column;
import org.ensgd.data.schema.Notes;
import org.ensgd.data.schema.Spelling;
import org.ensgd.data.split.Leaks;
import org.ensgd.data.split.Parts;
import org.jspecify.annotations.Nullable;

/** Splits a data set's rows and encodes them, on the heap if they fit and else on the disk. */
record Preparation(RawData raw, DataRequest request, HeapLimit heap, Path scratch) {
  /** So many inputs are encoded at a time, which stay in the processor's cache. */
  private static final int INPUTS_AT_A_TIME = 1 << 16;

  /** With a {@code model}, nothing is fitted. */
  PreparedData prepare(@Nullable Preprocessing model) {
    DataSource source = request.source();
    List<String> warnings = new ArrayList<>(raw.warnings());
    Parts parts = Parts.of(raw, request, warnings::add);
    Preprocessing preprocessing =
        model != null
            ? model
            : Preprocessing.fit(raw, parts.train(), parts.classNames(), source, warnings::add);
    if (source.isOwn()) {
      new Leaks(raw, parts, request).warn(warnings::add);
    }
    warnOfMarkers(preprocessing, warnings);
    return encode(preprocessing, parts, warnings);
  }

  /** Makes all rows the training part. The trial that is refitted has had the warnings. */
  PreparedData prepareWhole() {
    Parts parts = Parts.whole(raw, request);
    return encode(
        Preprocessing.fit(raw, parts.train(), parts.classNames(), request.source(), warning -> {}),
        parts,
        List.of());
  }

  private PreparedData encode(Preprocessing preprocessing, Parts parts, List<String> warnings) {
    double meanWeight = meanWeight(parts.train());
    List<Examples> examples =
        Stream.of(parts.train(), parts.validation(), parts.test())
            .map(rows -> encode(preprocessing, rows, meanWeight, parts.groups(), new Notes()))
            .toList();
    return new PreparedData(
        request.source().name(),
        PreparedDataCodec.contentHash(preprocessing, examples),
        preprocessing,
        examples.get(0),
        examples.get(1),
        examples.get(2),
        warnings);
  }

  /** Returns one part for a trained model. */
  TracedExamples part(Preprocessing model, Part part) {
    int[] rows =
        part == Part.ALL
            ? Stream.of(raw.train(), raw.validation(), raw.test())
                .flatMapToInt(Arrays::stream)
                .toArray()
            : Parts.of(raw, request, warning -> {}).rows(part);
    if (rows.length == 0) {
      throw new BadInputException(
          request.source().name() + ": there are no validation rows, as validation_fraction is 0.");
    }
    Notes notes = new Notes();
    Examples examples = encode(model, rows, meanWeight(rows), null, notes);
    return new TracedExamples(
        examples,
        Arrays.stream(rows).mapToObj(raw.rows()::origin).toList(),
        Stream.concat(raw.warnings().stream(), notes.messages().stream()).toList());
  }

  private void warnOfMarkers(Preprocessing preprocessing, List<String> warnings) {
    for (Feature feature :
        preprocessing.transform() instanceof TableEncoding table
            ? table.features()
            : List.<Feature>of()) {
      if (feature instanceof Feature.Numeric number) {
        number
            .scaling()
            .marker()
            .ifPresent(
                value ->
                    warnings.add(
                        "%s: the column %s has values far from all its others, such as %s. If that marks a gap, add it to the dataset's 'missing'."
                            .formatted(
                                request.source().name(),
                                raw.rows().schema().find(feature.column()).orElseThrow().quoted(),
                                Spelling.KEPT.of(value))));
      }
    }
  }

  /** Weights are divided by this, so that their unit does not change the size of the loss. */
  private double meanWeight(int[] rows) {
    Optional<Column> column = raw.rows().schema().find(Column.Role.WEIGHT);
    if (column.isEmpty() || rows.length == 0) {
      return 1;
    }
    DoubleBuffer weights = Parts.complete(raw.rows(), column.get(), "weight");
    double sum = 0;
    for (int row : rows) {
      sum += weights.get(row);
      if (weights.get(row) < 0) {
        throw new BadInputException(
            "%s: the weight is %s. Make it 0 or more."
                .formatted(raw.rows().origin(row), raw.rows().cell(column.get(), row)));
      }
    }
    if (sum == 0 || Double.isInfinite(sum)) {
      throw new BadInputException(
          "%s: the weights of a whole part add up to %s. Correct the column %s."
              .formatted(raw.rows().file(rows[0]), sum, column.get().quoted()));
    }
    return sum / rows.length;
  }

  private Examples encode(
      Preprocessing preprocessing,
      int[] rows,
      double meanWeight,
      int @Nullable [] groups,
      Notes notes) {
    Transform transform = preprocessing.transform();
    PixelScaling pixels = raw.pixels();
    boolean hasText = !raw.rows().texts().isEmpty();
    if (transform instanceof PixelScaling wanted
        ? pixels == null || !wanted.takes(pixels)
        : transform instanceof TfIdf ? !hasText : !raw.isTable()) {
      throw new BadInputException(
          "%s: the model takes %s, but this data has %s."
              .formatted(
                  raw.rows().file(0),
                  transform instanceof TfIdf ? "texts" : transform.describe(),
                  pixels != null ? pixels.images() : "texts"));
    }
    Labels labels = preprocessing.labels(raw.rows(), rows);
    float[] weights =
        raw.rows()
            .schema()
            .find(Column.Role.WEIGHT)
            .map(column -> weights(column, rows, meanWeight))
            .orElse(null);
    return features(transform.encoder(raw.rows(), notes), rows)
        .with(
            new Labels(
                labels.classes(),
                labels.targets(),
                weights,
                groups == null ? null : Arrays.stream(rows).map(row -> groups[row]).toArray()));
  }

  private float[] weights(Column column, int[] rows, double mean) {
    meanWeight(rows);
    DoubleBuffer values = raw.rows().values(column);
    float[] weights = new float[rows.length];
    for (int at = 0; at < rows.length; at++) {
      weights[at] = (float) (values.get(rows[at]) / mean);
    }
    return weights;
  }

  private Examples features(Function<int[], Examples> encoder, int[] rows) {
    Examples none = encoder.apply(new int[0]);
    int each = raw.isTable() ? ExampleCodec.recordBytes(none) : 0;
    if (each > 0 && !heap.holds((each + 40.0) * raw.rows().count())) {
      return ExampleCodec.onDisk(rows, encoder, scratch);
    } else if (each == 0 || !(none instanceof FloatExamples)) {
      return encoder.apply(rows);
    }
    float[][] all = new float[rows.length][];
    int step = Math.max(1, INPUTS_AT_A_TIME / none.shape().size());
    for (int from = 0; from < rows.length; from += step) {
      float[][] some =
          ((FloatExamples)
                  encoder.apply(Arrays.copyOfRange(rows, from, Math.min(rows.length, from + step))))
              .rows();
      System.arraycopy(some, 0, all, from, some.length);
    }
    return new FloatExamples(none.shape(), all, none.labels());
  }
}
