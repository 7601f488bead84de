package org.ensgd.report;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.TrialResult;

/** What a set of experiments adds to the report of its folder. */
public interface ReportExtension {
  /** Finds a folder's extension. Implementations are services, so that a report knows none. */
  interface Finder {
    Optional<? extends ReportExtension> in(ResultFolder folder, Map<String, TrialResult> results)
        throws IOException;
  }

  /** Returns the extension of a folder that has a plan of tables; an ordinary one has none. */
  static Optional<? extends ReportExtension> of(
      ResultFolder folder, Map<String, TrialResult> results) throws IOException {
    return folder.listFiles("tables/plan").isEmpty()
        ? Optional.empty()
        : ServiceLoader.load(Finder.class, Finder.class.getClassLoader())
            .findFirst()
            .orElseThrow()
            .in(folder, results);
  }

  String title();

  /** Returns the words under the title of the page and of each plot. */
  String subtitle();

  /** Adds the sections that open the page. */
  void addSections(ReportPage page);

  /** Returns plots for {@code plots/}, which the page also shows after those sections. */
  List<Plot> plots(Palette palette);

  /** Writes the extension's own files. */
  void write(ResultFolder folder) throws IOException;
}
