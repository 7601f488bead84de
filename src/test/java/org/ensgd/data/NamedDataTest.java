package org.ensgd.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.PixelExamples;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.files.HeapLimit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

class NamedDataTest extends DataFixture {
  private static final String AG_NEWS =
      "\"3\",\"Title\",\"one\\two\\\"\n\"1\",\"Next\",\"a \"\"quoted\"\" row\"\n";

  @Test
  void digitsAreScaledAndSplit() {
    PreparedData data = loader().load(new DataRequest(DataSource.named("digits"), 0.1));
    assertThat(List.of(data.train().count(), data.validation().count(), data.test().count()))
        .containsExactly(1294, 144, 359);
    assertThat(data.shape()).isEqualTo(new Shape(1, 8, 8));
    Examples all =
        loader()
            .read(new DataRequest(DataSource.named("digits"), 0.1), data.preprocessing(), Part.ALL)
            .examples();
    // The file starts 0, 0, 5, 13, 9, and its first rows show 0, 1, 2.
    assertThat(features(all, 0)).startsWith(-1, -1, -3 / 8f, 5 / 8f, 1 / 8f);
    assertThat(labels(all)).startsWith(0, 1, 2).hasSize(1797);
  }

  @Test
  void cifarHasItsFineLabelSecondAndItsColoursInPlanes() {
    PreparedData data = loadNamed("CIFAR-100", writeAll("data", Samples.cifar()));
    assertThat(labels(data.train())).containsExactly(42, 99);
    assertThat(data.classNames()).hasSize(100).element(42).isEqualTo("leopard");
    assertThat(((PixelExamples) data.train()).pixels(0)).startsWith(200, 0, 0, 0, 7, 0);
    assertThat(features(data.train(), 0)[1025]).isEqualTo((7 - 127.5f) * (1 / 127.5f));
    assertThat(data.warnings())
        .singleElement()
        .asString()
        .contains("2 training and 2 test rows, not the official 50,000 and 10,000");
  }

  @Test
  void cifarIsFoundPackedOrUnpackedAtAnyLevel() throws IOException {
    String expected = loadNamed("cifar100", writeAll("flat", Samples.cifar())).contentHash();
    writeAll("one/cifar-100-binary", Samples.cifar());
    writeAll("two/cifar-100-binary/cifar-100-binary", Samples.cifar());
    write("packed/cifar-100-binary.tar.gz", gzip(tar("cifar-100-binary/", Samples.cifar())));
    write("browser/cifar-100-binary (1).tar.gz", tar("./", Samples.cifar()));
    write("zip/cifar100/cifar-100-binary.zip", zip("cifar-100-binary/", Samples.cifar()));
    for (String directory :
        List.of("one", "two", "packed", "packed/cifar-100-binary.tar.gz", "browser", "zip")) {
      assertThat(loadNamed("cifar100", directory).contentHash()).as(directory).isEqualTo(expected);
    }
  }

  @Test
  void refusesDamagedCifar() throws IOException {
    Map<String, byte[]> files = Samples.cifar();
    files.put("test.bin", Arrays.copyOf(files.get("test.bin"), Samples.CIFAR_RECORD + 100));
    assertRefused(
        () -> loadNamed("cifar100", writeAll("cut", files)), "test.bin, record 2", "truncated");
    files.get("train.bin")[1] = 100;
    files.put("test.bin", files.get("train.bin"));
    assertRefused(() -> loadNamed("cifar100", writeAll("labels", files)), "record 1", "3 and 100");
    write("page/cifar-100-binary.tar.gz", "\n<html><body>403 Forbidden</body></html>");
    assertRefused(
        () -> loadNamed("cifar100", "page"),
        "cifar-100-binary.tar.gz",
        "HTML",
        "Download it again");
    byte[] archive = gzip(tar("", Samples.cifar()));
    write("half/cifar-100-binary.tar.gz", Arrays.copyOf(archive, archive.length - 20));
    assertRefused(() -> loadNamed("cifar100", "half"), "cifar-100-binary.tar.gz", "truncated");
  }

  @Test
  void saysHowToFetchWhatIsMissingOrInThePythonEdition() {
    write("a/cifar-100-python.tar.gz", "pickles");
    writeAll(
        "b/cifar-100-python",
        Samples.files("train", new byte[1], "test", new byte[1], "meta", new byte[1]));
    assertRefused(
        () -> loadNamed("cifar100", "a"),
        "Python edition",
        "ensgd data fetch cifar100 --data-dir ");
    assertRefused(() -> loadNamed("cifar100", "b"), "Python edition");
    assertRefused(
        () -> loadNamed("imdb", "no such"), "ensgd data fetch imdb --data-dir '", "no such'");
  }

  private PreparedData agNews(String directory, String train) {
    writeAll(
        directory + "/ag_news_csv",
        Samples.files("train.csv", bytes(train), "test.csv", bytes(AG_NEWS)));
    return loadNamed("ag_news", directory);
  }

