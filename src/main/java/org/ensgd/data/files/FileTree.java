package org.ensgd.data.files;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;

/**
 * The files of a folder, of an archive (tar or zip) or a single file, which may be compressed with
 * gzip, bzip2 or xz. Nothing is unpacked to disk. Hidden files and the litter of macOS, Windows and
 * Spark are left out.
 *
 * @param wanted chooses files and folders by their path below the root
 */
public record FileTree(Location root, Predicate<List<String>> wanted) {
  static final int BUFFER = 1 << 16;
  private static final int DEEPEST = 32;
  private static final Set<String> LITTER =
      Set.of(
          "__macosx",
          "thumbs.db",
          "desktop.ini",
          "_success",
          "_metadata",
          "_common_metadata",
          "_temporary",
          "icon\r");

  /**
   * One file.
   *
   * @param path its folders and name below the root; only the name for a single file
   * @param shown how messages name it
   * @param size its length, or -1 if that is not known before reading it
   */
  public record Entry(List<String> path, String shown, long size) {
    public String name() {
      return path.get(path.size() - 1);
    }
  }

  /** Receives each file; it need not read to the end, and must not close the stream. */
  public interface Visitor {
    void visit(Entry entry, InputStream content) throws IOException;
  }

  /** A file that the file system holds: a member of the folder, or the root itself. */
  public record Stored(Entry entry, Location location) {}

  public FileTree(Location root) {
    this(root, path -> true);
  }

  /** Lists the stored files, by name, without reading any. */
  public List<Stored> stored() {
    try {
      if (!root.isFolder()) {
        return List.of(
            new Stored(new Entry(List.of(root.name()), root.toString(), root.size()), root));
      }
      List<Stored> files = new ArrayList<>();
      collect(root, List.of(), files);
      return files;
    } catch (IOException e) {
      throw unreadable(root.toString(), e);
    }
  }

  private void collect(Location folder, List<String> above, List<Stored> files) throws IOException {
    if (above.size() > DEEPEST) {
      throw new BadInputException(
          root
              + ": its folders nest more than "
              + DEEPEST
              + " deep. Remove the link that leads in a circle.");
    }
    for (Location.Member member : folder.list()) {
      List<String> path = new ArrayList<>(above);
      path.add(member.name());
      if (!includes(path)) {
        continue;
      }
      if (member.isFolder()) {
        collect(member.location(), path, files);
      } else {
        files.add(
            new Stored(
                new Entry(path, member.location().toString(), member.size()), member.location()));
      }
    }
  }

  boolean includes(List<String> path) {
    TableLogs.refuseWithin(root, path);
    return path.stream().noneMatch(FileTree::isLitter) && wanted.test(path);
  }

  public static boolean isLitter(String name) {
    return name.startsWith(".")
        || name.startsWith("~$")
        || name.startsWith("_committed_")
        || name.startsWith("_started_")
        || LITTER.contains(name.toLowerCase(Locale.ROOT));
  }

  /** Says whether an entry is the root itself, and no member of a folder or archive. */
  public boolean isAlone(Entry entry) {
    return entry.shown().equals(root.toString());
  }

  /** Does some reading, and refuses a result, or an error, that may mix two states of the files. */
  public static <T> T unchanged(List<FileTree> trees, Supplier<T> reading) {
    List<String> before = trees.stream().map(FileTree::state).toList();
    Runnable check =
        () -> {
          for (int at = 0; at < trees.size(); at++) {
            if (!trees.get(at).state().equals(before.get(at))) {
              throw changed(trees.get(at).root().toString());
            }
          }
        };
    T result;
    try {
      result = reading.get();
    } catch (BadInputException fault) {
      check.run();
      throw fault;
    }
    check.run();
    return result;
  }

  public static BadInputException changed(String file) {
    return new BadInputException(
        file + ": it changed while it was read. Try again when nothing writes to it.");
  }

  private String state() {
    StringBuilder state = new StringBuilder();
    for (Stored file : stored()) {
      try {
        state.append(file.entry()).append(file.location().modified());
      } catch (IOException e) {
        throw unreadable(file.entry().shown(), e);
      }
    }
    return state.toString();
  }

  /** Visits a folder's files by name, and an archive's in the order it has them. */
  public void visit(Visitor visitor) {
    for (Stored file : stored()) {
      try (InputStream content = file.location().open(0)) {
        if (file.location().equals(root)) {
          visitUnpacked(file.entry(), content, visitor);
        } else {
          visitor.visit(file.entry(), content);
        }
      } catch (IOException e) {
        throw unreadable(file.entry().shown(), e);
      }
    }
  }

  /** Returns at most so many files, without reading an archive to its end. */
  public List<Entry> first(int most) {
    List<Entry> entries = new ArrayList<>();
    try {
      visit(
          (entry, content) -> {
            entries.add(entry);
            if (entries.size() == most) {
              throw new CancellationException();
            }
          });
      return entries;
    } catch (CancellationException enough) {
      return entries;
    }
  }

  private void visitUnpacked(Entry file, InputStream stored, Visitor visitor) throws IOException {
    try (BufferedInputStream content = decompressed(stored, file.shown())) {
      Signature signature = Signature.of(content, file.shown());
      if (signature == Signature.TAR || signature == Signature.ZIP) {
        Archives.visit(this, signature, content, visitor);
      } else if (file.name().toLowerCase(Locale.ROOT).matches(".*\\.(tar(\\.\\w+)?|tgz|zip)")) {
        throw new BadInputException(
            file.shown()
                + ": this is not an archive, or is cut off at its start. Download it again.");
      } else {
        visitor.visit(new Entry(file.path(), file.shown(), -1), content);
      }
    }
  }

  /** Undoes gzip, bzip2 or xz, and refuses an error page that stands in for the data. */
  public static BufferedInputStream decompressed(InputStream stored, String file)
      throws IOException {
    BufferedInputStream input =
        new BufferedInputStream(stored, BUFFER) {
          /** Makes gzip look for a further member instead of trusting the source's guess. */
          @Override
          public synchronized int available() throws IOException {
            mark(1);
            int next = read();
            reset();
            return next < 0 ? 0 : count - pos;
          }
        };
    return switch (Signature.of(input, file)) {
      case GZIP -> new BufferedInputStream(new GZIPInputStream(input, BUFFER), BUFFER);
      case BZIP2 -> new BufferedInputStream(new BZip2CompressorInputStream(input, true), BUFFER);
      case XZ ->
          new BufferedInputStream(
              XZCompressorInputStream.builder()
                  .setInputStream(input)
                  .setDecompressConcatenated(true)
                  .get(),
              BUFFER);
      default -> input;
    };
  }

  /** Explains a failure to read, without the exception's class. */
  public static BadInputException unreadable(String file, IOException cause) {
    String reason;
    if (cause instanceof NoSuchFileException || cause instanceof FileNotFoundException) {
      reason = "there is no such file or folder. Check the path.";
    } else if (cause instanceof AccessDeniedException denied) {
      reason = "permission to read " + denied.getFile() + " is denied.";
    } else if (cause instanceof EOFException
        || String.valueOf(cause.getMessage()).contains("Truncated")) {
      reason = "the file is truncated. Download or copy it again.";
    } else {
      reason = "it is damaged or cannot be read (" + cause.getMessage() + ").";
    }
    return new BadInputException(file + ": " + reason, cause);
  }
}
