package org.ensgd.data.sets;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.common.TextFiles;
import org.ensgd.data.DataFormat;
import org.ensgd.data.DataReader;
import org.ensgd.data.Part;
import org.ensgd.data.RawData;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.data.source.CellText;
import org.ensgd.data.source.ReadOptions;

/** IMDB reviews: the {@code aclImdb} tree, or one CSV file of {@code review,sentiment}. */
public record ImdbReader(FileTree tree, boolean isCsv) implements DataReader {
  private static final String STEM = "(acl)?.?imdb";
  private static final List<String> PARTS = List.of("train", "test");
  private static final List<String> CLASSES = List.of("neg", "pos");
  private static final int OFFICIAL_EACH = 25_000;

  public static ImdbReader find(DataDirectory directory) {
    Optional<Location> folder =
        directory.folderWith(STEM, "train/pos", "train/neg", "test/pos", "test/neg");
    if (folder.isPresent()) {
      return new ImdbReader(
          new FileTree(
              folder.get(),
              path ->
                  path.size() == 1 ? PARTS.contains(path.get(0)) : CLASSES.contains(path.get(1))),
          false);
    }
    return directory
        .archive(STEM, "aclimdb.*")
        .map(archive -> new ImdbReader(new FileTree(archive), false))
        .or(
            () ->
                directory
                    .file(STEM, "imdb.*\\.csv(\\.gz|\\.zip)?")
                    .map(csv -> new ImdbReader(new FileTree(csv), true)))
        .orElseThrow(
            () ->
                directory.missing(
                    DataFormat.IMDB, "aclImdb_v1.tar.gz, the folder aclImdb, or IMDB Dataset.csv"));
  }

  @Override
  public List<FileTree> files() {
    return List.of(tree);
  }

  @Override
  public RawData read() {
    return isCsv ? readCsv() : readTree();
  }

  private RawData readTree() {
    Map<String, Row> train = new TreeMap<>();
    Map<String, Row> test = new TreeMap<>();
    HeapLimit.Tally tally = HeapLimit.OF_THIS_JVM.tally();
    tree.visit(
        (entry, content) -> {
          List<String> path =
              entry.path().subList(Math.max(0, entry.path().size() - 3), entry.path().size());
          if (path.size() == 3
              && PARTS.contains(path.get(0))
              && CLASSES.contains(path.get(1))
              && entry.name().endsWith(".txt")) {
            String text =
                clean(
                    TextFiles.DETECTED.decode(
                        HeapLimit.OF_THIS_JVM.readAll(content, entry.shown()),
                        entry.shown(),
                        guess -> {}));
            if (tally.add(Row.bytesOfText(text.length()) + entry.shown().length())) {
              (path.get(0).equals("train") ? train : test)
                  .put(
                      String.join("/", path),
                      new Row(path.get(1).intern(), text, null, entry.shown(), "", 0));
            }
          }
        });
    tally.check(tree.root().toString());
    return new OfficialSet(DataFormat.IMDB, CLASSES, OFFICIAL_EACH, OFFICIAL_EACH)
        .data(tree, List.copyOf(train.values()), List.copyOf(test.values()), null);
  }

  private RawData readCsv() {
    ReadOptions.Naming naming =
        new ReadOptions.Naming(
            List.of(List.of("sentiment", "review")), true, List.of(), "sentiment", false);
    List<Row> rows = new ArrayList<>();
    tree.visit(
        (entry, content) ->
            rows.addAll(Row.ofCsv(tree, entry, content, naming, List.of("review"))));
    rows.replaceAll(row -> row.with(sentiment(row), clean(row.text())));
    String warning =
        String.format(
            Locale.ROOT,
            "imdb was read from a CSV file of %,d rows (the official count is %,d), which does not mark"
                + " the official test reviews. A random half is the test part, so its errors are not"
                + " comparable with published ones.",
            rows.size(),
            2 * OFFICIAL_EACH);
    return Row.data(Map.of(Part.TRAIN, rows), null, CLASSES, 0.5, List.of(warning));
  }

  private static String sentiment(Row row) {
    return switch (row.label().toLowerCase(Locale.ROOT)) {
      case "negative", "neg", "0" -> "neg";
      case "positive", "pos", "1" -> "pos";
      default ->
          throw new BadInputException(
              row.origin()
                  + ": the sentiment is "
                  + CellText.quote(row.label())
                  + ". Make it positive or negative.");
    };
  }

  public static String clean(String review) {
    return review.replace("<br />", " ");
  }
}
