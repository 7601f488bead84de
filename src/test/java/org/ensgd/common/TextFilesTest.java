package org.ensgd.common;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest {
  private static final String WESTERN = "name: “CAFÉ” für 5 € — informações… ¤¤¤¤¤¤¤¤…\r\n";

  private final List<String> warnings = new ArrayList<>();

  private String decode(byte[] bytes) throws IOException {
    return TextFiles.DETECTED.decode(bytes, "f.csv", warnings::add);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void dropsTheByteOrderMark(String charset) throws IOException {
    String text = (WESTERN + "Привет 𠮷").repeat(3000);
    assertThat(decode(("\ufeff" + text).getBytes(Charset.forName(charset)))).isEqualTo(text);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
  void needsNoMarkHoweverLateTheFirstAccentComes(String charset) throws IOException {
    for (int plain : new int[] {0, (1 << 16) - 7, 200_000}) {
      String text = "a".repeat(plain) + WESTERN;
      assertThat(decode(text.getBytes(Charset.forName(charset)))).isEqualTo(text);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1250,Łódź,£ódŸ",
    "windows-1251,Привет,Ïðèâåò",
    "windows-1253,καλημέρα,êáëçìÝñá"
  })
  void anotherCodePageIsNeverMisreadSilently(String charset, String word, String misread)
      throws IOException {
    byte[] bytes = ("a\n" + word + "\n").getBytes(Charset.forName(charset));
    decode(bytes);
    assertThat(warnings).singleElement().asString().contains("f.csv", misread, "'encoding'");
    assertThat(new TextFiles(Charset.forName(charset), null).decode(bytes, "f", Assertions::fail))
        .contains(word);
    TextFiles usual = new TextFiles(null, Charset.forName(charset));
    assertThat(usual.decode(bytes, "f", Assertions::fail)).contains(word);
    assertThat(usual.decode(word.getBytes(UTF_8), "f", Assertions::fail)).isEqualTo(word);
  }

  @Test
  void refusesBytesThatDoNotFitTheirEncoding() {
    assertThatThrownBy(
            () -> decode(("caf\303\251 ".repeat(20) + "Zo\353 and").getBytes(ISO_8859_1)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("f.csv", "café Zo'", "not UTF-8", "'encoding'");
    assertThatThrownBy(() -> decode(new byte[] {-1, -2, 'a', 0, 'b'}))
        .hasMessageContaining("not UTF-16");
  }
}
