package org.ensgd.data;

import static java.awt.image.BufferedImage.TYPE_3BYTE_BGR;
import static java.awt.image.BufferedImage.TYPE_4BYTE_ABGR;
import static java.awt.image.BufferedImage.TYPE_BYTE_GRAY;
import static java.awt.image.BufferedImage.TYPE_USHORT_GRAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.ensgd.data.Samples.files;
import static org.ensgd.data.Samples.idx;
import static org.ensgd.data.Samples.image;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.ensgd.data.examples.PixelExamples;
import org.ensgd.data.examples.Shape;
import org.junit.jupiter.api.Test;

/** IDX files and folders of texts or images. */
class OwnFormatsTest extends DataFixture {
  private static final String IMAGES = "train-images-idx3-ubyte";
  private static final String LABELS = "train-labels-idx1-ubyte";
  private static final byte[] TWO_IMAGES =
      idx(List.of(2, 2, 3), 0, 1, 2, 3, 4, 255, 9, 9, 9, 9, 9, 9);

  private PreparedData withItselfAsTest(String format, String train, Object... keys) {
    Object[] all = Arrays.copyOf(keys, keys.length + 2);
    all[keys.length] = "test";
    all[keys.length + 1] = train;
    return load(format, train, all);
  }

  private static byte[] pixels(PreparedData data, int example) {
    return ((PixelExamples) data.train()).pixels(example);
  }

  @Test
  void idxIsReadPlainOrCompressed() throws IOException {
    write(LABELS, idx(List.of(2), 200, 3));
    PreparedData data = withItselfAsTest("idx", write(IMAGES, TWO_IMAGES));
    assertThat(data.shape()).isEqualTo(new Shape(1, 2, 3));
    assertThat(pixels(data, 0)).containsExactly(0, 1, 2, 3, 4, 255);
    assertThat(data.classNames()).containsExactly("3", "200");
    assertThat(labels(data.train())).containsExactly(1, 0);
    write("gz/t10k-labels.idx1-ubyte.gz", gzip(idx(List.of(2), 200, 3)));
    assertThat(
            withItselfAsTest("idx", write("gz/t10k-images.idx3-ubyte.gz", gzip(TWO_IMAGES)))
                .contentHash())
        .isEqualTo(data.contentHash());
  }

  @Test
  void refusesIdxFilesThatDoNotAddUp() {
    assertRefused(() -> load("idx", write(IMAGES, TWO_IMAGES)), "Put " + LABELS + " beside it");
    write(LABELS, idx(List.of(3), 0, 1, 0));
    assertRefused(() -> load("idx", IMAGES), LABELS, "each of the 2 images");
    assertRefused(
        () -> load("idx", write(IMAGES, Arrays.copyOf(TWO_IMAGES, 25))),
        IMAGES + ", record 2",
        "truncated");
    assertRefused(
        () -> load("idx", write(IMAGES, Arrays.copyOf(TWO_IMAGES, 40))), IMAGES, "more follows");
    assertRefused(
        () -> load("idx", write(IMAGES, idx(List.of(2_000_000_000, 28, 28)))),
        IMAGES,
        "GB of heap");
    assertRefused(() -> load("idx", write(IMAGES, "x,label\n")), IMAGES, "not an IDX file");
  }

  @Test
  void textFoldersAreClassesWhereverTheyLie() throws IOException {
    Map<String, byte[]> texts =
        files(
            "spam/b",
            bytes("win cash"),
            "ham/2020/a:1.txt",
            bytes("lunch today"),
            "ham/Thumbs.db",
            new byte[9],
            "README",
            bytes("about"),
            "unsup/c.txt",
            bytes("unknown"));
    PreparedData data = withItselfAsTest("text_folders", writeAll("mail [1] {a,b}*", texts));
    assertThat(data.classNames()).containsExactly("ham", "spam");
    assertThat(terms(data, 0)).containsExactly("lunch", "today");
    assertThat(data.train().count()).isEqualTo(2);
    assertThat(data.warnings().get(0)).contains("left out: 1", "c.txt");
    assertThat(
            withItselfAsTest("text_folders", write("mail.tar.gz", gzip(tar("mail/", texts))))
                .contentHash())
        .isEqualTo(data.contentHash());
  }

