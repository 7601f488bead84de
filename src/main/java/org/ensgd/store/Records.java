package org.ensgd.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.Uncheck;
import org.ensgd.common.BadInputException;
import org.ensgd.study.TrialResult;
import org.jspecify.annotations.Nullable;

/**
 * One file per trial, named by its id. Writers of the same id write the same scores, so they need
 * no lock; failed and pruned trials have their own folders, so that neither can replace a result.
 *
 * <p>A folder that is kept in git may hold finished trials as lines of {@link #ARCHIVE} instead.
 * Its owner joins the files with {@code cat}; ensgd only reads it. A trial's own file overrules its
 * line.
 */
final class Records {
  private static final String RESULTS = "records";
  private static final String ARCHIVE = RESULTS + "/archive.jsonl";
  private static final String FAILURES = "failures";
  private static final String PRUNED = "pruned";
  private static final String SUFFIX = ".json";
  private static final Pattern FILE = Pattern.compile("[0-9a-f]{16}\\.json");

  /** On an object store, reading small files is all waiting. */
  private static final int READERS = 16;

  private final Storage storage;
  private final Map<String, TrialResult> known = new ConcurrentHashMap<>();
  private final Packs packs;

  /** A trial that is pruned again has more epochs, and so a file of another size. */
  private final Map<Packs.Entry, TrialResult> pruned = new ConcurrentHashMap<>();

  private Set<Packs.Entry> listed = Set.of();
  private final Map<String, String> damaged = new ConcurrentSkipListMap<>();
  private volatile @Nullable Map<String, Archived> archive;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Archived(TrialResult result, byte[] line) {}

  Records(Storage storage) {
    this.storage = storage;
    this.packs = new Packs(storage);
  }

  /** Returns the file that holds a result. */
  static String name(TrialResult result) {
    return name(
        switch (result.status()) {
          case DONE, DIVERGED -> RESULTS;
          case FAILED -> FAILURES;
          case PRUNED -> PRUNED;
        },
        result.id());
  }

  void write(TrialResult result) throws IOException {
    storage.write(name(result), SealedJson.seal(ResultJson.write(result)));
    if (result.status().isFinal()) {
      known.put(result.id(), result);
    } else if (result.status() == TrialResult.Status.PRUNED) {
      storage.delete(name(FAILURES, result.id()));
    }
  }

  /** Returns the trial's result if it is done or has diverged. */
  Optional<TrialResult> finished(String id) throws IOException {
    TrialResult cached = known.get(id);
    if (cached != null) {
      return Optional.of(cached);
    }
    Optional<TrialResult> stored = read(name(RESULTS, id));
    stored.ifPresent(result -> known.put(id, result));
    return stored.isPresent()
        ? stored
        : Optional.ofNullable(archive().get(id)).map(Archived::result);
  }

  /** Returns a result's record as it is stored, in its own file or in the archive. */
  Optional<byte[]> bytes(TrialResult result) throws IOException {
    Optional<byte[]> file = storage.read(name(result));
    return file.isPresent() && !damaged.containsKey(name(result))
        ? file
        : Optional.ofNullable(archive().get(result.id())).map(Archived::line);
  }

  /** Returns the ids in the archive, whose records cannot be deleted. */
  Set<String> archived() throws IOException {
    return archive().keySet();
  }

  /** Is read once. Nothing here can mend the file, so a bad line is its owner's to remove. */
  private Map<String, Archived> archive() throws IOException {
    if (archive == null) {
      Map<String, Archived> found = new HashMap<>();
      List<String> lines =
          new String(storage.read(ARCHIVE).orElse(new byte[0]), UTF_8).lines().toList();
      for (int at = 0; at < lines.size(); at++) {
        try {
          byte[] line = (lines.get(at) + "\n").getBytes(UTF_8);
          TrialResult result = ResultJson.read(SealedJson.open(line));
          if (!result.status().isFinal()) {
            throw new DamagedFileException("its trial is " + result.status().key());
          }
          found.put(result.id(), new Archived(result, line));
        } catch (DamagedFileException damage) {
          throw new BadInputException(
              "%s, line %s, is no finished trial's record (%s); restore the file, or delete that line"
                  .formatted(ARCHIVE, at + 1, damage.getMessage()),
              damage);
        }
      }
      archive = found;
    }
    return archive;
  }

