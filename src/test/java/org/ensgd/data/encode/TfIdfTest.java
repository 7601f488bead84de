package org.ensgd.data.encode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ensgd.data.Resources;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.data.schema.Notes;
import org.ensgd.data.schema.Rows;
import org.ensgd.data.schema.Schema;
import org.junit.jupiter.api.Test;

class TfIdfTest {
  private static Rows rows(List<String> texts) {
    return new Rows(
        Schema.NONE, texts.size(), Map.of(), Map.of(), texts, List.of(), row -> "texts");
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
    List<String> all = new ArrayList<>(JsonArrays.strings(fixture, "train"));
    TfIdf tfIdf =
        TfIdf.fit(rows(all), IntStream.range(0, all.size()).toArray(), TfIdf.VOCABULARY_SIZE);
    assertThat(tfIdf.terms()).isEqualTo(JsonArrays.strings(fixture, "terms"));
    all.addAll(JsonArrays.strings(fixture, "test"));
    SparseExamples examples =
        (SparseExamples)
            tfIdf.encoder(rows(all), new Notes()).apply(IntStream.range(0, all.size()).toArray());
    for (int row = 0; row < all.size(); row++) {
      float[] expected =
          new ObjectMapper().treeToValue(fixture.get("rows").get(row), float[].class);
      float[] found = new float[expected.length];
      examples.copyFeatures(row, found, 0);
      assertThat(found).containsExactly(expected, within(1e-6f));
      assertThat(examples.indices(row)).isSorted().doesNotHaveDuplicates();
    }
  }

  @Test
  void keepsTheMostFrequentTermsAndBreaksTiesBySpelling() {
    TfIdf tfIdf = TfIdf.fit(rows(List.of("zz zz zz dd cc", "cc dd bb aa")), new int[] {0, 1}, 2);
    assertThat(tfIdf.terms()).containsExactly("cc", "zz");
  }

  @Test
  void lettersNewerThanUnicode13AreNoLettersOnAnyJdk() {
    // U+A7C0 became a letter in Unicode 14.
    assertThat(tokens("ab" + Character.toString(0xA7C0) + "cd")).containsExactly("ab", "cd");
  }
}
