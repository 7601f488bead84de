package org.ensgd.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.study.ObjectiveKinds;
import org.ensgd.study.Parameter;

/**
 * The one list of the names that ensgd writes, and how it tells its own file from a user's file of
 * the same name. To write a new file, add its name here.
 */
final class OurFiles {
  private static final String ID = "[0-9a-f]{16}";
  private static final String SETTING =
      ObjectiveKinds.defaultSchema().parameters().stream()
          .map(Parameter::key)
          .collect(Collectors.joining("|"));

  /** Each becomes a Markdown and a LaTeX file in {@code tables/}. */
  private static final String SHEETS = "table[123](-cells)?|claims|comparisons";

  /** Each becomes an SVG file in {@code plots/}. */
  private static final String PLOTS =
      "table1(-last-epoch)?|rivals|[a-z0-9_-]+-(compute|\\w+-curves|" + SETTING + ")(-\\d+)?";

  /** Each is a folder with one Parquet file. */
  private static final List<String> TABLES =
      List.of(
          "trials",
          "epochs",
          "summary",
          "comparisons",
          "importance",
          "setting_importance",
          "tables/table1",
          "tables/table2",
          "tables/table3",
          "tables/members",
          "tables/claims",
          "tables/comparisons",
          "tables/drift");

  private static final List<String> SCORE_TABLES =
      List.of("metrics", "classes", "confusion", "predictions");

  /** Names that hold a hash or a random number, which nobody else arrives at. */
  private static final Pattern UNMISTAKABLE =
      Pattern.compile(
          String.join(
              "|",
              "(records|failures|pruned|refits|explanations|sweeps|runs)/" + ID + "\\.json",
              "running/" + ID + "\\.\\w+\\.json",
              "(artifacts|scripts)/" + ID + "(\\.json|/(?s:.+))?",
              "packs/" + ID + "\\.pack",
              "logs/" + ID + "\\.log",
              "models/" + ID + "\\.model",
              "checkpoints/" + ID + "\\.\\d{12}\\.checkpoint",
              "preprocessing/[0-9a-f]{64}\\.json",
              "damaged/\\w+-" + ID + "\\.[\\w.]+",
              Storage.UNFINISHED + "/\\d+-[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"));

  /** What the commands write to a result folder. */
  static final OurFiles RESULTS =
      new OurFiles(
          TABLES,
          new Name("", "ensgd\\.json", "\\{\"format\": \\d+}"),
          new Name("", "status\\.json", "\\{\\s*\"format\" : \\d+,\\s*\"state\" : "),
          new Name("", "spark\\.log", "[\\d-]+T[\\d:.]+Z (WARN|ERROR|FATAL) \\S*: "),
          new Name("tables/plan", "table[123]\\.json", "\\{\"format\":\\d+,\"table\":\"TABLE"),
          // These end in a ChecksumComment. The openings are for those of 0.1.0, which had none.
          new Name("", "report\\.html", "<!DOCTYPE html>.*img-src data:\">\\s*<link rel=\"icon\""),
          new Name("plots", "(" + PLOTS + ")\\.svg", "<svg viewBox=[^>]* class=\"plt-container\""),
          new Name("tables", "(" + SHEETS + ")\\.md", "[^\n]*Budget: [^\n]*\\s+\\| "),
          new Name("tables", "(" + SHEETS + ")\\.tex", "% Needs .usepackage\\{graphicx}\\.\\s"));

  /** What {@code evaluate} writes. */
  static final OurFiles SCORES = new OurFiles(SCORE_TABLES);

  private static final int PARQUET_TAIL = 1 << 16;

  /**
   * Files that a user could have named alike.
   *
   * @param opening how ours start
   */
  private record Name(String folder, Pattern file, Pattern opening) {
    Name(String folder, String file, String opening) {
      this(folder, Pattern.compile(file), Pattern.compile(opening, Pattern.DOTALL));
    }

