package org.ensgd.cli;

import java.io.IOException;
import java.util.List;
import org.apache.commons.cli.Option;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Contrast;
import org.ensgd.analysis.Costs;
import org.ensgd.analysis.Standings;
import org.ensgd.common.Words;
import org.ensgd.report.text.Figures;
import org.ensgd.store.AnalysisTables;
import org.ensgd.store.Chosen;
import org.ensgd.store.ResultFolder;

/** Tests the values of one setting against a baseline. */
final class CompareCommand extends Command {
  private static final Option BY =
      Flags.valued(
          "by",
          "SETTING",
          "the setting whose values are compared, or sweep (default: method, sweep or another choice that varies)");
  private static final Option BASELINE =
      Flags.valued(
          "baseline",
          "VALUE",
          "the value to test against (default: none, linear, or else the first)");

  CompareCommand() {
    super(
        "compare",
        List.of("DIR"),
        "tune each value of a setting on validation, and test it against a baseline",
        List.of(BY, BASELINE));
  }

  @Override
  ExitCode run(Invocation call) throws IOException {
    ResultFolder folder = call.folder();
    folder.requireRoom();
    Standings standings = Chosen.standings(folder);
    Costs costs = new Costs(standings.currentConfigurations());
    List<Contrast> contrasts =
        Contrast.of(
            standings,
            call.value(BY)
                .orElseGet(
                    () ->
                        Contrast.defaultSetting(
                            standings.currentConfigurations(), standings.sweeps())),
            call.value(BASELINE).orElse(null));
    AnalysisTables.writeComparisons(contrasts, folder);
    for (Contrast contrast : contrasts) {
      TextTable chosen = new TextTable();
      List<Contrast.Side> sides = List.of(contrast.candidate(), contrast.baseline());
      boolean oneMachine =
          Costs.machines(sides.stream().map(Contrast.Side::configuration).toList()).size() == 1;
      for (Contrast.Side side : sides) {
        chosen.row(
            "  " + side.value(),
            PaperText.ascii(Figures.withInterval(contrast.testScore(side), contrast.metric())),
            oneMachine ? pace(costs, side.configuration()) : "timed on different machines",
            "best of " + Words.count(side.tried(), "configuration"),
            side.ranking().label(side.configuration()));
      }
      call.out().print(TextTable.printable(contrast.verdict()) + "\n" + chosen);
    }
    call.err().println("Table: " + folder + "/comparisons");
    return ExitCode.DONE;
  }

  private static String pace(Costs costs, Configuration config) {
    return Words.decimals(costs.epochSeconds(config), 3)
        + " s an epoch"
        + (costs.mayHoldWarmUp(config) ? " (with warm-up)" : "");
  }
}
