package org.ensgd.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Costs;
import org.ensgd.analysis.Standings;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.own.OwnParameters;
import org.ensgd.objective.own.Program;
import org.ensgd.study.Epoch;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.Test;

class PageDataTest {
  @Test
  void aLargeFolderKeepsEveryRowButOnlyOutlinesOfTheLowerCurves() throws IOException {
    Program program =
        new Program(
            List.of("x"), "", List.of(Program.metric("error", false)), Duration.ZERO, Map.of());
    List<Epoch> epochs =
        IntStream.rangeClosed(1, 117)
            .mapToObj(epoch -> DigitTrials.epoch(epoch, 1, epoch, 0, 1))
            .toList();
    List<TrialResult> results = new ArrayList<>();
    for (long width = 0; width < 2500; width++) {
      OwnParameters settings = new OwnParameters(program, Map.of("width", width), Map.of());
      results.add(DigitTrials.madeUp(new Trial("id" + width, settings, "data", 1), epochs, 1));
    }
    List<Configuration> points = Configuration.of(results);

    String packed =
        new PageData(
                new Palette(points),
                List.of(),
                Set.of(),
                new ShortPaths(points),
                new Costs(points),
                Map.of())
            .encode(DataGroup.of(new Standings(results, Map.of()), new ShortPaths(points)), "");

    byte[] gzip = Base64.getDecoder().decode(packed);
    JsonNode trials =
        new ObjectMapper()
            .readTree(new GZIPInputStream(new ByteArrayInputStream(gzip)))
            .at("/groups/0/trials");
    assertThat(trials.path("id")).hasSize(2500);
    assertThat(trials.path("trainLoss").size()).isBetween(1, 1000);
    assertThat(trials.at("/metrics/0/validationCurve/0")).hasSize(117);
    assertThat(trials.at("/metrics/0/validationCurve/2499"))
        .extracting(JsonNode::asInt)
        .isEqualTo(IntStream.range(0, 30).mapToObj(at -> 1 + 4 * at).toList());
  }
}
