package org.ensgd.data.sets;

import java.io.IOException;
import java.io.InputStream;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ensgd.common.BadInputException;
import org.ensgd.data.Part;
import org.ensgd.data.PartNames;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.data.schema.Spelling;
import org.ensgd.data.source.CellText;
import org.jspecify.annotations.Nullable;

/** Reads a folder or archive with one folder per class and one file per example. */
final class ClassFolders {
  /** IMDB's folder of reviews that have no label. */
  private static final String UNLABELLED = "unsup";

  /** Reads one example without its label, or returns null for a file that is none. */
  interface Decoder {
    @Nullable Row decode(FileTree.Entry entry, InputStream content) throws IOException;
  }

  /** A fault counts only once it is known that the file is in a class folder. */
  private record Found(
      FileTree.Entry entry, @Nullable Row input, @Nullable BadInputException fault) {}

  private ClassFolders() {}

  /** Returns the examples in the order of their paths, whatever order an archive has. */
  static List<Row> read(
      FileTree tree, Decoder decoder, HeapLimit.Tally tally, List<String> warnings) {
    Map<String, Found> byPath = new TreeMap<>();
    tree.visit(
        (entry, content) -> {
          if (entry.path().size() > 1) {
            String path = Normalizer.normalize(String.join("/", entry.path()), Normalizer.Form.NFC);
            if (byPath.put(path, decode(entry, content, decoder)) != null) {
              throw new BadInputException(
                  entry.shown()
                      + ": a second file has this name, or one that differs only in how accents are stored. Rename one.");
            }
          }
        });
    tally.check(tree.root().toString());
    List<Found> files = new ArrayList<>(byPath.values());
    int level = classLevel(files);
    files.removeIf(file -> file.entry().path().size() < level + 2);
    refuseWholeDataSet(tree, files, level);
    Map<String, String> labels = new HashMap<>();
    List<Row> rows = new ArrayList<>();
    List<String> skipped = new ArrayList<>();
    for (Found file : files) {
      String folder = file.entry().path().get(level);
      if (file.fault() != null) {
        throw file.fault();
      } else if (file.input() == null || folder.equals(UNLABELLED)) {
        skipped.add(file.entry().shown());
      } else {
        String label =
            labels.computeIfAbsent(folder, name -> Spelling.KEPT.of(CellText.trim(name)));
        rows.add(file.input().with(label, file.input().text()));
      }
    }
    if (rows.isEmpty()) {
      throw new BadInputException(
          tree.root()
              + ": there are no examples. It should hold one folder per class, with one file per example.");
    }
    if (!skipped.isEmpty()) {
      warnings.add(
          "Files that are no labelled examples were left out: "
              + skipped.size()
              + ", such as "
              + skipped.get(0)
              + ".");
    }
    return rows;
  }

  private static Found decode(FileTree.Entry entry, InputStream content, Decoder decoder)
      throws IOException {
    try {
      return new Found(entry, decoder.decode(entry, content), null);
    } catch (BadInputException fault) {
      return new Found(entry, null, fault);
    }
  }

  /** Looks through folders that only wrap the class folders, as archives have them. */
  private static int classLevel(List<Found> files) {
    int level = 0;
    while (folders(files, level).size() == 1 && !folders(files, level + 1).isEmpty()) {
      level++;
    }
    return level;
  }

  private static Set<String> folders(List<Found> files, int level) {
    return files.stream()
        .map(file -> file.entry().path())
        .filter(path -> path.size() > level + 1)
        .map(path -> path.get(level))
        .collect(Collectors.toSet());
  }

  private static void refuseWholeDataSet(FileTree tree, List<Found> files, int level) {
    Set<String> folders = folders(files, level);
    Set<Part> parts = EnumSet.noneOf(Part.class);
    folders.stream().map(PartNames::of).filter(Objects::nonNull).forEach(parts::add);
    // Among many classes, "train" is a vehicle.
    boolean areFew = folders.size() <= parts.size() + 1;
    // Whatever they are named, folders that hold the same further folders are no classes.
    Map<String, Set<String>> inner = new HashMap<>();
    files.stream()
        .map(file -> file.entry().path())
        .forEach(
            path ->
                inner
                    .computeIfAbsent(path.get(level), name -> new HashSet<>())
                    .add(path.size() > level + 2 ? path.get(level + 1) : ""));
    Set<String> shared = inner.values().stream().findFirst().orElse(Set.of());
    boolean holdClasses =
        inner.size() > 1
            && shared.size() > 1
            && !shared.contains("")
            && inner.values().stream().allMatch(shared::equals)
            && !PartNames.areParts(
                shared.stream()
                    .map(PartNames::of)
                    .filter(Objects::nonNull)
                    .collect(Collectors.toSet()));
    if (holdClasses
        || (PartNames.areParts(parts) && (areFew || !folders(files, level + 1).isEmpty()))) {
      throw new BadInputException(
          tree.root()
              + (holdClasses
                  ? ": each of its folders holds the same folders, so they"
                  : ": its folders")
              + " are parts of a data set, not classes. Name the folders that hold"
              + " one folder per class under 'train', 'validation' and 'test', after unpacking an archive.");
    }
  }
}
