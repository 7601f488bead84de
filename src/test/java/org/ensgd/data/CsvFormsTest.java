package org.ensgd.data;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ensgd.data.Samples.NUMBERS;
import static org.ensgd.data.Samples.TEXTS;

import java.io.IOException;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ensgd.data.examples.Shape;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Files as people save them give the clean file's examples. */
class CsvFormsTest extends DataFixture {
  private static final String SEMICOLONS = NUMBERS.replace(',', ';');

  @Test
  void standardisesOnTheTrainingPartAlone() {
    write("train.csv", "b,a,label\n5,1,x\n5,3,y\n5,5,x\n5,7,y\n");
    write("test.csv", "label,extra,A,B\ny,z,14,7\n");
    PreparedData data = load("csv", "train.csv", "test", "test.csv", "label", "label");
    float deviation = (float) Math.sqrt(5);
    assertThat(features(data.train(), 0))
        .containsExactly(new float[] {-3 / deviation, 0}, within(1e-6f));
    assertThat(features(data.test(), 0))
        .containsExactly(new float[] {10 / deviation, 0}, within(1e-6f));
    assertThat(labels(data.train())).containsExactly(0, 1, 0, 1);
    assertThat(labels(data.test())).containsExactly(1);
  }

  private static Map<String, byte[]> savedEveryWay(String clean) throws IOException {
    Map<String, byte[]> forms = new LinkedHashMap<>();
    forms.put("byte-order mark", bytes("\ufeff" + clean));
    forms.put("UTF-16", clean.getBytes(UTF_16));
    forms.put("UTF-16 without a mark", clean.getBytes(UTF_16LE));
    forms.put("Windows-1252", clean.getBytes(Charset.forName("windows-1252")));
    forms.put("separate accents", bytes(Normalizer.normalize(clean, Normalizer.Form.NFD)));
    forms.put("CRLF", bytes(clean.replace("\n", "\r\n")));
    forms.put("CR", bytes(clean.replace("\n", "\r")));
    forms.put("no last line end", bytes(clean.strip()));
    forms.put("title", bytes("\"Spring survey, by label\nLabel\n,,\n" + clean));
    forms.put("empty rows", bytes(clean.replace("\n", "\n\n  \n,,\n") + "\032"));
    forms.put("trailing separator", bytes(clean.replace("\n", ",\n")));
    forms.put(
        "capital header",
        bytes(clean.replace("label", " Label ").replace("sepal_width", "Sepal Width")));
    forms.put("sep line", bytes("sep=,\n" + clean));
    forms.put("repeated header", bytes(clean + clean.lines().findFirst().orElseThrow()));
    forms.put("gzip", gzip(bytes(clean)));
    forms.put(
        "zip",
        zip(
            "",
            Map.of(
                "a.csv", bytes(clean), "__MACOSX/._a.csv", new byte[9], "README.md", bytes("hi"))));
    return forms;
  }

  @TestFactory
  Stream<DynamicTest> numbers() throws IOException {
    Map<String, byte[]> forms = savedEveryWay(NUMBERS);
    forms.put("semicolons", bytes(SEMICOLONS));
    forms.put("decimal commas", bytes(SEMICOLONS.replace('.', ',')));
    forms.put(
        "thousands points",
        bytes(SEMICOLONS.replace('.', ',').replace("1234", "1.234").replace("12000", "12.000")));
    forms.put(
        "thousands spaces", bytes(SEMICOLONS.replace('.', ',').replace("12000", "12\u00a0000")));
    forms.put("thousands commas", bytes(NUMBERS.replace("12000", "\"12,000\"")));
    forms.put(
        "tabs and decimal commas", NUMBERS.replace(',', '\t').replace('.', ',').getBytes(UTF_16));
    forms.put(
        "spaces and quotes", bytes(NUMBERS.replaceAll("[^,\n]+", "\"$0\"").replace(",", ", ")));
    forms.put(
        "spellings",
        bytes(NUMBERS.replace("12000", "1.2E+04").replace("-2.5", "−2.50").replace("0.5", "+.5")));
    forms.put("column order", bytes(NUMBERS.replaceAll("(.*),(.*),(.*)", "$3,$2,$1")));
    forms.put("pandas index", bytes(NUMBERS.replaceAll("(?m)^(?=.)", "7,").substring(1)));
    forms.put("camel case", bytes(NUMBERS.replace("sepal_width", "sepalWidth")));
    forms.put("NumPy header", bytes("# " + NUMBERS));
    forms.put("wrapped header", bytes(NUMBERS.replace("sepal_width", "\"sepal\nwidth\"")));
    forms.put("a column of words", bytes(NUMBERS.replace("\n", ",remark\n")));
    return sameAsClean(NUMBERS, forms, "label", "label");
  }

