package org.ensgd.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.apache.commons.io.input.TeeInputStream;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;

/**
 * Sets of users' files, each under an id: a trial's artifacts, or the scripts behind a data hash.
 * The files are in {@code ID/} as they were. {@code ID.json} lists them with their checksums, and
 * is written last.
 */
public final class KeptFiles {
  static final String ARTIFACTS = "artifacts";
  static final String SCRIPTS = "scripts";
  static final int ID_DIGITS = 16;

  private final Storage storage;
  private final String folder;

  KeptFiles(Storage storage, String folder) {
    this.storage = storage;
    this.folder = folder;
  }

  /** Stores files by their relative paths, unless there are none or the id has some already. */
  public void save(String id, Map<String, Location.Content> files) throws IOException {
    if (files.isEmpty() || !checksums(id).isEmpty()) {
      return;
    }
    ObjectNode list = SealedJson.object();
    for (Map.Entry<String, Location.Content> file : files.entrySet()) {
      CRC32C checksum = new CRC32C();
      storage.write(
          path(id, file.getKey()),
          Storage.Durability.DURABLE,
          out -> file.getValue().writeTo(new CheckedOutputStream(out, checksum)));
      list.put(file.getKey(), checksum.getValue());
    }
    storage.write(listName(id), SealedJson.seal(list));
  }

  /**
   * Copies the files into a folder, and returns their names.
   *
   * @throws BadInputException before any is copied, if there are none, or another file has one of
   *     their names
   */
  public Set<String> export(String id, Location target) throws IOException {
    Map<String, Long> checksums = checksums(id);
    if (checksums.isEmpty()) {
      throw new BadInputException(
          "trial "
              + id
              + " kept no files; have the objective write them to the folder ENSGD_ARTIFACTS");
    }
    for (Map.Entry<String, Long> file : checksums.entrySet()) {
      Location copy = target.child(file.getKey());
      if (copy.exists() && (copy.isFolder() || checksum(copy.open(0)) != file.getValue())) {
        throw new BadInputException(
            copy + " exists, and is not this trial's; move it away or name a new folder");
      }
    }
    for (Map.Entry<String, Location.Content> file : contents(id).entrySet()) {
      target.child(file.getKey()).write(file.getValue());
    }
    return checksums.keySet();
  }

  /** Returns what writes each file, and fails if it is missing or has changed. */
  Map<String, Location.Content> contents(String id) throws IOException {
    Map<String, Location.Content> contents = new TreeMap<>();
    checksums(id)
        .forEach(
            (name, stored) ->
                contents.put(
                    name,
                    out -> {
                      Optional<Long> found =
                          storage.read(path(id, name), in -> checksum(new TeeInputStream(in, out)));
                      if (!found.equals(Optional.of(stored))) {
                        throw new DamagedFileException(
                            path(id, name) + " is missing or has changed since it was stored");
                      }
                    }));
    return contents;
  }

  List<String> ids() throws IOException {
    return storage.list(folder).stream()
        .filter(name -> name.matches("[0-9a-f]{16}\\.json"))
        .map(name -> name.substring(0, ID_DIGITS))
        .toList();
  }

  /** Returns the sizes of the files that are as they were stored, and last that of their list. */
  Map<String, Long> intact(String id) throws IOException {
    Map<String, Long> sizes = new LinkedHashMap<>();
    for (Map.Entry<String, Long> file : checksums(id).entrySet()) {
      String path = path(id, file.getKey());
      storage
          .read(
              path,
              in -> {
                CRC32C checksum = new CRC32C();
                long size =
                    new CheckedInputStream(in, checksum)
                        .transferTo(OutputStream.nullOutputStream());
                return checksum.getValue() == file.getValue() ? size : -1L;
              })
          .filter(size -> size >= 0)
          .ifPresent(size -> sizes.put(path, size));
    }
    storage.read(listName(id)).ifPresent(list -> sizes.put(listName(id), (long) list.length));
    return sizes;
  }

  private Map<String, Long> checksums(String id) throws IOException {
    Map<String, Long> checksums = new TreeMap<>();
    for (JsonNode list :
        SealedJson.readIntact(storage, folder, List.of(id.substring(0, ID_DIGITS) + ".json"))) {
      list.fieldNames().forEachRemaining(name -> checksums.put(name, list.path(name).asLong()));
    }
    if (checksums.keySet().stream()
        .anyMatch(name -> ("/" + name + "/").matches("(?s).*/(\\.\\.)?/.*"))) {
      throw new BadInputException(listName(id) + " names a file outside its folder; delete it");
    }
    return checksums;
  }

  private static long checksum(InputStream file) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(file, new CRC32C())) {
      in.transferTo(OutputStream.nullOutputStream());
      return in.getChecksum().getValue();
    }
  }

  private String path(String id, String name) {
    return folder + "/" + id.substring(0, ID_DIGITS) + "/" + name;
  }

  private String listName(String id) {
    return folder + "/" + id.substring(0, ID_DIGITS) + ".json";
  }
}
