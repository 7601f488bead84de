package org.ensgd.paper;

import java.util.List;
import java.util.OptionalInt;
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
    return "%s: %s for, %s against, %s open"
        .formatted(
            Figures.count(comparisons.size(), "comparison"),
            count(Verdict.SUPPORTED),
            count(Verdict.CONTRADICTED),
            count(Verdict.UNDECIDED));
  }
}