  @Test
  void refusesFoldersThatAreNoClasses() throws IOException {
    assertRefused(
        () -> load("text_folders", writeAll("whole", Samples.imdb())), "parts of a data set");
    assertRefused(
        () -> load("text_folders", writeAll("flat", files("a.txt", bytes("text")))),
        "one folder per class");
    assertRefused(
        () -> load("text_folders", writeAll("one", files("x/a.txt", bytes("text")))),
        "a.txt",
        "at least two classes");
    writeAll(
        "mixed", files("x/a.txt", bytes("text"), "y/b.png", image("png", TYPE_BYTE_GRAY, 1, 1, 5)));
    assertRefused(() -> load("text_folders", "mixed"), "b.png", "binary file");
  }

  @Test
  void greyImagesKeepTheirValues() throws IOException {
    writeAll(
        "grey",
        files(
            "a/8-bit.png", image("png", TYPE_BYTE_GRAY, 2, 1, 128, 7),
            "b/16-bit.PNG", image("png", TYPE_USHORT_GRAY, 2, 1, 128 * 257, 7 * 257),
            "b/rgb.bmp", image("bmp", TYPE_3BYTE_BGR, 2, 1, 128, 128, 128, 7, 7, 7),
            "b/notes.txt", bytes("no image")));
    PreparedData data = withItselfAsTest("image_folders", "grey");
    assertThat(data.shape()).isEqualTo(new Shape(1, 1, 2));
    assertThat(List.of(pixels(data, 0), pixels(data, 1), pixels(data, 2)))
        .allSatisfy(pixels -> assertThat(pixels).containsExactly(128, 7));
  }

  @Test
  void oneColourImageMakesAllColouredAndTransparencyIsWhite() throws IOException {
    writeAll(
        "mixed",
        files(
            "a/grey.png", image("png", TYPE_BYTE_GRAY, 2, 1, 128, 7),
            "b/colour.png", image("png", TYPE_4BYTE_ABGR, 2, 1, 200, 100, 50, 255, 0, 0, 0, 0)));
    PreparedData data = withItselfAsTest("image_folders", "mixed");
    assertThat(pixels(data, 0)).containsExactly(128, 128, 128, 7, 7, 7);
    assertThat(pixels(data, 1)).containsExactly(200, 100, 50, 255, 255, 255);
  }

  @Test
  void imagesOfDifferentSizesAreScaledOnRequest() throws IOException {
    writeAll(
        "sizes",
        files(
            "a/wide.png", image("png", TYPE_BYTE_GRAY, 3, 1, 0, 30, 90),
            "b/dot.png", image("png", TYPE_BYTE_GRAY, 1, 1, 77)));
    assertRefused(
        () -> withItselfAsTest("image_folders", "sizes"), "dot.png", "1x1", "3x1", "image_size");
    PreparedData data = withItselfAsTest("image_folders", "sizes", "image_size", 2);
    // Each new pixel covers one old one and half of the middle one.
    assertThat(pixels(data, 0)).containsExactly(10, 70, 10, 70);
    assertThat(pixels(data, 1)).containsExactly(77, 77, 77, 77);
  }

  @Test
  void refusesAJpegThatIsCutOff() throws IOException {
    byte[] jpeg = image("jpg", TYPE_BYTE_GRAY, 32, 32, new Random(1).ints(1024, 0, 256).toArray());
    writeAll(
        "photos", files("a/whole.jpg", jpeg, "b/cut.jpg", Arrays.copyOf(jpeg, jpeg.length - 200)));
    assertRefused(() -> load("image_folders", "photos"), "cut.jpg", "truncated");
  }
}
