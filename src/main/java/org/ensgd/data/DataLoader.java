package org.ensgd.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.common.Scratch;
import org.ensgd.data.cache.PreparedCache;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.data.sets.AgNewsReader;
import org.ensgd.data.sets.CifarReader;
import org.ensgd.data.sets.DataDirectory;
import org.ensgd.data.sets.DigitsReader;
import org.ensgd.data.sets.FolderFormats;
import org.ensgd.data.sets.IdxReader;
import org.ensgd.data.sets.ImageFoldersReader;
import org.ensgd.data.sets.ImdbReader;
import org.ensgd.data.sets.TextFoldersReader;
import org.ensgd.data.source.ParquetFile;
import org.ensgd.data.source.SparkRows;
import org.ensgd.data.source.TableFiles;
import org.jspecify.annotations.Nullable;

/**
 * Reads and prepares data sets. Whatever is wrong with the files is a {@link BadInputException}.
 */
public final class DataLoader {
  private final Location dataDirectory;
  private final Supplier<Configuration> hadoop;
  private final PreparedCache cache;
  private final HeapLimit heap;
  private final Supplier<SparkSession> spark;
  private final Map<String, TableReader.Table> frames;

  /** Without a data directory, takes {@code ENSGD_DATA} or else the per-user cache. */
  public DataLoader(@Nullable String dataDirectory, Supplier<Configuration> hadoop) {
    this(
        dataDirectory != null
            ? dataDirectory
            : environment("ENSGD_DATA", userCache().resolve("data").toString()),
        hadoop,
        new PreparedCache(writable(userCache().resolve("prepared"))),
        HeapLimit.OF_THIS_JVM);
  }

  DataLoader(
      String dataDirectory, Supplier<Configuration> hadoop, PreparedCache cache, HeapLimit heap) {
    this(Location.of(dataDirectory, hadoop), hadoop, cache, heap, DataLoader::noSpark, Map.of());
  }

  private DataLoader(
      Location dataDirectory,
      Supplier<Configuration> hadoop,
      PreparedCache cache,
      HeapLimit heap,
      Supplier<SparkSession> spark,
      Map<String, TableReader.Table> frames) {
    this.frames = frames;
    this.dataDirectory = dataDirectory;
    this.hadoop = hadoop;
    this.cache = cache;
    this.heap = heap;
    this.spark = spark;
  }

  /** Returns a loader that can read {@code format: spark}. No other format asks for the session. */
  public DataLoader withSpark(Supplier<SparkSession> session) {
    return new DataLoader(dataDirectory, hadoop, cache, heap, session, frames);
  }

  /** Returns a loader for which a dataset's {@code table} of this name is these rows. */
  public DataLoader withFrame(String name, Dataset<org.apache.spark.sql.Row> rows) {
    return withTable(
        name,
        (options, warnings, receiver) ->
            new SparkRows.Source(spark, "", Map.of()).read(() -> rows, name, options, receiver));
  }

  /** The same for a frame that was saved as a Parquet file. */
  public DataLoader withSavedFrame(String name, Location file) {
    return withTable(
        name,
        (options, warnings, receiver) -> {
          try {
            ParquetFile.read(file, name, options, receiver);
          } catch (IOException e) {
            throw FileTree.unreadable(name, e);
          }
        });
  }

  private DataLoader withTable(String name, TableReader.Table table) {
    Map<String, TableReader.Table> all = new HashMap<>(frames);
    all.put(name, table);
    return new DataLoader(dataDirectory, hadoop, cache, heap, spark, all);
  }

  private static SparkSession noSpark() {
    throw new IllegalStateException("format: spark needs a loader that was given a session");
  }

  private static Path userCache() {
    String home = environment("HOME", System.getProperty("user.home"));
    String caches = environment("XDG_CACHE_HOME", Path.of(home, ".cache").toString());
    return Path.of(environment("ENSGD_CACHE", Path.of(caches, "ensgd").toString()));
  }

  /** A container may have no home to write to. What is prepared there lasts for one run. */
  private static Path writable(Path cache) {
    Path existing = cache.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    try {
      return Files.isWritable(existing) || !environment("ENSGD_CACHE", "").isEmpty()
          ? cache
          : Scratch.folder("prepared");
    } catch (IOException noTemporaryFolder) {
      return cache;
    }
  }

  private static String environment(String name, String otherwise) {
    String value = System.getenv(name);
    return value == null || value.isEmpty() ? otherwise : value;
  }

  /** Returns where named data sets are looked for. */
  public Location dataDirectory() {
    return dataDirectory;
  }

  /** Checks that the source's files exist, without reading them. */
  public void checkFiles(DataSource source) {
    reader(source, null);
  }

