package org.ensgd.report.text;

import java.util.Locale;
import org.ensgd.analysis.SeedStatistics;
import org.ensgd.study.Metric;
import org.jspecify.annotations.Nullable;

/** Numbers as every table shows them. One that does not exist is a dash. */
public final class Figures {
  public static final String ABSENT = "–";

  private Figures() {}

  public static String error(@Nullable Double value) {
    return value == null ? ABSENT : String.format(Locale.ROOT, "%.4f", value);
  }

  public static String signed(@Nullable Double value) {
    return value == null
        ? ABSENT
        : String.format(Locale.ROOT, "%+.4f", value)
            .replace("-0.0000", "+0.0000")
            .replace('-', '−');
  }

  /** Returns the mean, with its 95% interval if there is one. */
  public static String withInterval(SeedStatistics statistics) {
    return error(statistics.mean()) + interval(statistics);
  }

  public static String withInterval(SeedStatistics statistics, Metric metric) {
    Double mean = statistics.mean();
    Double ci95 = statistics.ci95();
    return mean == null
        ? ABSENT
        : metric.format(mean) + (ci95 == null ? "" : " ± " + metric.format(ci95));
  }

  public static String interval(SeedStatistics statistics) {
    return statistics.ci95() == null ? "" : " ± " + error(statistics.ci95());
  }
}
