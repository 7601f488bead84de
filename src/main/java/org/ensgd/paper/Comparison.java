package org.ensgd.paper;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ensgd.analysis.Holm;
import org.ensgd.analysis.SeedStatistics;

/**
 * One cell against its reference, paired by seed.
 *
 * @param test empty if a cell is incomplete or the seeds are too few
 * @param corrected the p-values after Holm's correction over the claim's comparisons
 */
record Comparison(
    Claim claim,
    Claim.Pair pair,
    SeedStatistics difference,
    Optional<RangeTest> test,
    RangeTest corrected) {
  /** One-sided, so that an uncorrected test agrees with the 95% interval. */
  static final double LEVEL = 0.025;

  static final int MOST_SEEDS = 1000;

  static List<Comparison> all(Claim claim, FilledTable table) {
    List<Comparison> raw = claim.pairs(table).stream().map(pair -> of(claim, pair)).toList();
    double[] inside =
        Holm.adjust(raw.stream().mapToDouble(one -> one.corrected().pInside()).toArray());
    double[] outside =
        Holm.adjust(raw.stream().mapToDouble(one -> one.corrected().pOutside()).toArray());
    return IntStream.range(0, raw.size())
        .mapToObj(at -> raw.get(at).correctedTo(new RangeTest(inside[at], outside[at])))
        .toList();
  }

  private static Comparison of(Claim claim, Claim.Pair pair) {
    Map<Long, Double> reference = pair.reference().testErrorBySeed();
    SeedStatistics difference =
        SeedStatistics.of(
            pair.cell().testErrorBySeed().entrySet().stream()
                .filter(seed -> reference.containsKey(seed.getKey()))
                .mapToDouble(seed -> seed.getValue() - reference.getOrDefault(seed.getKey(), 0.0))
                .toArray());
    // The seeds that diverge or fail are no random sample, so the others prove nothing.
    Optional<RangeTest> test =
        isComplete(pair)
            ? RangeTest.of(difference, claim.lower(), claim.upper())
            : Optional.empty();
    return new Comparison(claim, pair, difference, test, test.orElse(RangeTest.UNTESTED));
  }

  private static boolean isComplete(Claim.Pair pair) {
    return pair.cell().isComplete() && pair.reference().isComplete();
  }

  private Comparison correctedTo(RangeTest adjusted) {
    return new Comparison(claim, pair, difference, test, adjusted);
  }

  Verdict verdict() {
    if (corrected.pInside() < LEVEL) {
      return Verdict.SUPPORTED;
    }
    return corrected.pOutside() < LEVEL ? Verdict.CONTRADICTED : Verdict.UNDECIDED;
  }

  /**
   * Returns how many seeds would decide an open comparison if its mean and deviation stayed as they
   * are: more than {@link #MOST_SEEDS} if those would not, and nothing if it is decided or
   * untested.
   *
   * @param open how many of the claim's comparisons the correction must still allow for
   */
  OptionalInt seedsToDecide(int open) {
    if (test.isEmpty() || verdict() != Verdict.UNDECIDED) {
      return OptionalInt.empty();
    }
    return IntStream.iterate(difference.seeds() + 1, seeds -> seeds + 1)
        .filter(seeds -> seeds > MOST_SEEDS || decidesWith(seeds, open))
        .findFirst();
  }

  private boolean decidesWith(int seeds, int open) {
    return RangeTest.of(
            new SeedStatistics(seeds, difference.mean(), difference.sd(), null),
            claim.lower(),
            claim.upper())
        .filter(more -> open * Math.min(more.pInside(), more.pOutside()) < LEVEL)
        .isPresent();
  }

  /** Returns why there is no test; nothing if there is one. */
  String note() {
    if (test.isPresent()) {
      return "";
    }
    return isComplete(pair) ? "too few seeds to judge the spread" : "a cell is incomplete";
  }
}
