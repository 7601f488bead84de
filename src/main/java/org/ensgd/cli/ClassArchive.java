package org.ensgd.cli;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ensgd.common.Location;
import org.ensgd.common.Scratch;

/**
 * Makes a class data sharing (AppCDS) archive of the classes that a short sweep loads, which saves
 * every later start seconds. An archive fits only the JDK and the class path that made it, so none
 * can be shipped: the launchers run this once, with their own.
 */
public final class ClassArchive {
  private static final String SWEEP =
      "{base: {dataset: {train: rows.csv, label: y}, epochs: 2}, grid: {method: [none, ensgd], seed: [0, 1]}}";
  private static final String ROWS =
      "x,kind,y\n1.5,a,no\n2.5,b,no\n0.5,a,no\n1.0,b,no\n4.5,b,yes\n3.5,a,yes\n5.5,b,yes\n6.0,a,yes\n";

  private ClassArchive() {}

  /**
   * Takes the archive's path, and a text that names the installation. That text goes to {@code
   * ARCHIVE.for} at the end, also if the JDK made no archive, so that a launcher asks only once.
   */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path note = Path.of(args[0] + ".for");
    try (FileChannel lock = FileChannel.open(note, CREATE, WRITE)) {
      if (lock.tryLock() != null) {
        dump(Path.of(args[0]));
        Files.writeString(note, args[1]);
      }
    }
  }

  private static void dump(Path archive) throws IOException, InterruptedException {
    Path folder = Scratch.folder("classes");
    try {
      Files.writeString(folder.resolve("sweep.yaml"), SWEEP);
      Files.writeString(folder.resolve("rows.csv"), ROWS);
      List<String> words = new ArrayList<>();
      words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      words.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
      words.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:ArchiveClassesAtExit=classes.jsa"));
      words.addAll(List.of(Main.class.getName(), "run", "sweep.yaml"));
      ProcessBuilder run = new ProcessBuilder(words).directory(folder.toFile()).inheritIO();
      run.environment().put("CLASSPATH", System.getProperty("java.class.path"));
      if (run.start().waitFor() == 0 && Files.exists(folder.resolve("classes.jsa"))) {
        Location.ofLocal(archive).replaceWith(folder.resolve("classes.jsa"));
      }
    } finally {
      Scratch.delete(folder);
    }
  }
}
