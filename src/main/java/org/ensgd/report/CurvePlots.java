package org.ensgd.report;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ensgd.report.Plot.Mark;
import org.ensgd.report.Plot.Series;
import org.ensgd.store.GridPoint;
import org.ensgd.study.Epoch;
import org.ensgd.study.Metric;

/** Learning curves of the grid points that do best on validation. */
final class CurvePlots {
  private static final int MOST_POINTS = 500;
  private static final int MOST_WHOLE_TICKS = 12;
  private static final int WIDEST_LINEAR_SCORES = 50;

  private CurvePlots() {}

  static List<Plot> of(DataGroup data) {
    List<GridPoint> chosen = representatives(data);
    String caption =
        "Means over "
            + DataGroup.repeats(chosen)
            + ", for the epochs that all of them ran."
            + (chosen.size() < data.points().size()
                ? " These are %s of %s grid points: the best on validation of each kind of noise, then the next best."
                    .formatted(chosen.size(), data.points().size())
                : "")
            + DataGroup.incomplete(chosen);
    List<Plot> plots = new ArrayList<>();
    for (Metric metric : new LinkedHashSet<>(List.of(data.shown(), data.ranking()))) {
      // The training loss has the file name without a prefix.
      String file =
          (metric.name().equals("loss") ? "validation_" : "")
              + metric.name().replaceAll("\\W", "_");
      ToDoubleFunction<Epoch> score =
          epoch -> Objects.requireNonNullElse(epoch.validation().get(metric), Double.NaN);
      plots.add(
          curve(
              data,
              chosen,
              file,
              data.hasTestRows() ? "Validation" : "Reported",
              metric.words(),
              score,
              caption));
    }
    if (data.hasTestRows()) {
      plots.add(curve(data, chosen, "loss", "Training", "loss", Epoch::trainLoss, caption));
    }
    return plots;
  }

  private static List<GridPoint> representatives(DataGroup data) {
    List<GridPoint> points = data.points();
    List<GridPoint> ranked = data.bestFirst(points);
    Variation kinds = Variation.kinds(points);
    Set<String> seen = new HashSet<>();
    Set<GridPoint> chosen = new LinkedHashSet<>();
    for (GridPoint point : ranked) {
      if (seen.add(kinds.label(point))) {
        chosen.add(point);
      }
    }
    for (int next = 0; next < ranked.size() && chosen.size() < Plot.MOST_SERIES; next++) {
      chosen.add(ranked.get(next));
    }
    return points.stream().filter(chosen::contains).toList();
  }

  private static Plot curve(
      DataGroup data,
      List<GridPoint> points,
      String file,
      String part,
      String quantity,
      ToDoubleFunction<Epoch> score,
      String caption) {
    Variation names = Variation.among(points);
    List<Series> series = new ArrayList<>();
    int longest = 0;
    for (GridPoint point : points) {
      List<Double> means = MeanCurve.of(point.done(), score);
      int stride = 1 + means.size() / MOST_POINTS;
      List<Plot.Point> drawn =
          IntStream.range(0, means.size())
              .filter(epoch -> epoch % stride == 0 && !means.get(epoch).isNaN())
              .mapToObj(epoch -> new Plot.Point(epoch + 1, means.get(epoch), null))
              .toList();
      series.add(new Series(names.label(point), Mark.LINE, drawn));
      longest = Math.max(longest, means.size());
    }
    List<Double> ticks =
        longest > MOST_WHOLE_TICKS
            ? List.of()
            : IntStream.rangeClosed(1, longest).asDoubleStream().boxed().toList();

    return new Plot(
        data.fileName() + "-" + file + "-curves",
        part + " " + quantity + " by epoch on " + data.name(),
        caption,
        new Plot.Axis("epoch", false, ticks),
        Plot.Axis.fitting(quantity, WIDEST_LINEAR_SCORES, series, Plot.Point::y),
        series);
  }
}
