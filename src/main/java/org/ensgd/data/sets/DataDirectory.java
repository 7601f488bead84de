package org.ensgd.data.sets;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.data.DataFormat;
import org.ensgd.data.files.FileTree;

/** Finds a named data set's files at whichever level unpacking left them. */
public record DataDirectory(Location root) {
  private static final String ARCHIVE = "\\.(tar|tar\\.gz|tgz|tar\\.xz|tar\\.bz2|zip)";

  /** Archive tools add a folder around the archive's own, and browsers add "(1)". */
  private static final int LEVELS = 3;

  /**
   * Returns the nearest folder, among the root and those named {@code stem…}, with these members.
   */
  Optional<Location> folderWith(String stem, String... members) {
    try {
      List<Location> folders = folders(stem);
      // The root comes last: a train.csv that lies there may be of any data set.
      Collections.rotate(folders, -1);
      for (Location folder : folders) {
        boolean complete = true;
        for (String member : members) {
          complete = complete && folder.child(member).exists();
        }
        if (complete) {
          return Optional.of(folder);
        }
      }
      return Optional.empty();
    } catch (IOException e) {
      throw FileTree.unreadable(root.toString(), e);
    }
  }

  /** Finds files that lie side by side, in a folder or else in an archive. */
  Optional<FileTree> filesNamed(String stem, String archiveName, List<String> names) {
    return folderWith(stem, names.toArray(String[]::new))
        .map(folder -> new FileTree(folder, path -> names.contains(path.get(0))))
        .or(
            () ->
                archive(stem, archiveName)
                    .map(
                        archive ->
                            new FileTree(
                                archive, path -> names.contains(path.get(path.size() - 1)))));
  }

  Optional<Location> archive(String stem, String name) {
    return file(stem, name + ARCHIVE);
  }

  /** Returns the nearest file whose name in lower case matches; that may be the root itself. */
  Optional<Location> file(String stem, String pattern) {
    try {
      if (root.exists() && !root.isFolder()) {
        return Optional.of(root).filter(file -> matches(file, pattern));
      }
      for (Location folder : folders(stem)) {
        for (Location.Member member : folder.list()) {
          if (!member.isFolder() && matches(member.location(), pattern)) {
            return Optional.of(member.location());
          }
        }
      }
      return Optional.empty();
    } catch (IOException e) {
      throw FileTree.unreadable(root.toString(), e);
    }
  }

  private List<Location> folders(String stem) throws IOException {
    List<Location> folders = new ArrayList<>(root.isFolder() ? List.of(root) : List.of());
    int listed = 0;
    for (int level = 1; level < LEVELS; level++) {
      for (int end = folders.size(); listed < end; listed++) {
        for (Location.Member member : folders.get(listed).list()) {
          if (member.isFolder() && matches(member.location(), stem + ".*")) {
            folders.add(member.location());
          }
        }
      }
    }
    return folders;
  }

  private static boolean matches(Location location, String pattern) {
    return Pattern.matches(pattern, location.name().toLowerCase(Locale.ROOT));
  }

  BadInputException missing(DataFormat format, String expected) {
    return new BadInputException(
        root
            + ": the data set "
            + format.key()
            + " is not here (expected "
            + expected
            + "). "
            + fetchAdvice(format)
            + ", or point --data-dir or ENSGD_DATA at your copy.");
  }

  String fetchAdvice(DataFormat format) {
    String folder = root.toString();
    String quoted =
        folder.matches("[\\w/:.@+-]+") ? folder : "'" + folder.replace("'", "'\\''") + "'";
    return "Run: ensgd data fetch " + format.key() + " --data-dir " + quoted;
  }
}
