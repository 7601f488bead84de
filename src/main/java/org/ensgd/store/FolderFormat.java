package org.ensgd.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Build;

/** The file that marks a result folder and states the version of everything in it. */
final class FolderFormat {
  static final int VERSION = 1;

  private static final String FILE = "ensgd.json";
  private static final List<String> OUR_FOLDERS =
      List.of(
          "records", "failures", "checkpoints", "running", "runs", "trials", "epochs", "summary");

  private FolderFormat() {}

  /** Returns whether this is a result folder, and refuses one that this release cannot use. */
  static boolean isMarked(Storage storage, String folder) throws IOException {
    Optional<byte[]> file = storage.read(FILE);
    if (file.isEmpty()) {
      return false;
    }
    int version = versionIn(file.get());
    if (version < 1) {
      throw new BadInputException(
          folder
              + "/"
              + FILE
              + " is damaged; restore it, or make it {\"format\": "
              + VERSION
              + "}");
    }
    if (version > VERSION) {
      throw new BadInputException(
          "%s has format %s, and ensgd %s knows formats up to %s; upgrade ensgd or use another folder"
              .formatted(folder, version, Build.version(), VERSION));
    }
    return true;
  }

  /** Marks a new folder, unless that would mix results with somebody else's files. */
  static void mark(Storage storage, String folder) throws IOException {
    Optional<String> clash = storage.list("").stream().filter(OUR_FOLDERS::contains).findFirst();
    List<String> taken = OurFiles.RESULTS.present(storage);
    // Another driver may have been quicker.
    if (isMarked(storage, folder)) {
      return;
    }
    if (clash.isPresent()) {
      throw new BadInputException(
          "%s holds '%s' but no %s, so it is not a result folder; choose a new or empty folder"
              .formatted(folder, clash.get(), FILE));
    }
    OurFiles.refuse(folder, taken);
    storage.write(FILE, ("{\"format\": " + VERSION + "}\n").getBytes(UTF_8));
  }

  private static int versionIn(byte[] file) throws IOException {
    try {
      JsonNode format = SealedJson.MAPPER.readTree(file).path("format");
      return format.isInt() ? format.asInt() : 0;
    } catch (JsonProcessingException damaged) {
      return 0;
    }
  }
}
