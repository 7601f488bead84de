package org.ensgd.data;

import static java.awt.image.BufferedImage.TYPE_3BYTE_BGR;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.apache.commons.io.file.PathUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.examples.Examples;

/**
 * Every parser either reads a damaged file or refuses it by name; checksummed ones never misread.
 */
class DamagedInputTest extends DataFixture {
  private static final byte[] TELLING = bytes("\"\\,;\t\r\n.-e0 \0");

  private byte[] parquet;

  /** Cuts the file off, or changes, inserts or removes a few bytes. */
  record Damage(long seed) {
    byte[] to(byte[] intact) {
      Random random = new Random(seed);
      if (random.nextInt(4) == 0) {
        return Arrays.copyOf(intact, random.nextInt(intact.length));
      }
      byte[] bytes = intact;
      for (int left = 1 + random.nextInt(3); left > 0; left--) {
        int at = random.nextInt(bytes.length - 1);
        int growth = random.nextBoolean() ? 0 : random.nextInt(3) - 1;
        byte[] next = Arrays.copyOf(bytes, bytes.length + growth);
        System.arraycopy(bytes, at + 1, next, at + 1 + growth, bytes.length - at - 1);
        next[at] =
            random.nextBoolean()
                ? TELLING[random.nextInt(TELLING.length)]
                : (byte) random.nextInt();
        bytes = next;
      }
      return bytes;
    }
  }

  @Provide
  Arbitrary<Damage> damage() {
    return Arbitraries.randomValue(random -> new Damage(random.nextLong()));
  }

  @BeforeProperty
  void createFolder() throws IOException {
    folder = Files.createTempDirectory("damaged");
  }

  @AfterProperty
  void deleteFolder() throws IOException {
    PathUtils.deleteDirectory(folder);
  }

  private Optional<String> hashOrRefusal(Supplier<PreparedData> loading) {
    try {
      PreparedData data = loading.get();
      for (Examples examples : List.of(data.train(), data.test())) {
        assertThat(labels(examples))
            .isNotEmpty()
            .allMatch(label -> label >= 0 && label < data.classes());
        for (float value : features(examples, 0)) {
          assertThat(Float.isFinite(value)).isTrue();
        }
      }
      return Optional.of(data.contentHash());
    } catch (BadInputException refusal) {
      assertThat(refusal).hasMessageStartingWith(folder.toString());
      return Optional.empty();
    }
  }

  private void assertSameOrRefused(
      String file, byte[] intact, Damage damage, Supplier<PreparedData> loading) {
    write(file, intact);
    String expected = loading.get().contentHash();
    write(file, damage.to(intact));
    assertThat(hashOrRefusal(loading).orElse(expected)).isEqualTo(expected);
  }

  @Property(tries = 500)
  void csv(@ForAll("damage") Damage damage) {
    hashOrRefusal(
        () -> load("csv", write("n.csv", damage.to(bytes(Samples.NUMBERS))), "label", "label"));
    hashOrRefusal(
        () ->
            load(
                "csv",
                write("t.csv", damage.to(bytes(Samples.TEXTS))),
                "label",
                "label",
                "text",
                "text"));
  }

  @Property
  void agNews(@ForAll("damage") Damage damage) {
    byte[] rows = bytes("\"1\",\"Talks\",\"end\\soon\"\n\"2\",\"Cup\",\"a \"\"win\"\"\"\n");
    write("train.csv", damage.to(rows));
    write("test.csv", rows);
    hashOrRefusal(() -> loadNamed("ag_news", ""));
  }

  @Property
  void cifar(@ForAll("damage") Damage damage) {
    writeAll(".", Samples.cifar());
    byte[] damaged = damage.to(Samples.cifar().get("train.bin"));
    write("train.bin", damaged);
    assertThat(
            hashOrRefusal(() -> loadNamed("cifar100", "")).isEmpty()
                || damaged.length == 2 * Samples.CIFAR_RECORD)
        .isTrue();
  }

  @Property(tries = 200)
  void archives(@ForAll("damage") Damage damage) throws IOException {
    assertSameOrRefused(
        "gz/aclImdb.tar.gz", gzip(tar("", Samples.imdb())), damage, () -> loadNamed("imdb", "gz"));
    byte[] zip = zip("", Samples.imdb());
    String damaged = new String(damage.to(zip), ISO_8859_1);
    // Zip has no checksum for names, so a changed name is just another name.
    if (Samples.imdb().keySet().stream()
        .allMatch(name -> damaged.indexOf(name) < damaged.lastIndexOf(name))) {
      assertSameOrRefused("zip/aclImdb.zip", zip, damage, () -> loadNamed("imdb", "zip"));
    }
    write("tar/aclImdb.tar", damage.to(tar("", Samples.imdb())));
    hashOrRefusal(() -> loadNamed("imdb", "tar"));
  }

  @Property
  void idx(@ForAll("damage") Damage damage) {
    byte[] images = Samples.idx(List.of(4, 1, 2), 1, 2, 3, 4, 5, 6, 7, 8);
    byte[] labels = Samples.idx(List.of(4), 0, 1, 0, 1);
    write("a-labels", labels);
    hashOrRefusal(() -> load("idx", write("a-images", damage.to(images))));
    write("b-labels", damage.to(labels));
    hashOrRefusal(() -> load("idx", write("b-images", images)));
  }

  @Property
  void parquet(@ForAll("damage") Damage damage) throws IOException {
    parquet = parquet == null ? Samples.numbersAsParquet(folder) : parquet;
    hashOrRefusal(() -> load("parquet", write("a.parquet", damage.to(parquet)), "label", "label"));
  }

  @Property(tries = 40)
  void images(@ForAll("damage") Damage damage) throws IOException {
    for (String format : List.of("png", "jpg", "gif", "bmp", "tiff")) {
      byte[] image =
          Samples.image(format, TYPE_3BYTE_BGR, 2, 2, new Random(1).ints(12, 0, 256).toArray());
      writeAll(
          format,
          Samples.files(
              "a/1." + format, image, "a/2." + format, image, "b/1." + format, damage.to(image)));
      hashOrRefusal(() -> load("image_folders", format));
    }
  }

  @Property
  void preprocessing(@ForAll("damage") Damage damage) {
    DataRequest request = request("csv", write("n.csv", Samples.NUMBERS), "label", "label");
    byte[] json = damage.to(bytes(loader().load(request).preprocessing().toJson()));
    try {
      Preprocessing stored =
          Preprocessing.fromJson(new String(json, UTF_8), folder + "/model.json");
      assertThat(loader().read(request, stored, Part.ALL).examples().count()).isEqualTo(5);
    } catch (BadInputException refusal) {
      assertThat(refusal).hasMessageStartingWith(folder.toString());
    }
  }
}
