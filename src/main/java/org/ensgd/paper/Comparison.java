package org.ensgd.paper;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;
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
    List<Comparison> raw =
        claim.pairs(table).stream()
            .map(pair -> pooled(claim, pair, table).orElseGet(() -> of(claim, pair)))
            .toList();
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

  /**
   * The costly cells of Table 2 have one seed, which shows no spread. Such a cell borrows the
   * pooled deviation of the table's other cells, and meets the mean of all the reference's seeds:
   * Fisher's least significant difference.
   */
  private static Optional<Comparison> pooled(Claim claim, Claim.Pair pair, FilledTable table) {
    List<SeedStatistics> others =
        table.cells().stream()
            .filter(Cell::isComplete)
            .map(Cell::testError)
            .filter(cell -> cell.seeds() > 1)
            .toList();
    if (table.table() != PaperTable.TABLE2
        || pair.cell().done().size() != 1
        || !isComplete(pair)
        || others.isEmpty()) {
      return Optional.empty();
    }
    int freedom = SeedStatistics.freedom(others);
    double sd = Math.sqrt(SeedStatistics.pooledVariance(others));
    SeedStatistics reference = pair.reference().testError();
    double mean =
        Objects.requireNonNull(pair.cell().testError().mean())
            - Objects.requireNonNull(reference.mean());
    double error = sd * Math.sqrt(1 + 1.0 / reference.seeds());
    RangeTest test = RangeTest.of(mean, error, freedom, claim.lower(), claim.upper());
    double ci95 = new TDistribution(freedom).inverseCumulativeProbability(1 - LEVEL) * error;
    return Optional.of(
        new Comparison(
            claim, pair, new SeedStatistics(1, mean, sd, ci95), Optional.of(test), test));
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
    if (test.isEmpty() || difference.seeds() == 1 || verdict() != Verdict.UNDECIDED) {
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

  /** Says why there is no test, or what a reader may not expect of it; else nothing. */
  String note() {
    if (test.isPresent()) {
      boolean isDecidedAlone = Math.min(test.get().pInside(), test.get().pOutside()) < LEVEL;
      return Stream.of(
              difference.seeds() == 1 ? "one seed, with the other cells' pooled deviation" : "",
              isDecidedAlone && verdict() == Verdict.UNDECIDED
                  ? "open only because of Holm's correction"
                  : "")
          .filter(part -> !part.isEmpty())
          .collect(Collectors.joining("; "));
    }
    return isComplete(pair) ? "too few seeds to judge the spread" : "a cell is incomplete";
  }
}
