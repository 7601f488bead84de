package org.ensgd.report;

import java.io.IOException;
import java.util.List;
import org.ensgd.store.ResultFolder;

/** What a set of experiments adds to the report of its folder. */
public interface ReportExtension {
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
