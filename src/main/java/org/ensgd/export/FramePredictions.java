package org.ensgd.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.collections4.iterators.LazyIteratorChain;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.AccumulatorV2;
import org.ensgd.common.BadInputException;
import org.ensgd.data.NewRows;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.schema.Notes;
import org.ensgd.data.source.BatchBuilder;
import org.ensgd.data.source.CellText;
import org.ensgd.data.source.ReadOptions;
import org.ensgd.data.source.SparkRows;
import org.jspecify.annotations.Nullable;

/** Adds a model's answers to a frame. */
public final class FramePredictions {
  /** A frame's rows are held beside their cells, so its batches are small. */
  private static final int MOST_ROWS = 1024;

  private FramePredictions() {}

  /** The frame is lazy, so the driver logs the warnings about its cells as its tasks end. */
  public static Dataset<Row> of(Predictor predictor, Dataset<Row> frame) {
    Preprocessing model = predictor.model().preprocessing();
    List<String> names = List.of(frame.columns());
    predictor.reader(Map.of(), List.of()).requireAmong(names, "the frame");
    StructType schema = frame.schema();
    for (String name : predictor.columns()) {
      if (names.stream().anyMatch(name::equalsIgnoreCase)) {
        throw new BadInputException(
            "the frame has a column %s already; drop or rename it".formatted(CellText.quote(name)));
      }
      boolean isClass = name.equals(PredictionBatch.PREDICTION) && !model.regression();
      schema = schema.add(name, isClass ? DataTypes.StringType : DataTypes.DoubleType, false);
    }
    SparkRows decoder = SparkRows.of(frame);
    Warnings warnings = new Warnings();
    frame.sparkSession().sparkContext().register(warnings);
    return frame.mapPartitions(
        (MapPartitionsFunction<Row, Row>) rows -> answered(predictor, decoder, rows, warnings),
        Encoders.row(schema));
  }

  private static Iterator<Row> answered(
      Predictor predictor, SparkRows decoder, Iterator<Row> rows, Warnings warnings) {
    NewRows reader = predictor.reader(Map.of(), List.of());
    boolean[] wanted = decoder.wanted(reader.wanted(), name -> false);
    BatchBuilder batch =
        new BatchBuilder("partition " + TaskContext.getPartitionId() + " of the frame", "row");
    return new LazyIteratorChain<>() {
      private long done;

      @Override
      protected @Nullable Iterator<Row> nextIterator(int count) {
        List<Row> given = new ArrayList<>();
        while (given.size() < MOST_ROWS
            && !batch.isFull(ReadOptions.USUAL_CELLS)
            && rows.hasNext()) {
          given.add(rows.next());
          decoder.add(given.get(given.size() - 1), wanted, batch, ++done);
        }
        if (given.isEmpty()) {
          return null;
        }
        NewRows.Read read = reader.read(batch.take());
        PredictionBatch answers = predictor.answer(read);
        warnings.add(read.notes());
        return IntStream.range(0, given.size())
            .mapToObj(at -> joined(given.get(at), answers, at, predictor.model().preprocessing()))
            .iterator();
      }
    };
  }

  private static Row joined(Row given, PredictionBatch answers, int at, Preprocessing model) {
    List<@Nullable Object> cells = new ArrayList<>();
    IntStream.range(0, given.size()).forEach(column -> cells.add(given.get(column)));
    if (!model.regression()) {
      cells.add(model.classNames().get(answers.classes()[at]));
    }
    int width = model.classNames().size();
    Arrays.stream(answers.values(), at * width, (at + 1) * width).forEach(cells::add);
    return RowFactory.create(cells.toArray());
  }

  /** Spark merges accumulators on the driver. */
  private static final class Warnings extends AccumulatorV2<Notes, Notes> {
    private static final long serialVersionUID = 1L;

    private Notes notes = new Notes();

    @Override
    public boolean isZero() {
      return notes.messages().isEmpty();
    }

    @Override
    public Warnings copy() {
      Warnings copy = new Warnings();
      copy.add(notes);
      return copy;
    }

    @Override
    public void reset() {
      notes = new Notes();
    }

    @Override
    public void add(Notes later) {
      notes.addAll(later);
    }

    @Override
    public void merge(AccumulatorV2<Notes, Notes> task) {
      Predictor.log(notes.addAll(task.value()));
    }

    @Override
    public Notes value() {
      return notes;
    }
  }
}
