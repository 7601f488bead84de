package org.ensgd.testing;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;

/** Where the tests find the project and what {@code mvn package} made of it. */
public final class Checkout {
  public static final Path ROOT = Path.of("").toAbsolutePath();
  public static final Path TARGET = ROOT.resolve("target");

  private Checkout() {}

  /** The project's version. */
  public static String version() {
    try (InputStream in = Checkout.class.getResourceAsStream("/org/ensgd/build.properties")) {
      Properties build = new Properties();
      build.load(in);
      return build.getProperty("version");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The jar for spark-submit. */
  public static Path jar() {
    return packaged("-all.jar");
  }

  /** The jar for spark-submit without native libraries. */
  public static Path slimJar() {
    return packaged("-slim.jar");
  }

  public static Path wheel() {
    return packaged("-py3-none-any.whl");
  }

  /** The jar without dependencies, which other Maven projects use. */
  public static Path libraryJar() {
    return packaged(".jar");
  }

  public static Path releaseArchive() {
    return packaged(".zip");
  }

  /** The launcher with these arguments. */
  public static Program ensgd(Object... arguments) {
    jar();
    return new Program(ROOT.resolve("jobs/ensgd")).with(arguments);
  }

  /** The Maven that runs the tests, on the same local repository, with these arguments. */
  public static Program maven(Object... arguments) {
    String home = System.getProperty("maven.home");
    String repository = System.getProperty("ensgd.test.repository");
    Program maven = new Program(home == null ? "mvn" : Path.of(home, "bin", "mvn"), "-B", "-q");
    if (repository != null) {
      maven.with("-Dmaven.repo.local=" + repository);
    }
    return maven.with(arguments).env("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
  }

  private static Path packaged(String ending) {
    Path file = TARGET.resolve("ensgd-" + version() + ending);
    if (!Files.exists(file)) {
      throw new IllegalStateException(file + " is missing; run this test with mvn verify");
    }
    return file;
  }
}
