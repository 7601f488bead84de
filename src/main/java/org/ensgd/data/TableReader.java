package org.ensgd.data;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.data.table.Columns;
import org.ensgd.data.table.CsvTable;
import org.ensgd.data.table.ParquetTable;
import org.ensgd.data.table.Table;

/**
 * The {@code csv} and {@code parquet} formats: a file, or a folder or archive of parts.
 *
 * @param files the training data, then the test data if there is any
 */
record TableReader(DataSource source, List<FileTree> files, HeapLimit heap) implements DataReader {
  private static final Pattern CSV_PART =
      Pattern.compile("part-.*|.*\\.(csv|tsv|tab)(\\.(gz|bz2|xz))?");
  private static final Pattern PARQUET_PART =
      Pattern.compile("part-.*|.*\\.(parquet|parq|pq)|[0-9_]+");

  @Override
  public double heapPerFileByte() {
    return source.format() != DataFormat.PARQUET ? HeapLimit.PER_TEXT_BYTE : 0;
  }

  @Override
  public RawData read() {
    HeapLimit.Tally tally = heap.tally();
    List<String> warnings = new ArrayList<>();
    NumericColumns numeric = new NumericColumns(source, warnings);
    List<Row> train = rows(files.get(0), numeric, tally);
    if (source.text().isEmpty()) {
      train = numeric.withoutWordColumns(train);
    }
    List<Row> test = files.size() > 1 ? rows(files.get(1), numeric, tally) : List.of();
    return new RawData(
        !source.text().isEmpty() ? new RawData.Texts() : numeric.layout(), train, test, warnings);
  }

  private List<Row> rows(FileTree tree, NumericColumns numeric, HeapLimit.Tally tally) {
    TableRows rows = new TableRows(source.label(), tally);
    List<String> names = new ArrayList<>();
    tree.visit(
        (entry, content) -> {
          String name = entry.name().toLowerCase(Locale.ROOT);
          boolean alone = entry.shown().equals(tree.root().toString());
          Pattern part = source.format() != DataFormat.PARQUET ? CSV_PART : PARQUET_PART;
          if (!alone && (!part.matcher(name).matches() || entry.size() == 0)) {
            return;
          }
          names.add(String.join("/", entry.path()).toLowerCase(Locale.ROOT));
          refuseTrainBesideTest(tree, names);
          byte[] bytes = heap.readAll(FileTree.decompressed(content, entry.shown()), entry.shown());
          Table table = open(entry, bytes);
          // A file is let go before the next is read, so only the largest counts; the first stands
          // in.
          tally.add(names.size() == 1 ? bytes.length : 0);
          if (!source.text().isEmpty() && !table.columns().isEmpty()) {
            rows.addTexts(table, source.text(), Function.identity());
          } else if (!table.columns().isEmpty()) {
            numeric.add(table, rows);
          }
        });
    if (names.isEmpty()) {
      throw new BadInputException(
          tree.root()
              + ": there is no ."
              + source.format().key()
              + " file in it. Name the file itself.");
    }
    List<Row> sorted = rows.rows(tree.root().toString());
    sorted.sort(Comparator.comparing(Row::file));
    return sorted;
  }

  private static void refuseTrainBesideTest(FileTree tree, List<String> names) {
    String newest = names.get(names.size() - 1);
    for (List<String> words : List.of(List.of("train", "test"), List.of("test", "train"))) {
      Pattern other = Pattern.compile("(^|[/_.-])" + words.get(1) + "[/_.-]");
      if (Pattern.compile("(^|[/_.-])" + words.get(0) + "[/_.-]").matcher(newest).find()
          && !other.matcher(newest).find()
          && names.stream().anyMatch(other.asPredicate())) {
        throw new BadInputException(
            tree.root()
                + ": it holds both training and test files, which would be mixed. Name them"
                + " separately under 'train' and 'test'.");
      }
    }
  }

  private Table open(FileTree.Entry entry, byte[] bytes) {
    List<String> required =
        Stream.concat(Stream.of(source.label()), source.text().stream()).toList();
    if (source.format() != DataFormat.PARQUET) {
      return CsvTable.withHeader(bytes, entry.shown(), required);
    }
    return new ParquetTable(
        bytes,
        entry.shown(),
        entry.path().subList(0, entry.path().size() - 1),
        column ->
            !source.text().isEmpty()
                ? required.stream()
                    .anyMatch(
                        name -> (Columns.key(name) + ".").startsWith(Columns.key(column) + "."))
                : source.ignore().stream()
                    .noneMatch(name -> Columns.key(name).equals(Columns.key(column))));
  }
}
