package org.ensgd.store;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.ensgd.common.BadInputException;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchivedRecordsTest {
  private static final List<TrialResult> RESULTS =
      DigitTrials.sweep("grid: {seed: [0, 1, 2]}").needs(Map.of()).trials().stream()
          .map(
              planned ->
                  DigitTrials.madeUp(
                      planned.trial(), List.of(DigitTrials.epoch(1, 0.5, 0.3, 0.3, 1)), 1))
          .toList();

  @TempDir Path path;
  private Path archive;

  @BeforeEach
  void archiveTwoOfThree() throws IOException {
    archive = path.resolve("records/archive.jsonl");
    for (TrialResult result : RESULTS) {
      TestFolders.at(path).store(result);
    }
    for (TrialResult result : RESULTS.subList(0, 2)) {
      Path file = path.resolve(Records.name(result));
      Files.write(archive, Files.readAllBytes(file), CREATE, APPEND);
      Files.delete(file);
    }
  }

  @Test
  void linesAndFilesCountAlikeEvenWithTheLineEndsOfWindows() throws IOException {
    Files.writeString(archive, Files.readString(archive).replace("\n", "\r\n"));

    assertThat(TestFolders.at(path).results()).isEqualTo(RESULTS);
    assertThat(TestFolders.at(path).finished(RESULTS.get(1).id())).contains(RESULTS.get(1));
  }

  @Test
  void mergeCopiesArchivedTrials(@TempDir Path other) throws IOException {
    assertThat(FolderMerge.copy(TestFolders.at(path), TestFolders.at(other))).isEqualTo(3);
    assertThat(TestFolders.at(other).results()).isEqualTo(RESULTS);
  }

  @Test
  void cleanOffersOnlyWhatItCanDelete() throws IOException {
    TestFolders.at(path).store(new StoredSweep("emptied", SweepManifest.of(List.of())));

    assertThat(new Unneeded(TestFolders.at(path)).trials()).containsExactly(RESULTS.get(2));
  }

  @Test
  void aDamagedLineIsNamed() throws IOException {
    Files.writeString(archive, Files.readString(archive).replace("\"seed\":1", "\"seed\":7"));

    assertThatThrownBy(() -> TestFolders.at(path).results())
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("records/archive.jsonl, line 2", "checksum");
  }
}