  /** Reads, splits and preprocesses a data set, or takes it from the cache. */
  public PreparedData load(DataRequest request) {
    DataReader reader = reader(request.source(), null);
    return refusingOverflow(
        request.source(),
        () ->
            cache.get(
                request, reader.files(), () -> with(reader, request, rows -> rows.prepare(null))));
  }

  /**
   * Prepares a data set as a stored model's was, which gives its data hash again if the files are
   * unchanged.
   */
  public PreparedData reload(DataRequest request, Preprocessing model) {
    return new ModelColumns(model, request.source()).isMigrated()
        ? with(reader(request.source(), model), request, rows -> rows.prepare(model))
        : load(request);
  }

  /**
   * Reads rows for a model that is already trained: nothing is fitted, and labels are numbered by
   * the model's class names. With a trial's own request, a part is the one that the trial had.
   */
  public TracedExamples read(DataRequest request, Preprocessing model, Part part) {
    return with(reader(request.source(), model), request, rows -> rows.part(model, part));
  }

  /** Reads a data set with all its rows as the training part, and the other parts empty. */
  public PreparedData loadWhole(DataRequest request) {
    return with(reader(request.source(), null), request, Preparation::prepareWhole);
  }

  /** Reads a data set afresh, to show how it is read. */
  public Inspection inspect(DataRequest request) {
    return with(
        reader(request.source(), null),
        request,
        rows -> new Inspection(request, rows.raw(), rows.prepare(null)));
  }

  private <T> T with(DataReader reader, DataRequest request, Function<Preparation, T> work) {
    double perByte = reader.heapPerFileByte();
    long stored =
        perByte == 0
            ? 0
            : reader.files().stream()
                .flatMap(tree -> tree.stored().stream())
                .mapToLong(file -> file.entry().size())
                .sum();
    heap.require(stored > heap.heapBytes() ? stored * perByte : 0, shown(request.source()));
    return refusingOverflow(
        request.source(),
        () -> {
          // The named data sets have many thousands of files, which nobody writes to.
          try (RawData raw =
              FileTree.unchanged(
                  request.source().isOwn() ? reader.files() : List.of(), reader::read)) {
            return work.apply(new Preparation(raw, request, heap, cache.folder()));
          }
        });
  }

  private <T> T refusingOverflow(DataSource source, Supplier<T> work) {
    try {
      return work.get();
    } catch (OutOfMemoryError e) {
      throw heap.exhausted(shown(source));
    }
  }

  private static String shown(DataSource source) {
    return source.train().isEmpty() ? source.name() : source.train();
  }

  private DataReader reader(DataSource source, @Nullable Preprocessing model) {
    DataDirectory directory = new DataDirectory(dataDirectory);
    DataFormat format =
        source.format() == DataFormat.AUTO && source.label().isEmpty()
            ? FolderFormats.of(new FileTree(existing(source.train())))
            : source.format();
    return switch (format) {
      case DIGITS -> new DigitsReader();
      case CIFAR100 -> CifarReader.find(directory);
      case AG_NEWS -> AgNewsReader.find(directory);
      case IMDB -> ImdbReader.find(directory);
      case CSV, PARQUET, JSONL, EXCEL, SPARK, AUTO -> tables(source, model);
      case IDX -> IdxReader.find(files(source));
      case TEXT_FOLDERS -> new TextFoldersReader(files(source), source.encoding());
      case IMAGE_FOLDERS -> new ImageFoldersReader(files(source), source.imageSize(), model);
    };
  }

  private TableReader tables(DataSource source, @Nullable Preprocessing model) {
    Map<Part, FileTree> trees = source.format() == DataFormat.SPARK ? Map.of() : files(source);
    Map<Part, TableReader.Table> tables = new EnumMap<>(Part.class);
    SparkRows.Source connector =
        new SparkRows.Source(spark, source.sparkSource(), source.options());
    source
        .parts()
        .forEach(
            (part, location) ->
                tables.put(
                    part,
                    frames.getOrDefault(
                        location,
                        (options, warnings, receiver) ->
                            connector.read(location, options, receiver))));
    trees.forEach(
        (part, tree) ->
            tables.put(
                part,
                (options, warnings, receiver) ->
                    new TableFiles(tree, options, warnings).forEach(receiver)));
    boolean hasOrder = source.parts().values().stream().noneMatch(frames::containsKey);
    return new TableReader(
        source, tables, List.copyOf(trees.values()), hasOrder, model, heap, cache.folder());
  }

  private Map<Part, FileTree> files(DataSource source) {
    Map<Part, FileTree> trees = new EnumMap<>(Part.class);
    source.parts().forEach((part, path) -> trees.put(part, new FileTree(existing(path))));
    return trees;
  }

  private Location existing(String path) {
    Location location = Location.of(path, hadoop);
    try {
      if (!location.exists()) {
        throw new NoSuchFileException(path);
      }
      return location;
    } catch (IOException e) {
      throw FileTree.unreadable(path, e);
    }
  }
}
