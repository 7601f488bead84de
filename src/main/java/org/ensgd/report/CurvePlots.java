package org.ensgd.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Variation;
import org.ensgd.report.Plot.Mark;
import org.ensgd.report.Plot.Series;
import org.ensgd.study.Epoch;
import org.ensgd.study.Metric;

/** Learning curves of the configurations that do best on validation. */
final class CurvePlots {
  private static final int MOST_POINTS = 500;
  private static final int MOST_WHOLE_TICKS = 12;

  private final DataGroup data;
  private final Palette palette;
  private final List<Configuration> chosen;
  private final Plot.Axis scores;

  CurvePlots(DataGroup data, Palette palette) {
    this.data = data;
    this.palette = palette;
    this.chosen = representatives();
    List<Plot.Point> all =
        data.configurations().stream()
            .map(config -> new Plot.Point(0, score(config), null))
            .toList();
    this.scores = data.scoreAxis(List.of(new Series("", Palette.NEUTRAL, Mark.POINTS, all)));
  }

  List<Plot> ofScores() {
    List<Plot> plots = new ArrayList<>();
    for (Metric metric : new LinkedHashSet<>(List.of(data.shown(), data.ranking()))) {
      // The training loss has the file name without a prefix.
      String file =
          (metric.name().equals("loss") ? "validation_" : "")
              + metric.name().replaceAll("\\W", "_");
      plots.add(
          plot(
              file,
              data.hasTestRows() ? "Validation" : "Reported",
              metric.words(),
              metric.direction(),
              epoch -> Objects.requireNonNullElse(epoch.validation().get(metric), Double.NaN)));
    }
    return plots;
  }

  Plot ofTrainingLoss() {
    return plot("loss", "Training", "loss", Metric.Direction.MINIMIZE, Epoch::trainLoss);
  }

  /** Returns the best of each series, then the second best and so on, series by series. */
  private List<Configuration> representatives() {
    List<List<Configuration>> series = List.copyOf(palette.split(data.ranked()).values());
    int each = Math.max(1, Math.min(PlotChoice.MOST_OF_A_COLOUR, Plot.MOST_SERIES / series.size()));
    return series.stream().flatMap(some -> some.stream().limit(each)).toList();
  }

  private double score(Configuration config) {
    return Objects.requireNonNull(data.score(config).mean());
  }

  private Plot plot(
      String file,
      String part,
      String quantity,
      Metric.Direction direction,
      ToDoubleFunction<Epoch> score) {
    Variation names = Variation.among(chosen);
    Legend legend = new Legend(names, chosen);
    List<Series> series = new ArrayList<>();
    List<Series> inView = new ArrayList<>();
    int longest = 0;
    for (Configuration config : chosen) {
      List<Double> means = MeanCurve.of(config.done(), score);
      List<Plot.Point> drawn = new ArrayList<>();
      for (int epoch = 0; epoch < means.size(); epoch += 1 + means.size() / MOST_POINTS) {
        if (Double.isFinite(means.get(epoch))) {
          drawn.add(
              new Plot.Point(
                  config.done().get(0).epochs().get(epoch).number(), means.get(epoch), null));
        }
      }
      Series line =
          new Series(
              legend.label(names, config), palette.colour(config.settings()), Mark.LINE, drawn);
      series.add(line);
      if (scores.reaches(score(config))) {
        inView.add(line);
      }
      longest = Math.max(longest, drawn.isEmpty() ? 0 : (int) drawn.get(drawn.size() - 1).x());
    }
    List<Double> ticks =
        longest > MOST_WHOLE_TICKS
            ? List.of()
            : IntStream.rangeClosed(1, longest).asDoubleStream().boxed().toList();
    DoubleSummaryStatistics range = Series.range(inView, Plot.Point::y);
    Plot.Axis y = Plot.Axis.fitting(quantity, PlotChoice.WIDEST_LINEAR_CURVES, range);
    double worst = direction == Metric.Direction.MINIMIZE ? range.getMax() : range.getMin();
    return new Plot(
        data.fileName() + "-" + file + "-curves",
        part + " " + quantity + " by epoch on " + data.name(),
        caption(),
        new Plot.Axis("epoch", false, ticks),
        range.getCount() == 0 ? y : y.endingAt(worst, direction),
        series,
        legend.note());
  }

  private String caption() {
    return "Means over "
        + DataGroup.repeats(chosen)
        + ", for the epochs that all of them ran."
        + (chosen.size() < data.configurations().size()
            ? " These are the best of each series on validation."
            : "")
        + DataGroup.incomplete(chosen);
  }
}
