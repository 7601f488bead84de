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
import org.ensgd.common.BadInputException;
import org.ensgd.data.Inputs;
import org.ensgd.data.Preprocessing;
import org.ensgd.data.table.Cells;
import org.ensgd.data.table.Table;
import org.ensgd.store.StreamFile;
import org.jspecify.annotations.Nullable;

/** Streams predictions to a Parquet file. */
final class ParquetAnswers {
  private static final long ROW_GROUP_BYTES = 32L << 20;

  private final ParquetWriter<Cursor> writer;

  private record Cursor(Answers answers, int row) {}

  /** The caller closes the stream. */
  ParquetAnswers(OutputStream out, List<Inputs.Kept> kept, Preprocessing model) throws IOException {
    writer =
        new Builder(out, new Rows(kept, model))
            .withConf(new Configuration(false))
            .withRowGroupSize(ROW_GROUP_BYTES)
            // Probabilities neither repeat nor compress.
            .withDictionaryEncoding(false)
            .withDictionaryEncoding(Answers.PREDICTION, !model.regression())
            .build();
  }

  void write(Answers answers) throws IOException {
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
    private final List<Table.CellType> keptTypes;
    private final List<Binary> classes;
    private final MessageType schema;
    private @Nullable RecordConsumer consumer;

    Rows(List<Inputs.Kept> kept, Preprocessing model) {
      keptTypes = kept.stream().map(Inputs.Kept::type).toList();
      classes =
          model.regression()
              ? List.of()
              : model.classNames().stream()
                  .map(name -> Binary.fromConstantByteArray(name.getBytes(UTF_8)))
                  .toList();
      List<Type> fields = new ArrayList<>();
      kept.forEach(
          column -> fields.add(field(column.name(), column.type(), Type.Repetition.OPTIONAL)));
      for (String name : Answers.columns(model)) {
        boolean isClass = name.equals(Answers.PREDICTION) && !model.regression();
        fields.add(
            field(
                name,
                isClass ? Table.CellType.TEXT : Table.CellType.DECIMAL,
                Type.Repetition.REQUIRED));
      }
      schema = new MessageType("row", fields);
    }

    private static Type field(String name, Table.CellType type, Type.Repetition repetition) {
      return switch (type) {
        case TEXT ->
            Types.primitive(PrimitiveTypeName.BINARY, repetition)
                .as(LogicalTypeAnnotation.stringType())
                .named(name);
        case WHOLE -> Types.primitive(PrimitiveTypeName.INT64, repetition).named(name);
        case DECIMAL -> Types.primitive(PrimitiveTypeName.DOUBLE, repetition).named(name);
      };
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
        int own = field - keptTypes.size();
        String cell = own < 0 ? at.answers().kept().get(field).cells().get(at.row()) : null;
        if (cell != null && cell.isEmpty()) {
          continue;
        }
        row.startField(schema.getFieldName(field), field);
        if (cell != null) {
          addKept(row, field, cell);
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

    private void addKept(RecordConsumer row, int field, String cell) {
      try {
        switch (keptTypes.get(field)) {
          case TEXT -> row.addBinary(Binary.fromString(cell));
          case WHOLE -> row.addLong(Long.parseLong(cell));
          case DECIMAL -> row.addDouble(Double.parseDouble(cell));
        }
      } catch (NumberFormatException e) {
        throw new BadInputException(
            "the kept column %s holds %s, which is not of its type in the first file; write CSV instead"
                .formatted(Cells.quote(schema.getFieldName(field)), Cells.quote(cell)),
            e);
      }
    }
  }
}
