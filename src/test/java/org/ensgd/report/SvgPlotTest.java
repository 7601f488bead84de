package org.ensgd.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Costs;
import org.ensgd.analysis.Standings;
import org.ensgd.paper.MadeUpResults;
import org.ensgd.report.Plot.Mark;
import org.ensgd.report.Plot.Point;
import org.ensgd.report.Plot.Series;
import org.ensgd.score.Metrics;
import org.ensgd.sweep.definition.SweepReader;
import org.junit.jupiter.api.Test;

class SvgPlotTest {
  private static Plot plot(List<Series> series, Double trivial) {
    Plot.Axis y = Plot.Axis.ofScores("error", Metrics.ERROR, series, trivial);
    return new Plot("name", "title", "", new Plot.Axis("x", true, List.of()), y, series);
  }

  private static Series series(String label, double... scores) {
    List<Point> points =
        IntStream.range(0, scores.length)
            .mapToObj(at -> new Point(Math.pow(10, at), scores[at], null))
            .toList();
    return new Series(label, 0, Mark.JOINED_POINTS, points);
  }

  private static List<String> found(String pattern, String svg) {
    return Pattern.compile(pattern).matcher(svg).results().map(one -> one.group(1)).toList();
  }

  @Test
  void scoresAtChanceOrFarBehindAreArrowsAtTheEdge() {
    Plot atChance = plot(List.of(series("a", 0.10, 0.12, 0.89, 0.9, 0.91)), 0.9);
    assertThat(SvgScale.ofY(atChance).high()).isBetween(0.12, 0.13);
    assertThat(found("(" + Pattern.quote(SvgPen.ARROW_UP) + ")", SvgPlot.draw(atChance, "")))
        .as("three points and the legend")
        .hasSize(4);
    assertThat(Outliers.limit(new double[] {0.9, 0.91, 0.92, 0.93, -40}, Metrics.R2, null))
        .isBetween(0.85, 0.9);
    assertThat(Outliers.limit(new double[] {0.1, 0.3, 0.5, 0.7, 0.9}, Metrics.ERROR, 0.9)).isNull();
    assertThat(Outliers.limit(new double[] {0.91, 0.92, 0.99}, Metrics.ERROR, 0.9)).isNull();
  }

  @Test
  void ticksAreRoundAndPointsLieBetweenThemInProportion() {
    Plot plot = plot(List.of(series("a", 0.1, 0.2, 0.4)), null);
    assertThat(SvgScale.ofX(plot).ticks()).containsExactly(1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0);
    assertThat(SvgScale.ofY(plot).ticks()).containsExactly(0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4);
    double[] path =
        Pattern.compile(" ")
            .splitAsStream(found("round\" d=\"M([\\d. ]+)\"", SvgPlot.draw(plot, "")).get(0))
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(path[4] - path[2]).isPositive().isCloseTo(path[2] - path[0], within(0.2));
    assertThat(path[3] - path[5]).isPositive().isCloseTo(2 * (path[1] - path[3]), within(0.3));
  }

  @Test
  void theLegendShowsEachLinesDashesAndTakesNoRoomFromTheFrame() {
    List<Series> many = new ArrayList<>();
    for (int line = 0; line < 4; line++) {
      many.add(series("long ".repeat(30) + line, 0.1, 0.2));
    }
    String svg = SvgPlot.draw(plot(many, null), "");
    List<String> dashes = found("dasharray=\"([^\"]+)\"", svg);
    assertThat(dashes.subList(0, 3)).doesNotHaveDuplicates().isEqualTo(dashes.subList(3, 6));
    String frame = "<svg (x=[^>]+)>";
    assertThat(found(frame, svg))
        .containsOnly(found(frame, SvgPlot.draw(plot(many.subList(0, 1), null), "")).get(0));
  }

  @Test
  void theNoteUnderALegendKeepsAllOfTwentySettings() {
    Plot bare = plot(List.of(series("a", 0.1, 0.2)), null);
    List<String> settings =
        IntStream.range(0, 20).mapToObj(at -> "long_setting_" + at + "=1").toList();
    Plot noted =
        new Plot(
            "name", "title", "", bare.x(), bare.y(), bare.series(), String.join(", ", settings));
    assertThat(SvgPlot.draw(noted, "")).containsSubsequence(settings);
  }

  @Test
  void aSeriesKeepsItsColourInEveryPlotAndNoneShowsATestScore() {
    String yaml =
        "base: {dataset: cifar100}\ngrid: {method: [none, nsgd, ensgd], sigma: [0.1, 0.2], epochs: [2, 3]}";
    List<Configuration> points =
        Configuration.of(
            MadeUpResults.resolve(SweepReader.parse(yaml, "", MadeUpResults.HERE, List.of()))
                .first()
                .stream()
                .map(trial -> MadeUpResults.done(trial, 0.25, 0.75))
                .toList());
    DataGroup data =
        DataGroup.of(
                new Standings(
                    points.stream().flatMap(point -> point.results().stream()).toList(), Map.of()),
                new ShortPaths(points))
            .get(0);
    Palette palette = new Palette(points);
    List<Plot> plots = new ArrayList<>();
    PlotChoice.of(data, List.of())
        .forEach(choice -> plots.addAll(choice.files(data, palette, new Costs(points))));
    Map<String, Integer> colours = new TreeMap<>();
    for (Series series : plots.stream().flatMap(plot -> plot.series().stream()).toList()) {
      colours.putIfAbsent(series.label().split(",")[0], series.colour());
      assertThat(colours).containsEntry(series.label().split(",")[0], series.colour());
      assertThat(series.points()).extracting(Point::y).isNotEmpty().doesNotContain(0.75);
    }
    assertThat(colours).isEqualTo(Map.of("none", 0, "nsgd", 1, "ensgd", 2));
  }
}
