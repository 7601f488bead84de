package org.ensgd.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.stat.StatUtils;
import org.ensgd.study.Epoch;
import org.ensgd.study.ObjectiveKinds;
import org.ensgd.study.TrialResult;

/**
 * What configurations cost to train, without the JVM's warm-up. The first trials of a run train in
 * code that is not compiled yet, several times slower than their twins. That only ever adds time,
 * so an epoch counts with the time of the quick epochs of all trials that do the same work on the
 * same kind of machine.
 */
public final class Costs {
  /** The percentile of the epochs' times that stands for all. The very quickest may be a fluke. */
  private static final double QUICK = 10;

  /** The compiler is done within a few seconds of training, or the first few trials. */
  private static final double WARM_SECONDS = 5;

  private static final int WARM_TRIALS = 3;

  private record Pace(double epochSeconds, boolean warm) {}

  private final IdentityHashMap<TrialResult, Pace> paces = new IdentityHashMap<>();

  /** Takes all configurations that will be asked about. */
  public Costs(List<Configuration> configs) {
    Map<List<Object>, List<TrialResult>> alike = new HashMap<>();
    for (Configuration config : configs) {
      // A user's program starts anew for each trial, so all its time is its cost.
      if (config.settings().objective().equals(ObjectiveKinds.DEFAULT)) {
        List<Object> work = List.of(config.dataHash(), config.settings().costKind());
        config
            .done()
            .forEach(
                trial ->
                    alike
                        .computeIfAbsent(
                            List.of(work, machine(trial), trial.provenance().threads()),
                            key -> new ArrayList<>())
                        .add(trial));
      }
    }
    for (List<TrialResult> twins : alike.values()) {
      double[] seconds =
          twins.stream()
              .flatMap(trial -> trial.epochs().stream())
              .mapToDouble(Epoch::trainSeconds)
              .toArray();
      Pace pace =
          new Pace(
              StatUtils.percentile(seconds, QUICK),
              twins.size() >= WARM_TRIALS || StatUtils.sum(seconds) >= WARM_SECONDS);
      twins.forEach(trial -> paces.put(trial, pace));
    }
  }

  /**
   * Virtual machines give many generations of CPU one name, and the kernel tells some of them
   * apart.
   */
  private static String machine(TrialResult trial) {
    return trial.provenance().cpu() + " with kernel " + trial.provenance().kernel();
  }

  /** Counts the done trials on each kind of machine. */
  public static Map<String, Integer> machines(List<Configuration> configs) {
    Map<String, Integer> trials = new TreeMap<>();
    for (Configuration config : configs) {
      config.done().forEach(trial -> trials.merge(machine(trial), 1, Integer::sum));
    }
    return trials;
  }

  /**
   * Returns the mean core-seconds of training among the trials that are done; there must be one.
   */
  public double coreSeconds(Configuration config) {
    return config.done().stream()
        .mapToDouble(
            trial ->
                epochSeconds(trial)
                    * trial.epochs().size()
                    * Math.max(1, trial.provenance().threads()))
        .average()
        .orElseThrow();
  }

  /** Returns the mean seconds of an epoch's training. */
  public double epochSeconds(Configuration config) {
    return config.done().stream().mapToDouble(this::epochSeconds).average().orElseThrow();
  }

  private double epochSeconds(TrialResult trial) {
    Pace pace = paces.get(trial);
    return pace == null ? trial.trainSeconds() / trial.epochs().size() : pace.epochSeconds;
  }

  /**
   * Returns whether too little of such work ran to be sure that any of it came after the warm-up.
   */
  public boolean mayHoldWarmUp(Configuration config) {
    return config.done().stream().map(paces::get).anyMatch(pace -> pace != null && !pace.warm);
  }
}
