package org.ensgd.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.study.TrialResult;

/**
 * The files of a result folder that no sweep needs, as each last ran there. A file that ensgd did
 * not write, an artifact that was changed since, or a file of an archived trial is never among
 * them.
 */
public final class Unneeded {
  /** Records go first, so that none is ever left without its model. */
  private static final List<String> BY_TRIAL =
      List.of("records", "pruned", "failures", "checkpoints", "models", "logs", Explanation.FOLDER);

  private final ResultFolder folder;
  private final Map<String, Long> sizes = new LinkedHashMap<>();
  private final List<TrialResult> trials = new ArrayList<>();

  /** Looks through the folder, and changes nothing. */
  public Unneeded(ResultFolder folder) throws IOException {
    this.folder = folder;
    Set<String> needed = neededIds(folder);
    Set<String> hashes = new HashSet<>();
    for (TrialResult refit : folder.refits().all()) {
      needed.add(refit.id());
      hashes.add(StringUtils.left(refit.trial().dataHash(), KeptFiles.ID_DIGITS));
    }
    for (TrialResult result : folder.results()) {
      if (needed.contains(result.id())) {
        hashes.add(StringUtils.left(result.trial().dataHash(), KeptFiles.ID_DIGITS));
      } else {
        trials.add(result);
      }
    }
    for (String subfolder : BY_TRIAL) {
      add(subfolder, needed);
    }
    add(folder.artifacts(), needed);
    add("preprocessing", hashes);
    add(folder.scripts(), hashes);
    if (!trials.isEmpty()) {
      // They hold copies of those records, and are made anew.
      add("packs", Set.of());
    }
  }

  private static Set<String> neededIds(ResultFolder folder) throws IOException {
    List<StoredSweep> sweeps = folder.sweeps();
    long files =
        folder.listFiles(StoredSweep.FOLDER).stream()
            .filter(name -> OurFiles.RESULTS.lists(StoredSweep.FOLDER + "/" + name))
            .count();
    if (sweeps.isEmpty() || sweeps.size() < files) {
      throw new BadInputException(
          folder
              + " does not say which trials its sweeps need, as a file of sweeps/ is missing or damaged; run the sweeps again first");
    }
    Set<String> needed = new HashSet<>(folder.records().archived());
    for (StoredSweep sweep : sweeps) {
      needed.addAll(sweep.trialIds());
      sweep.manifest().searches().forEach(search -> needed.addAll(search.warmStart()));
    }
    return needed;
  }

  private void add(String subfolder, Set<String> needed) throws IOException {
    folder
        .storage()
        .sizes(subfolder)
        .forEach(
            (name, size) -> {
              if (OurFiles.RESULTS.lists(subfolder + "/" + name)
                  && !needed.contains(name.substring(0, KeptFiles.ID_DIGITS))) {
                sizes.put(subfolder + "/" + name, size);
              }
            });
  }

  private void add(KeptFiles kept, Set<String> needed) throws IOException {
    for (String id : kept.ids()) {
      if (!needed.contains(id)) {
        sizes.putAll(kept.intact(id));
      }
    }
  }

  /** Returns the stored trials that no sweep has. */
  public List<TrialResult> trials() {
    return trials;
  }

  /** Returns the bytes in each file, by its path in the folder. */
  public Map<String, Long> sizes() {
    return sizes;
  }

  /** Deletes the files. The tables are then out of date, and the folder must be opened anew. */
  public void delete() throws IOException {
    List<RunNote> runs = folder.activity().activeRuns();
    if (!runs.isEmpty()) {
      throw new BadInputException(
          "'%s' is running in %s; clean when it has ended".formatted(runs.get(0).name(), folder));
    }
    SortedSet<String> deepestFirst = new TreeSet<>(Comparator.reverseOrder());
    for (String name : sizes.keySet()) {
      folder.deleteFile(name);
      for (int end = name.lastIndexOf('/');
          end > name.indexOf('/');
          end = name.lastIndexOf('/', end - 1)) {
        deepestFirst.add(name.substring(0, end));
      }
    }
    for (String subfolder : deepestFirst) {
      try {
        folder.deleteFile(subfolder);
      } catch (IOException notEmpty) {
        // It holds a file of the user's.
      }
    }
  }
}
