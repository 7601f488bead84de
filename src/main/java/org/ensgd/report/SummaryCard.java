package org.ensgd.report;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Contrast;
import org.ensgd.analysis.Ranking;
import org.ensgd.analysis.Standings;
import org.ensgd.analysis.TrivialCheck;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Words;
import org.ensgd.report.text.Figures;
import org.ensgd.report.text.Html;
import org.ensgd.study.Metric;
import org.ensgd.study.TrialResult;

/** What the page opens with: warnings, the best configuration and the verdicts on it. */
final class SummaryCard {
  private static final int MOST_OPEN = 4;
  private static final int LONGEST_HEADLINE = 64;
  private static final int MOST_SHOWN = 100;

  private final List<Configuration> configs;
  private final Standings standings;
  private final List<TrivialCheck> checks;

  SummaryCard(Standings standings) {
    this.configs = standings.currentConfigurations();
    this.standings = standings;
    this.checks = TrivialCheck.of(configs);
  }

  void addWarnings(Html html, Collection<String> damagedFiles) {
    Set<String> warnings = new LinkedHashSet<>();
    for (TrivialCheck check : checks) {
      if (!check.beaten()) {
        warnings.add(check.sentence());
      }
    }
    Set<List<String>> seen = new LinkedHashSet<>();
    for (Configuration config : configs) {
      for (TrialResult result : config.results()) {
        for (String warning : result.dataWarnings()) {
          seen.add(List.of(result.settings().dataset(), warning));
        }
      }
    }
    for (List<String> pair : seen) {
      warnings.add(pair.get(1).startsWith(pair.get(0)) ? pair.get(1) : String.join(": ", pair));
    }
    damagedFiles.forEach(file -> warnings.add(file + " is damaged; its trial counts as missing."));
    List<String> boxes = new ArrayList<>();
    for (String warning : warnings.stream().limit(MOST_SHOWN).toList()) {
      Html box = new Html().markup("<p class=\"alert\"><b>Warning:</b> ");
      boxes.add(box.markup(Html.escape(warning)).markup("</p>").toString());
    }
    addFolded(html, boxes, warnings.size(), "more warning");
  }

  void addCards(Html html) {
    List<Ranking> rankings = standings.current();
    if (rankings.isEmpty()) {
      html.element("p", "No trial is done yet.");
    }
    List<String> cards = rankings.stream().limit(MOST_SHOWN).map(this::card).toList();
    addFolded(html, cards, rankings.size(), "more ranking");
  }

  private static void addFolded(Html html, List<String> items, int all, String noun) {
    items.stream().limit(MOST_OPEN).forEach(html::markup);
    if (items.size() > MOST_OPEN) {
      html.markup("<details>").element("summary", Words.count(all - MOST_OPEN, noun));
      items.stream().skip(MOST_OPEN).forEach(html::markup);
      if (all > items.size()) {
        html.element("p", "The page has the first " + items.size() + ".");
      }
      html.markup("</details>");
    }
  }

  /** Lists the results that no sweep asks for any more, which cannot win. */
  void addEarlier(Html html) {
    html.element(
        "p class=\"aside\"",
        "No current sweep asks for these trials, so they are ranked apart. Data, above the ranking, shows them.");
    List<Ranking> rankings = standings.earlier();
    List<String> lines = new ArrayList<>();
    for (Ranking ranking : rankings.subList(0, Math.min(MOST_SHOWN, rankings.size()))) {
      List<TrialResult> trials =
          ranking.configurations().stream().flatMap(config -> config.results().stream()).toList();
      Instant last =
          trials.stream()
              .map(trial -> trial.provenance().finishedAt())
              .max(Comparator.naturalOrder())
              .orElseThrow();
      Html line = new Html().markup("<p>").element("b", ranking.data());
      line.element(
          "span",
          ": %s until %s. The best was %s, with a %s of %s. "
              .formatted(
                  Words.count(trials.size(), "trial"),
                  last.truncatedTo(ChronoUnit.SECONDS),
                  ranking.label(ranking.winner()),
                  ranking.score(),
                  Figures.withInterval(
                      ranking.winner().validation(ranking.metric()), ranking.metric())));
      lines.add(
          line.element("button data-trial=\"" + Html.escape(ranking.best().id()) + "\"", "Open")
              .markup("</p>")
              .toString());
    }
    addFolded(html, lines, rankings.size(), "more ranking");
  }