  /** Returns one result for each trial, by id. */
  synchronized Map<String, TrialResult> all() throws IOException {
    listed = new HashSet<>(entries(PRUNED));
    Map<String, TrialResult> failures = new ConcurrentHashMap<>();
    inParallel(
        entries(FAILURES),
        entry -> read(entry.name()).ifPresent(result -> failures.put(result.id(), result)));
    listed.addAll(entries(RESULTS));
    packs.readNew(this::takeCopy);
    inParallel(
        listed.stream().filter(entry -> !isRead(entry)).toList(),
        entry -> read(entry.name()).ifPresent(result -> remember(entry, result)));
    pruned.keySet().retainAll(listed);
    Map<String, TrialResult> all = new HashMap<>();
    pruned.values().forEach(result -> all.put(result.id(), result));
    all.putAll(failures);
    archive().forEach((id, line) -> all.put(id, line.result()));
    all.putAll(known);
    return all;
  }

  /** Packs the records that {@link #all} last found, once there are enough that no pack holds. */
  synchronized void pack() throws IOException {
    packs.deleteUseless();
    List<Packs.Entry> loose =
        listed.stream().filter(entry -> isRead(entry) && !packs.holds(entry)).toList();
    for (List<Packs.Entry> batch : ListUtils.partition(loose, Packs.MOST_RECORDS)) {
      if (batch.size() >= Packs.LEAST_RECORDS) {
        Map<Packs.Entry, byte[]> copies = new ConcurrentHashMap<>();
        inParallel(
            batch,
            entry -> storage.read(entry.name()).ifPresent(bytes -> copies.put(entry, bytes)));
        packs.write(copies);
      }
    }
  }

  /** Returns what is wrong with each file that was skipped so far, by the file's name. */
  Map<String, String> damaged() {
    return damaged;
  }

  /** Deletes the failures and prunings that a result has replaced, or that cannot be read. */
  void deleteStale() throws IOException {
    for (String folder : List.of(PRUNED, FAILURES)) {
      for (Packs.Entry entry : entries(folder)) {
        if (known.containsKey(idIn(entry.name())) || damaged.containsKey(entry.name())) {
          storage.delete(entry.name());
        }
      }
    }
  }

  private boolean isRead(Packs.Entry entry) {
    return entry.name().startsWith(PRUNED)
        ? pruned.containsKey(entry)
        : known.containsKey(idIn(entry.name()));
  }

  private void remember(Packs.Entry entry, TrialResult result) {
    if (entry.name().startsWith(PRUNED)) {
      pruned.put(entry, result);
    } else {
      known.put(result.id(), result);
    }
  }

  private boolean takeCopy(Packs.Entry entry, byte[] bytes) {
    try {
      if (listed.contains(entry) && !isRead(entry)) {
        remember(entry, parse(entry.name(), bytes));
      }
      return listed.contains(entry);
    } catch (IOException damage) {
      return false;
    }
  }

  private static void inParallel(List<Packs.Entry> entries, IOConsumer<Packs.Entry> reader)
      throws IOException {
    ExecutorService readers = Executors.newFixedThreadPool(READERS);
    try {
      List<CompletableFuture<?>> reads = new ArrayList<>();
      entries.forEach(
          entry ->
              reads.add(CompletableFuture.runAsync(() -> Uncheck.accept(reader, entry), readers)));
      reads.forEach(CompletableFuture::join);
    } catch (CompletionException failure) {
      if (failure.getCause() instanceof UncheckedIOException unreadable) {
        throw unreadable.getCause();
      }
      throw failure.getCause() instanceof RuntimeException refused ? refused : failure;
    } finally {
      readers.shutdownNow();
    }
  }

  private Optional<TrialResult> read(String name) throws IOException {
    try {
      Optional<TrialResult> result = storage.read(name, in -> parse(name, in.readAllBytes()));
      damaged.remove(name);
      return result;
    } catch (DamagedFileException damage) {
      damaged.put(name, String.valueOf(damage.getMessage()));
      return Optional.empty();
    }
  }

  private static TrialResult parse(String name, byte[] file) throws IOException {
    TrialResult result = ResultJson.read(SealedJson.open(file));
    if (!result.id().equals(idIn(name))) {
      throw new DamagedFileException("it belongs to another trial");
    }
    return result;
  }

  private List<Packs.Entry> entries(String folder) throws IOException {
    return storage.sizes(folder).entrySet().stream()
        .filter(file -> FILE.matcher(file.getKey()).matches())
        .map(file -> new Packs.Entry(folder + "/" + file.getKey(), file.getValue()))
        .toList();
  }

  private static String idIn(String name) {
    return name.substring(name.indexOf('/') + 1, name.length() - SUFFIX.length());
  }

  private static String name(String folder, String id) {
    return folder + "/" + id + SUFFIX;
  }
}
