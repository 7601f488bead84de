package org.ensgd.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.encode.Target;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.SparseExamples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Gaps, categories, dates, texts beside them, and regression labels. */
class ColumnsTest extends DataFixture {
  @Test
  void aGapIsTheTrainingMeanAndFlagged() {
    write("train.csv", "x,y,label\n1,0,a\nNA,2,b\n5,0,a\n-,2,b\n");
    write("test.csv", "x,y,label\n7,,a\n,3,b\n");
    PreparedData data = whole("train.csv", "test", "test.csv");
    assertThat(features(data.train(), 0)).containsExactly(-1, 0, -1);
    assertThat(features(data.train(), 3)).containsExactly(0, 1, 1);
    assertThat(features(data.test(), 0)).containsExactly(2, 0, 0);
    assertThat(features(data.test(), 1)).containsExactly(0, 1, 2);
  }

  @Test
  void aFarValueIsDrawnInWhateverElseTheTableHolds() {
    write("train.csv", "x,c,label\n1,u,a\n3,u,b\n1,v,a\n3,v,b\n");
    write("test.csv", "x,c,label\n-40,u,a\n");
    // The limit is 1.5 widths of 2 below 1, at z = -4. Its excess of 38 counts as 38 / (1 + 38 /
    // 2).
    assertThat(features(whole("train.csv", "test", "test.csv").test(), 0))
        .containsExactly(1, 0, -5.9f);
    assertThat(features(whole("train.csv", "test", "test.csv", "ignore", "c").test(), 0))
        .containsExactly(-5.9f);
  }

  @Test
  void missingReplacesTheMarkers() {
    write("a.csv", "x,label\n1,NA\n-999,EU\n5,NA\n3,-999\n");
    PreparedData data = whole("a.csv", "missing", -999);
    assertThat(data.classNames()).containsExactly("EU", "NA");
    assertThat(features(data.train(), 1)).containsExactly(0, 1);
    assertThat(whole("a.csv", "missing", List.of()).classes()).isEqualTo(3);
  }

  @Test
  void rareAndUnseenCategoriesShareOneInput() {
    write("train.csv", "c,label\nred,a\nblue,b\nred,a\nblue,b\npink,a\n,b\n");
    write("test.csv", "c,label\nred,a\ngold,a\n7,a\n?,b\n");
    PreparedData data = whole("train.csv", "test", "test.csv");
    assertThat(features(data.train(), 4)).containsExactly(0, 0, 1, 0);
    assertThat(features(data.test(), 0)).containsExactly(0, 1, 0, 0);
    assertThat(features(data.test(), 1)).containsExactly(0, 0, 1, 0);
    assertThat(features(data.test(), 2)).containsExactly(0, 0, 1, 0);
    assertThat(features(data.test(), 3)).containsExactly(0, 0, 0, 1);
  }

  @Test
  void numbersAreCategoriesOnRequestOrAmongWords() {
    List<String> doors = List.of("2", "4.0", "5more", "4");
    csv(
        "a.csv",
        "doors,zip,label",
        8,
        row -> doors.get(row % 4) + "," + (70 + row % 2) + "," + row / 4);
    assertThat(features(whole("a.csv", "categorical", "zip").train(), 1))
        .containsExactly(0, 1, 0, 0, 1);
    assertThat(whole("a.csv", "features", "zip").shape().size()).isEqualTo(1);
    assertRefused(() -> whole("a.csv", "features", "zap"), "no column 'zap'", "'zip'");
  }

  @Test
  void everyColumnThatIsLeftOutIsNamed() throws IOException {
    csv(
        "a.csv",
        ",Name,Size (cm),kind,same,blank,label",
        30,
        row ->
            "%s,n%s,%s,%s,x,,%s"
                .formatted(7 * row, row, row < 2 ? "-" : row % 7, "k" + row % 3, row % 2));
    JsonNode json =
        new ObjectMapper()
            .readTree(loader().inspect(request("csv", "a.csv", "label", "label")).json());
    assertThat(json.get("rows")).hasToString("{\"train\":24,\"validation\":0,\"test\":6}");
    assertThat(json.get("columns")).hasToString("[\"Size (cm)\",\"kind\"]");
    assertThat(json.get("classes")).hasToString("[\"0\",\"1\"]");
    assertThat(json.get("warnings").toString())
        .contains("(column 1)", "'Name', as the values are nearly all", "'same'", "'blank'");
    assertThat(loader().inspect(wholeRequest("a.csv")).text())
        .containsPattern("Size \\(cm\\) +4  number")
        .containsPattern("kind +0  category: k0, k1, k2");
  }

