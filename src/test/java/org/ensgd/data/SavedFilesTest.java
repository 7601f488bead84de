package org.ensgd.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Map;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.PixelExamples;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables and images as other programs saved them. */
class SavedFilesTest extends DataFixture {
  @BeforeEach
  void unpack() throws IOException {
    unpackSaved();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "table.txt",
        "table.jsonl",
        "table.json",
        "table.parquet",
        "int96.parquet",
        "table.xlsx"
      })
  void everyFormatGivesTheExamplesOfTheCsvFile(String file) throws IOException {
    String unnamed = write("download", Files.readAllBytes(folder.resolve(file)));
    PreparedData csv = whole("table.csv");
    // Age and its flag, two cities and their flag, a time with three cycles, and the size.
    assertThat(csv.shape().size()).isEqualTo(13);
    assertThat(whole(unnamed).contentHash()).isEqualTo(csv.contentHash());
  }

  @ParameterizedTest
  @CsvSource({
    "by-column.json, orient='records'",
    "brotli.parquet, Write it with snappy",
    "table.feather, Feather",
    "table.npz, NumPy",
    "two-tables.xlsx, Name the sheet"
  })
  void whatIsNotReadIsNamed(String file, String words) {
    assertRefused(() -> whole(file), file, words);
  }

  @Test
  void textFormatsThatAreNotReadAreNamed() {
    assertRefused(() -> whole(write("a", "% Iris\n\n@RELATION iris\n@data\n1,a\n")), "ARFF");
    assertRefused(() -> whole(write("a", "+1 1:0.5 7:-2\n-1 2:1\n")), "LIBSVM");
    assertRefused(() -> whole("table.jsonl", "format", "csv"), "JSON Lines", "format: jsonl");
    assertRefused(
        () -> whole(write("a", "{\"label\": 1}\n{\"label\": \n")), "a, line 2", "not valid JSON");
  }

  @Test
  void jsonRecordsMayNestAndLackKeys() {
    write(
        "a.jsonl",
        """
        {"label": "a", "at": null, "tags": []}
        {"label": "b", "at": {"x": 1, "v": [2, 3]}, "tags": ["u"], "late": NaN}
        {"label": "a", "at": {"x": 4, "v": [5, 7]}, "late": 1}
        """);
    write("a.csv", "label,at.x,at.v[0],at.v[1],late\na,,,,\nb,1,2,3,\na,4,5,7,1\n");
    assertThat(whole("a.jsonl").contentHash()).isEqualTo(whole("a.csv").contentHash());
    assertThat(warnings(whole("a.jsonl"))).contains("'tags'").doesNotContain("'at'");
    assertThat(whole("a.jsonl", "ignore", "at").shape().size()).isEqualTo(2);
  }

  @Test
  void aSheetIsChosenByNameOrAnnounced() {
    assertThat(warnings(whole("table.xlsx"))).contains("only 'Visits' is read");
    DataRequest chosen = wholeRequest("two-tables.xlsx", "sheet", "visits");
    assertThat(loader().inspect(chosen).text()).contains("sheet 'Visits', row 4");
    assertRefused(() -> whole("table.xlsx", "sheet", "Prices"), "no sheet 'Prices'", "'Visits'");
  }

  @Test
  void aWorkbookIsRefusedByItsUnpackedSize() throws IOException {
    byte[] book = zip("", Map.of("xl/worksheets/sheet1.xml", new byte[1000]));
    int statedSize = new String(book, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2") + 24;
    ByteBuffer.wrap(book).order(ByteOrder.LITTLE_ENDIAN).putInt(statedSize, 1_000_000_001);
    assertRefused(() -> whole(write("big.xlsx", book)), "big.xlsx", "1,000 million bytes");
    ByteBuffer.wrap(book).order(ByteOrder.LITTLE_ENDIAN).putInt(statedSize, 10);
    assertRefused(() -> whole(write("cut.xlsx", book)), "cut.xlsx", "damaged");
  }

  @Test
  void huggingFacesImagesAreReadAndMinusOneIsNoClass() throws IOException {
    PreparedData data = whole("images.parquet");
    assertThat(data.classNames()).containsExactly("0", "1");
    assertThat(data.train().count()).isEqualTo(4);
    assertThat(meanDifference(data, "exif-2.jpg")).isZero();
    assertThat(whole("images.parquet", "image", "image").contentHash())
        .isEqualTo(data.contentHash());
    assertRefused(() -> whole("images.parquet", "text", "image.bytes"), "under 'image'");
  }

  @ParameterizedTest
  @CsvSource({
    "cmyk.jpg, 0", "cmyk.tif, 0", "float.tif, 0", "dark-16-bit.png, 0", "lossless.webp, 0",
    "lossy.webp, 1", "exif-2.jpg, 0", "exif-3.jpg, 0", "exif-4.jpg, 0", "exif-5.jpg, 0",
    "exif-6.jpg, 0", "exif-7.jpg, 0", "exif-8.jpg, 0"
  })
  void pixelsArePillows(String name, double meanDifference) throws IOException {
    byte[] image = Files.readAllBytes(folder.resolve("images").resolve(name));
    writeAll("t", Map.of("a/" + name, image, "b/" + name, image));
    assertThat(meanDifference(load("auto", "t", "test", "t"), name))
        .isLessThanOrEqualTo(meanDifference);
  }

  @Test
  void aModelKeepsTheWhiteOfItsDeepImages() throws IOException {
    int deep = BufferedImage.TYPE_USHORT_GRAY;
    byte[] twelveBits = Samples.image("png", deep, 2, 1, 4095, 0);
    writeAll("t", Map.of("a/1.png", twelveBits, "b/1.png", twelveBits));
    write("new/a/1.png", Samples.image("png", deep, 2, 1, 819, 0));
    String json = load("auto", "t", "test", "t").preprocessing().toJson();
    Examples read =
        loader()
            .read(request("auto", "new"), Preprocessing.fromJson(json, "model"), Part.ALL)
            .examples();
    assertThat(((PixelExamples) read).pixels(0)).containsExactly(51, 0);
  }

  private double meanDifference(PreparedData data, String name) throws IOException {
    BufferedImage pillow = ImageIO.read(folder.resolve("pillow/" + name + ".png").toFile());
    assertThat(data.shape().width()).isEqualTo(pillow.getWidth());
    int[] expected =
        pillow.getRaster().getPixels(0, 0, pillow.getWidth(), pillow.getHeight(), (int[]) null);
    byte[] pixels = ((PixelExamples) data.train()).pixels(0);
    int step = 3 / data.shape().channels();
    return IntStream.range(0, expected.length)
        .map(at -> Math.abs(expected[at] - (pixels[at / step] & 0xFF)))
        .average()
        .orElseThrow();
  }
}
