package org.ensgd.store;

import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.collections4.SetUtils;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.TrialResult;

/** Adds to one result folder what another has. The other is only read. */
public final class FolderMerge {
  private final ResultFolder source;
  private final ResultFolder target;

  private FolderMerge(ResultFolder source, ResultFolder target) {
    this.source = source;
    this.target = target;
  }

  /**
   * Returns how many trials the target gained. Records go last, so a merge that was cut short is
   * completed by the next.
   */
  public static int copy(ResultFolder source, ResultFolder target) throws IOException {
    return new FolderMerge(source, target).copy();
  }

  private int copy() throws IOException {
    Map<String, TrialResult> there = target.resultsById();
    Collection<TrialResult> results = source.resultsById().values();
    for (String folder :
        List.of(
            "preprocessing",
            "models",
            "logs",
            "checkpoints",
            "tables/plan",
            Refits.FOLDER,
            Explanation.FOLDER)) {
      Set<String> present = Set.copyOf(target.listFiles(folder));
      for (String name : source.listFiles(folder)) {
        if (!present.contains(name) && OurFiles.RESULTS.lists(folder + "/" + name)) {
          copyFile(folder + "/" + name);
        }
      }
    }
    copy(source.artifacts(), target.artifacts());
    copy(source.scripts(), target.scripts());
    int gained = 0;
    for (TrialResult result : results) {
      TrialResult other = there.get(result.id());
      if (other == null || progress(result) > progress(other)) {
        Optional<byte[]> record = source.records().bytes(result);
        if (record.isPresent()) {
          target.storage().write(Records.name(result), record.get());
        }
        gained++;
      }
    }
    Map<String, SweepManifest> manifests = StoredSweep.manifests(target.sweeps());
    for (StoredSweep sweep : source.sweeps()) {
      SweepManifest namesake = manifests.get(sweep.name());
      target.store(
          namesake == null
              ? sweep
              : new StoredSweep(sweep.name(), joined(namesake, sweep.manifest())));
    }
    target.tidy("");
    return gained;
  }

  private static long progress(TrialResult result) {
    return switch (result.status()) {
      case DONE, DIVERGED -> Long.MAX_VALUE;
      case PRUNED -> result.epochs().size();
      case FAILED -> 0;
    };
  }

  /** Sweeps of one name are parts of one, as when each machine ran some seeds. */
  private static SweepManifest joined(SweepManifest first, SweepManifest second) {
    Set<String> ids = new LinkedHashSet<>(first.trialIds());
    ids.addAll(second.trialIds());
    Set<String> firstLosers = first.passedOver();
    Set<String> secondLosers = second.passedOver();
    Set<String> passedOver = null;
    if (firstLosers != null && secondLosers != null) {
      passedOver = new HashSet<>(ids);
      passedOver.removeAll(SetUtils.difference(Set.copyOf(first.trialIds()), firstLosers));
      passedOver.removeAll(SetUtils.difference(Set.copyOf(second.trialIds()), secondLosers));
    }
    Map<String, SweepManifest.SearchLog> searches = new LinkedHashMap<>();
    Stream.concat(first.searches().stream(), second.searches().stream())
        .forEach(
            log ->
                searches.merge(
                    log.key(),
                    log,
                    (one, other) ->
                        other.proposals().size() > one.proposals().size() ? other : one));
    return new SweepManifest(List.copyOf(ids), passedOver, List.copyOf(searches.values()));
  }

  private static void copy(KeptFiles from, KeptFiles to) throws IOException {
    for (String id : from.ids()) {
      to.save(id, from.contents(id));
    }
  }

  private void copyFile(String name) throws IOException {
    source
        .storage()
        .read(
            name,
            in -> {
              target.storage().write(name, Storage.Durability.DURABLE, in::transferTo);
              return name;
            });
  }
}
