package org.ensgd.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.ensgd.data.examples.SparseExamples;
import org.junit.jupiter.api.Test;

class TfIdfTest extends DataFixture {
  private static List<Row> rows(List<String> texts) {
    return texts.stream().map(text -> Row.of("", new Row.Text(text), "texts", "", 0)).toList();
  }

  private static List<String> tokens(String text) {
    List<String> tokens = new ArrayList<>();
    Tokenizer.tokenize(text, tokens::add);
    return tokens;
  }

  /** The fixture comes from {@code make_tfidf.py} beside it. */
  @Test
  void equalsScikitLearn() throws IOException {
    JsonNode fixture = new ObjectMapper().readTree(Resources.read("tfidf.json"));
    List<Row> all = new ArrayList<>(rows(JsonArrays.strings(fixture, "train")));
    TfIdf tfIdf = TfIdf.fit(all, TfIdf.VOCABULARY_SIZE);
    assertThat(tfIdf.terms()).isEqualTo(JsonArrays.strings(fixture, "terms"));
    all.addAll(rows(JsonArrays.strings(fixture, "test")));
    SparseExamples examples = tfIdf.apply(new RawData.Texts(), all, new int[all.size()]);
    for (int row = 0; row < all.size(); row++) {
      float[] expected =
          new ObjectMapper().treeToValue(fixture.get("rows").get(row), float[].class);
      assertThat(features(examples, row)).containsExactly(expected, within(1e-6f));
      assertThat(examples.indices(row)).isSorted().doesNotHaveDuplicates();
    }
  }

  @Test
  void keepsTheMostFrequentTermsAndBreaksTiesBySpelling() {
    TfIdf tfIdf = TfIdf.fit(rows(List.of("zz zz zz dd cc", "cc dd bb aa")), 2);
    assertThat(tfIdf.terms()).containsExactly("cc", "zz");
  }

  @Test
  void isFittedOnTheTrainingPartAlone() {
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
  void lettersNewerThanUnicode13AreNoLettersOnAnyJdk() {
    // U+A7C0 became a letter in Unicode 14.
    assertThat(tokens("ab" + Character.toString(0xA7C0) + "cd")).containsExactly("ab", "cd");
  }
}