  @TestFactory
  Stream<DynamicTest> texts() throws IOException {
    Map<String, byte[]> forms = savedEveryWay(TEXTS);
    String tabs = TEXTS.replaceAll(",(label|pos|neg)", "\t$1");
    forms.put("line breaks in quotes", bytes(TEXTS.replace("good café", "good\r\n\ncafé")));
    forms.put("tabs", bytes(tabs));
    forms.put(
        "tabs without quoting",
        bytes(
            tabs.replace("cold", "\"cold").replace("again", "again\"").replace("\"Warm", "Warm")));
    forms.put("semicolons", bytes(tabs.replace('\t', ';')));
    forms.put("Spark's quoting", bytes(TEXTS.replace("\"\"", "\\\"")));
    forms.put("other columns", bytes(TEXTS.replace("\n", ",x\n")));
    return sameAsClean(TEXTS, forms, "label", "label", "text", "text");
  }

  private Stream<DynamicTest> sameAsClean(String clean, Map<String, byte[]> forms, Object... keys) {
    String expected = load("csv", write("clean.csv", clean), keys).contentHash();
    return forms.entrySet().stream()
        .map(
            form ->
                DynamicTest.dynamicTest(
                    form.getKey(),
                    () ->
                        assertThat(
                                load("csv", write("form.csv", form.getValue()), keys).contentHash())
                            .isEqualTo(expected)));
  }

  @Test
  void anyChangeOfContentChangesTheHash() {
    List<String> files =
        List.of(
            NUMBERS,
            NUMBERS.replace("4.125", "4.126"),
            NUMBERS.replace("2.125,café", "2.125,dog"),
            NUMBERS.replace("dog", "fox"));
    assertThat(
            files.stream()
                .map(text -> load("csv", write("a.csv", text), "label", "label").contentHash()))
        .doesNotHaveDuplicates();
  }

  @Test
  void aLaterNumberDecidesWhatAnEarlierOneMeans() {
    assertThat(firstValues("x;label\n1.234;a\n2,5;b\n")).contains("values  1234\n");
    assertThat(firstValues("x;label\n1.234;a\n2.5;b\n")).contains("values  1.234\n");
    assertThat(firstValues("x;label\n1,234;a\n2;b\n")).contains("values  1.234\n");
    assertThat(firstValues("x,label\n1.234,a\n2,b\n")).contains("values  1.234\n");
    assertThat(firstValues("x,label\nTRUE,a\nfalse,b\n")).contains("values  1\n", "values  0\n");
  }

  private String firstValues(String csv) {
    return loader()
        .inspect(request("csv", write("a.csv", csv), "test", "a.csv", "label", "label"))
        .text();
  }

  @Test
  void numericLabelsSortByValueHoweverTheyAreSpelled() {
    write("a.csv", "x,y\n1,10\n2,2.0\n3,2\n4,1.000000e+01\n5,-1\n6,-1\n");
    assertThat(load("csv", "a.csv", "label", "y").classNames()).containsExactly("-1", "2", "10");
  }

  @Test
  void joinsTextColumnsAndFolderParts() {
    writeAll(
        "parts",
        Samples.files(
            "part-1.csv",
            bytes("a,b,label\nthree,,y\n"),
            "part-0.csv",
            bytes("label,b,a\nx,two,one\n"),
            "part-2.csv",
            new byte[0],
            "_SUCCESS",
            new byte[0],
            ".part-0.csv.crc",
            new byte[8]));
    PreparedData data =
        load("csv", "parts", "test", "parts", "label", "label", "text", List.of("a", "b"));
    assertThat(terms(data, 0)).containsExactly("one", "two");
    assertThat(terms(data, 1)).containsExactly("three");
  }

  @Test
  void warnsOfColumnsThatMayNotBeWhatTheUserMeans() {
    write("a.csv", "id,x,sex,label\n1,5,f,a\n2,6,m,b\n3,4,f,a\n4,7,f,b\n5,7,f,c\n");
    assertThat(String.join("\n", load("csv", "a.csv", "label", "label").warnings()))
        .contains(
            "'id' is used as a feature", "line 6: this is the only training example of class 'c'");
    PreparedData without = load("csv", "a.csv", "label", "label", "ignore", List.of("ID", "sex"));
    assertThat(without.shape()).isEqualTo(Shape.flat(1));
    assertThat(without.warnings()).hasSize(1);
  }
}
