package org.ensgd.data.encode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.ensgd.common.BadInputException;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Field;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.data.schema.Notes;
import org.ensgd.data.schema.Rows;

/** TF-IDF with scikit-learn's defaults: raw counts, smoothed idf and rows of unit length. */
public final class TfIdf implements Transform {
  static final String KIND = "tfidf";
  static final int VOCABULARY_SIZE = 10_000;

  /** By code point, as Python sorts; {@code compareTo} differs beyond the basic plane. */
  private static final Comparator<Term> BY_SPELLING = (one, other) -> compare(one.text, other.text);

  private final List<String> terms;
  private final double[] idf;
  private final Map<String, Integer> indexOf = new HashMap<>();

  private static final class Term {
    private final String text;
    private long occurrences;
    private int documents;
    private int lastDocument = -1;

    Term(String text) {
      this.text = text;
    }

    void count(int document) {
      occurrences++;
      documents += lastDocument == document ? 0 : 1;
      lastDocument = document;
    }
  }

  private TfIdf(List<String> terms, double[] idf) {
    this.terms = terms;
    this.idf = idf;
    for (int index = 0; index < terms.size(); index++) {
      indexOf.put(terms.get(index), index);
    }
  }

  static TfIdf fit(Rows rows, int[] train, int vocabularySize) {
    Map<String, Term> seen = new HashMap<>();
    for (int row = 0; row < train.length; row++) {
      int document = row;
      Tokenizer.tokenize(
          rows.texts().get(train[row]),
          token -> seen.computeIfAbsent(token, Term::new).count(document));
    }
    if (seen.isEmpty()) {
      throw new BadInputException(
          rows.file(train[0])
              + ": no training text has a word of two or more letters or digits. Check which"
              + " column or files hold the text.");
    }
    List<Term> frequent = new ArrayList<>(seen.values());
    frequent.sort(
        Comparator.<Term>comparingLong(term -> -term.occurrences).thenComparing(BY_SPELLING));
    List<Term> kept = frequent.stream().limit(vocabularySize).sorted(BY_SPELLING).toList();
    return new TfIdf(
        kept.stream().map(term -> term.text).toList(),
        kept.stream()
            .mapToDouble(term -> StrictMath.log((1.0 + train.length) / (1.0 + term.documents)) + 1)
            .toArray());
  }

  private static int compare(String one, String other) {
    int shared = Math.min(one.length(), other.length());
    for (int at = 0; at < shared; at++) {
      if (one.charAt(at) != other.charAt(at)) {
        return Integer.compare(one.codePointAt(at), other.codePointAt(at));
      }
    }
    return Integer.compare(one.length(), other.length());
  }

  static TfIdf read(JsonNode json) {
    List<String> terms = JsonArrays.strings(json, "terms");
    return new TfIdf(terms, JsonArrays.numbers(json, "idf", terms.size()));
  }

  @Override
  public void write(ObjectNode json) {
    json.put("kind", KIND);
    terms.forEach(json.putArray("terms")::add);
    JsonArrays.put(json, "idf", idf);
  }

  /** Returns each term's weight. */
  public float[] idf() {
    float[] weights = new float[idf.length];
    for (int term = 0; term < weights.length; term++) {
      weights[term] = (float) idf[term];
    }
    return weights;
  }

  public List<String> terms() {
    return terms;
  }

  @Override
  public Shape shape() {
    return Shape.flat(terms.size());
  }

  @Override
  public List<Field> fields() {
    return List.of(new Field("text", Field.Kind.TEXT, shape().size()));
  }

  @Override
  public boolean takesText() {
    return true;
  }

  @Override
  public Function<int[], Examples> encoder(Rows rows, Notes notes) {
    Counts counts = new Counts();
    return chosen -> {
      int[][] indices = new int[chosen.length][];
      float[][] values = new float[chosen.length][];
      for (int row = 0; row < indices.length; row++) {
        Tokenizer.tokenize(rows.texts().get(chosen[row]), counts::add);
        indices[row] = counts.sortedTerms();
        values[row] = counts.takeWeights(indices[row]);
      }
      return new SparseExamples(terms.size(), indices, values, new int[chosen.length]);
    };
  }

  /** One document's counts, cleared in time proportional to its length. */
  private final class Counts {
    private final int[] counts = new int[terms.size()];
    private final int[] present = new int[terms.size()];
    private int distinct;

    void add(String token) {
      Integer index = indexOf.get(token);
      if (index != null && counts[index]++ == 0) {
        present[distinct++] = index;
      }
    }

    int[] sortedTerms() {
      Arrays.sort(present, 0, distinct);
      return Arrays.copyOf(present, distinct);
    }

    float[] takeWeights(int[] sorted) {
      double squares = 0;
      for (int term : sorted) {
        double weight = counts[term] * idf[term];
        squares += weight * weight;
      }
      double length = Math.sqrt(squares);
      float[] weights = new float[sorted.length];
      for (int entry = 0; entry < sorted.length; entry++) {
        weights[entry] = (float) (counts[sorted[entry]] * idf[sorted[entry]] / length);
        counts[sorted[entry]] = 0;
      }
      distinct = 0;
      return weights;
    }
  }

  @Override
  public String describe() {
    return "texts as TF-IDF of " + terms.size() + " terms";
  }
}
