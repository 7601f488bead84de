package org.ensgd.store;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * Streams flat rows to a Parquet file, through the API that Spark 3.5 and 4 share. Every Parquet
 * file that ensgd writes goes through here.
 *
 * @param <R> what one row is made from
 */
public final class ParquetWriterBuilder<R>
    extends ParquetWriter.Builder<R, ParquetWriterBuilder<R>> {
  /** A writer holds one row group on the heap. */
  private static final long ROW_GROUP_BYTES = 32L << 20;

  /** Computes one cell; null for a gap. */
  public interface Cell<R> {
    @Nullable Object of(R row);
  }

  /**
   * One column.
   *
   * @param encoder adds a cell as the field's type
   */
  public record Column<R>(Type field, Cell<R> cell, BiConsumer<RecordConsumer, Object> encoder) {}

  private final List<Column<R>> columns;
  private final Map<String, String> metadata;

  /** Starts a builder. The writer that it builds leaves the stream open. */
  public ParquetWriterBuilder(
      OutputStream out, List<Column<R>> columns, Map<String, String> metadata) {
    super(new StreamFile(out));
    this.columns = columns;
    this.metadata = metadata;
    withConf(new Configuration(false)).withRowGroupSize(ROW_GROUP_BYTES);
  }

  @Override
  protected ParquetWriterBuilder<R> self() {
    return this;
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5's Parquet has no other.
  protected WriteSupport<R> getWriteSupport(Configuration unused) {
    return new WriteSupport<>() {
      private @Nullable RecordConsumer consumer;

      @Override
      public WriteContext init(Configuration ignored) {
        return new WriteContext(
            new MessageType("row", columns.stream().map(Column::field).toList()), metadata);
      }

      @Override
      public void prepareForWrite(RecordConsumer given) {
        consumer = given;
      }

      @Override
      public void write(R row) {
        RecordConsumer fields = Objects.requireNonNull(consumer);
        fields.startMessage();
        for (int index = 0; index < columns.size(); index++) {
          Column<R> column = columns.get(index);
          Object cell = column.cell().of(row);
          if (cell != null) {
            fields.startField(column.field().getName(), index);
            column.encoder().accept(fields, cell);
            fields.endField(column.field().getName(), index);
          }
        }
        fields.endMessage();
      }
    };
  }

  /** Lets Parquet write to a stream that somebody else closes. */
  private static final class StreamFile extends PositionOutputStream implements OutputFile {
    private final OutputStream out;
    private long position;

    StreamFile(OutputStream out) {
      this.out = out;
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
      position++;
    }

    @Override
    public void write(byte[] bytes, int from, int count) throws IOException {
      out.write(bytes, from, count);
      position += count;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public PositionOutputStream create(long blockSizeHint) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
