package org.ensgd.paper;

import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.ensgd.common.Decimals;
import org.ensgd.report.text.Figures;
import org.ensgd.report.text.Sheet;
import org.ensgd.report.text.Sheet.Entry;
import org.ensgd.report.text.Sheet.Style;

/** The verdicts on the paper's claims, for people. */
final class ClaimSheets {
  private static final double SMALLEST_P_SHOWN = 1e-4;

  private ClaimSheets() {}

  static Sheet verdicts(List<Finding> findings, String budgetText) {
    return new Sheet(
        "The paper's claims. "
            + budgetText
            + ". A claim is supported if all its comparisons are, and contradicted if one is."
            + " An effect below "
            + Decimals.shortest(Claim.MARGIN)
            + " counts as little or none. Under each claim stand its differences in test error, paired by seed, ± their 95% interval."
            + " An interval covers the luck of the seeds on this test set, and not that of other test data."
            + " Among a claim's several comparisons, one could exclude the claimed limit by chance, so a verdict uses Holm's correction, which asks for more than the interval does."
            + " A count of seeds assumes that mean and spread stay.",
        List.of("Claim", "Verdict", "Evidence"),
        findings.stream().flatMap(ClaimSheets::withComparisons).toList());
  }

  private static Stream<List<Entry>> withComparisons(Finding finding) {
    List<Entry> claim =
        List.of(
            Entry.of(finding.claim().number() + ". " + finding.claim().statement(), Style.BOLD),
            verdict(finding.verdict()),
            Entry.of(finding.evidence()));
    return Stream.concat(
        Stream.of(claim),
        finding.comparisons().stream()
            .filter(one -> one.difference().seeds() > 0)
            .map(
                one ->
                    Sheet.row(
                        "– "
                            + one.pair().cell().key().name()
                            + " against "
                            + one.pair().reference().key().name(),
                        one.verdict().key(),
                        difference(one) + outlook(finding, one))));
  }

  private static String difference(Comparison one) {
    return Figures.signed(one.difference().mean()) + Figures.interval(one.difference());
  }

  private static String outlook(Finding finding, Comparison one) {
    OptionalInt seeds = finding.seedsToDecide(one);
    String note = one.note().isEmpty() ? "" : "; " + one.note();
    if (seeds.isEmpty()) {
      return note;
    }
    return note
        + (seeds.getAsInt() > Comparison.MOST_SEEDS
            ? "; over " + Comparison.MOST_SEEDS
            : "; about " + seeds.getAsInt())
        + " seeds to decide";
  }

  static Sheet comparisons(List<Finding> findings, String budgetText) {
    return new Sheet(
        "The comparisons behind the verdicts. "
            + budgetText
            + ". Differences in test error are paired by seed, ± their uncorrected 95% interval."
            + " The p-values are one-sided, with Holm's correction within each claim, and decide"
            + " below "
            + Decimals.shortest(Comparison.LEVEL)
            + ".",
        List.of(
            "Claim",
            "Cell",
            "Minus",
            "Seeds",
            "Difference",
            "Claimed",
            "p for",
            "p against",
            "Verdict",
            "Note"),
        findings.stream()
            .flatMap(finding -> finding.comparisons().stream())
            .map(ClaimSheets::row)
            .toList());
  }

  private static List<Entry> row(Comparison one) {
    boolean tested = one.test().isPresent();
    return List.of(
        Entry.of(Integer.toString(one.claim().number())),
        Entry.of(one.pair().cell().key().name()),
        Entry.of(one.pair().reference().key().name()),
        Entry.of(Integer.toString(one.difference().seeds())),
        Entry.of(difference(one)),
        Entry.of(claimed(one.claim())),
        Entry.of(tested ? probability(one.corrected().pInside()) : Figures.ABSENT),
        Entry.of(tested ? probability(one.corrected().pOutside()) : Figures.ABSENT),
        verdict(one.verdict()),
        Entry.of(one.note()));
  }

  private static Entry verdict(Verdict verdict) {
    return Entry.of(verdict.key(), verdict == Verdict.UNDECIDED ? Style.PLAIN : Style.BOLD);
  }

  private static String claimed(Claim claim) {
    if (Double.isInfinite(claim.lower())) {
      return "below " + Decimals.shortest(claim.upper());
    }
    return Double.isInfinite(claim.upper())
        ? "above −" + Decimals.shortest(-claim.lower())
        : "within ±" + Decimals.shortest(claim.upper());
  }

  private static String probability(double p) {
    return p < SMALLEST_P_SHOWN ? "< 0.0001" : String.format(Locale.ROOT, "%.4f", p);
  }
}
