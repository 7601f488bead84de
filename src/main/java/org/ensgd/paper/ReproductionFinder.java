package org.ensgd.paper;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.ensgd.report.ReportExtension;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.TrialResult;

/** Adds the paper's tables to the report of a folder that {@code reproduce} has run in. */
public final class ReproductionFinder implements ReportExtension.Finder {
  @Override
  public Optional<Reproduction> in(ResultFolder folder, Map<String, TrialResult> results)
      throws IOException {
    return Reproduction.in(folder, results);
  }
}
