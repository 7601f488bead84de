package org.ensgd.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.ensgd.common.Location;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.study.Epoch;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PacksTest {
  private static final List<PlannedTrial> TRIALS =
      DigitTrials.sweep("grid: {seed: {range: [0, 300]}}").needs(Map.of()).trials();

  @TempDir Path path;
  private final Map<String, TrialResult> stored = new HashMap<>();
  private final AtomicInteger calls = new AtomicInteger();

  @BeforeEach
  void storeHalfDoneAndHalfPruned() throws IOException {
    ResultFolder folder = TestFolders.at(path);
    for (int index = 0; index < TRIALS.size(); index++) {
      store(folder, index % 2 == 0 ? result(index) : result(index).prunedAfter(1));
    }
    folder.writeResultTables();
  }

  @Test
  void openingTakesFourListingsOnePackAndALookForTheArchive() throws IOException {
    assertThat(countedRecords().all()).isEqualTo(stored);
    assertThat(calls).hasValue(6);
    assertThat(TestFolders.unlisted(path)).isEmpty();
  }

  @Test
  void deletedCutAndReplacedRecordsOverruleTheirCopies() throws IOException {
    Files.delete(path.resolve("records/" + stored.remove(TRIALS.get(0).id()).id() + ".json"));
    String cut = "records/" + stored.remove(TRIALS.get(2).id()).id() + ".json";
    TestFolders.cutInHalf(path.resolve(cut));
    store(TestFolders.at(path), result(1).prunedAfter(2));
    store(TestFolders.at(path), result(3));

    Records records = countedRecords();
    assertThat(records.all()).isEqualTo(stored);
    assertThat(records.damaged()).containsOnlyKeys(cut);
    assertThat(calls).hasValue(6 + 3);
  }

  @Test
  void damagedPackLosesNothingAndIsMadeAgain() throws IOException {
    TestFolders.cutInHalf(path.resolve("packs/" + TestFolders.at(path).listFiles("packs").get(0)));
    assertThat(countedRecords().all()).isEqualTo(stored);
    assertThat(calls).hasValue(6 + TRIALS.size());

    TestFolders.at(path).writeResultTables();
    assertThat(countedRecords().all()).isEqualTo(stored);
    assertThat(calls).hasValue(6);
  }

  private void store(ResultFolder folder, TrialResult result) throws IOException {
    folder.store(result);
    stored.put(result.id(), result);
  }

  private static TrialResult result(int index) {
    List<Epoch> epochs =
        List.of(DigitTrials.epoch(1, 0.5, 0.3, 0.3, 1), DigitTrials.epoch(2, 0.4, 0.2, 0.2, 1));
    return DigitTrials.madeUp(TRIALS.get(index).trial(), epochs, 2);
  }

  private Records countedRecords() {
    calls.set(0);
    return new Records(
        new Storage(Location.ofLocal(path)) {
          @Override
          <T> Optional<T> read(String name, Parser<T> parser) throws IOException {
            calls.incrementAndGet();
            return super.read(name, parser);
          }

          @Override
          Map<String, Long> sizes(String folder) throws IOException {
            calls.incrementAndGet();
            return super.sizes(folder);
          }

          @Override
          boolean exists(String name) throws IOException {
            calls.incrementAndGet();
            return super.exists(name);
          }
        });
  }
}
