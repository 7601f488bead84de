package org.ensgd.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Standings;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.Setting;
import org.ensgd.objective.own.OwnParameters;
import org.ensgd.objective.own.Program;
import org.ensgd.report.text.Html;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.Test;

class ShortPathsTest {
  @Test
  void pathsLoseTheirFoldersButStayDifferent() {
    Program program =
        new Program(
            List.of("/opt/env/bin/python", "/home/ann/train.py"),
            "",
            List.of(Program.metric("error", false)),
            Duration.ZERO,
            Map.of());
    List<String> files =
        List.of(
            "/home/ann/v1/data/t.csv", "/home/ann/v2/data/t.csv", "/home/ann/My Files/it's.csv");
    List<TrialResult> results =
        files.stream()
            .map(
                file ->
                    DigitTrials.scored(
                        new Trial(
                            file,
                            new OwnParameters(program, Map.of("data", file), Map.of()),
                            "data",
                            1),
                        0.1,
                        0))
            .toList();
    ShortPaths paths = new ShortPaths(Configuration.of(results));
    assertThat(files)
        .map(paths)
        .containsExactly("…/v1/data/t.csv", "…/v2/data/t.csv", "…/it's.csv");
    assertThat(paths.apply("<b>" + Html.escape(files.get(2)) + "</b>"))
        .isEqualTo("<b>…/it&apos;s.csv</b>");
    assertThat(DataGroup.of(new Standings(results, Map.of()), paths).get(0).fileName())
        .isEqualTo("python-train-py");
    assertThat(
            paths.apply("File \"/tmp/x/work/a.py\", --in=C:\\Users\\ann\\b.csv file:/home/ann/c"))
        .isEqualTo("File \"…/a.py\", --in=…/b.csv …/c");
    String harmless =
        "+/- 1/2/3 a/b/c hdfs://host/x/y <svg xmlns=\"http://www.w3.org/2000/svg\"/></p>";
    assertThat(paths.apply(harmless)).isEqualTo(harmless);
  }

  @Test
  void aLongNetworkHasAShortName() {
    Object model =
        Setting.MODEL.parse("conv 6 padding 2, pool 2, conv 16 kernel 3, batchnorm, dense 120");
    assertThat(Setting.MODEL.brief(model)).isEqualTo("C6p2-P2-C16k3-BN-D120");
    assertThat(Setting.MODEL.brief(Setting.MODEL.parse("dense 8"))).isEqualTo("dense 8");
  }
}
