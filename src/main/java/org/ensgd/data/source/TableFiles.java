package org.ensgd.data.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.parquet.io.InputFile;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.data.DataFormat;
import org.ensgd.data.Part;
import org.ensgd.data.PartNames;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.files.ForeignFormats;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.data.files.TableLogs;
import org.ensgd.data.source.ReadOptions.Naming;
import org.jspecify.annotations.Nullable;

/** Streams one table: a file, or a folder or archive of files. */
public final class TableFiles {
  /** The column of a file with one text on each line. */
  public static final String LINE = "text";

  private static final String PACKED = "(\\.(gz|bz2|xz))?";
  private static final Map<DataFormat, Pattern> NAMES =
      Map.of(
          DataFormat.CSV, Pattern.compile("(?s).*\\.(csv|tsv|tab)" + PACKED),
          DataFormat.PARQUET, Pattern.compile("(?s).*\\.(parquet|parq|pq)"),
          DataFormat.JSONL,
              Pattern.compile(
                  "(?s)(.*\\.(jsonl|ndjson)|(?!.*(info|dict|state|config|metadata)).*\\.json)"
                      + PACKED),
          DataFormat.EXCEL, Pattern.compile("(?s).*\\.xls[xm]"));

  /** As Spark, Hive, Trino, warehouses and {@code split} name their parts. */
  private static final Pattern BARE_NAME =
      Pattern.compile("(?s)part-.*|(?!.*sums?$)([^.]*\\d[^.]*|x[a-z]{2}|data|train)" + PACKED);

  private static final Pattern JSON = Pattern.compile("\\s*+(\\[\\s*+)?\\{\\s*+\"");

  private final ReadOptions options;
  private final FileTree tree;
  private final Consumer<String> warnings;
  private final Map<Part, String> namedParts = new EnumMap<>(Part.class);
  private final List<String> skipped = new ArrayList<>();
  private @Nullable BadInputException foreign;
  private @Nullable DataFormat firstFormat;
  private List<String> firstColumns = List.of();
  private boolean hasUnnamedPart;

  public TableFiles(FileTree tree, ReadOptions options, Consumer<String> warnings) {
    this.tree = tree;
    this.options = options;
    this.warnings = warnings;
  }

  public static boolean isNamedAs(DataFormat format, String name) {
    return NAMES.entrySet().stream()
        .filter(entry -> format == DataFormat.AUTO || format == entry.getKey())
        .anyMatch(entry -> entry.getValue().matcher(name.toLowerCase(Locale.ROOT)).matches());
  }

  public static boolean isNamedAsPart(DataFormat format, String name) {
    return isNamedAs(format, name) || BARE_NAME.matcher(name.toLowerCase(Locale.ROOT)).matches();
  }

  public void forEach(Consumer<CellBatch> receiver) {
    TableLogs.refuseAbove(tree.root());
    tree.visit(
        (entry, content) -> {
          if (!tree.isAlone(entry) && entry.size() == 0) {
            return;
          }
          if (tree.isAlone(entry) || isNamedAsPart(options.format(), entry.name())) {
            read(entry, FileTree.decompressed(content, entry.shown()), null, receiver);
          } else {
            skip(entry, content.readNBytes(ForeignFormats.HEAD));
          }
        });
    report();
  }

