package org.ensgd.store;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.logging.log4j.LogManager;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Causes;
import org.ensgd.common.Location;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialSchema;

/** A result folder on any Hadoop file system. Any number of processes may use one at a time. */
public final class ResultFolder {
  /** No single write takes so long, so an older unfinished file is that of a killed run. */
  private static final Duration UNFINISHED_FOR_GOOD = Duration.ofHours(1);

  private static final int LONGEST_LOG = 1 << 20;
  private static final int MOST_TABLE_REWRITES = 5;

  private final URI uri;
  private final String shownAs;
  private final Supplier<Configuration> hadoop;
  private final Storage storage;
  private final Records records;

  private ResultFolder(URI uri, String shownAs, Supplier<Configuration> hadoop) {
    this.uri = uri;
    this.shownAs = shownAs;
    this.hadoop = hadoop;
    this.storage = Storage.at(uri, hadoop);
    this.records = new Records(storage);
  }

  /** Opens the folder for writing, and creates it if need be. */
  public static ResultFolder create(Location location, Supplier<Configuration> hadoop) {
    try {
      ResultFolder folder = new ResultFolder(uriOf(location, hadoop), location.toString(), hadoop);
      if (FolderFormat.isMarked(folder.storage, folder.shownAs)) {
        folder.requireRoom();
      } else {
        FolderFormat.mark(folder.storage, folder.shownAs);
      }
      return folder;
    } catch (IOException unusable) {
      throw cannotUse(location, unusable);
    }
  }

  /** Opens a folder that must exist, and changes nothing. */
  public static ResultFolder open(Location location, Supplier<Configuration> hadoop) {
    return find(location, hadoop)
        .orElseThrow(
            () ->
                new BadInputException(
                    location + " is not a result folder; name the one that 'run' wrote to"));
  }

  /** Opens the folder if there is one, and changes nothing. */
  public static Optional<ResultFolder> find(Location location, Supplier<Configuration> hadoop) {
    try {
      ResultFolder folder = new ResultFolder(uriOf(location, hadoop), location.toString(), hadoop);
      return FolderFormat.isMarked(folder.storage, folder.shownAs)
          ? Optional.of(folder)
          : Optional.empty();
    } catch (IOException unusable) {
      throw cannotUse(location, unusable);
    }
  }

  /** Opens, without a check, a folder whose format the driver has checked. */
  public static ResultFolder onExecutor(URI uri, Supplier<Configuration> hadoop) {
    return new ResultFolder(uri, uri.toString(), hadoop);
  }

  static URI uriOf(Location location, Supplier<Configuration> hadoop) throws IOException {
    String text = location.toString();
    if (!Location.SCHEME.matcher(text).lookingAt()) {
      return java.nio.file.Path.of(text).toUri();
    }
    try {
      Path path = new Path(text);
      return path.getFileSystem(hadoop.get()).makeQualified(path).toUri();
    } catch (RuntimeException missingConnectorOrHost) {
      throw new IOException(missingConnectorOrHost);
    }
  }

  private static BadInputException cannotUse(Location location, IOException cause) {
    return new BadInputException(
        "cannot use %s as the result folder (%s); check the path, its permissions and its space"
            .formatted(location, Causes.describe(cause)),
        cause);
  }

  /** Refuses the folder, before anything is written, if a user's file has one of our names. */
  public void requireRoom() throws IOException {
    OurFiles.RESULTS.requireRoom(storage, shownAs);
  }

  /** Returns the absolute address, which means the same on every machine that shares it. */
  public URI uri() {
    return uri;
  }

  /** Returns the configuration through which the folder is reached. */
  public Configuration hadoop() {
    return hadoop.get();
  }

  /** Returns one result for each trial, failed ones included, ordered by settings and seed. */
  public List<TrialResult> results() throws IOException {
    return records.all().values().stream().sorted(org.ensgd.analysis.Configuration.ORDER).toList();
  }

  /** Returns {@link #results} by trial id. */
  public Map<String, TrialResult> resultsById() throws IOException {
    return records.all();
  }

  /** Returns a trial's result if it is done or has diverged. */
  public Optional<TrialResult> finished(String trialId) throws IOException {
    return records.finished(trialId);
  }

  /** Finds the trial that a user named by its id or by the start of it, also among further ones. */
  TrialResult require(String typedId, List<TrialResult> further) throws IOException {
    String start = typedId.strip().toLowerCase(Locale.ROOT);
    List<TrialResult> matches =
        Stream.concat(records.all().values().stream(), further.stream())
            .filter(result -> result.id().startsWith(start))
            .toList();
    if (matches.size() == 1) {
      return matches.get(0);
    }
    throw new BadInputException(
        "%s has %s trials whose id starts with '%s'; 'ensgd status %s --all' lists the ids"
            .formatted(shownAs, matches.isEmpty() ? "no" : matches.size(), typedId, shownAs));
  }

  /** Returns what is wrong with each record that reading has skipped, by the file's name. */
  public Map<String, String> damagedRecords() {
    return records.damaged();
  }

  /** Keeps a copy of a damaged record, which is replaced when its trial has run again. */
  public void copyAside(String fileName) throws IOException {
    storage.copyAside(fileName);
  }

