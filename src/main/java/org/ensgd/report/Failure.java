package org.ensgd.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.Words;
import org.ensgd.report.text.Html;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;

/**
 * Why a trial failed or diverged.
 *
 * @param cause one line
 * @param output the end of what the trial printed; may be empty
 */
record Failure(String cause, String output) {
  private static final int LONGEST_CAUSE = 300;
  private static final int LONGEST_OUTPUT = 1000;
  private static final int MOST_CAUSES = 50;
  private static final int MOST_TRIALS = 20;

  private static final Pattern EXIT_FIRST =
      Pattern.compile("^(the command exited with \\d+): (.+)");

  static Failure of(String message) {
    String first = StringUtils.substringBefore(message, "\n");
    String output = StringUtils.substringAfter(message, "\n");
    return new Failure(
        StringUtils.abbreviate(EXIT_FIRST.matcher(first).replaceFirst("$2 ($1)"), LONGEST_CAUSE),
        StringUtils.right(output, LONGEST_OUTPUT));
  }

  /**
   * Lists each cause once, the commonest first. Causes that differ only in their numbers are one.
   */
  static void addAll(Html html, List<TrialResult> results, ShortPaths paths) {
    Map<String, List<TrialResult>> byCause = new LinkedHashMap<>();
    for (TrialResult result : results) {
      if (result.status() == Status.DIVERGED || result.status() == Status.FAILED) {
        String cause = paths.apply(of(String.valueOf(result.errorMessage())).cause);
        byCause
            .computeIfAbsent(
                result.status() + cause.replaceAll("\\d[\\d.e-]*", "0"), key -> new ArrayList<>())
            .add(result);
      }
    }
    if (byCause.isEmpty()) {
      html.element("p", "No trial failed or diverged.");
      return;
    }
    html.element(
        "p class=\"aside\"",
        "No mean includes these trials. The next run retries the failed ones, unless a search has learnt from them.");
    byCause.values().stream()
        .sorted(Comparator.comparingInt(trials -> -trials.size()))
        .limit(MOST_CAUSES)
        .forEach(trials -> add(html, trials));
    if (byCause.size() > MOST_CAUSES) {
      html.element(
          "p", "These are " + MOST_CAUSES + " of " + byCause.size() + " causes; trials/ has all.");
    }
  }

  private static void add(Html html, List<TrialResult> trials) {
    Failure first = of(String.valueOf(trials.get(0).errorMessage()));
    boolean same =
        trials.stream()
            .allMatch(trial -> of(String.valueOf(trial.errorMessage())).cause.equals(first.cause));
    html.markup("\n<details class=\"failure\"><summary>").element("b", first.cause).markup(" ");
    html.element(
            "span",
            Words.count(trials.size(), "trial")
                + " "
                + trials.get(0).status().key()
                + (same ? "" : " like this"))
        .markup("</summary>");
    if (!first.output.isEmpty()) {
      html.markup("<pre>")
          .markup(first.output.lines().map(Html::escape).collect(Collectors.joining("\n")))
          .markup("</pre>");
    }
    for (TrialResult trial : trials.subList(0, Math.min(MOST_TRIALS, trials.size()))) {
      html.markup("<p>")
          .element("button data-trial=\"" + Html.escape(trial.id()) + "\"", trial.id())
          .markup(" ")
          .element("span", trial.trial().label())
          .markup("</p>");
    }
    if (trials.size() > MOST_TRIALS) {
      html.element("p", "trials/ has the other " + (trials.size() - MOST_TRIALS) + ".");
    }
    html.markup("</details>");
  }
}
