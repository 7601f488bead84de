package org.ensgd.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.ensgd.common.Location;
import org.ensgd.data.encode.Feature;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.encode.TableEncoding;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.testing.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the training file's cells come to mean. */
class SchemaTest extends DataFixture {
  private static List<String> types(PreparedData data) {
    return data.preprocessing().schema().columns().stream()
        .map(column -> column.name() + " " + column.describe())
        .toList();
  }

  private static double[] inputs(Examples examples, int input) {
    return IntStream.range(0, examples.count())
        .mapToDouble(row -> features(examples, row)[input])
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"s", "ms", "us", "ns"})
  void typesThatParquetLacksSurvive(String unit) throws IOException {
    Workbooks.unpack("data/typed.zip", folder);
    PreparedData data = whole(unit + ".parquet");
    assertThat(types(data))
        .containsExactly(
            "wait duration",
            "shop category",
            "clock time",
            "at date",
            "label label",
            "m.a number",
            "m.b number");
    assertThat(data.contentHash())
        .isEqualTo(whole("pandas.csv", "categorical", "shop").contentHash());
  }

  @Test
  void aWorkbooksCellsAreThoseOfItsCsvFile() throws IOException {
    String noText = "<c t='str'><f>IF(TRUE,\"\",1)</f><v></v></c>";
    write(
        "a.xlsx",
        Workbooks.of(
            List.of(
                List.of("A title"),
                List.of("team", "x", "day", "clock", "label"),
                List.of(
                    "red",
                    noText,
                    "<c t='d'><v>2024-03-01T00:00:00</v></c>",
                    LocalTime.of(6, 30),
                    "a"),
                Arrays.asList(null, 2, "<c s='4'><v>45353</v></c>", LocalTime.of(18, 0), "b"),
                List.of("blue", 3.5, "2024年3月3日", LocalTime.MIDNIGHT, "a"),
                Arrays.asList(null, 4, LocalDate.of(2024, 3, 9), "7:15 PM", "b")),
            "A1:E1",
            "A3:A4",
            "A5:A6"));
    write(
        "a.csv",
        "team,x,day,clock,label\nred,,2024-03-01,06:30,a\nred,2,2024-03-02,18:00:00,b\nblue,3.5,2024-03-03,0:00,a\nblue,4,2024-03-09,19:15,b\n");
    assertThat(whole("a.xlsx").contentHash()).isEqualTo(whole("a.csv").contentHash());
    assertThat(types(whole("a.xlsx"))).contains("team category", "day date", "clock time");
  }

  @Test
  void codesAndLabelsKeepTheirSpelling() {
    csv(
        "a.csv",
        "zip,code,label",
        12,
        row ->
            "%s,%s,\"%s\""
                .formatted(
                    row % 2 == 0 ? "04100" : "61300",
                    List.of("01", "1", "X9").get(row % 3),
                    List.of("100", "1,000", "100,000").get(row / 4)));
    PreparedData data = whole("a.csv");
    assertThat(data.classNames()).containsExactly("1,000", "100", "100,000");
    assertThat(((TableEncoding) data.preprocessing().transform()).features())
        .extracting(feature -> ((Feature.Category) feature).values())
        .containsExactly(List.of("01", "1", "X9"), List.of("04100", "61300"));
  }

  @Test
  void digitsWithMarksAreNoNumbers() {
    csv(
        "a.csv",
        "host,version,label",
        120,
        row -> "10.0.%s.1,%s.2.%s,%s".formatted(row % 30, row % 5, row % 7, row % 2));
    assertThat(types(whole("a.csv"))).contains("host category", "version category");
  }

  @Test
  void missingMatchesANumberByItsValue() {
    write("a.csv", "x;c;label\n1;u;a\n-999,0;-999.0;b\n3;u;a\n-9.99e2;v;b\n1;v;a\n3;u;b\n");
    write("b.csv", "x;c;label\n1;u;a\n;;b\n3;u;a\n;v;b\n1;v;a\n3;u;b\n");
    assertThat(whole("a.csv", "missing", -999, "decimal", ",").contentHash())
        .isEqualTo(whole("b.csv").contentHash());
  }

  @Test
  void aRowMayLeaveOffALastColumnThatIsMostlyEmpty() {
    IntFunction<String> row = at -> at % 7 + "," + at % 2;
    csv(
        "a.csv",
        "x,label,remark",
        40,
        at -> row.apply(at) + (at % 20 == 3 ? ",late" : at < 16 ? "," : ""));
    csv("b.csv", "x,label,remark", 40, at -> row.apply(at) + (at % 20 == 3 ? ",late" : ","));
    assertThat(whole("a.csv").contentHash()).isEqualTo(whole("b.csv").contentHash());
    csv("c.csv", "x,label,z", 40, at -> row.apply(at) + (at == 30 ? "" : ",5"));
    assertRefused(() -> whole("c.csv"), "c.csv, line 32", "has 2 values");
  }

  @Test
  void separatorEncodingAndDecimalMarkCanBeStated() {
    write(
        "a.csv",
        "x^city^label\n1,234^Łódź^a\n2^Łódź^b\n".getBytes(Charset.forName("windows-1250")));
    assertThat(
            loader()
                .inspect(
                    wholeRequest(
                        "a.csv",
                        "separator",
                        "^",
                        "encoding",
                        "cp1250",
                        "decimal",
                        ",",
                        "categorical",
                        "city"))
                .text())
        .contains("values  1.234, Łódź")
        .doesNotContain("1252");
    assertThat(warnings(whole("a.csv", "separator", "^", "decimal", ".")))
        .contains("Windows-1252", "£ódŸ");
    assertRefused(() -> whole("a.csv", "encoding", "polish"), "'encoding'", "'polish'");
    assertRefused(
        () -> whole("a.csv", "target_scale", "log"), "'target_scale' is only for task: regression");
  }

  /** The column's other values keep a spread that a network can learn from. */
  @ParameterizedTest
  @CsvSource({"1000, 0", "5, 0", "2, 0", "1000, 90"})
  void aFewHugeValuesDoNotFlattenAColumn(int different, int percentZero) {
    Random random = new Random(0);
    csv(
        "a.csv",
        "x,label",
        400,
        row ->
            (row % 100 == 7
                    ? 999_999_999
                    : random.nextInt(100) < percentZero ? 0 : random.nextInt(different))
                + ","
                + row % 2);
    PreparedData data = whole("a.csv");
    double[] inputs = inputs(data.train(), 0);
    DoubleSummaryStatistics usual =
        IntStream.range(0, 400)
            .filter(row -> row % 100 != 7)
            .mapToDouble(row -> inputs[row])
            .summaryStatistics();
    assertThat(usual.getMax() - usual.getMin()).isBetween(1.0, 8.0);
    assertThat(inputs[7]).isBetween(usual.getMax(), 20.0);
    assertThat(warnings(data))
        .contains("'x' has values far from all its others, such as 999999999");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.3", "0.30000000000000004", "0.30000001192092896"})
  void aColumnThatIsConstantUpToRoundingHasNoEffect(String other) {
    csv(
        "a.csv",
        "c,x,label",
        20,
        row -> (row % 3 == 0 ? other : "0.3") + "," + row % 7 + "," + row % 2);
    assertThat(
            features(whole("a.csv", "test", write("test.csv", "c,x,label\n100,1,0\n")).test(), 0)[
                0])
        .isZero();
  }

  @Test
  void manyCategoriesMakeSparseRowsThatAreMappedWhenLarge() {
    csv("a.csv", "shop,x,label", 8000, row -> "s%s,%s,%s".formatted(row % 400, row % 7, row % 3));
    PreparedData data = whole("a.csv");
    assertThat(data.shape().size()).isEqualTo(401);
    assertThat(((SparseExamples) data.train()).indices(1)).containsExactly(1, 400);
    PreparedData mapped = loader(folder, new HeapLimit(1 << 20)).load(wholeRequest("a.csv"));
    assertThat(mapped.contentHash()).isEqualTo(data.contentHash());
    assertThat(features(mapped.test(), 7999)).isEqualTo(features(data.test(), 7999));
  }

  private DataRequest split(int folds, int fold, Object... keys) {
    return new DataRequest(
        request("csv", "a.csv", ArrayUtils.addAll(keys, "label", "label")).source(),
        0.1,
        0,
        0,
        folds,
        fold);
  }

  private void writeCustomers(double blur) {
    Random random = new Random(0);
    double[] own = random.doubles(300).toArray();
    csv(
        "a.csv",
        "customer,a,b,c,label",
        600,
        row ->
            "C%s,%s,%s,%s,%s"
                .formatted(
                    row / 6,
                    own[row / 6] + blur * random.nextGaussian(),
                    own[100 + row / 6] + blur * random.nextGaussian(),
                    own[200 + row / 6] + blur * random.nextGaussian(),
                    row / 6 % 2));
  }

  @Test
  void repeatedCustomersAreWarnedOfUnlessTheyAreAGroup() {
    writeCustomers(1);
    assertThat(warnings(loader().load(split(0, 0)))).doesNotContain("group");
    writeCustomers(0.01);
    assertThat(warnings(loader().load(split(0, 0)))).contains("group: customer");
    assertThat(warnings(loader().load(split(0, 0, "ignore", "customer"))))
        .contains("group: customer");
    for (int folds : new int[] {0, 5}) {
      PreparedData data = loader().load(split(folds, 0, "group", "customer"));
      assertThat(data.warnings()).isEmpty();
      assertThat(data.shape().size()).isEqualTo(3);
      assertThat(
              Stream.of(data.train(), data.validation(), data.test())
                  .map(part -> Arrays.stream(part.labels().groups()).distinct().count()))
          .containsExactly(72L, 8L, 20L);
    }
    assertThat(warnings(whole("a.csv", "group", "customer")))
        .contains("a.csv, line 2 has training rows too");
  }

  @Test
  void timeOrdersThePartsAndASortedTableIsWarnedOf() {
    csv(
        "a.csv",
        "day,x,label",
        100,
        row -> LocalDate.of(2024, 12, 31).minusDays(row) + "," + row % 7 + "," + row % 2);
    assertThat(warnings(loader().load(split(0, 0))))
        .contains("sorted by the date 'day'", "time: day");
    for (int[] expected : new int[][] {{0, 0, 72, 8, 20}, {4, 1, 36, 4, 20}}) {
      PreparedData data = loader().load(split(expected[0], expected[1], "time", "day"));
      assertThat(warnings(data)).doesNotContain("sorted");
      assertThat(List.of(data.train().count(), data.validation().count(), data.test().count()))
          .containsExactly(expected[2], expected[3], expected[4]);
      assertThat(
              Stream.of(data.train(), data.validation(), data.test())
                  .flatMap(part -> Arrays.stream(inputs(part, 0)).sorted().boxed())
                  .toList())
          .isSorted();
    }
    assertThat(loader().load(split(0, 0, "time", "day", "ignore", "day")).shape().size())
        .isEqualTo(1);
  }

  @Test
  void aRareClassGetsAValidationRowOrAWarning() {
    csv(
        "a.csv",
        "x,label",
        240,
        row -> row % 7 + "," + (row < 5 ? "yes" : row < 7 ? "maybe" : "no"));
    PreparedData data = loader().load(split(0, 0));
    assertThat(labels(data.validation())).containsOnly(1, 2);
    assertThat(warnings(data)).contains("validation part has no row of the class 'maybe'");
  }

  @Test
  void weightsHaveAMeanOfOneAndAreNoInput() {
    write("a.csv", "x,w,label\n1,10,a\n2,30,b\n");
    PreparedData data = whole("a.csv", "weight", "w");
    assertThat(data.train().labels().weights()).containsExactly(0.5f, 1.5f);
    assertThat(data.shape().size()).isEqualTo(1);
    assertRefused(
        () -> whole(write("b.csv", "x,w,label\n1,1,a\n2,-3,b\n"), "weight", "w"),
        "b.csv, line 3",
        "0 or more");
    assertRefused(
        () -> whole(write("c.csv", "x,w,label\n1,1,a\n2,,b\n"), "weight", "w"),
        "c.csv, line 3",
        "has a gap");
    assertRefused(() -> whole("a.csv", "weight", "label"), "both 'label' and 'weight'");
  }

  @Test
  void topFoldersThatHoldTheSameFoldersAreNoClasses() {
    List.of("lot_a/x", "lot_a/y", "lot_b/x", "lot_b/y")
        .forEach(path -> write("t/" + path + "/1.txt", "some words"));
    assertRefused(() -> load("auto", "t"), "holds the same folders", "parts of a data set");
  }

  @Test
  void deepJsonAndAFileThatChangesAreRefused() {
    assertRefused(
        () ->
            whole(
                write(
                    "a.jsonl", "{\"label\": 1, \"x\": " + "[".repeat(990) + "]".repeat(990) + "}")),
        "a.jsonl, line 1",
        "64 levels");
    FileTree tree =
        new FileTree(Location.ofLocal(folder.resolve(write("a.csv", "x,label\n1,a\n"))));
    assertRefused(
        () -> FileTree.unchanged(List.of(tree), () -> write("a.csv", "x,label\n1,a\n2,b\n")),
        "a.csv",
        "changed while it was read");
  }

  @Test
  void theSchemaIsStoredWhole() {
    write(
        "a.csv",
        "Cost;x;X;at;city;label\n1.234,50 €;1;2;13/01/2024 10:00+01:00;New  York;a\n2,5 €;2;1;14/01/2024 10:00+01:00;New  York;b\n");
    Preprocessing model =
        whole("a.csv", "missing", List.of("-1", "x"), "categorical", "city").preprocessing();
    assertThat(Preprocessing.fromJson(model.toJson(), "model.json")).isEqualTo(model);
    assertThat(model.schema().toJson().toString())
        .contains(
            "\"decimal\":\",\",\"thousands\":\".\",\"unit\":\"€\"",
            "\"dates\":\"day_first\",\"zone\":\"+01:00\"",
            "{\"New  York\":\"New York\"}");
  }
}
