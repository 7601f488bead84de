package org.ensgd.objective.own;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.SystemUtils;
import org.ensgd.common.BadInputException;

/**
 * A program's checkpoint and artifacts folders, packed as {@link ShippedFiles} are, under the
 * heading of the lines that it has reported.
 *
 * <p>A plain name is a file of the checkpoint folder. Any other entry is named by a zero byte, a
 * letter for its kind, and its path from the trial's folder.
 */
final class SavedState {
  private static final String FILE = "\0f";
  private static final String EXECUTABLE = "\0x";
  private static final String FOLDER = "\0d";

  /** Its content is its target, relative to its own folder. */
  private static final String LINK = "\0l";

  private final Job.Paths paths;
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final DataOutputStream out = new DataOutputStream(bytes);

  private SavedState(Job.Paths paths) {
    this.paths = paths;
  }

  /**
   * Packs the folders.
   *
   * @throws BadInputException if the checkpoint alone holds too much
   */
  static byte[] pack(String lines, Job.Paths paths) throws IOException {
    SavedState state = new SavedState(paths);
    ShippedFiles.put(state.out, lines.getBytes(UTF_8));
    state.add(paths.checkpoint());
    state.add(paths.artifacts());
    return state.bytes.toByteArray();
  }

  /** A link to somewhere in the two folders stays a link; any other becomes what it points to. */
  private void add(Path path) throws IOException {
    String name = paths.root().relativize(path).toString();
    if (!Files.exists(path)) {
      return;
    }
    Path real = path.toRealPath();
    if (Files.isSymbolicLink(path)
        && (real.startsWith(paths.checkpoint()) || real.startsWith(paths.artifacts()))) {
      put(LINK + name, path.resolveSibling("").relativize(real).toString().getBytes(UTF_8));
    } else if (Files.isDirectory(path)) {
      put(FOLDER + name, new byte[0]);
      try (Stream<Path> members = Files.list(path)) {
        for (Path member : members.sorted().toList()) {
          add(member);
        }
      }
    } else if (Files.isRegularFile(path)) {
      if (bytes.size() + Files.size(path) > ShippedFiles.MOST_BYTES) {
        if (path.startsWith(paths.checkpoint())) {
          throw new BadInputException("its checkpoint folder holds more than 512 MB; save less");
        }
        throw new IOException("its checkpoint and artifacts hold more than 512 MB together");
      }
      put((Files.isExecutable(path) ? EXECUTABLE : FILE) + name, Files.readAllBytes(path));
    }
  }

  private void put(String name, byte[] content) throws IOException {
    ShippedFiles.put(out, name.getBytes(UTF_8));
    ShippedFiles.put(out, content);
  }

  /** Fills the folders, and returns the lines. */
  static String unpack(byte[] packed, Job.Paths paths) throws IOException {
    Map<Path, Path> links = new HashMap<>();
    String lines =
        ShippedFiles.read(
            packed,
            (name, content) -> {
              boolean plain = !name.startsWith("\0");
              Path path =
                  plain
                      ? ShippedFiles.inside(paths.checkpoint(), name)
                      : ShippedFiles.inside(paths.root(), name.substring(FILE.length()));
              Files.createDirectories(name.startsWith(FOLDER) ? path : path.resolveSibling(""));
              if (name.startsWith(LINK)) {
                String target =
                    paths
                        .root()
                        .relativize(path.resolveSibling(new String(content, UTF_8)))
                        .toString();
                links.put(path, ShippedFiles.inside(paths.root(), target));
              } else if (!name.startsWith(FOLDER)) {
                Files.write(path, content).toFile().setExecutable(name.startsWith(EXECUTABLE));
              }
            });
    // Last, so that nothing is written through one.
    for (Map.Entry<Path, Path> link : links.entrySet()) {
      Path target = link.getKey().resolveSibling("").relativize(link.getValue());
      Files.createSymbolicLink(link.getKey(), target.toString().isEmpty() ? Path.of(".") : target);
    }
    return lines;
  }

  /** Returns when the folder and each thing in it last changed; nothing if it is missing. */
  static Map<Path, FileTime> changeTimes(Path folder) throws IOException {
    Map<Path, FileTime> times = new HashMap<>();
    try (Stream<Path> all = Files.exists(folder) ? Files.walk(folder) : Stream.of()) {
      for (Path file : all.toList()) {
        times.put(file, changedAt(file));
      }
    }
    return times;
  }

  /** Unlike the time of modification, this one cannot be set back, as {@code cp -p} does. */
  static FileTime changedAt(Path file) throws IOException {
    return SystemUtils.IS_OS_UNIX
        ? (FileTime) Files.getAttribute(file, "unix:ctime", NOFOLLOW_LINKS)
        : Files.getLastModifiedTime(file);
  }
}