  /** Makes a result permanent. Store the model first, so that no result ever lacks it. */
  public void store(TrialResult result) throws IOException {
    records.write(result);
    if (result.status() != TrialResult.Status.FAILED) {
      checkpoints().delete(result.id()::equals);
    }
  }

  /** Adds to what a trial has printed, of which the last megabyte is kept. */
  public void appendLog(String trialId, byte[] output) throws IOException {
    if (output.length > 0) {
      String name = "logs/" + trialId + ".log";
      byte[] all = ArrayUtils.addAll(storage.read(name).orElse(new byte[0]), output);
      int from = Math.max(0, all.length - LONGEST_LOG);
      storage.write(
          name, Storage.Durability.DISPOSABLE, out -> out.write(all, from, all.length - from));
    }
  }

  public void store(StoredSweep sweep) throws IOException {
    storage.write(sweep.fileName(), SealedJson.seal(sweep.toJson()));
  }

  /** Returns the sweeps that ran here, by name. */
  public List<StoredSweep> sweeps() throws IOException {
    return SealedJson.readIntact(storage, StoredSweep.FOLDER, storage.list(StoredSweep.FOLDER))
        .stream()
        .map(StoredSweep::fromJson)
        .sorted(Comparator.comparing(StoredSweep::name))
        .toList();
  }

  Storage storage() {
    return storage;
  }

  Records records() {
    return records;
  }

  public Refits refits() {
    return new Refits(storage);
  }

  public Models models() {
    return new Models(storage);
  }

  /** Returns the files that users' programs left, by trial id. */
  public KeptFiles artifacts() {
    return new KeptFiles(storage, KeptFiles.ARTIFACTS);
  }

  /** Returns the copies of users' scripts, by data hash. */
  public KeptFiles scripts() {
    return new KeptFiles(storage, KeptFiles.SCRIPTS);
  }

  public Checkpoints checkpoints() {
    return new Checkpoints(storage);
  }

  public Activity activity() {
    return new Activity(storage);
  }

  /** Rebuilds {@code trials/}, {@code epochs/} and {@code summary/}, and returns their results. */
  public List<TrialResult> writeResultTables() throws IOException {
    List<TrialResult> results = results();
    // If another driver stored a trial meanwhile, ours may have replaced its fuller tables.
    for (int attempt = 0; attempt < MOST_TABLE_REWRITES; attempt++) {
      writeResultTables(results);
      List<TrialResult> now = results();
      if (now.equals(results)) {
        break;
      }
      results = now;
    }
    return results;
  }

  /** Rebuilds the three tables once, for a reader who looks in while trials still run. */
  public void writeResultTables(List<TrialResult> results) throws IOException {
    TrialSchema schema = TrialSchema.of(results.stream().map(TrialResult::settings));
    writeTable("epochs", ResultTables.epochs(schema, results));
    writeTable("trials", ResultTables.trials(schema, results, sweeps()));
    writeTable("summary", ResultTables.summary(schema, results, sweeps()));
    try {
      records.pack();
    } catch (IOException failure) {
      LogManager.getLogger(ResultFolder.class).warn("The records stay unpacked for now", failure);
    }
  }

  /**
   * Replaces a table, such as {@code tables/table1}. It is a folder with one Parquet file, so a
   * reader sees all of the old table or all of the new.
   */
  public void writeTable(String name, ParquetTable<?> table) throws IOException {
    String file = name + "/" + name.substring(name.lastIndexOf('/') + 1) + ".parquet";
    storage.write(file, Storage.Durability.DURABLE, table::writeTo);
  }

  /** Creates or replaces a file in one step. Its name belongs in {@link OurFiles}. */
  public void writeFile(String name, byte[] bytes) throws IOException {
    storage.write(name, bytes);
  }

  public Optional<byte[]> readFile(String name) throws IOException {
    return storage.read(name);
  }

  /** Returns the sorted names in a subfolder; none if it is missing. */
  public List<String> listFiles(String subfolder) throws IOException {
    return storage.list(subfolder);
  }

  /** Deletes the file if ensgd wrote it. */
  public void deleteFile(String name) throws IOException {
    storage.delete(name);
  }

  /** Removes what an ending run, and killed ones before it, no longer need. */
  public void tidy(String runId) throws IOException {
    Set<String> finished =
        records.all().values().stream()
            .filter(result -> result.status().isFinal())
            .map(TrialResult::id)
            .collect(Collectors.toSet());
    records.deleteStale();
    checkpoints().delete(finished::contains);
    activity().tidy(runId, finished::contains);
    long abandonedBefore = System.currentTimeMillis() - UNFINISHED_FOR_GOOD.toMillis();
    for (String name : storage.list(Storage.UNFINISHED)) {
      if (OurFiles.RESULTS.lists(Storage.UNFINISHED + "/" + name)
          && NumberUtils.toLong(name.split("-", -1)[0], Long.MAX_VALUE) < abandonedBefore) {
        storage.delete(Storage.UNFINISHED + "/" + name);
      }
    }
  }

  @Override
  public String toString() {
    return shownAs;
  }
}
