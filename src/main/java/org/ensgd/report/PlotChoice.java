package org.ensgd.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Costs;
import org.ensgd.analysis.Importance;
import org.ensgd.analysis.Variation;
import org.ensgd.study.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * One plot that a data set gets. The page draws all of them, for the rows that its filter leaves,
 * and {@code plots/} has those that need no reader's choice.
 *
 * @param parameter the one on the x axis of a {@link Kind#PARAMETER}
 */
record PlotChoice(Kind kind, @Nullable Parameter parameter) {
  /** Configurations without the parameter, or at 0 on a log scale, are drawn as so many levels. */
  static final int MOST_LEVELS = 2;

  /** More curves than this are hard to tell apart by their dashes alone. */
  static final int MOST_OF_A_COLOUR = 3;

  /** Curves whose largest value is over so many times the least get a log scale. */
  static final int WIDEST_LINEAR_CURVES = 8;

  /** Likewise for the seconds that trials took. */
  static final int WIDEST_LINEAR_SECONDS = 10;

  /** Of more parameters than fit a few screens, only the weightiest get a plot. */
  private static final int MOST_PARAMETERS = 24;

  /** With more configurations than the eye takes in, how the best was reached matters first. */
  private static final int SMALL_GRID = 12;

  enum Kind {
    PARETO,
    PROGRESS,
    IMPORTANCE,
    CURVES,
    PARAMETER,
    HEAT,
    LOSS,
    COMPUTE,
    PARALLEL
  }

  /**
   * Returns the plots in the page's order.
   *
   * @param shares the parameters' importances, the weightiest first; none if they are unknown
   */
  static List<PlotChoice> of(DataGroup group, List<Importance> shares) {
    List<Configuration> all = ListUtils.union(group.configurations(), group.unscored());
    List<Parameter> varying = Variation.among(all).settings();
    List<String> weightiest =
        Stream.concat(shares.stream().map(Importance::setting), varying.stream())
            .map(Parameter::key)
            .distinct()
            .limit(MOST_PARAMETERS)
            .toList();
    List<PlotChoice> plots = new ArrayList<>();
    BiConsumer<Kind, Boolean> addIf =
        (kind, suits) -> {
          if (suits) {
            plots.add(new PlotChoice(kind, null));
          }
        };
    addIf.accept(Kind.PARETO, all.get(0).settings().goals().size() > 1);
    addIf.accept(Kind.PROGRESS, all.size() > SMALL_GRID);
    addIf.accept(Kind.IMPORTANCE, !shares.isEmpty());
    addIf.accept(Kind.CURVES, true);
    varying.stream()
        .filter(one -> weightiest.contains(one.key()))
        .forEach(one -> plots.add(new PlotChoice(Kind.PARAMETER, one)));
    addIf.accept(Kind.HEAT, varying.size() > 1);
    addIf.accept(Kind.LOSS, group.hasTestRows());
    addIf.accept(Kind.COMPUTE, true);
    addIf.accept(Kind.PROGRESS, all.size() <= SMALL_GRID);
    addIf.accept(Kind.PARALLEL, true);
    return plots;
  }

  /** Returns the name by which {@code page/explorer.js} knows the plot. */
  String key() {
    return parameter == null ? kind.name().toLowerCase(Locale.ROOT) : "=" + parameter.key();
  }

  /** Returns the plot's files for {@code plots/}; none if only the page has it. */
  List<Plot> files(DataGroup group, Palette palette, Costs costs) {
    return switch (kind) {
      case PARAMETER -> AxisPlots.of(group, palette, Objects.requireNonNull(parameter));
      case CURVES -> new CurvePlots(group, palette).ofScores();
      case LOSS -> List.of(new CurvePlots(group, palette).ofTrainingLoss());
      case COMPUTE -> List.of(ComputePlot.of(group, palette, costs));
      case PARETO, PROGRESS, IMPORTANCE, HEAT, PARALLEL -> List.of();
    };
  }
}
