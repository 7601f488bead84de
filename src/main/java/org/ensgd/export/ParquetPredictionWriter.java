package org.ensgd.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.store.StreamFile;
import org.jspecify.annotations.Nullable;

/** Streams predictions to a Parquet file. */
final class ParquetPredictionWriter {
  private static final long ROW_GROUP_BYTES = 32L << 20;

  private final ParquetWriter<Cursor> writer;

  private record Cursor(PredictionBatch answers, int row) {}

  /** The caller closes the stream. */
  ParquetPredictionWriter(OutputStream out, List<KeptColumn> kept, Preprocessing model)
      throws IOException {
    writer =
        new Builder(out, new Rows(kept, model))
            .withConf(new Configuration(false))
            .withRowGroupSize(ROW_GROUP_BYTES)
            // Probabilities neither repeat nor compress.
            .withDictionaryEncoding(false)
            .withDictionaryEncoding(PredictionBatch.PREDICTION, !model.regression())
            .build();
  }

  void write(PredictionBatch answers) throws IOException {
    for (int row = 0; row < answers.rows(); row++) {
      writer.write(new Cursor(answers, row));
    }
  }

  void finish() throws IOException {
    writer.close();
  }

  private static final class Builder extends ParquetWriter.Builder<Cursor, Builder> {
    private final Rows rows;

    Builder(OutputStream out, Rows rows) {
      super(new StreamFile(out));
      this.rows = rows;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Spark 3.5's Parquet has no other.
    protected WriteSupport<Cursor> getWriteSupport(Configuration unused) {
      return rows;
    }
  }

  private static final class Rows extends WriteSupport<Cursor> {
    private final List<KeptColumn> kept;
    private final List<Binary> classes;
    private final MessageType schema;
    private @Nullable RecordConsumer consumer;

    Rows(List<KeptColumn> kept, Preprocessing model) {
      this.kept = kept;
      classes =
          model.regression()
              ? List.of()
              : model.classNames().stream()
                  .map(name -> Binary.fromConstantByteArray(name.getBytes(UTF_8)))
                  .toList();
      List<Type> fields = new ArrayList<>();
      kept.forEach(column -> fields.add(column.field()));
      for (String name : PredictionBatch.columns(model)) {
        boolean isClass = name.equals(PredictionBatch.PREDICTION) && !model.regression();
        fields.add(
            isClass
                ? Types.required(PrimitiveTypeName.BINARY)
                    .as(LogicalTypeAnnotation.stringType())
                    .named(name)
                : Types.required(PrimitiveTypeName.DOUBLE).named(name));
      }
      schema = new MessageType("row", fields);
    }

    @Override
    @SuppressWarnings("deprecation") // Spark 3.5's Parquet has no other.
    public WriteContext init(Configuration unused) {
      return new WriteContext(schema, Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer given) {
      consumer = given;
    }

    @Override
    public void write(Cursor at) {
      RecordConsumer row = Objects.requireNonNull(consumer);
      row.startMessage();
      for (int field = 0; field < schema.getFieldCount(); field++) {
        int own = field - kept.size();
        Object cell = own < 0 ? at.answers().kept().get(field).cells().get(at.row()) : null;
        if (own < 0 && cell == null) {
          continue;
        }
        row.startField(schema.getFieldName(field), field);
        if (cell != null) {
          kept.get(field).write(row, cell);
        } else if (classes.isEmpty()) {
          row.addDouble(at.answers().values()[at.row()]);
        } else if (own == 0) {
          row.addBinary(classes.get(at.answers().classes()[at.row()]));
        } else {
          row.addDouble(at.answers().values()[at.row() * classes.size() + own - 1]);
        }
        row.endField(schema.getFieldName(field), field);
      }
      row.endMessage();
    }
  }
}
