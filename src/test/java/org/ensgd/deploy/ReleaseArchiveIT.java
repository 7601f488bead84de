package org.ensgd.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.lang3.ThreadUtils;
import org.ensgd.testing.Checkout;
import org.ensgd.testing.Program;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReleaseArchiveIT {
  private static final int OWNER_MAY_EXECUTE = 0100;

  static final String MAIN_FROM_THE_ARCHIVE = "org.ensgd.cli.Main source: shared objects file";

  @TempDir Path folder;

  @Test
  void runsTheQuickStartWithOnlyAJdkUnderAPathWithSpaces() throws IOException {
    Path release = unzip(folder.resolve("my tools")).resolve("ensgd-" + Checkout.version());
    Path link = Files.createSymbolicLink(folder.resolve("link"), release.resolve("jobs/ensgd"));
    Path work = Files.createDirectory(folder.resolve("my work"));
    Path emptyHome = Files.createDirectory(folder.resolve("home"));

    new Program(link, "run", release.resolve("conf/quickstart.yaml"), "--out", "first try")
        .in(work)
        .env("PATH", pathWithoutMaven())
        .env("HOME", emptyHome)
        .env("ENSGD_JAVA_OPTS", "-Duser.home=" + emptyHome)
        .env("ENSGD_CLASS_ARCHIVE", "off")
        .withoutEnv("ENSGD_DATA")
        .succeed();

    // Guessing would be wrong nine times in ten.
    assertThat(ReferenceSweep.trials(work.resolve("first try")))
        .isNotEmpty()
        .allSatisfy(row -> assertThat(row.getDouble("test_error", 0)).isLessThan(0.15));
    assertThat(release.resolve("jobs/submit")).isExecutable();
    assertThat(release.resolve("jobs/reproduce")).isExecutable();
    assertThat(release.resolve("notebooks")).isNotEmptyDirectory();
    assertThat(release.resolve("lib").resolve(Checkout.wheel().getFileName())).isNotEmptyFile();
    assertThat(release.resolve("README.md")).content(UTF_8).contains("lib/").doesNotContain("mvn");
    assertThat(release.resolve("NOTICE")).isNotEmptyFile();

    // The JDK archives no class from a path with spaces.
    Path moved = Files.move(release, folder.resolve("plain"));
    Program version =
        new Program(moved.resolve("jobs/ensgd"), "--version")
            .env("ENSGD_JAVA_OPTS", "-Xlog:class+load");
    assertThat(version.succeed().out()).doesNotContain(MAIN_FROM_THE_ARCHIVE);
    awaitClassArchive(moved.resolve("lib"));
    assertThat(version.succeed().out()).contains(MAIN_FROM_THE_ARCHIVE);
  }

  /** Waits for the process that a first start leaves in the background. */
  static void awaitClassArchive(Path folder) throws IOException {
    for (int look = 0; look < 3000; look++) {
      try (Stream<Path> files = Files.list(folder)) {
        if (files.anyMatch(
            file -> file.toString().endsWith(".jsa.for") && file.toFile().length() > 0)) {
          return;
        }
      }
      ThreadUtils.sleepQuietly(Duration.ofMillis(200));
    }
    throw new AssertionError("no class archive came to " + folder);
  }

  private Path pathWithoutMaven() throws IOException {
    Path bin = Files.createDirectory(folder.resolve("bin"));
    for (String tool : new String[] {"bash", "dirname", "readlink", "sed"}) {
      String found = new Program("sh", "-c", "command -v " + tool).succeed().out().strip();
      Files.createSymbolicLink(bin.resolve(tool), Path.of(found));
    }
    return bin;
  }

  private static Path unzip(Path destination) throws IOException {
    try (ZipFile zip = ZipFile.builder().setPath(Checkout.releaseArchive()).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        if (!entry.isDirectory()) {
          Path file = destination.resolve(entry.getName());
          Files.createDirectories(file.getParent());
          try (InputStream in = zip.getInputStream(entry)) {
            Files.copy(in, file);
          }
          file.toFile().setExecutable((entry.getUnixMode() & OWNER_MAY_EXECUTE) != 0);
        }
      }
    }
    return destination;
  }
}
