package org.ensgd.common;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Temporary files and folders whose names say which process owns them, so that a later process can
 * remove what a killed one left.
 */
public final class Scratch {
  private static final String MACHINE =
      DigestUtils.sha256Hex(ThisMachine.PID_SPACE).substring(0, 8);
  private static final String OWNER = MACHINE + "-" + ProcessHandle.current().pid();
  private static final Pattern NAME =
      Pattern.compile("\\.?ensgd-[a-z]+-([0-9a-f]{8})-(\\d{1,18})-[0-9a-f]+(\\.part)?");

  /**
   * Nobody can ask whether another machine's process lives, but none takes this long for a file.
   */
  private static final Duration LONGEST_WRITE = Duration.ofDays(1);

  private static final Set<Location> SWEPT = ConcurrentHashMap.newKeySet();

  private Scratch() {}

  /** Returns the system's temporary folder. */
  public static Path root() {
    return Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath().normalize();
  }

  /**
   * Creates a private folder, which the caller deletes.
   *
   * @param purpose lower-case letters
   */
  public static Path folder(String purpose) throws IOException {
    sweep();
    return Files.createTempDirectory(root(), prefix(purpose));
  }

  /** Returns how the names of this process's folders start. */
  public static String prefix(String purpose) {
    return "ensgd-" + purpose + "-" + OWNER + "-";
  }

  /** Returns a hidden name in the folder, for a file that is yet to get its own. */
  public static Location part(Location folder) {
    sweep(folder);
    return folder.child(
        "." + prefix("new") + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
  }

  /** Removes what dead processes left in the temporary folder, once in each process. */
  public static void sweep() {
    sweep(Location.ofLocal(root()));
  }

  private static void sweep(Location folder) {
    try {
      if (SWEPT.add(folder)) {
        for (Location.Member member : folder.list()) {
          Matcher name = NAME.matcher(member.name());
          if (name.matches() && isAbandoned(name, member.location())) {
            remove(member.location());
          }
        }
      }
    } catch (IOException notOursToRemove) {
      // A later process tries again.
    }
  }

  /** Returns whether this is the name of a folder whose process, on this machine, has ended. */
  public static boolean ownerIsDead(String name) {
    Matcher parts = NAME.matcher(name);
    return parts.matches()
        && parts.group(1).equals(MACHINE)
        && ProcessHandle.of(Long.parseLong(parts.group(2))).isEmpty();
  }

  private static boolean isAbandoned(Matcher name, Location place) throws IOException {
    return name.group(1).equals(MACHINE)
        ? ownerIsDead(name.group())
        : name.group(3) != null
            && place.modified() < System.currentTimeMillis() - LONGEST_WRITE.toMillis();
  }

  private static void remove(Location place) throws IOException {
    if (place instanceof LocalLocation local) {
      delete(local.path());
    } else {
      place.delete();
    }
  }

  /** Deletes a folder as far as it can, and follows no link. */
  public static void delete(Path path) {
    if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
      path.toFile().setWritable(true);
      for (File member : Objects.requireNonNullElse(path.toFile().listFiles(), new File[0])) {
        delete(member.toPath());
      }
    }
    path.toFile().delete();
  }

  /** Says that the temporary disk failed, and what to do. */
  public static IOException noRoom(String cause) {
    return new IOException(
        "the temporary folder %s on %s, with %s free, could not be written (%s); make room, or name another with -Djava.io.tmpdir in ENSGD_JAVA_OPTS or spark.executor.extraJavaOptions"
            .formatted(
                root(), ThisMachine.NAME, Words.bytes(root().toFile().getUsableSpace()), cause));
  }
}
