package org.ensgd.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What would give a wrong result without a word. */
class MisreadTest extends DataFixture {
  private static final int ROWS = 60;

  /** A feature of noise, in a file that is sorted by its label. */
  private static String row(int row) {
    return (row * 37 % 61) / 4.0 + "," + (row < ROWS / 2 ? "cat" : "dog");
  }

  private PreparedData with(IntFunction<Object> column, Object... keys) {
    return whole(csv("a.csv", "n,x,label", ROWS, row -> column.apply(row) + "," + row(row)), keys);
  }

  private PreparedData clean() {
    return whole(csv("clean.csv", "x,label", ROWS, MisreadTest::row));
  }

  @Test
  void rowCountersAreLeftOutWhateverTheirName() {
    Map<String, IntUnaryOperator> counters =
        Map.of(
            "from 892", row -> 892 + row,
            "down", row -> ROWS - row,
            "shuffled", row -> row * 7 % ROWS,
            "filtered", row -> row + row / 5 * 3,
            "sampled", row -> row * 37 % 101,
            "two tables joined", row -> row % 30);
    counters.forEach(
        (name, counter) -> {
          PreparedData data = with(counter::applyAsInt);
          assertThat(data.contentHash()).as(name).isEqualTo(clean().contentHash());
          assertThat(warnings(data)).as(name).contains("'n', as the numbers only count the rows");
        });
    assertThat(with(row -> row, "features", List.of("n", "x")).shape().size()).isEqualTo(2);
  }

  @Test
  void measurementsAreKept() {
    assertThat(warnings(with(row -> row % 24))).doesNotContain("'n'");
    assertThat(warnings(with(row -> row * 7919 % 10_007))).doesNotContain("'n'");
    PreparedData years = with(row -> 1950 + row);
    assertThat(years.shape().size()).isEqualTo(2);
    assertThat(warnings(years)).contains("'n' is used as a feature");
  }

  @Test
  void aColumnThatGivesTheLabelAwayIsNamed() {
    String leak = "'n' gives the label away";
    assertThat(warnings(with(row -> row < 30 ? "no" : "yes"))).contains(leak);
    assertThat(warnings(with(row -> row + 0.5))).contains(leak);
    assertThat(warnings(with(row -> row < 33 ? "no" : "yes"))).doesNotContain("away");
    csv("b.csv", "n,x,label", ROWS, row -> Math.log(row + 1) + "," + row % 7 + "," + row);
    assertThat(warnings(whole("b.csv", "task", "regression"))).contains("the column " + leak);
  }

  @Test
  void testRowsThatAreTrainingRowsAreCounted() {
    clean();
    write("test.csv", "x,label\n99,cat\n" + row(3) + "\n" + row(4).replace("cat", "dog"));
    assertThat(warnings(whole("clean.csv", "test", "test.csv")))
        .contains("1 of the 3 test rows", "test.csv, line 3");
  }

  @Test
  void allFoldsGetOneWarningOfRepeatedRows() {
    csv("a.csv", "x,label", ROWS + 1, row -> row(row == ROWS ? 7 : row));
    DataSource source = request("csv", "a.csv", "label", "label").source();
    for (int fold = 0; fold < 3; fold++) {
      assertThat(warnings(loader().load(new DataRequest(source, 0.1, 0, 0, 3, fold))))
          .contains("2 of the 61 rows occur more than once", "a.csv, line 9");
    }
  }

  @Test
  void rowsWithoutALabelAreLeftOutAndCounted() {
    List<String> markers = List.of("", "NA", "?", "NaN", "NULL");
    csv(
        "a.csv",
        "x,label",
        ROWS + 5,
        row -> row < ROWS ? row(row) : "1," + markers.get(row - ROWS));
    assertThat(whole("a.csv").contentHash()).isEqualTo(clean().contentHash());
    assertThat(warnings(whole("a.csv"))).contains("a.csv, line 62", "5 rows without a label");
    assertRefused(
        () -> whole("clean.csv", "test", write("test.csv", "x,y\n1,2\n")),
        "test.csv",
        "Leave 'test' out");
  }

  @Test
  void testLabelsMayEndInAFullStop() {
    csv("test.csv", "x,label", ROWS, row -> row(row) + ".");
    assertThat(clean().contentHash())
        .isEqualTo(whole("clean.csv", "test", "test.csv").contentHash());
  }