  @Test
  void agNewsReadsABackslashAsASpace() {
    PreparedData data = agNews("plain", AG_NEWS);
    assertThat(labels(data.train())).containsExactly(2, 0);
    assertThat(terms(data, 0)).containsExactly("one", "title", "two");
    assertThat(terms(data, 1)).containsExactly("next", "quoted", "row");
  }

  @Test
  void agNewsMayHaveAHeaderOrBePacked() throws IOException {
    String expected = agNews("plain", AG_NEWS).contentHash();
    writeAll(
        "header", Samples.files("train.csv", bytes("other,data"), "test.csv", bytes("other,data")));
    assertThat(agNews("header", "\ufeffClass Index,Title,Description\r\n" + AG_NEWS).contentHash())
        .isEqualTo(expected);
    assertThat(agNews("excel", AG_NEWS.replace(',', ';')).contentHash()).isEqualTo(expected);
    write(
        "packed/ag_news_csv.tgz",
        gzip(
            tar(
                "ag_news_csv/",
                Samples.files("train.csv", bytes(AG_NEWS), "test.csv", bytes(AG_NEWS)))));
    assertThat(loadNamed("ag_news", "packed").contentHash()).isEqualTo(expected);
    assertRefused(() -> agNews("zero", AG_NEWS + "0,a,b\n"), "train.csv, line 3", "has 1 to 4");
  }

  @Test
  void imdbIgnoresUnlabelledReviewsAndLitter() throws IOException {
    PreparedData clean = loadNamed("imdb", writeAll("clean", Samples.imdb()));
    assertThat(clean.classNames()).containsExactly("neg", "pos");
    assertThat(labels(clean.train())).containsExactly(0, 1, 1);
    assertThat(terms(clean, 0)).containsExactly("dull", "plot");
    assertThat(terms(clean, 1)).containsExactly("café", "scene", "the");
    Map<String, byte[]> littered = Samples.imdb();
    for (String name :
        List.of(
            "train/unsup/0_0.txt",
            "train/pos/.DS_Store",
            "train/pos/._0_9.txt",
            "__MACOSX/train/pos/0_9.txt",
            "train/urls_pos.txt",
            "README")) {
      littered.put(name, bytes("litter"));
    }
    writeAll("tree/aclImdb_v1/aclImdb", littered);
    write("tar/aclImdb_v1.tar.gz", gzip(tar("aclImdb/", littered)));
    write("zip/aclImdb.zip", zip("aclImdb/", littered));
    for (String directory : List.of("tree", "tar", "zip")) {
      assertThat(loadNamed("imdb", directory).contentHash())
          .as(directory)
          .isEqualTo(clean.contentHash());
    }
  }

  @Test
  void imdbAsOneCsvFileIsSplitInHalves() {
    write(
        "data/IMDB Dataset.csv",
        "review,sentiment\n" + "\"good,<br />fun\",positive\ndull,negative\n".repeat(4));
    PreparedData data = loadNamed("imdb", "data");
    assertThat(labels(data.test())).containsExactlyInAnyOrder(0, 0, 1, 1);
    assertThat(terms(data, labels(data.train()).indexOf(1))).containsExactly("fun", "good");
    assertThat(data.warnings()).singleElement().asString().contains("8 rows", "random half");
  }

  @Test
  void refusesArchiveEntriesThatLeaveTheirFolder() throws IOException {
    for (String name : List.of("../outside.txt", "/outside.txt", "aclImdb/..\\..\\outside.txt")) {
      Map<String, byte[]> files = Samples.imdb();
      files.put(name, bytes("text"));
      write("tar/aclImdb_v1.tar.gz", gzip(tar("", files)));
      write("zip/aclImdb.zip", zip("", files));
      assertRefused(
          () -> loadNamed("imdb", "tar"),
          "aclImdb_v1.tar.gz",
          "outside.txt",
          "leaves the archive's folder");
      assertRefused(
          () -> loadNamed("imdb", "zip"),
          "aclImdb.zip",
          "outside.txt",
          "leaves the archive's folder");
    }
  }

  @Test
  @EnabledIfEnvironmentVariable(named = "ENSGD_DATA", matches = ".+")
  void realCifarHasItsPublishedChannelMeans() {
    DataLoader loader = loader(System.getenv("ENSGD_DATA"), new HeapLimit(1L << 29));
    PreparedData data = loader.load(new DataRequest(DataSource.named("cifar100"), 0));
    double[] means = new double[3];
    for (int example = 0; example < data.train().count(); example++) {
      byte[] pixels = ((PixelExamples) data.train()).pixels(example);
      for (int at = 0; at < pixels.length; at++) {
        means[at % 3] += (pixels[at] & 0xFF) / (255.0 * 1024 * 50_000);
      }
    }
    assertThat(means).containsExactly(new double[] {0.5071, 0.4865, 0.4409}, within(1e-4));
    assertThat(Collections.frequency(labels(data.test()), 42)).isEqualTo(100);
    assertThat(data.warnings()).isEmpty();
  }
}
