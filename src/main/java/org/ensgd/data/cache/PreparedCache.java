package org.ensgd.data.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.ensgd.common.Location;
import org.ensgd.common.Scratch;
import org.ensgd.data.DataRequest;
import org.ensgd.data.PreparedData;
import org.ensgd.data.files.FileTree;

/**
 * Prepared data on the local disk, keyed by the request and the files' bytes, never by their dates.
 * An entry that cannot be read or written only costs time.
 *
 * @param smallest input of fewer bytes is prepared again instead
 * @param capacity the least recently used entries go when all take more bytes than this
 */
public record PreparedCache(Path folder, long smallest, long capacity) {
  /** Raise this with every change to what a reader or a transform gives. */
  private static final int PREPARATION_VERSION = 6;

  private static final String SUFFIX = ".prepared";

  /** Only files with such names are the cache's to delete. */
  private static final Pattern ENTRY = Pattern.compile("\\p{XDigit}{64}\\.prepared");

  public PreparedCache(Path folder) {
    this(folder, 1L << 20, 4L << 30);
  }

  public PreparedData get(
      DataRequest request, List<FileTree> trees, Supplier<PreparedData> preparation) {
    List<FileTree.Stored> files = list(trees);
    if (files.stream().mapToLong(file -> file.entry().size()).sum() < smallest) {
      return preparation.get();
    }
    Path entry = folder.resolve(key(request, files) + SUFFIX);
    Optional<PreparedData> cached = read(entry);
    if (cached.isPresent()) {
      return cached.get();
    }
    PreparedData data = preparation.get();
    // Files that changed in the meantime would leave new data under the old key.
    if (entry.equals(folder.resolve(key(request, list(trees)) + SUFFIX)) && write(entry, data)) {
      evict(entry.toFile());
      // Mapping the entry frees the scratch files, or the heap.
      return data.isLarge() ? read(entry).orElse(data) : data;
    }
    return data;
  }

  private static List<FileTree.Stored> list(List<FileTree> trees) {
    return trees.stream().flatMap(tree -> tree.stored().stream()).toList();
  }

  /** Paths are part of the key, because names decide labels and order, and warnings cite them. */
  private static String key(DataRequest request, List<FileTree.Stored> files) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    digest.update((PREPARATION_VERSION + " " + request).getBytes(UTF_8));
    for (FileTree.Stored file : files) {
      digest.update(("\0" + file.entry() + "\0").getBytes(UTF_8));
      try (InputStream content = file.location().open(0)) {
        DigestUtils.updateDigest(digest, content);
      } catch (IOException e) {
        throw FileTree.unreadable(file.entry().shown(), e);
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  private static Optional<PreparedData> read(Path entry) {
    try {
      PreparedData data = PreparedDataCodec.open(entry);
      entry.toFile().setLastModified(System.currentTimeMillis());
      return Optional.of(data);
    } catch (IOException missingOrDamaged) {
      return Optional.empty();
    }
  }

  private boolean write(Path entry, PreparedData data) {
    try {
      Location.ofLocal(entry)
          .write(
              out -> PreparedDataCodec.write(data, out),
              Scratch.part(Location.ofLocal(folder)),
              /* durable= */ false);
      return true;
    } catch (IOException fullOrReadOnly) {
      return false;
    }
  }

  private void evict(File newest) {
    record Aged(File file, long modified) {}
    File[] files = folder.toFile().listFiles();
    List<Aged> newestFirst =
        Arrays.stream(files == null ? new File[0] : files)
            .map(file -> new Aged(file, file.lastModified()))
            .sorted(Comparator.comparingLong(Aged::modified).reversed())
            .toList();
    long kept = newest.length();
    for (Aged aged : newestFirst) {
      File file = aged.file();
      boolean isOldEntry = ENTRY.matcher(file.getName()).matches() && !file.equals(newest);
      kept += isOldEntry ? file.length() : 0;
      if (isOldEntry && kept > capacity) {
        file.delete();
      }
    }
  }
}