    static Name ofTable(String table) {
      String file = table.substring(table.lastIndexOf('/') + 1) + ".parquet";
      return new Name(table, Pattern.quote(file), "PAR1");
    }

    String prefix() {
      return folder.isEmpty() ? "" : folder + "/";
    }

    boolean covers(String path) {
      return path.startsWith(prefix()) && file.matcher(path.substring(prefix().length())).matches();
    }
  }

  private final List<Name> names;

  private OurFiles(List<String> tables, Name... others) {
    names = Stream.concat(Stream.of(others), tables.stream().map(Name::ofTable)).toList();
  }

  boolean lists(String path) {
    return UNMISTAKABLE.matcher(path).matches() || find(path).isPresent();
  }

  /** Refuses a folder in which a file that ensgd did not write is in the way of one of ours. */
  void requireRoom(Storage storage, String shownAs) throws IOException {
    List<String> inTheWay = new ArrayList<>();
    for (String path : present(storage)) {
      if (isForeign(storage, path)) {
        inTheWay.add(path);
      }
    }
    refuse(shownAs, inTheWay);
  }

  /** Returns the files that are there under names that a user could have chosen. */
  List<String> present(Storage storage) throws IOException {
    Map<String, List<String>> listings = new HashMap<>();
    List<String> present = new ArrayList<>();
    for (Name name : names) {
      if (!listings.containsKey(name.folder())) {
        listings.put(name.folder(), storage.list(name.folder()));
      }
      listings.getOrDefault(name.folder(), List.of()).stream()
          .map(file -> name.prefix() + file)
          .filter(name::covers)
          .forEach(present::add);
    }
    return present;
  }

  static void refuse(String shownAs, List<String> inTheWay) {
    if (!inTheWay.isEmpty()) {
      throw new BadInputException(
          ("%s holds %s, which ensgd did not write or which changed since, and which it would"
                  + " replace; move %s away or use another folder")
              .formatted(
                  shownAs, String.join(", ", inTheWay), inTheWay.size() == 1 ? "it" : "them"));
    }
  }

  /** A user's artifact or script is stored as it is. */
  static boolean needsChecksum(String path) {
    return ChecksumComment.suits(path) && !UNMISTAKABLE.matcher(path).matches();
  }

  /** Returns whether something is there that ensgd did not write. */
  static boolean isForeign(Storage storage, String path) throws IOException {
    if (UNMISTAKABLE.matcher(path).matches()) {
      return false;
    }
    try {
      return !storage.read(path, in -> isOurs(path, in)).orElse(true);
    } catch (IOException unreadable) {
      if (storage.isFolder(path)) {
        return true;
      }
      throw unreadable;
    }
  }

  private static boolean isOurs(String path, InputStream in) throws IOException {
    if (path.endsWith(".parquet")) {
      return new String(tail(in), ISO_8859_1).contains("ensgd.format");
    }
    if (!ChecksumComment.suits(path)) {
      return opensAsOurs(path, new String(in.readNBytes(1024), ISO_8859_1));
    }
    String text = new String(in.readAllBytes(), ISO_8859_1);
    return ChecksumComment.isIn(text)
        ? ChecksumComment.isIntact(path, text)
        : opensAsOurs(path, text);
  }

  private static boolean opensAsOurs(String path, String text) {
    // A shell's redirection or a full disk leaves an empty file, and nothing is lost with it.
    return RESULTS
        .find(path)
        .filter(name -> text.isEmpty() || name.opening().matcher(text).lookingAt())
        .isPresent();
  }

  private Optional<Name> find(String path) {
    return names.stream().filter(name -> name.covers(path)).findFirst();
  }

  private static byte[] tail(InputStream in) throws IOException {
    byte[] before = {};
    byte[] last = in.readNBytes(PARQUET_TAIL);
    while (last.length == PARQUET_TAIL) {
      before = last;
      last = in.readNBytes(PARQUET_TAIL);
    }
    return ArrayUtils.addAll(before, last);
  }
}
