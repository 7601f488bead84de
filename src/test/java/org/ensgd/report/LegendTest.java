package org.ensgd.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Variation;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.own.OwnParameters;
import org.ensgd.objective.own.Program;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.Test;

class LegendTest {
  @Test
  void anEntryWithOnlyTheUsualValuesPointsToTheNote() {
    Program program =
        new Program(
            List.of("x"), "", List.of(Program.metric("error", false)), Duration.ZERO, Map.of());
    Map<String, Object> usual = Map.of("a", 1L, "b", 1L, "c", 1L, "d", 1L);
    List<TrialResult> results = new ArrayList<>();
    for (String changed : List.of("nothing", "a", "b", "c", "d")) {
      Map<String, Object> values = new HashMap<>(usual);
      values.replace(changed, 2L);
      Trial trial = new Trial(changed, new OwnParameters(program, values, Map.of()), "data", 1);
      results.add(DigitTrials.madeUp(trial, List.of(DigitTrials.epoch(1, 1, 1, 0, 1)), 1));
    }
    List<Configuration> entries = Configuration.of(results);
    Variation names = Variation.among(entries);

    Legend legend = new Legend(names, entries);

    assertThat(entries)
        .map(entry -> legend.label(names, entry))
        .containsExactlyInAnyOrder("as below", "a=2", "b=2", "c=2", "d=2");
    assertThat(legend.note()).isEqualTo("Unless named above: a=1, b=1, c=1, d=1");
  }
}
