package org.ensgd.data.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.io.function.IOSupplier;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.jspecify.annotations.Nullable;

/** Streams a Parquet file, and holds one row group at a time. */
public final class ParquetFile {
  private static final String MAGIC = "PAR1";
  private static final Set<String> CODECS_THAT_SPARK_LACKS = Set.of("BROTLI", "LZO");

  private final ParquetFileReader reader;
  private final String file;
  private final ReadOptions options;
  private final ParquetValues decoder;
  private final MessageType whole;
  private final MessageType flat;
  private final MessageType nested;
  private final CellBatch.Traits traits;
  private final BatchBuilder records;

  /** Where the flat columns' values go. */
  private final Values[] values;

  private List<ColumnReader> flatReaders = List.of();
  private @Nullable RecordReader<Object> nestedReader;
  private long done;

  private ParquetFile(ParquetFileReader reader, String file, ReadOptions options)
      throws IOException {
    this.reader = reader;
    this.file = file;
    this.options = options;
    whole = reader.getFileMetaData().getSchema();
    WriterTypes declared = WriterTypes.of(reader.getFileMetaData().getKeyValueMetaData());
    // Models of release 0.2.0 know a map's entries by their positions.
    decoder =
        new ParquetValues(
            declared,
            options.naming().required().stream()
                .flatMap(List::stream)
                .anyMatch(name -> name.contains(".key_value[")));
    traits = new CellBatch.Traits('.', false, declared.categories(), declared.classLabels());
    flat =
        fields(
            field ->
                isFlat(field) && options.wanted().or(options.wantedIfFlat()).test(field.getName()));
    nested = fields(field -> !isFlat(field) && options.wanted().test(field.getName()));
    records = new BatchBuilder(file, "row", traits);
    values = new Values[flat.getFieldCount()];
    reader.setRequestedSchema(flat.union(nested));
    reader.getRowGroups().forEach(this::checkCodecs);
  }

  public static void read(
      Location stored, String file, ReadOptions options, Consumer<CellBatch> receiver)
      throws IOException {
    read(new SeekableFile(stored.size(), stored::open), file, options, receiver);
  }

  static void read(InputFile input, String file, ReadOptions options, Consumer<CellBatch> receiver)
      throws IOException {
    if (!hasMagic(input, 0)) {
      throw new BadInputException(
          file + ": this is not a Parquet file. Check the dataset's format.");
    } else if (!hasMagic(input, input.getLength() - MAGIC.length())) {
      throw new BadInputException(file + ": the file is truncated. Download or copy it again.");
    }
    ParquetReadOptions checked = ParquetReadOptions.builder().usePageChecksumVerification().build();
    try (ParquetFileReader reader = decoding(file, () -> ParquetFileReader.open(input, checked))) {
      decoding(file, () -> new ParquetFile(reader, file, options)).forEach(receiver);
    }
  }

  private static boolean hasMagic(InputFile input, long at) throws IOException {
    if (input.getLength() <= MAGIC.length()) {
      return false;
    }
    try (SeekableInputStream content = input.newStream()) {
      content.seek(at);
      return new String(content.readNBytes(MAGIC.length()), ISO_8859_1).equals(MAGIC);
    }
  }

