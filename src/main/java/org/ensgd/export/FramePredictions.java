package org.ensgd.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.commons.collections4.iterators.LazyIteratorChain;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.ensgd.common.BadInputException;
import org.ensgd.data.InputReader;
import org.ensgd.data.Preprocessing;
import org.ensgd.data.spark.SparkTables;
import org.ensgd.data.table.Cells;
import org.ensgd.data.table.Slice;
import org.jspecify.annotations.Nullable;

/** Adds a model's answers to a frame. Its cells travel as JSON, as they do for training. */
public final class FramePredictions {
  private static final int BATCH = 1024;

  private FramePredictions() {}

  public static Dataset<Row> of(Predictor predictor, Dataset<Row> frame) {
    Preprocessing model = predictor.model().preprocessing();
    InputReader reader = predictor.reader(List.of(), List.of());
    List<String> names = List.of(frame.columns());
    reader.requireAmong(names, "the frame");
    StructType schema = frame.schema();
    for (String name : Answers.columns(model)) {
      if (names.stream().anyMatch(name::equalsIgnoreCase)) {
        throw new BadInputException(
            "the frame has a column %s already; drop or rename it".formatted(Cells.quote(name)));
      }
      boolean isClass = name.equals(Answers.PREDICTION) && !model.regression();
      schema = schema.add(name, isClass ? DataTypes.StringType : DataTypes.DoubleType, false);
    }
    Column[] read =
        names.stream()
            .filter(reader::needs)
            .map(name -> functions.col("`" + name.replace("`", "``") + "`"))
            .toArray(Column[]::new);
    return frame
        .select(
            functions.col("*"),
            SparkTables.asJson(read).as("json" + UUID.randomUUID().toString().replace("-", "")))
        .mapPartitions(
            (MapPartitionsFunction<Row, Row>) rows -> answered(predictor, rows),
            Encoders.row(schema));
  }

  private static Iterator<Row> answered(Predictor predictor, Iterator<Row> rows) {
    InputReader reader = predictor.reader(List.of(), List.of());
    String name = "partition " + TaskContext.getPartitionId() + " of the frame";
    return new LazyIteratorChain<>() {
      private long done;

      @Override
      protected @Nullable Iterator<Row> nextIterator(int count) {
        List<Row> batch = new ArrayList<>();
        ByteArrayOutputStream lines = new ByteArrayOutputStream();
        while (batch.size() < Math.min(BATCH, reader.mostRows())
            && lines.size() < Slice.BYTES
            && rows.hasNext()) {
          Row row = rows.next();
          batch.add(row);
          lines.writeBytes((row.getString(row.size() - 1) + "\n").getBytes(UTF_8));
        }
        if (batch.isEmpty()) {
          return null;
        }
        Answers answers =
            predictor.answer(reader.read(Slice.ofJsonRows(lines.toByteArray(), name, done)));
        done += batch.size();
        Preprocessing model = predictor.model().preprocessing();
        return IntStream.range(0, batch.size())
            .mapToObj(at -> joined(batch.get(at), answers, at, model))
            .iterator();
      }
    };
  }

  private static Row joined(Row given, Answers answers, int at, Preprocessing model) {
    List<@Nullable Object> cells = new ArrayList<>();
    IntStream.range(0, given.size() - 1).forEach(column -> cells.add(given.get(column)));
    if (!model.regression()) {
      cells.add(model.classNames().get(answers.classes()[at]));
    }
    int width = model.classNames().size();
    Arrays.stream(answers.values(), at * width, (at + 1) * width).forEach(cells::add);
    return RowFactory.create(cells.toArray());
  }
}
