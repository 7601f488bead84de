package org.ensgd.cli;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ensgd.common.Durations;
import org.ensgd.common.Words;
import org.ensgd.run.SweepPlan;
import org.ensgd.run.SweepPlan.Estimate;

/** A plan for a terminal. */
final class PlanText {
  private static final List<Integer> CLUSTER_CORES = List.of(16, 128, 1024);
  private static final Pattern LOCAL_CORES = Pattern.compile("local\\[([1-9]\\d{0,4})[],].*");

  private PlanText() {}

  static String of(SweepPlan plan, String folder, Optional<String> master) {
    List<Estimate> toRun = plan.toRun();
    TextTable table =
        new TextTable()
            .row("folder", folder)
            .row("trials", Integer.toString(plan.stored() + toRun.size()))
            .row("stored", Integer.toString(plan.stored()))
            .row(
                "to run",
                toRun.size()
                    + among(toRun, Estimate::retry, "failed before")
                    + among(toRun, Estimate::resumes, "from a checkpoint"));
    if (toRun.isEmpty()) {
      return table.toString();
    }
    boolean timed = !Double.isNaN(plan.coreSeconds());
    boolean bound = toRun.stream().anyMatch(Estimate::upperBound);
    if (timed) {
      addTimes(table, plan, bound ? "at most " : "about ", master);
    }
    long perTrial = toRun.stream().mapToLong(Estimate::bytes).max().orElse(0);
    table.row(
        "memory",
        "%s of data in each executor, and up to %s for each running trial"
            .formatted(Words.bytes(plan.dataBytes()), Words.bytes(perTrial)));
    return table
        + (timed
            ? "\nTimes are for cores like this machine's, one for each trial.\n"
            : "\nNo trial could be timed.\n")
        + (timed && bound
            ? "Early stopping will shorten them; plan again once some trials are stored.\n"
            : "")
        + plan.tooLarge()
            .map(why -> "The largest trial would fail here: " + why + ".\n")
            .orElse("");
  }

  private static void addTimes(
      TextTable table, SweepPlan plan, String about, Optional<String> master) {
    double hours = plan.coreSeconds() / 3600;
    table.row("core-hours", about + Words.decimals(hours, hours < 1 ? 3 : 1));
    int here = coresHere(master);
    table.row("on " + Words.count(here, "core"), about + Durations.format(plan.wallSeconds(here)));
    for (int cores : CLUSTER_CORES) {
      if (cores > here) {
        table.row(
            "on " + Words.count(cores, "core"), about + Durations.format(plan.wallSeconds(cores)));
      }
    }
    Estimate longest = plan.toRun().get(0);
    table.row(
        "longest trial", Durations.format(longest.seconds()) + ", " + longest.trial().label());
  }

  private static String among(List<Estimate> trials, Predicate<Estimate> which, String what) {
    long count = trials.stream().filter(which).count();
    return count == 0 ? "" : ", " + count + " " + what;
  }

  private static int coresHere(Optional<String> masterFlag) {
    String master = masterFlag.orElseGet(() -> System.getProperty("spark.master", ""));
    Matcher local = LOCAL_CORES.matcher(master.equals("local") ? "local[1]" : master);
    return local.matches()
        ? Integer.parseInt(local.group(1))
        : Runtime.getRuntime().availableProcessors();
  }
}
