package org.ensgd.paper;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import org.ensgd.common.Words;
import org.ensgd.report.text.Figures;
import org.jspecify.annotations.Nullable;

/**
 * The verdict on one claim.
 *
 * @param plan that of the claim's table, or null if it has not been run
 */
record Finding(Claim claim, @Nullable TablePlan plan, List<Comparison> comparisons) {
  /** A claim is about all its comparisons, so one against it is enough to contradict it. */
  Verdict verdict() {
    if (count(Verdict.CONTRADICTED) > 0) {
      return Verdict.CONTRADICTED;
    }
    return !comparisons.isEmpty() && count(Verdict.SUPPORTED) == comparisons.size()
        ? Verdict.SUPPORTED
        : Verdict.UNDECIDED;
  }

  int count(Verdict verdict) {
    return (int) comparisons.stream().filter(one -> one.verdict() == verdict).count();
  }

  OptionalInt seedsToDecide(Comparison one) {
    return one.seedsToDecide(count(Verdict.UNDECIDED));
  }

  String evidence() {
    if (comparisons.isEmpty()) {
      return "Table "
          + claim.table().number()
          + (plan == null ? " has not been run" : " lacks the cells to compare");
    }
    return "%s: %s for, %s against, %s open%s"
        .formatted(
            Words.count(comparisons.size(), "comparison"),
            count(Verdict.SUPPORTED),
            count(Verdict.CONTRADICTED),
            count(Verdict.UNDECIDED),
            ruledOut());
  }

  /** For an open claim, how far the intervals of its open comparisons reach, if each has one. */
  private String ruledOut() {
    DoubleSummaryStatistics ends = new DoubleSummaryStatistics();
    for (Comparison one : comparisons) {
      Double mean = one.difference().mean();
      Double ci95 = one.difference().ci95();
      if (one.test().isEmpty() || mean == null || ci95 == null || verdict() != Verdict.UNDECIDED) {
        return "";
      } else if (one.verdict() == Verdict.UNDECIDED) {
        DoubleStream.of(mean - ci95, mean + ci95).forEach(ends);
      }
    }
    return "; the open ones rule out differences below %s and above %s"
        .formatted(Figures.signed(ends.getMin()), Figures.signed(ends.getMax()));
  }
}
