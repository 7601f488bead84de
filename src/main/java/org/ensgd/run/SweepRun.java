package org.ensgd.run;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.apache.logging.log4j.LogManager;
import org.ensgd.analysis.TrivialCheck;
import org.ensgd.common.Causes;
import org.ensgd.report.Report;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.Study;

/**
 * A run that has ended.
 *
 * @param reported whether the report is up to date
 */
public record SweepRun(ResultFolder folder, SweepOutcome outcome, boolean reported) {
  private static final int LONGEST_FOLDER_NAME = 60;

  /**
   * Trains what the folder lacks, tells the listener how the trials compare with the trivial
   * answer, and writes the tables and the report.
   */
  public static SweepRun of(
      List<? extends Study> sweeps,
      ResultFolder folder,
      RunOptions options,
      TrialLauncher.Factory launchers)
      throws IOException {
    SweepOutcome outcome = new SweepRunner(folder, options, launchers).run(sweeps);
    SweepListener listener = options.listener();
    TrivialCheck.tell(outcome.results(), listener::notice, listener::warning);
    listener.doing("Drawing the report");
    return new SweepRun(
        folder, outcome, !outcome.stoppedEarly() && report(folder, listener::warning));
  }

  /** Returns whether the report was written. The results are safe, whatever happens here. */
  public static boolean report(ResultFolder folder, Consumer<String> warnings) {
    try {
      Report.write(folder);
      return true;
    } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError failure) {
      LogManager.getLogger(SweepRun.class).error("The report was not written", failure);
      warnings.accept("the report could not be written: " + Causes.describe(failure));
      return false;
    }
  }

  /** Returns the folder under {@code results/} that is named for a sweep. */
  public static String defaultFolder(String sweepName) {
    String plain = sweepName.replaceAll("[^A-Za-z0-9._-]+", "-").replaceAll("^[-.]+|[-.]+$", "");
    String name = plain.substring(0, Math.min(plain.length(), LONGEST_FOLDER_NAME));
    return "results/" + (name.isEmpty() ? "sweep" : name);
  }
}
