package org.ensgd.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.ensgd.study.TrialResult;

/**
 * One file per trial, named by its id. Writers of the same id write the same scores, so they need
 * no lock; failed and pruned trials have their own folders, so that neither can replace a result.
 */
final class Records {
  private static final String RESULTS = "records";
  private static final String FAILURES = "failures";
  private static final String PRUNED = "pruned";
  private static final String SUFFIX = ".json";

  /** On an object store, reading small files is all waiting. */
  private static final int READERS = 16;

  private final Storage storage;
  private final Map<String, TrialResult> known = new ConcurrentHashMap<>();
  private final Map<String, String> damaged = new ConcurrentSkipListMap<>();

  Records(Storage storage) {
    this.storage = storage;
  }

  void write(TrialResult result) throws IOException {
    String folder =
        switch (result.status()) {
          case DONE, DIVERGED -> RESULTS;
          case FAILED -> FAILURES;
          case PRUNED -> PRUNED;
        };
    storage.write(name(folder, result.id()), SealedJson.seal(ResultJson.write(result)));
    if (result.status().isFinal()) {
      known.put(result.id(), result);
    } else if (folder.equals(PRUNED)) {
      storage.delete(name(FAILURES, result.id()));
    }
  }

  /** Returns the trial's result if it is done or has diverged. */
  Optional<TrialResult> finished(String id) throws IOException {
    TrialResult cached = known.get(id);
    if (cached != null) {
      return Optional.of(cached);
    }
    Optional<TrialResult> stored = read(RESULTS, id);
    stored.ifPresent(result -> known.put(id, result));
    return stored;
  }

  /** Returns one result for each trial, by id. */
  Map<String, TrialResult> all() throws IOException {
    Map<String, TrialResult> all = new HashMap<>();
    for (String folder : List.of(PRUNED, FAILURES)) {
      for (String id : ids(folder)) {
        read(folder, id).ifPresent(result -> all.put(id, result));
      }
    }
    readInParallel(ids(RESULTS).stream().filter(id -> !known.containsKey(id)).toList());
    all.putAll(known);
    return all;
  }

  /** Returns what is wrong with each file that was skipped so far, by the file's name. */
  Map<String, String> damaged() {
    return damaged;
  }

  /** Deletes the failures and prunings that a result has replaced, or that cannot be read. */
  void deleteStale() throws IOException {
    for (String folder : List.of(PRUNED, FAILURES)) {
      for (String id : ids(folder)) {
        if (known.containsKey(id) || damaged.containsKey(name(folder, id))) {
          storage.delete(name(folder, id));
        }
      }
    }
  }

  private void readInParallel(List<String> ids) throws IOException {
    ExecutorService readers = Executors.newFixedThreadPool(READERS);
    try {
      List<CompletableFuture<?>> reads = new ArrayList<>();
      ids.forEach(id -> reads.add(CompletableFuture.runAsync(() -> load(id), readers)));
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

  private void load(String id) {
    try {
      finished(id);
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }

  private Optional<TrialResult> read(String folder, String id) throws IOException {
    String name = name(folder, id);
    try {
      Optional<TrialResult> result =
          storage.read(name, in -> ResultJson.read(SealedJson.open(in.readAllBytes())));
      if (result.isPresent() && !result.get().id().equals(id)) {
        throw new DamagedFileException("it belongs to another trial");
      }
      damaged.remove(name);
      return result;
    } catch (DamagedFileException damage) {
      damaged.put(name, String.valueOf(damage.getMessage()));
      return Optional.empty();
    }
  }

  private List<String> ids(String folder) throws IOException {
    return storage.list(folder).stream()
        .filter(name -> name.matches("[0-9a-f]{16}\\.json"))
        .map(name -> name.substring(0, name.length() - SUFFIX.length()))
        .toList();
  }

  private static String name(String folder, String id) {
    return folder + "/" + id + SUFFIX;
  }
}
