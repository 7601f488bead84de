package org.ensgd.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.store.ParquetWriterBuilder;
import org.ensgd.store.ParquetWriterBuilder.Column;

/** Streams predictions to a Parquet file. */
final class ParquetPredictionWriter {
  private final ParquetWriter<Cursor> writer;

  private record Cursor(PredictionBatch batch, int row) {}

  /**
   * Starts a file with the kept columns and then the model's own. The caller closes the stream.
   *
   * @param names those of the model's columns: a class first, if it has classes, and then one for
   *     each of a row's values
   */
  ParquetPredictionWriter(
      OutputStream out, List<KeptColumn> kept, List<String> names, Preprocessing model)
      throws IOException {
    List<Column<Cursor>> columns = new ArrayList<>();
    for (KeptColumn column : kept) {
      int index = columns.size();
      columns.add(
          new Column<>(
              column.field(), at -> at.batch.kept().get(index).cells().get(at.row), column::write));
    }
    if (!model.regression()) {
      List<Binary> classes =
          model.classNames().stream()
              .map(name -> Binary.fromConstantByteArray(name.getBytes(UTF_8)))
              .toList();
      columns.add(
          new Column<>(
              Types.required(PrimitiveTypeName.BINARY)
                  .as(LogicalTypeAnnotation.stringType())
                  .named(names.get(0)),
              at -> classes.get(at.batch.classes()[at.row]),
              (row, name) -> row.addBinary((Binary) name)));
    }
    List<String> numeric = names.subList(model.regression() ? 0 : 1, names.size());
    for (int place = 0; place < numeric.size(); place++) {
      int offset = place;
      columns.add(
          new Column<>(
              Types.required(PrimitiveTypeName.DOUBLE).named(numeric.get(place)),
              at -> at.batch.values()[at.row * numeric.size() + offset],
              (row, value) -> row.addDouble((Double) value)));
    }
    writer =
        new ParquetWriterBuilder<>(out, columns, Map.of())
            // Probabilities neither repeat nor compress.
            .withDictionaryEncoding(false)
            .withDictionaryEncoding(PredictionBatch.PREDICTION, !model.regression())
            .build();
  }

  void write(PredictionBatch batch) throws IOException {
    for (int row = 0; row < batch.rows(); row++) {
      writer.write(new Cursor(batch, row));
    }
  }

  void finish() throws IOException {
    writer.close();
  }
}
