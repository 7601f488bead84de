package org.ensgd.report;

import java.util.List;
import org.ensgd.common.Words;
import org.ensgd.report.text.Html;
import org.ensgd.store.Explanation;
import org.ensgd.study.Metric;
import org.ensgd.study.TrialResult;

/** The section that shows what {@code explain} found. */
final class ColumnBars {
  /** A table may have thousands; {@code importance/} has them all. */
  private static final int MOST_COLUMNS = 30;

  private ColumnBars() {}

  static void add(Html html, Explanation explanation, TrialResult trial) {
    html.element(
        "p",
        "How much the %s of trial %s (%s) rises on %s when a column is shuffled, with its 95%% interval."
            .formatted(
                Metric.words(explanation.metric()),
                trial.id(),
                trial.settings().label(),
                Words.count(explanation.rows(), "test row")));
    List<Explanation.Column> columns = explanation.columns();
    double largest = Math.max(Double.MIN_NORMAL, columns.get(0).increase());
    html.markup("<table style=\"width:100%;max-width:48rem;table-layout:fixed\"><tbody>");
    for (Explanation.Column column : columns.subList(0, Math.min(MOST_COLUMNS, columns.size()))) {
      html.markup("\n<tr>")
          .element("td style=\"overflow-wrap:anywhere;white-space:normal\"", column.name());
      html.markup("<td><div style=\"background:#4c78a8;height:0.9rem;width:")
          .markup(Long.toString(Math.round(100 * Math.max(0, column.increase()) / largest)))
          .markup("%\"></div></td>");
      html.element(
              "td", explanation.spell(column.increase()) + " ± " + explanation.spell(column.ci95()))
          .markup("</tr>");
    }
    html.markup("</tbody></table>");
    if (columns.size() > MOST_COLUMNS) {
      html.element(
          "p", Words.count(columns.size() - MOST_COLUMNS, "lesser column") + " not shown.");
    }
  }
}
