package org.ensgd.sweep.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ensgd.sweep.definition.Sweeps.labels;
import static org.ensgd.sweep.definition.Sweeps.location;
import static org.ensgd.sweep.definition.Sweeps.parse;
import static org.ensgd.sweep.definition.Sweeps.resolve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ensgd.objective.network.Setting;
import org.ensgd.score.Metrics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ManualTest {
  private static final Path DOCS = Path.of("docs");
  private static final Path ARCHIVES_README = Path.of("src/build/release-README.md");
  private static final String LINK = "\\]\\(([^):]+)\\)";

  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.list(DOCS)) {
      return Stream.concat(
              files.filter(file -> file.toString().endsWith(".md")),
              Stream.of(Path.of("./README.md"), DOCS.resolve("results/README.md"), ARCHIVES_README))
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsToAFileAndAHeading(Path page) throws IOException {
    Path folder = page.equals(ARCHIVES_README) ? Path.of(".") : page.getParent();
    List<String> broken = new ArrayList<>();
    for (String link : found(LINK, prose(page))) {
      String[] parts = link.split("#", -1);
      Path target = parts[0].isEmpty() ? page : folder.resolve(parts[0]);
      if (!Files.exists(target) || (parts.length > 1 && !anchors(target).contains(parts[1]))) {
        broken.add(link);
      }
    }
    assertThat(broken).isEmpty();
  }

  @Test
  void theIndexListsEveryPage() throws IOException {
    List<String> listed = found(LINK, prose(DOCS.resolve("README.md")));
    assertThat(pages())
        .filteredOn(page -> page.getParent().equals(DOCS) && !page.endsWith("README.md"))
        .allSatisfy(page -> assertThat(listed).contains(page.getFileName().toString()));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everySweepIsValid(Path page) throws IOException {
    for (String example : sweeps(page)) {
      assertThat(parse(example).name()).as(example).isNotEmpty();
    }
  }

  @Test
  void sweepsHaveAsManyTrialsAsTheirPagesSay() throws IOException {
    assertThat(sweeps(DOCS.resolve("sweeps.md")))
        .map(example -> labels(example).size())
        .containsExactly(12, 15, 6);
    assertThat(labels(sweeps(DOCS.resolve("splits.md")).get(1))).hasSize(10);
  }

  @Test
  void theTutorialShowsTheQuickstart() throws IOException {
    List<String> inFile =
        labels(
            resolve(
                    SweepReader.read(
                        location(Path.of("conf/quickstart.yaml").toAbsolutePath()), List.of()))
                .first());
    assertThat(inFile).hasSize(30);
    assertThat(sweeps(DOCS.resolve("tutorial.md"))).map(Sweeps::labels).contains(inFile);
  }

  @Test
  void theReferenceListsEverySettingAndMetric() throws IOException {
    List<String> firstCells = found("(?m)^\\| (.*?) \\|", prose(DOCS.resolve("settings.md")));
    assertThat(found("`(\\w+)`", String.join(" ", firstCells)))
        .containsAll(Setting.keys())
        .containsAll(Metrics.names(Metrics.ALL));
  }

  private static List<String> sweeps(Path page) throws IOException {
    return found("(?s)```yaml\n(.*?)```", Files.readString(page));
  }

  private static String prose(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?s)```.*?```", "");
  }

  /** Names the headings as GitHub does. */
  private static List<String> anchors(Path page) throws IOException {
    return found("(?m)^#+ (.*)", prose(page)).stream()
        .map(text -> text.toLowerCase(Locale.ROOT).replaceAll("(?U)[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  private static List<String> found(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