  /** The library reports damage by exceptions of any kind. */
  private static <T> T decoding(String place, IOSupplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException explained) {
      throw explained;
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          "%s: the file is damaged, or uses a feature that cannot be read (%s). Copy or write it again."
              .formatted(place, CellText.excerpt(String.valueOf(e.getMessage()), 120)),
          e);
    }
  }

  private static boolean isFlat(Type field) {
    return field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED);
  }

  private MessageType fields(Predicate<Type> chosen) {
    return new MessageType(whole.getName(), whole.getFields().stream().filter(chosen).toList());
  }

  private void checkCodecs(BlockMetaData group) {
    for (ColumnChunkMetaData chunk : group.getColumns()) {
      String column = chunk.getPath().toArray()[0];
      if (CODECS_THAT_SPARK_LACKS.contains(chunk.getCodec().name())
          && (flat.containsField(column) || nested.containsField(column))) {
        throw new BadInputException(
            "%s: it is compressed with the codec %s, which cannot be read. Write it with snappy, zstd or gzip."
                .formatted(file, chunk.getCodec().name()));
      }
    }
  }

  private void forEach(Consumer<CellBatch> receiver) {
    for (int group = 0; group < reader.getRowGroups().size(); group++) {
      BlockMetaData block = reader.getRowGroups().get(group);
      long end = done + block.getRowCount();
      // A row of long texts or of images counts as many cells.
      long cells =
          Math.max(values.length, block.getTotalByteSize() / Math.max(1, block.getRowCount()) / 16);
      long step = Math.max(4, options.cells() / Math.max(1, cells));
      int index = group;
      for (boolean isOpen = false; done < end; isOpen = true) {
        boolean opens = !isOpen;
        receiver.accept(
            decoding(
                CellBatch.place(file, "row", done + 1),
                () -> {
                  if (opens) {
                    open(reader.readRowGroup(index));
                  }
                  return next((int) Math.min(step, end - done));
                }));
      }
    }
    if (done == 0) {
      receiver.accept(decoding(file, () -> next(0)));
    }
  }

  private void open(PageReadStore pages) {
    GroupConverter columns =
        ParquetValues.group(
            IntStream.range(0, values.length)
                .<Converter>mapToObj(
                    at ->
                        decoder.leaf(
                            flat.getType(at).asPrimitiveType(), true, cell -> values[at].add(cell)))
                .toList(),
            () -> {},
            () -> {});
    ColumnReadStoreImpl store =
        new ColumnReadStoreImpl(pages, columns, flat, reader.getFileMetaData().getCreatedBy());
    flatReaders = flat.getColumns().stream().map(store::getColumnReader).toList();
    GroupConverter root = decoder.fields(nested, fields -> fields.forEach(records::put));
    RecordMaterializer<Object> materializer =
        new RecordMaterializer<>() {
          @Override
          public Object getCurrentRecord() {
            return records;
          }

          @Override
          public GroupConverter getRootConverter() {
            return root;
          }
        };
    nestedReader =
        nested.getFieldCount() == 0
            ? null
            : new ColumnIOFactory().getColumnIO(nested).getRecordReader(pages, materializer);
  }

  private CellBatch next(int most) {
    int rows = 0;
    for (;
        nestedReader != null && rows < most && (rows < 4 || !records.isFull(options.cells()));
        rows++) {
      nestedReader.read();
      records.endRow(0);
    }
    rows = nestedReader == null ? most : rows;
    for (int at = 0; at < values.length; at++) {
      values[at] = new Values(rows, decoder.example(flat.getType(at).asPrimitiveType()));
      if (rows > 0) {
        decode(flatReaders.get(at), values[at], rows);
      }
    }
    CellBatch spread = records.take();
    List<String> names = new ArrayList<>();
    List<Cells> columns = new ArrayList<>();
    for (Type field : whole.getFields()) {
      if (!nested.containsField(field.getName()) || rows == 0) {
        names.add(field.getName());
        columns.add(
            flat.containsField(field.getName())
                ? values[flat.getFieldIndex(field.getName())]
                : row -> null);
      }
    }
    names.addAll(spread.names());
    columns.addAll(spread.columns());
    done += rows;
    return new CellBatch(
        file,
        "row",
        LongStream.rangeClosed(done - rows + 1, done).toArray(),
        names,
        columns,
        spread.nested(),
        traits);
  }

  private static void decode(ColumnReader column, Values target, int rows) {
    int present = column.getDescriptor().getMaxDefinitionLevel();
    for (int row = 0; row < rows; row++) {
      if (column.getCurrentDefinitionLevel() == present) {
        column.writeCurrentValueToConverter();
      } else {
        target.skipTo(row + 1);
      }
      column.consume();
    }
  }
}
