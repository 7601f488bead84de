package org.ensgd.data.sets;

import java.util.ArrayList;
import java.util.List;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataFormat;
import org.ensgd.data.DataReader;
import org.ensgd.data.RawData;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.source.CellText;
import org.ensgd.data.source.ReadOptions;

/** AG News: rows of class (1 to 4), title and description, with or without a header. */
public record AgNewsReader(FileTree tree) implements DataReader {
  private static final String STEM = "ag.?news";
  private static final List<String> FILES = List.of("train.csv", "test.csv");
  public static final List<String> COLUMNS = List.of("class", "title", "description");
  private static final List<String> CLASSES = List.of("World", "Sports", "Business", "Sci/Tech");

  public static AgNewsReader find(DataDirectory directory) {
    return directory
        .filesNamed(STEM, STEM + ".*", FILES)
        .map(tree -> new AgNewsReader(tree))
        .orElseThrow(
            () -> directory.missing(DataFormat.AG_NEWS, "train.csv and test.csv in ag_news_csv"));
  }

  @Override
  public List<FileTree> files() {
    return List.of(tree);
  }

  @Override
  public RawData read() {
    List<Row> train = new ArrayList<>();
    List<Row> test = new ArrayList<>();
    ReadOptions.Naming naming =
        new ReadOptions.Naming(List.of(COLUMNS), false, COLUMNS, COLUMNS.get(0), false);
    tree.visit(
        (entry, content) ->
            addNamed(
                Row.ofCsv(tree, entry, content, naming, COLUMNS.subList(1, 3)),
                entry.name().equals("train.csv") ? train : test));
    return new OfficialSet(DataFormat.AG_NEWS, CLASSES, 120_000, 7_600)
        .data(tree, train, test, null);
  }

  private static void addNamed(List<Row> rows, List<Row> named) {
    boolean hasHeader = rows.get(0).label().matches("(?i)class.*|label.*|category|topic");
    for (Row row : rows.subList(hasHeader ? 1 : 0, rows.size())) {
      if (!row.label().matches("[1-4]")) {
        throw new BadInputException(
            row.origin()
                + ": the class is "
                + CellText.quote(row.label())
                + ", but AG News has 1 to 4. Correct it, or read the file with format: csv.");
      }
      named.add(
          row.with(CLASSES.get(Integer.parseInt(row.label()) - 1), row.text().replace('\\', ' ')));
    }
  }
}