  @Test
  void aFileWithoutAHeaderLosesNoRow() {
    csv("a.csv", row(0), ROWS - 1, row -> row(row + 1));
    assertRefused(() -> whole("a.csv", "label", "cat"), "line 1", "no header", "header: false");
    assertThat(whole("a.csv", "header", false, "label", 2).train().count()).isEqualTo(ROWS);
    assertThat(whole("a.csv", "columns", List.of("x", "label"), "label", 2).contentHash())
        .isEqualTo(clean().contentHash());
    write("b.csv", "4,0.5,0\n5,1.5,1\n3,2.5,0\n4,3.5,1\n");
    assertRefused(() -> whole("b.csv", "label", 3), "no header");
    write("pandas.csv", "0,1,2\n5,1.5,2\n3,2.5,0\n");
    assertThat(whole("pandas.csv", "label", 2).train().count()).isEqualTo(2);
  }

  @Test
  void partsNeedNoExtensionAndOnlyTheFirstAHeader() {
    csv("t/xaa", "x,label", 30, MisreadTest::row);
    csv("t/xab", row(30), 29, row -> row(row + 31));
    write("t/notes.txt", "hello");
    assertThat(whole("t").contentHash()).isEqualTo(clean().contentHash());
    assertThat(warnings(whole("t"))).contains("left out 'notes.txt'");
  }

  @Test
  void partitionFoldersAreColumnsAndLaterColumnsAreNamed() {
    write("t/year=2020/label=test/part-0.csv", "x\n1\n");
    write("t/year=2022/label=train/part-0.csv", "x,extra\n3,7\n");
    assertThat(features(whole("t").train(), 1)).containsExactly(1, 1);
    assertThat(warnings(whole("t"))).contains("left out 'extra'");
  }

  @ParameterizedTest
  @CsvSource({
    "split=train/part-0.csv, split=test/part-0.csv",
    "train-00000-of-00001.csv, validation-00000-of-00001.csv",
    "irisTrain.csv, iris_dev.csv"
  })
  void aDataSetsPartsAreNotMerged(String one, String other) {
    csv("t/" + one, "x,label", ROWS, MisreadTest::row);
    csv("t/" + other, "x,label", ROWS, MisreadTest::row);
    assertRefused(() -> whole("t"), one, other, "would be mixed");
  }

  @Test
  void aDataSetsPartsAreNoClasses() {
    write("t/train/cat.1.txt", "purr");
    write("t/test/dog.1.txt", "bark");
    assertRefused(() -> load("auto", "t"), "parts of a data set");
  }

  @ParameterizedTest
  @CsvSource({
    "_delta_log/0.json, Delta, delta",
    "metadata/v1.metadata.json, Iceberg, iceberg",
    ".hoodie/hoodie.properties, Hudi, hudi",
    "_spark_metadata/0, stream, parquet"
  })
  void aFolderWithALogIsRefused(String log, String name, String source) {
    write("t/" + log, "{}");
    csv("t/data/year=1/part-0.csv", "x,label", ROWS, MisreadTest::row);
    for (String folder : List.of("t", "t/data/year=1")) {
      assertRefused(() -> whole(folder), name, "format: spark, source: " + source);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {" ", "\t", ",", "    "})
  void rowNamesOfRDoNotShiftTheColumns(String separator) {
    csv(
        "a.txt",
        "\"x\"" + separator + "\"label\"",
        ROWS,
        row ->
            ("\"" + (row + 1) + "\"," + row(row).replaceAll("[a-z]+", "\"$0\""))
                .replace(",", separator));
    assertThat(whole("a.txt").contentHash()).isEqualTo(clean().contentHash());
  }

  /** The hash is that of the first release for the same file. */
  @Test
  void aTableOfTextsKeepsItsHash() {
    csv(
        "t.csv",
        "id,text,label",
        ROWS,
        row -> "%s,word%s and so on,%s".formatted(row, row % 9, row % 2));
    assertThat(
            loader()
                .load(
                    new DataRequest(
                        request("csv", "t.csv", "label", "label", "text", "text").source(), 0.1))
                .contentHash())
        .startsWith("c77b250cf60125f1");
  }
}