  @Test
  void aDateGivesItsTimeAndItsPlaceInYearAndWeek() {
    write("a.csv", "d,label\n1970-01-01,a\n1970-01-15,b\n");
    double angle = 2 * Math.PI * 14 / 365.2425;
    assertThat(features(whole("a.csv").train(), 1))
        .containsExactly(
            new float[] {1, (float) Math.sin(angle), (float) Math.cos(angle), 0, 1}, within(1e-6f));
    write("a.csv", "d,label\n1970-01-01 06:00,a\n1970-01-15,b\n");
    assertThat(features(whole("a.csv").train(), 0)[5]).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "03/02/2024 14:30;25/12/2023",
        "2/3/24 2:30 PM;12/25/23",
        "03.02.2024 14:30:00;25.12.2023",
        "3 Feb 2024 14:30;25-Dec-23",
        "February 3, 2024 14:30;Mon, Dec 25, 2023",
        "2024-02-03T14:30:00+01:00;2023/12/25"
      })
  void datesAreReadAsPeopleWriteThem(String dates) {
    write("iso.csv", "d;label\n2024-02-03 14:30;a\n2023-12-25;b\n");
    write("a.csv", "d;label\n" + dates.replace(";", ";a\n") + ";b\n");
    assertThat(whole("a.csv").contentHash()).isEqualTo(whole("iso.csv").contentHash());
  }

  @Test
  void aDateThatStaysAmbiguousIsRefused() {
    write("a.csv", "d,label\n01/02/2024,a\n01/03/2024,b\n");
    write("iso.csv", "d,label\n2024-02-01,a\n2024-03-01,b\n");
    assertRefused(() -> whole("a.csv"), "a.csv, line 2", "dates: day_first");
    assertThat(whole("a.csv", "dates", "day_first").contentHash())
        .isEqualTo(whole("iso.csv").contentHash());
    write("a.csv", "d,label\n2024-01-02,a\n2024-02-30,b\n2024-01-03,b\n");
    assertRefused(() -> whole("a.csv"), "a.csv, line 3", "'2024-02-30', which is no date");
  }

  @Test
  void moneyAndPercentagesAreNumbers() {
    write("a.csv", "cost,rate,label\n\"$1,200.50\",12%,a\n($3),2.5%,b\n");
    write("b.csv", "cost,rate,label\n1200.5,0.12,a\n-3,0.025,b\n");
    assertThat(whole("a.csv").contentHash()).isEqualTo(whole("b.csv").contentHash());
  }

  @Test
  void otherColumnsFollowTheTermsOfAText() {
    write("a.csv", "t,x,c,label\ngood,1,u,a\nbad,3,v,b\ngood,1,v,a\nbad,3,u,b\n");
    PreparedData data = whole("a.csv", "text", "t");
    assertThat(data.train()).isInstanceOf(SparseExamples.class);
    assertThat(features(data.train(), 0)).containsExactly(0, 1, 1, 0, -1);
    assertThat(whole("a.csv", "text", "t", "features", "t").shape().size()).isEqualTo(2);
  }

  @Test
  void termsAreFittedOnTheTrainingPartAlone() {
    StringBuilder csv = new StringBuilder("text,label\n");
    for (int row = 0; row < 20; row++) {
      csv.append("word").append(row).append(',').append(row % 2).append('\n');
    }
    DataSource source =
        request("csv", write("a.csv", csv.toString()), "label", "label", "text", "text").source();
    PreparedData data = loader().load(new DataRequest(source, 0.25));
    assertThat(data.shape().size()).isEqualTo(12);
    assertThat(((SparseExamples) data.validation()).longestRow()).isZero();
    assertThat(((SparseExamples) data.test()).longestRow()).isZero();
  }

  @Test
  void aStoredEncodingGivesTheSameInputsForOneNewRow() {
    csv(
        "a.csv",
        "t,x,c,d,label",
        12,
        row ->
            "word%s,%s,%s,2024-03-%s,%s"
                .formatted(
                    row % 3,
                    row == 5 ? "" : row % 4,
                    row % 3 == 0 ? "3+" : "1",
                    10 + row,
                    row * 1.5));
    Object[] keys = {"text", "t", "task", "regression"};
    PreparedData data = whole("a.csv", keys);
    Preprocessing stored = Preprocessing.fromJson(data.preprocessing().toJson(), "model.json");
    write("new.csv", "label,D,C,X,T\n7.5,2024-03-15,1.0,,word2\n");
    Examples read = loader().read(wholeRequest("new.csv", keys), stored, Part.ALL).examples();
    assertThat(features(read, 0)).containsExactly(features(data.train(), 5));
    assertThat(read.target(0)).isEqualTo(data.train().target(5));
  }

  @Test
  void aRegressionsLabelIsStandardisedOnTheTrainingPart() {
    write("train.csv", "x;label\n1;1.000\n2;3.000,0\n3;\n");
    write("test.csv", "x;label\n1;4500\n");
    PreparedData data = whole("train.csv", "test", "test.csv", "task", "regression");
    assertThat(data.target()).isEqualTo(new Target("label", 2000, 1000, false));
    assertThat(data.classes()).isEqualTo(1);
    assertThat(data.train().target(0)).isEqualTo(-1);
    assertThat(data.test().target(0)).isEqualTo(2.5f);
    write("test.csv", "x;label\n1;high\n");
    assertRefused(
        () -> whole("train.csv", "test", "test.csv", "task", "regression"),
        "test.csv, line 2",
        "'high'");
  }

  @Test
  void aContinuousLabelNeedsATask() {
    csv("a.csv", "x,label", 60, row -> row % 7 + "," + row * row);
    assertRefused(() -> whole("a.csv"), "a.csv", "60 different numbers", "task: regression");
    assertThat(whole("a.csv", "task", "classification").classes()).isEqualTo(60);
    csv("b.csv", "x,label", 300, row -> row % 7 + "," + row % 100);
    assertThat(whole("b.csv").classes()).isEqualTo(100);
  }

  @Test
  void foldsChooseTheValidationPartWhereATestFileIsGiven() {
    csv("a.csv", "x,label", 20, row -> row * 0.5 + "," + row % 2);
    PreparedData data =
        loader().load(new DataRequest(wholeRequest("a.csv").source(), 0.1, 0, 0, 4, 3));
    assertThat(List.of(data.train().count(), data.validation().count(), data.test().count()))
        .containsExactly(15, 5, 20);
    DataSource all = wholeRequest("a.csv", "validation", "a.csv").source();
    assertThat(loader().load(new DataRequest(all, 0.1)).validation().count()).isEqualTo(20);
    assertRefused(() -> loader().load(new DataRequest(all, 0.1, 0, 0, 4, 0)), "Remove folds");
  }

  @Test
  void tooFewExamplesAreBlamedOnMaxExamples() {
    assertRefused(
        () -> loader().load(new DataRequest(DataSource.named("digits"), 0.1, 10)),
        "max_examples 10 leaves one example of each of the 10 classes",
        "Raise max_examples");
  }

  @Test
  void limitsAreRefusedBeforeTheHeapIsFull() {
    write("wide.csv", "label" + ",x".repeat(500_000) + "\n");
    assertRefused(() -> whole("wide.csv"), "wide.csv", "500,000 columns");
    write(
        "wide.jsonl",
        "{\"label\":1,\"v\":{\"type\":0,\"size\":2000000000,\"indices\":[],\"values\":[]}}");
    assertRefused(() -> whole("wide.jsonl"), "wide.jsonl", "500,000 columns");
  }

  @Test
  void theNewKeysAreReadBackWithoutPasswords() {
    DataSource source =
        wholeRequest("a", "header", false, "columns", List.of("x", "label"), "missing", List.of())
            .source();
    assertThat(DataSource.of(source.toSetting(), "/")).isEqualTo(source);
    Map<String, String> options =
        Map.of("url", "jdbc:x://me:hush@db/a?password=hush", "password", "hush", "dbtable", "t");
    assertThat(
            DataSource.of(Map.of("source", "jdbc", "label", "y", "options", options), "/")
                .toSetting()
                .toString())
        .contains("format=spark", "dbtable=t")
        .doesNotContain("hush");
  }
}
