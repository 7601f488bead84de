package org.ensgd.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ChecksumTest {
  @Test
  void sealsWithTheStandardCrc32c() {
    // The check value of CRC-32C.
    assertThat(new String(SealedJson.seal("123456789"), UTF_8))
        .isEqualTo("{\"crc32c\":\"e3069283\",\"content\":123456789}\n");
  }

  @Test
  void noticesEveryCutAndEveryFlippedBitInJson() throws IOException {
    byte[] file = SealedJson.seal("{\"a\":{\"b\":0.25},\"c\":\"é\"}");

    assertThat(SealedJson.open(file).path("c").asText()).isEqualTo("é");
    assertAllDamageIsNoticed(
        Arrays.copyOf(file, file.length - 1), in -> SealedJson.open(in.readAllBytes()));
  }

  @Test
  void acceptsTheLineEndThatGitWritesOnWindows() throws IOException {
    byte[] file = new String(SealedJson.seal("[1]"), UTF_8).replace("\n", "\r\n").getBytes(UTF_8);

    assertThat(SealedJson.content(file)).isEqualTo("[1]");
  }

  @Test
  void noticesEveryCutAndEveryFlippedBitInArrays() throws IOException {
    byte[] file = bytesOf(Map.of("a", new float[] {1, 2, 3}, "empty", new float[0]));

    assertAllDamageIsNoticed(file, ArrayFile::read);
  }

  @Test
  void keepsEveryBitOfArraysLongerThanItsBuffer() throws IOException {
    float[] values = new float[40_001];
    for (int index = 0; index < values.length; index++) {
      values[index] = index % 2 == 0 ? -Float.MIN_VALUE * index : 1f / index;
    }

    ArrayFile read = ArrayFile.read(new ByteArrayInputStream(bytesOf(Map.of("a", values))));

    assertThat(read.arrays().get("a")).isEqualTo(values);
  }

  private static byte[] bytesOf(Map<String, float[]> arrays) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new ArrayFile(SealedJson.object(), arrays, new byte[0]).writeTo(out);
    return out.toByteArray();
  }

  private static void assertAllDamageIsNoticed(byte[] file, Storage.Parser<?> parser)
      throws IOException {
    parser.parse(new ByteArrayInputStream(file));
    for (int at = 0; at < file.length; at++) {
      assertDamaged(Arrays.copyOf(file, at), parser);
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        byte[] flipped = file.clone();
        flipped[at] ^= (byte) (1 << bit);
        assertDamaged(flipped, parser);
      }
    }
  }

  private static void assertDamaged(byte[] file, Storage.Parser<?> parser) {
    assertThatThrownBy(() -> parser.parse(new ByteArrayInputStream(file)))
        .isInstanceOf(DamagedFileException.class);
  }
}