  /** Has as many settings in large type as make a line or two, and the rest below. */
  private static void headline(Html card, Ranking ranking) {
    List<String> terms = ranking.variation().terms(ranking.winner());
    int large = terms.size();
    while (large > 1 && String.join(" ", terms.subList(0, large)).length() > LONGEST_HEADLINE) {
      large--;
    }
    card.element(
        "p class=\"winner\"",
        terms.isEmpty()
            ? ranking.label(ranking.winner())
            : String.join(" ", terms.subList(0, large)));
    if (large < terms.size()) {
      card.element("p class=\"aside\"", String.join(" ", terms.subList(large, terms.size())));
    }
  }

  private String card(Ranking ranking) {
    Configuration best = ranking.configurations().get(0);
    Metric metric = ranking.metric();
    Metric headline = best.settings().headline();
    Html card = new Html().markup("\n<article class=\"answer\"><div>");
    card.element(
        "h3",
        "Best of "
            + Words.count(ranking.configurations().size(), "configuration")
            + " on "
            + ranking.data());
    headline(card, ranking);
    card.markup("<dl>");
    figure(card, ranking.score(), Figures.withInterval(best.validation(metric), metric));
    ranking.goals().stream()
        .skip(1)
        .forEach(
            goal -> figure(card, goal.name(), Figures.withInterval(best.validation(goal), goal)));
    if (best.settings().hasTestRows()) {
      figure(card, "test " + headline.words(), Figures.withInterval(best.test(headline), headline));
    }
    figure(card, "trials", Integer.toString(best.done().size()));
    card.markup("</dl>");
    ranking.caveats().forEach(sentence -> card.element("p", sentence));
    if (!ranking.front().isEmpty()) {
      card.element(
          "p",
          "It is best by the first metric. The Pareto front has "
              + Words.count(ranking.front().size(), "configuration")
              + "; the filter 'pareto' lists them.");
    }
    String id = ranking.best().id();
    card.element("button data-trial=\"" + Html.escape(id) + "\"", "Open trial " + id);
    card.markup("</div><div>").element("h3", "Against the baseline");
    verdicts(card, ranking);
    for (TrivialCheck check : checks) {
      if (check.beaten() && check.dataHash().equals(best.dataHash())) {
        card.element("p class=\"aside\"", check.sentence());
      }
    }
    return card.markup("</div></article>").toString();
  }

  private static void figure(Html card, String name, String value) {
    card.markup("<div>").element("dt", name).element("dd", value).markup("</div>");
  }

  private void verdicts(Html card, Ranking ranking) {
    List<Contrast> contrasts;
    try {
      contrasts = Contrast.byDefault(ranking, standings.sweeps());
    } catch (BadInputException untestable) {
      card.element("p", "No verdict: " + untestable.getMessage() + ".");
      return;
    }
    if (contrasts.isEmpty()) {
      card.element(
          "p",
          "No verdict, as no two methods, sweeps or other choices have finished trials. 'compare --by SETTING' tests the values of a number.");
    }
    List<String> lines = new ArrayList<>();
    for (Contrast contrast : contrasts.stream().limit(MOST_SHOWN).toList()) {
      String word = contrast.outcome();
      Html line = new Html().markup("<p class=\"verdict\">");
      line.element("b class=\"" + word + "\"", word).element("span", contrast.verdict());
      lines.add(line.markup("</p>").toString());
    }
    addFolded(card, lines, contrasts.size(), "more verdict");
  }
}
