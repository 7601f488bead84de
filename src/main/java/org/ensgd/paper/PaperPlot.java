package org.ensgd.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.ensgd.analysis.SeedStatistics;
import org.ensgd.paper.Reproduction.SigmaPoint;
import org.ensgd.report.Palette;
import org.ensgd.report.Plot;
import org.ensgd.report.Plot.Mark;
import org.ensgd.report.Plot.Series;
import org.ensgd.score.Metrics;

/** Table 1 beside the published figures, at both epochs that the paper may have scored. */
final class PaperPlot {
  private PaperPlot() {}

  static List<Plot> ofTable1(Reproduction paper, Palette palette) {
    if (paper.sigmaPoints().stream().noneMatch(PaperPlot::hasFigures)) {
      return List.of();
    }
    return List.of(
        plot(paper, palette, "table1", "best validation epoch", SigmaPoint::atBestEpoch),
        plot(paper, palette, "table1-last-epoch", "last epoch", SigmaPoint::atLastEpoch));
  }

  private static Plot plot(
      Reproduction paper,
      Palette palette,
      String name,
      String epoch,
      Function<SigmaPoint, SeedStatistics> score) {
    List<SigmaPoint> cells = paper.sigmaPoints();
    List<Series> series = new ArrayList<>();
    List<String> methods =
        cells.stream().filter(PaperPlot::hasFigures).map(SigmaPoint::method).distinct().toList();
    for (String method : methods) {
      List<Plot.Point> ours = new ArrayList<>();
      List<Plot.Point> published = new ArrayList<>();
      int colour = Palette.NEUTRAL;
      for (SigmaPoint cell : cells.stream().filter(one -> one.method().equals(method)).toList()) {
        if (hasFigures(cell)) {
          ours.add(point(cell, score));
          colour = colour(cell, palette);
        }
        Double error = cell.paper();
        if (error != null) {
          published.add(new Plot.Point(cell.sigma(), error, null));
        }
      }
      series.add(new Series(method, colour, Mark.JOINED_POINTS, ours));
      if (published.size() > 1) {
        series.add(new Series(method + " in the paper", colour, Mark.DASHED_LINE, published));
      }
    }
    paper
        .withoutNoise()
        .map(
            cell ->
                new Series(
                    "no noise", colour(cell, palette), Mark.LEVEL, List.of(point(cell, score))))
        .ifPresent(series::add);
    List<Double> sigmas = cells.stream().map(SigmaPoint::sigma).distinct().sorted().toList();
    Double chance =
        cells.stream()
            .flatMap(cell -> cell.done().stream())
            .findFirst()
            .map(trial -> trial.trivialTest().get(Metrics.ERROR))
            .orElse(null);
    return new Plot(
        name,
        "Table 1 at the " + epoch,
        "Means over seeds, with 95% intervals for the complete cells.",
        new Plot.Axis("σ (log scale)", true, sigmas),
        Plot.Axis.ofScores("test error", Metrics.ERROR, series, chance),
        series);
  }

  private static int colour(SigmaPoint cell, Palette palette) {
    return palette.colour(cell.done().get(0).settings());
  }

  private static boolean hasFigures(SigmaPoint cell) {
    return cell.atBestEpoch().mean() != null;
  }

  // The interval of an incomplete cell's two seeds would be wider than the rest of the plot.
  private static Plot.Point point(SigmaPoint cell, Function<SigmaPoint, SeedStatistics> score) {
    SeedStatistics error = score.apply(cell);
    return new Plot.Point(
        cell.sigma(),
        Objects.requireNonNull(error.mean()),
        cell.complete() ? error.ci95() : null,
        cell.complete() ? null : "incomplete");
  }
}