  /**
   * Streams one of the files.
   *
   * @param isLine says of a text file's first row whether the file has one example on each line
   */
  public void read(
      FileTree.Entry entry,
      BufferedInputStream content,
      @Nullable Predicate<List<String>> isLine,
      Consumer<CellBatch> receiver)
      throws IOException {
    String file = entry.shown();
    Map<String, String> partitions = partitions(entry);
    Consumer<CellBatch> whole =
        partitions.isEmpty() ? receiver : batch -> receiver.accept(batch.with(partitions));
    Naming naming = options.naming().without(partitions.keySet());
    if (!naming.forModel()) {
      refuseSeveralParts(entry);
    }
    content.mark(ForeignFormats.HEAD);
    DataFormat format = checkedFormat(content.readNBytes(ForeignFormats.HEAD), file);
    content.reset();
    if (format == DataFormat.EXCEL) {
      new Workbook(file, options, warnings)
          .read(HeapLimit.OF_THIS_JVM.readAll(content, file), naming, whole);
    } else if (format == DataFormat.PARQUET) {
      ParquetFile.read(parquet(entry, content), file, options, whole);
    } else if (format == DataFormat.JSONL) {
      JsonFile.read(options.encoding().reader(content, file, warnings), file, options, whole);
    } else {
      CsvFile csv =
          new CsvFile(options.encoding().reader(content, file, warnings), file, options.cells());
      Layout.Finder finder = new Layout.Finder(csv.firstLines(), file, options.separator(), false);
      csv.forEach(
          isLine != null && isLine.test(finder.firstRow())
              ? Layout.ofLines(LINE)
              : layout(finder, naming),
          warnings,
          whole);
    }
  }

