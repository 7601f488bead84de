package org.ensgd.data;

import static org.ensgd.data.Samples.NUMBERS;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.ensgd.data.files.HeapLimit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsvRefusalsTest extends DataFixture {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          x,y,label/1,2,a/3,b              | , line 3 | has 2 values, but the table has 3
          title//x,label/1,a/2,5,b         | , line 5 | has 3 values, but the table has 2
          x,label/1,"a/a"/o.k.,b           | , line 4 | column 'x' holds 'o.k.'
          x,label/abc,a/2,b                | , line 2 | column 'x' holds 'abc'
          x,label/1,a/2 kg,b/3 kg,a        | , line 3 | holds '2 kg'
          x,label/1%,a/2,b/3%,a            | , line 3 | another unit
          x,label/1,a/1e999,b              | , line 3 | holds '1e999'
          x,label/1,a/2d,b                 | , line 3 | holds '2d'
          x,label/1,a/5²,b                 | , line 3 | holds '5²'
          x,label/$5,a/€6,b/$7,a           | , line 3 | another unit
          x,label/1,/2,NA                  | :        | has no labels
          x,label/1,a/2,a                  | , line 3 | at least two classes
          x,label/1,cat/2,dog/3,Cat        | , line 4 | 'Cat' is nearly 'cat'
          label,x/a,1/b,2/Total,3          | , line 4 | holds totals
          x,label/1,a/2,"b/3,a             | , line 3 | not closed
          x;label/1.234;a/2;b              | , line 2 | may be 1.234 or 1234
          x,label/"1,234",a/2,b            | , line 2 | may be 1.234 or 1234
          x;label/1.5;a/2,5;b              | , line 3 | '1.5' in line 2
          x,,label/1,2,a                   | , line 2 | has a value but no name
          x,lable/1,a                      | , line 1 | Did you mean 'lable'?
          5.1,3.5,setosa/4.9,3,setosa      | , line 1 | header: false
          x,x,label/1,2,a                  | :        | two columns named 'x'
          review,label/good,a/bad,b        | :        | text: 'review'
          x,label/1,a/2,b                  | :        | none can be held out
          x,label                          | :        | no rows
          ``                               | :        | empty
          <!DOCTYPE html>/<p>404           | :        | HTML
          """)
  void namesFilePlaceAndCause(String lines, String place, String cause) {
    write("bad.csv", lines.replace('/', '\n'));
    assertRefused(() -> load("csv", "bad.csv", "label", "label"), "bad.csv" + place, cause);
  }

  @Test
  void checksTheTestFileAgainstTheTrainingFile() {
    write("train.csv", NUMBERS);
    write("unseen.csv", NUMBERS.replace("7,dog", "7,eel"));
    write("narrow.csv", "height,label\n1,dog\n");
    write("words.csv", "height,sepal_width,label\nx,1,dog\n");
    assertRefused(
        () -> load("csv", "train.csv", "test", "unseen.csv", "label", "label"),
        "unseen.csv, line 5",
        "'eel' never occurs");
    assertRefused(
        () -> load("csv", "train.csv", "test", "narrow.csv", "label", "label"),
        "narrow.csv",
        "no column 'sepal_width'");
    assertRefused(
        () -> load("csv", "train.csv", "test", "words.csv", "label", "label"),
        "words.csv, line 2",
        "holds 'x'");
  }

  @Test
  void refusesFilesThatAreNoCsv() throws IOException {
    byte[] packed = gzip(bytes(NUMBERS));
    write("cut.csv.gz", Arrays.copyOf(packed, packed.length - 12));
    write("book.xlsx", zip("", Map.of("[Content_Types].xml", bytes("<a/>"))));
    write(
        "both.zip",
        zip("", Samples.files("train.csv", bytes(NUMBERS), "test.csv", bytes(NUMBERS))));
    assertRefused(() -> load("csv", "cut.csv.gz", "label", "label"), "cut.csv.gz", "truncated");
    assertRefused(() -> load("csv", "book.xlsx", "label", "label"), "book.xlsx", "format: excel");
    assertRefused(
        () -> load("csv", "both.zip", "label", "label"),
        "both.zip",
        "both training and test files");
    assertRefused(() -> load("csv", "absent.csv", "label", "label"), "absent.csv", "no such file");
  }

  @Test
  void saysHowMuchHeapTextsNeed() {
    // 50,000 rows of about 222 bytes, in 80% of the heap.
    write("big.csv", "x,label\n" + "1,a\n2,b\n".repeat(25_000));
    DataRequest request = request("csv", "big.csv", "label", "label", "text", "x");
    assertRefused(
        () -> loader(folder, new HeapLimit(4 << 20)).load(request),
        "big.csv",
        "needs about 14 MB of heap, and the JVM has 4 MB",
        "-Xmx1g");
    assertRefused(() -> loader(folder, new HeapLimit(100_000)).load(request), "big.csv", "of heap");
  }
}
