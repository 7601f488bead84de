package org.ensgd.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.ensgd.common.Location;
import org.ensgd.objective.network.DigitTrials;

/** Result folders on the local disk. */
public final class TestFolders {
  private TestFolders() {}

  /** Opens the folder anew, as another process would, and creates it if need be. */
  public static ResultFolder at(Path path) {
    return ResultFolder.create(
        Location.of(path.toString(), DigitTrials.HADOOP), DigitTrials.HADOOP);
  }

  /** Returns the hash of every file below a folder, by its relative path. */
  public static Map<String, String> fingerprint(Path folder) throws IOException {
    Map<String, String> hashes = new TreeMap<>();
    for (Path file : files(folder)) {
      hashes.put(
          folder.relativize(file).toString(), DigestUtils.sha256Hex(Files.readAllBytes(file)));
    }
    return hashes;
  }

  /** Returns the sorted files below a folder; none if it is missing. */
  public static List<Path> files(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      return List.of();
    }
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile).sorted().toList();
    }
  }

  /** Returns the files in a result folder whose names are not on the list of ours. */
  public static List<String> unlisted(Path folder) throws IOException {
    return fingerprint(folder).keySet().stream()
        .filter(name -> !OurFiles.RESULTS.lists(name))
        .toList();
  }

  public static void cutInHalf(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(bytes, bytes.length / 2));
  }
}
