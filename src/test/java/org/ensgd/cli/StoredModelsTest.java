package org.ensgd.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ensgd.cli.TrainedModels.succeed;

import ai.onnx.proto.OnnxMl.ModelProto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.ensgd.api.Model;
import org.ensgd.common.Location;
import org.ensgd.data.DataLoader;
import org.ensgd.data.DataRequest;
import org.ensgd.data.DataSource;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.export.ExportedModel;
import org.ensgd.export.StoredModel;
import org.ensgd.store.ResultFolder;
import org.ensgd.testing.Workbooks;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The models of release 0.2.0, which had no schema, answer as they did. {@code make_release_2.py}
 * made them.
 */
class StoredModelsTest {
  @TempDir Path folder;

  @BeforeEach
  void unpack() throws IOException {
    Workbooks.unpack("cli/release-0.2.0.zip", folder);
  }

  @ParameterizedTest
  @CsvSource({
    "numbers.csv, numbers.csv, numbers.csv",
    "numbers.csv, far.csv, far",
    "mixed.csv, mixed.csv, mixed.csv",
    "prices.csv, prices.csv, prices.csv",
    "typed.parquet, typed.parquet, typed.parquet",
    "clock.xlsx, clock.xlsx, clock.xlsx"
  })
  void predictWritesTheSameFile(String model, String input, String answers) {
    succeed(
        "predict",
        folder.resolve(model + ".results"),
        "best",
        folder.resolve(input),
        "--out",
        folder.resolve("out.csv"));
    assertThat(folder.resolve("out.csv"))
        .hasSameTextualContentAs(folder.resolve(answers + ".answers.csv"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"numbers.csv", "mixed.csv", "prices.csv", "typed.parquet", "clock.xlsx"})
  void aTrialGetsItsOwnPartsAndDataHashBack(String name) throws IOException {
    Path results = folder.resolve(name + ".results");
    ResultFolder stored = ResultFolder.open(Location.ofLocal(results), Configuration::new);
    StoredModel model = StoredModel.read(stored, stored.results().get(0));
    Map<Object, Object> setting =
        new HashMap<>((Map<?, ?>) model.settings().data().source().toSetting());
    setting.put("train", name);
    DataRequest moved = new DataRequest(DataSource.of(setting, folder.toString()), 0.1);
    assertThat(
            new DataLoader(null, Configuration::new)
                .reload(moved, model.preprocessing())
                .contentHash())
        .isEqualTo(model.result().trial().dataHash());
  }

  @Test
  void aModelOfTheFirstReleaseFindsItsColumnsNamesInItsData() throws IOException {
    Path sweep = folder.resolve("numbers.csv.yaml");
    succeed("run", sweep, "--out", folder.resolve("new"));
    ResultFolder results =
        ResultFolder.open(Location.ofLocal(folder.resolve("new")), Configuration::new);
    StoredModel stored = StoredModel.read(results, results.results().get(0));
    String first =
        "{'version': 1, 'classes': ['a', 'b', 'c'], 'input': {'kind': 'standardize', 'columns': ['b', 'fee', 'sidea'], 'means': [0, 0, 0], 'deviations': [1, 1, 1]}}";
    Path onnx = folder.resolve("older.onnx");
    ExportedModel.write(
        new StoredModel(
            stored.result(),
            stored.ensemble(),
            stored.parameters(),
            stored.decision(),
            Preprocessing.fromJson(first.replace('\'', '"'), "older")),
        Location.ofLocal(onnx),
        new DataLoader(null, Configuration::new),
        Assertions::fail);
    assertThat(ModelProto.parseFrom(Files.readAllBytes(onnx)).getGraph().getInput(0).getName())
        .isEqualTo("Side A");
  }

  @Test
  void anExportOpensAndIsExportedAgain() throws IOException {
    succeed("export", folder.resolve("mixed.csv.results"), "best", folder.resolve("again.onnx"));
    Map<String, String> row = TrainedModels.rows(folder.resolve("mixed.csv")).get(0);
    double expected =
        Double.parseDouble(
            TrainedModels.rows(folder.resolve("mixed.csv.answers.csv"))
                .get(0)
                .get("probability_rare"));
    for (String file : List.of("mixed.onnx", "again.onnx")) {
      assertThat(Model.load(folder.resolve(file)).predict(row).probabilities().get("rare"))
          .isCloseTo(expected, within(1e-8));
    }
  }
}
