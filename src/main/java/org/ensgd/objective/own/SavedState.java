package org.ensgd.objective.own;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;

/** A running program's checkpoint folder, packed with the lines that it has reported. */
final class SavedState {
  /**
   * File times move in ticks of up to 10 ms, so a save that begins in the tick of the last line
   * looks no newer than the line. It shows by going on during this wait.
   */
  private static final long QUIET_MILLIS = 20;

  private record Stamp(FileTime time, long bytes, boolean regular) {}

  private final long lines;
  private final byte[] packed;

  private SavedState(long lines, byte[] packed) {
    this.lines = lines;
    this.packed = packed;
  }

  /**
   * Returns nothing if the program has touched the folder since its last line: that state would
   * belong to no reported epoch.
   */
  static Optional<SavedState> take(Job.Paths paths) {
    try {
      String reported = Files.readString(paths.metrics());
      FileTime reportedAt = Files.getLastModifiedTime(paths.metrics());
      Map<Path, Stamp> before = stamps(paths.checkpoint());
      SortedMap<String, Location> files = new TreeMap<>();
      long bytes = 0;
      for (Map.Entry<Path, Stamp> entry : before.entrySet()) {
        Path file = entry.getKey();
        if (entry.getValue().regular()) {
          files.put(paths.checkpoint().relativize(file).toString(), Location.ofLocal(file));
          bytes += entry.getValue().bytes();
        }
      }
      if (bytes > ShippedFiles.MOST_BYTES) {
        throw new BadInputException("its checkpoint folder holds more than 512 MB; save less");
      }
      if (files.isEmpty()
          || !reported.endsWith("\n")
          || before.values().stream().anyMatch(stamp -> stamp.time().compareTo(reportedAt) > 0)) {
        return Optional.empty();
      }
      byte[] packed = ShippedFiles.pack(reported, files);
      awaitHiddenChanges(before, reportedAt);
      return before.equals(stamps(paths.checkpoint()))
              && reported.equals(Files.readString(paths.metrics()))
          ? Optional.of(new SavedState(reported.lines().count(), packed))
          : Optional.empty();
    } catch (IOException | UncheckedIOException changedMeanwhile) {
      return Optional.empty();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }

  long lines() {
    return lines;
  }

  byte[] packed() {
    return packed;
  }

  private static void awaitHiddenChanges(Map<Path, Stamp> stamps, FileTime reportedAt)
      throws InterruptedException {
    long sinceLine = Math.max(0, System.currentTimeMillis() - reportedAt.toMillis());
    if (sinceLine < QUIET_MILLIS) {
      Thread.sleep(QUIET_MILLIS - sinceLine);
    }
    // Linux empties a file that is being overwritten well before it sets the file's time. Setting a
    // permission that the file already has waits for the lock that is held over both.
    stamps.forEach(
        (file, stamp) -> {
          if (stamp.regular() && stamp.bytes() == 0) {
            file.toFile().setReadable(true);
          }
        });
  }

  private static Map<Path, Stamp> stamps(Path folder) throws IOException {
    Map<Path, Stamp> stamps = new HashMap<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.toList()) {
        BasicFileAttributes seen = Files.readAttributes(file, BasicFileAttributes.class);
        stamps.put(file, new Stamp(seen.lastModifiedTime(), seen.size(), seen.isRegularFile()));
      }
    }
    return stamps;
  }
}