  /** Returns the columns that partition folders ({@code label=cat}) stand for. */
  private static Map<String, String> partitions(FileTree.Entry entry) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String folder : entry.path().subList(0, entry.path().size() - 1)) {
      String[] pair = folder.split("=", 2);
      if (pair.length == 2) {
        String value = pair[1].equals("__HIVE_DEFAULT_PARTITION__") ? "" : pair[1];
        String escaped = value.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
        values.putIfAbsent(pair[0], CellText.trim(URLDecoder.decode(escaped, UTF_8)));
      }
    }
    return values;
  }

  private void skip(FileTree.Entry entry, byte[] head) {
    if (!entry.name().matches("(?is)(readme|licen[cs]e|notice|dataset_(info|dict)).*|.*\\.md")) {
      skipped.add(String.join("/", entry.path()));
    }
    try {
      ForeignFormats.refuse(head, entry.shown());
    } catch (BadInputException refusal) {
      foreign = foreign == null ? refusal : foreign;
    }
  }

  private void report() {
    if (firstFormat == null) {
      throw foreign != null
          ? foreign
          : new BadInputException(
              "%s: there is no %s file in it. Name the file itself."
                  .formatted(
                      tree.root(),
                      options.format() == DataFormat.AUTO ? "table's" : options.format().key()));
    }
    if (!skipped.isEmpty()) {
      warnings.accept(
          "%s: left out %s, as no part of the table is named so."
              .formatted(tree.root(), CellText.quoteAll(skipped)));
    }
    if (namedParts.size() + (hasUnnamedPart ? 1 : 0) > 1) {
      warnings.accept(
          "%s: %s is read together with the other files. If it is a part of its own, name the parts separately."
              .formatted(tree.root(), CellText.quote(namedParts.values().iterator().next())));
    }
  }

  private void refuseSeveralParts(FileTree.Entry entry) {
    // The folder label=test names a class.
    String path =
        entry.path().stream()
            .filter(
                name -> !Columns.key(name).startsWith(Columns.key(options.naming().label()) + "="))
            .collect(Collectors.joining("/"));
    // The name nearest to the file counts, as in train_test_split/test.csv.
    Set<Part> parts = Set.of();
    for (String name : path.split("/", -1)) {
      parts = PartNames.within(name).size() == 1 ? PartNames.within(name) : parts;
    }
    hasUnnamedPart |= parts.isEmpty();
    parts.forEach(named -> namedParts.putIfAbsent(named, path));
    if (PartNames.areParts(namedParts.keySet())) {
      throw new BadInputException(
          ("%s: it holds both training and %s files (%s), which would be mixed. Name them"
                  + " separately under 'train', 'validation' and 'test'.")
              .formatted(
                  tree.root(),
                  namedParts.containsKey(Part.TEST) ? "test" : "validation",
                  CellText.quoteAll(List.copyOf(namedParts.values()))));
    }
  }

  /** Only a file that is neither packed nor in an archive can be read a row group at a time. */
  private InputFile parquet(FileTree.Entry entry, InputStream content) throws IOException {
    Location stored = tree.root();
    boolean isInFolder = stored.isFolder();
    for (String name : isInFolder ? entry.path() : List.<String>of()) {
      stored = stored.child(name);
    }
    try (InputStream start = stored.open(0)) {
      return new String(start.readNBytes(4), ISO_8859_1).equals("PAR1")
          ? new SeekableFile(stored.size(), stored::open)
          : SeekableFile.of(HeapLimit.OF_THIS_JVM.readAll(content, entry.shown()));
    }
  }

  /**
   * Refuses a format that differs from the other files', or that the dataset's keys do not suit.
   */
  private DataFormat checkedFormat(byte[] start, String file) {
    DataFormat format = formatOf(start, file, options.format());
    if (options.naming().forModel()) {
      firstFormat = format;
      return format;
    } else if (firstFormat != null && format != firstFormat) {
      throw new BadInputException(
          "%s: it holds both %s and %s files, perhaps of the same rows. Choose one with 'format'."
              .formatted(tree.root(), firstFormat.key(), format.key()));
    }
    firstFormat = format;
    boolean hasNames = format == DataFormat.PARQUET || format == DataFormat.JSONL;
    if ((hasNames && !options.naming().isByHeader())
        || (format != DataFormat.EXCEL && !options.sheet().isEmpty())) {
      throw new BadInputException(
          "%s: this is a %s file, for which the dataset's %s has no meaning. Remove it."
              .formatted(
                  file,
                  format.key(),
                  options.sheet().isEmpty() ? "'header' or 'columns'" : "'sheet'"));
    }
    return format;
  }

  /** Goes by the content, and refuses a file that is not of the stated format. */
  private static DataFormat formatOf(byte[] bytes, String file, DataFormat stated) {
    ForeignFormats.refuse(bytes, file);
    String head = new String(bytes, 0, Math.min(ForeignFormats.HEAD, bytes.length), ISO_8859_1);
    DataFormat found = DataFormat.CSV;
    if (head.startsWith("PAR1\025")) {
      found = DataFormat.PARQUET;
    } else if (head.startsWith("PK\3\4")) {
      found = DataFormat.EXCEL;
    } else if (JSON.matcher(head.replaceAll("^[\357\273\277\377\376]+|\0", "")).lookingAt()) {
      found = DataFormat.JSONL;
    }
    if (found == DataFormat.CSV) {
      return stated != DataFormat.AUTO
          ? stated
          : List.of(DataFormat.PARQUET, DataFormat.JSONL).stream()
              .filter(format -> isNamedAs(format, file))
              .findFirst()
              .orElse(found);
    }
    if (stated != DataFormat.AUTO && stated != found) {
      String name =
          switch (found) {
            case PARQUET -> "a Parquet file";
            case EXCEL -> "an Excel workbook";
            default -> "JSON Lines";
          };
      throw new BadInputException(
          "%s: this is %s. Use format: %s, or leave 'format' out."
              .formatted(file, name, found.key()));
    }
    return found;
  }

  private Layout layout(Layout.Finder finder, Naming naming) {
    try {
      Layout layout = finder.find(naming);
      firstColumns = firstColumns.isEmpty() ? layout.columns() : firstColumns;
      return layout;
    } catch (BadInputException noHeader) {
      if (naming.isByHeader() && continues(firstColumns, finder.firstRow())) {
        return finder.withColumns(firstColumns, naming);
      }
      throw noHeader;
    }
  }

  /** A file that was cut into pieces has its header in the first. */
  private static boolean continues(List<String> header, List<String> firstRow) {
    Set<String> known = Set.copyOf(Columns.keys(header));
    return !header.isEmpty()
        && firstRow.size() == header.size()
        && Columns.keys(firstRow).stream().filter(key -> !key.isEmpty()).noneMatch(known::contains);
  }
}
