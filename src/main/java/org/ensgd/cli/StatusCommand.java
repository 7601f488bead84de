package org.ensgd.cli;

import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.cli.Option;
import org.ensgd.analysis.Standings;
import org.ensgd.analysis.TrivialCheck;
import org.ensgd.common.Durations;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.RunNote;
import org.ensgd.store.StoredSweep;
import org.ensgd.store.TrialNote;
import org.ensgd.study.TrialResult;

/** Shows what a result folder holds and what is running in it. It changes nothing. */
final class StatusCommand extends Command {
  private static final Option ALL = Flags.toggle("all", "list every trial, with its id");
  private static final int MOST_LISTED = 20;
  private static final String PRUNED = "pruned";
  private static final List<String> STATES =
      List.of("done", "diverged", "failed", "running", "checkpointed", "waiting");

  StatusCommand() {
    super(
        "status",
        List.of("DIR"),
        "show which trials are done, running or failed, and why",
        List.of(ALL));
  }

  @Override
  ExitCode run(Invocation call) throws IOException {
    ResultFolder folder = call.folder();
    // Results come last, so that a trial that ends meanwhile is not taken for a waiting one.
    List<TrialNote> notes = folder.activity().runningTrials();
    Map<String, String> states = new LinkedHashMap<>();
    folder.checkpoints().steps().keySet().forEach(id -> states.put(id, "checkpointed"));
    List<TrialResult> results = folder.results();
    results.forEach(result -> states.put(result.id(), result.status().key()));
    for (TrialNote note : notes) {
      if (folder.finished(note.trialId()).isEmpty()) {
        states.put(note.trialId(), "running");
      }
    }
    folder.damagedRecords().forEach((file, why) -> call.warn(file + " is damaged (" + why + ")"));

    PrintStream out = call.out();
    out.print(counts(folder.sweeps(), states));
    printRuns(out, folder.activity().activeRuns());
    int most = call.has(ALL) ? Integer.MAX_VALUE : MOST_LISTED;
    List<TrialNote> running =
        notes.stream().filter(note -> "running".equals(states.get(note.trialId()))).toList();
    printList(out, "running", running, StatusCommand::row, most);
    for (String state :
        call.has(ALL) ? List.of("done", "diverged", "failed", PRUNED) : STATES.subList(1, 3)) {
      List<TrialResult> inState =
          results.stream().filter(result -> state.equals(states.get(result.id()))).toList();
      printList(out, state, inState, StatusCommand::row, most);
    }
    Standings standings = new Standings(results, StoredSweep.manifests(folder.sweeps()));
    TrivialCheck.tell(
        results.stream().filter(standings::isCurrent).toList(),
        notice -> call.err().println(TextTable.printable(notice)),
        call::warn);
    return ExitCode.DONE;
  }

  private static TextTable counts(List<StoredSweep> sweeps, Map<String, String> states) {
    List<String> shown = new ArrayList<>(STATES);
    if (states.containsValue(PRUNED)) {
      shown.add(PRUNED);
    }
    List<String> heading = new ArrayList<>(List.of("sweep", "trials"));
    heading.addAll(shown);
    TextTable table = new TextTable().row(heading);
    Set<String> others = new LinkedHashSet<>(states.keySet());
    for (StoredSweep sweep : sweeps) {
      table.row(counts(sweep.name(), sweep.trialIds(), states, shown));
      sweep.trialIds().forEach(others::remove);
    }
    return others.isEmpty() ? table : table.row(counts("(earlier runs)", others, states, shown));
  }

  private static List<String> counts(
      String name, Collection<String> ids, Map<String, String> states, List<String> shown) {
    List<String> cells = new ArrayList<>(List.of(name, Integer.toString(ids.size())));
    for (String state : shown) {
      long count =
          ids.stream().filter(id -> states.getOrDefault(id, "waiting").equals(state)).count();
      cells.add(Long.toString(count));
    }
    return cells;
  }

  private static void printRuns(PrintStream out, List<RunNote> runs) {
    out.println();
    if (runs.isEmpty()) {
      out.println("No run is active.");
    }
    for (RunNote run : runs) {
      out.println(
          TextTable.printable(
              "'%s' has been running for %s on %s (process %s)."
                  .formatted(
                      run.name(),
                      Durations.format(Duration.between(run.started(), Instant.now())),
                      run.host(),
                      run.pid())));
    }
  }

  private static <T> void printList(
      PrintStream out, String heading, List<T> trials, Function<T, List<String>> row, int most) {
    if (trials.isEmpty()) {
      return;
    }
    TextTable table = new TextTable();
    trials.stream().limit(most).map(row).forEach(table::row);
    out.print("\n" + heading + ":\n" + table);
    if (trials.size() > most) {
      out.println("  and " + (trials.size() - most) + " more; --all lists them");
    }
  }

  private static List<String> row(TrialNote note) {
    int epoch = (int) note.epochsDone() + 1;
    // An objective of the user's need not say how long it is.
    String where =
        "epoch "
            + (note.epochs() > 1
                ? Math.min(note.epochs(), epoch) + " of " + note.epochs()
                : Integer.toString(epoch))
            + ", on "
            + note.host();
    return List.of("  " + note.trialId(), note.label(), where, note.curve().latest());
  }

  private static List<String> row(TrialResult result) {
    return List.of("  " + result.id(), result.trial().label(), ProgressPrinter.detail(result));
  }
}
