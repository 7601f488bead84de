package org.ensgd.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.ensgd.analysis.SeedStatistics;
import org.ensgd.common.Words;
import org.ensgd.paper.Reproduction.SigmaPoint;
import org.ensgd.report.Palette;
import org.ensgd.report.Plot;
import org.ensgd.report.Plot.Mark;
import org.ensgd.report.Plot.Series;
import org.ensgd.score.Metrics;

/**
 * The figures: Table 1 beside the published one, at both epochs that the paper may have scored, and
 * the rivals of noise.
 */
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
        .map(cell -> level("no noise", cell, palette, score))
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
        "Means over seeds. A complete cell has its 95% interval, which covers the seeds on this test set.",
        new Plot.Axis("σ (log scale)", true, sigmas),
        Plot.Axis.ofScores("test error", Metrics.ERROR, series, chance),
        series);
  }

  /**
   * Gives every rival a place, so that those without a result show as gaps. Two levels give the
   * paper's own protocol for comparison: no noise, and ENSGD at the σ that validation chose.
   */
  static Optional<Plot> ofRivals(List<Rival> rivals, Reproduction paper, Palette palette) {
    List<String> names = new ArrayList<>();
    List<Plot.Point> points = new ArrayList<>();
    for (Rival rival : rivals) {
      SeedStatistics error = rival.testError();
      Double mean = error.mean();
      if (mean != null) {
        points.add(
            rival.finished()
                ? new Plot.Point(names.size(), mean, error.ci95())
                : new Plot.Point(names.size(), mean, null, "unfinished: its best so far"));
      }
      names.add(
          rival.name() + "\n" + (mean == null ? "not run" : Words.count(error.seeds(), "seed")));
    }
    if (points.isEmpty()) {
      return Optional.empty();
    }
    List<Series> series = new ArrayList<>();
    series.add(new Series("tuned on validation", Palette.NEUTRAL, Mark.POINTS, points));
    paper
        .withoutNoise()
        .ifPresent(
            cell ->
                series.add(
                    level("no noise, paper's rate", cell, palette, SigmaPoint::atBestEpoch)));
    paper
        .withChosenNoise()
        .ifPresent(
            cell ->
                series.add(level("ENSGD, paper's rate", cell, palette, SigmaPoint::atBestEpoch)));
    return Optional.of(
        new Plot(
            "rivals",
            "Noise and its rivals on CIFAR-100: %s of %s finished"
                .formatted(rivals.stream().filter(Rival::finished).count(), rivals.size()),
            "Each rival tries six points over the learning rate and its own strength, and the best on"
                + " validation gets five seeds. A finished one has its 95% interval, which covers the"
                + " seeds on this test set. The lines are Table 3's, whose learning rate is not tuned.",
            Plot.Axis.ofNames(names),
            Plot.Axis.ofScores("test error", Metrics.ERROR, series, null),
            series));
  }

  private static Series level(
      String label, SigmaPoint cell, Palette palette, Function<SigmaPoint, SeedStatistics> score) {
    return new Series(label, colour(cell, palette), Mark.LEVEL, List.of(point(cell, score)));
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
