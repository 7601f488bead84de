package org.ensgd.data.files;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;

/**
 * Refuses folders in which a log says which files count. Read without it, they bring back rows that
 * were overwritten, deleted or never committed.
 */
public final class TableLogs {
  private record Kind(String name, String source) {}

  private static final Kind ICEBERG = new Kind("an Iceberg table", "iceberg");
  private static final Map<String, Kind> BY_FOLDER =
      Map.of(
          "_delta_log", new Kind("a Delta table", "delta"),
          ".hoodie", new Kind("a Hudi table", "hudi"),
          "_spark_metadata",
              new Kind("the output of a Spark stream", "parquet (or the stream's format)"));

  private TableLogs() {}

  /** Looks at one path below the root of a folder or archive. */
  static void refuseWithin(Location root, List<String> path) {
    for (String name : path) {
      if (BY_FOLDER.containsKey(name)) {
        throw refusal(root, "holds", BY_FOLDER.get(name));
      }
    }
    if (path.contains("metadata") && isIcebergs(path.get(path.size() - 1))) {
      throw refusal(root, "holds", ICEBERG);
    }
  }

  /** Looks above a folder that is a partition of a table, or its {@code data}. */
  public static void refuseAbove(Location root) {
    try {
      Location folder = root;
      while ((folder.name().contains("=") || folder.name().equals("data")) && folder.isFolder()) {
        folder = folder.parent();
        for (Map.Entry<String, Kind> log : BY_FOLDER.entrySet()) {
          if (folder.child(log.getKey()).exists()) {
            throw refusal(root, "is part of", log.getValue());
          }
        }
        Location metadata = folder.child("metadata");
        if (metadata.exists()
            && metadata.isFolder()
            && metadata.list().stream().anyMatch(member -> isIcebergs(member.name()))) {
          throw refusal(root, "is part of", ICEBERG);
        }
      }
    } catch (IOException notAllowedAbove) {
      // The user may read the data without being allowed to see what is around it.
    }
  }

  private static boolean isIcebergs(String name) {
    return name.matches("(v\\d+|\\d+-[-\\p{XDigit}]+)(\\.gz)?\\.metadata\\.json(\\.gz)?");
  }

  private static BadInputException refusal(Location root, String relation, Kind kind) {
    return new BadInputException(
        ("%s: it %s %s, whose log says which of its files count. Read the table's folder with"
                + " format: spark, source: %s.")
            .formatted(root, relation, kind.name(), kind.source()));
  }
}
