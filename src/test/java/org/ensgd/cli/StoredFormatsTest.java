package org.ensgd.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.ensgd.export.StoredModel;
import org.ensgd.score.Metrics;
import org.ensgd.store.Chosen;
import org.ensgd.store.ParquetRows;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.TestFolders;
import org.ensgd.study.TrialResult;
import org.ensgd.testing.Checkout;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Every release must open and resume the folder that release 0.1.0 wrote, which has a done, a
 * diverged, a failed and a checkpointed trial. Never write it anew; add one for each new format.
 */
class StoredFormatsTest {
  private static final Path FIXTURE =
      Checkout.ROOT.resolve("src/test/resources/org/ensgd/store/format-1");
  private static final String DONE = "ef59d506258f3d55";
  private static final String CHECKPOINTED = "c26213148c6a94be";

  /** What the checkpointed trial gave in that release when it ran without a break. */
  private static final String UNBROKEN_WEIGHTS =
      "5d39cd69f0c97b17e89603aeaf64a23dd47be99ae328d6ca8ed1ad187d600412";

  @TempDir Path out;

  @BeforeEach
  void copyFixture() throws IOException {
    FileUtils.copyDirectory(FIXTURE.resolve("results").toFile(), out.toFile());
  }

  @Test
  void opensItsRecordsAndItsModel() throws IOException {
    ResultFolder folder = TestFolders.at(out);

    assertThat(Outcome.of("status", out).out().replaceAll(" +", " "))
        .contains("format-1 4 1 1 1 0 1 0");
    assertThat(Chosen.trial(folder, DONE).test().get(Metrics.ERROR)).isEqualTo(65.0 / 359);
    assertThat(Chosen.trial(folder, DONE).test().get("loss")).isNull();
    // conv 2x9+2, dense 8x18+8, output 10x8+10
    assertThat(StoredModel.read(folder, Chosen.trial(folder, DONE)).parameters())
        .hasSize(20 + 152 + 90);
    assertThat(Outcome.of("replay", out, DONE).out()).endsWith("The bits match.\n");
  }

  @Test
  void keepsEveryColumnOfItsTables() throws IOException {
    List<Map<String, String>> before = ParquetRows.withoutTimings(out);

    TestFolders.at(out).writeResultTables();

    assertThat(ParquetRows.withoutTimings(out))
        .zipSatisfy(before, (now, then) -> assertThat(now).containsAllEntriesOf(then));
  }

  @Test
  void resumesItsCheckpointAndRetriesItsFailure() throws IOException {
    Outcome run = Outcome.of("run", FIXTURE.resolve("sweep.yaml"), "--out", out);

    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(run.err()).contains("4 trials, 2 stored, 2 to run");
    assertThat(run.out()).startsWith("method").contains("1 diverged");
    assertThat(out.resolve("report.html")).exists();
    TrialResult resumed = Chosen.trial(TestFolders.at(out), CHECKPOINTED);
    assertThat(resumed.weightsSha256()).isEqualTo(UNBROKEN_WEIGHTS);
    // A timing can only have come from the checkpoint.
    assertThat(resumed.epochs().get(1).trainSeconds()).isEqualTo(0.406977512);
    assertThat(resumed.epochs().get(1).test().get("auc")).isNull();
    assertThat(resumed.epochs().get(resumed.epochs().size() - 1).test().get("auc")).isNotNull();
  }
}
