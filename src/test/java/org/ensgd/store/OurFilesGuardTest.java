package org.ensgd.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.ensgd.common.Location;
import org.ensgd.testing.Checkout;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OurFilesGuardTest {
  @TempDir Path path;

  @ParameterizedTest
  @ValueSource(strings = {"report.html", "status.json", "unlisted.md", "unlisted.parquet"})
  void fileThatAppearsDuringARunIsNeitherReplacedNorDeleted(String name) throws IOException {
    ResultFolder folder = TestFolders.at(path);
    Files.writeString(path.resolve(name), "mine");

    assertThatThrownBy(() -> folder.writeFile(name, new byte[1])).hasMessageContaining(name);
    folder.deleteFile(name);

    assertThat(path.resolve(name)).hasContent("mine");
  }

  @Test
  void documentStaysOursWhenGitConvertsItsLineEnds() throws IOException {
    ResultFolder folder = TestFolders.at(path);
    Path file = path.resolve("tables/claims.tex");
    folder.writeFile("tables/claims.tex", "σ\nold\n".getBytes(UTF_8));
    Files.writeString(file, Files.readString(file).replace("\n", "\r\n"));

    folder.writeFile("tables/claims.tex", "new\n".getBytes(UTF_8));

    assertThat(file).content().matches("new\n\n% Written by ensgd, checksum \\w{8}\n");
  }

  /** The first lines are those that release 13ae579 wrote, without a stamp. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "report.html ~ <!DOCTYPE html>¶<html lang=\"en\">¶ content=\"img-src data:\">¶<link rel=\"icon\"",
        "plots/digits-sigma.svg ~ <svg viewBox=\"0 0 480 457\" role=\"img\" class=\"plt-container\">",
        "tables/claims.md ~ The paper's claims. Budget: reduced.¶¶| Claim | Verdict |",
        "tables/table1.tex ~ % Needs \\usepackage{graphicx}.¶\\begin{table*}",
        "spark.log ~ 2026-03-01T22:00:00.335Z WARN org.apache.spark.util.Utils: Your hostname"
      })
  void unstampedFileOfAnEarlierReleaseIsOurs(String name, String text) throws IOException {
    TestFolders.at(path);
    Files.createDirectories(path.resolve(name).getParent());
    Files.writeString(path.resolve(name), text.replace('¶', '\n'));

    TestFolders.at(path).deleteFile(name);

    assertThat(path.resolve(name)).doesNotExist();
  }

  @Test
  void publishedResultsAreAllOurs() throws IOException {
    Path published = Checkout.ROOT.resolve("docs/results");
    Storage storage = new Storage(Location.ofLocal(published));

    assertThat(TestFolders.unlisted(published)).containsOnly("README.md", "records/archive.jsonl");
    for (String name : OurFiles.RESULTS.present(storage)) {
      assertThat(OurFiles.isForeign(storage, name)).as(name).isFalse();
    }
  }
}
