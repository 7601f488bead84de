package org.ensgd.data;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.data.table.Cells;
import org.ensgd.data.table.Columns;
import org.ensgd.data.table.CsvTable;
import org.ensgd.data.table.Dates;
import org.ensgd.data.table.Table;
import org.ensgd.data.table.TextSlices;

/** The columns that a trained model takes, and how they are found in a new table. */
public final class ModelColumns {
  /**
   * A feature with what training knew of its column.
   *
   * @param name as the training file spelled it
   * @param isStated whether the dataset listed it under {@code categorical}
   */
  public record Input(Feature feature, String name, boolean isStated, Dates.Order dateOrder) {}

  private final DataSource source;
  private final Transform transform;
  private final List<String> trainingNames;
  private final List<Input> inputs = new ArrayList<>();
  private final List<String> texts;
  private final boolean isTextChosen;

  /** {@code chosenTexts}, if any, stand in for the model's own text columns. */
  public ModelColumns(Preprocessing preprocessing, DataSource source, List<String> chosenTexts) {
    this.source = source;
    transform = preprocessing.transform();
    List<SourceColumn> stored = preprocessing.sourceColumns();
    trainingNames =
        source.format() == DataFormat.AG_NEWS
            ? AgNewsReader.COLUMNS
            : stored.isEmpty()
                ? source.naming().columns()
                : stored.stream().map(SourceColumn::name).toList();
    Map<String, SourceColumn> byKey = new HashMap<>();
    List<String> keys = Columns.keys(trainingNames);
    IntStream.range(0, stored.size()).forEach(at -> byKey.put(keys.get(at), stored.get(at)));
    List<String> stated = source.categorical().stream().map(this::resolved).toList();
    for (Feature feature :
        transform instanceof TableEncoding table ? table.features() : List.<Feature>of()) {
      SourceColumn column =
          byKey.getOrDefault(
              feature.column(), new SourceColumn(feature.column(), source.dateOrder()));
      boolean isStated =
          feature instanceof Feature.Category
              && stated.stream().anyMatch(name -> covers(name, column.name()));
      inputs.add(new Input(feature, column.name(), isStated, column.dateOrder()));
    }
    if (!chosenTexts.isEmpty() && !takesText()) {
      throw new BadInputException("the model takes no text, so --text has no meaning; remove it");
    }
    texts = chosenTexts.isEmpty() ? ownTexts() : chosenTexts;
    isTextChosen = !chosenTexts.isEmpty();
  }

  private List<String> ownTexts() {
    return switch (source.format()) {
      case IMDB -> List.of("review");
      case AG_NEWS -> AgNewsReader.COLUMNS.subList(1, 3);
      default ->
          takesOnlyText() && source.text().isEmpty()
              ? List.of(TextSlices.TEXT)
              : source.text().stream().map(this::resolved).toList();
    };
  }

  /** A dataset without a header may give a position for a name. */
  private String resolved(String name) {
    int at = source.naming().isByHeader() ? -1 : Columns.position(name, trainingNames.size());
    return at >= 0 && Columns.matches(trainingNames, name).isEmpty() ? trainingNames.get(at) : name;
  }

  /** Says whether a name is that of a column, or of the struct or list that holds it. */
  static boolean covers(String outer, String inner) {
    return Columns.key(outer).equals(Columns.key(inner)) || Columns.isWithin(inner, outer);
  }

  /** Returns the features in the network's order. */
  public List<Input> inputs() {
    return inputs;
  }

  /** Returns them in the order of the training file. */
  public List<Input> inFileOrder() {
    Map<String, Integer> places = new HashMap<>();
    trainingNames.forEach(name -> places.putIfAbsent(name, places.size()));
    return inputs.stream()
        .sorted(Comparator.comparing(input -> places.getOrDefault(input.name(), 0)))
        .toList();
  }

  /** Maps the common spellings of a column's categories to them, and those of a gap to "". */
  public Map<String, String> spellings(Input input, List<String> categories) {
    Map<String, String> spellings = new TreeMap<>();
    for (String category : categories) {
      String word =
          input.isStated()
              ? category
              : Map.of("1", "true", "0", "false").getOrDefault(category, "");
      if (word.matches("true|false")) {
        Stream.of(word, StringUtils.capitalize(word), word.toUpperCase(Locale.ROOT))
            .forEach(form -> spellings.put(form, category));
      }
      if (category.matches("-?\\d+")) {
        spellings.put(category + ".0", category);
      }
      spellings.put(category, category);
    }
    spellings.put("", "");
    source.missing().forEach(marker -> spellings.put(marker, ""));
    return spellings;
  }

  boolean takesImages() {
    return transform instanceof PixelScaling;
  }

  boolean takesOnlyText() {
    return transform instanceof TfIdf;
  }

  private boolean takesText() {
    return takesOnlyText() || (transform instanceof TableEncoding table && table.text() != null);
  }

  /** Returns the name of each column that may be read. */
  List<String> names() {
    return candidates().stream().flatMap(List::stream).toList();
  }

  /** Returns the sets of columns of which a table must have one, the likeliest first. */
  private List<List<String>> candidates() {
    if (takesImages()) {
      // The last is the column of Spark's binaryFile source.
      String named = source.image().isEmpty() ? "image" : source.image();
      return Stream.of(named, named + ".bytes", "image", "content").map(List::of).toList();
    }
    List<String> own = Stream.concat(inputs.stream().map(Input::name), texts.stream()).toList();
    return takesOnlyText() && !isTextChosen ? List.of(own, List.of(TextSlices.TEXT)) : List.of(own);
  }

  /**
   * Opens a CSV file or a sheet by its header, or without one if training did.
   *
   * @param elsewhere columns that the folders' names supply
   */
  <T extends Table> T open(Function<CsvTable.Naming, T> opener, Set<String> elsewhere) {
    boolean mayLackHeader = !source.naming().isByHeader() || source.format() == DataFormat.AG_NEWS;
    boolean hasOnlyPositions = !source.naming().isByHeader() && source.naming().columns().isEmpty();
    List<BadInputException> refusals = new ArrayList<>();
    // A row of small numbers would pass for the header 1, 2, 3.
    for (List<String> names : hasOnlyPositions ? List.<List<String>>of() : candidates()) {
      List<String> required =
          names.stream()
              .filter(name -> Columns.matches(List.copyOf(elsewhere), name).isEmpty())
              .toList();
      try {
        return opener.apply(new CsvTable.Naming(required, true, List.of(), true));
      } catch (BadInputException refusal) {
        refusals.add(refusal);
      }
    }
    if (!mayLackHeader) {
      throw withTextAdvice(refusals.get(0));
    }
    Table counted = opener.apply(new CsvTable.Naming(List.of(), false, List.of(), true));
    List<String> names =
        new ArrayList<>(trainingNames.isEmpty() ? counted.columns() : trainingNames);
    if (counted.columns().size() == names.size() - 1) {
      int label = source.isOwn() ? Columns.matches(names, resolved(source.label())).get(0) : 0;
      names.remove(label);
    } else if (counted.columns().size() != names.size()) {
      throw new BadInputException(
          "%s: its rows have %s values. Give the %s columns of the training file in their order, with or without the label."
              .formatted(counted.file(), counted.columns().size(), names.size()));
    }
    return opener.apply(
        new CsvTable.Naming(List.of(), Boolean.TRUE.equals(source.naming().header()), names, true));
  }

  private BadInputException withTextAdvice(BadInputException refusal) {
    return takesText() && !isTextChosen
        ? new BadInputException(
            refusal.getMessage() + " --text names another column of text.", refusal)
        : refusal;
  }

  /** Says whether a file's first line is a header with the text columns. */
  boolean isHeader(List<String> firstRow) {
    return (isTextChosen || !source.text().isEmpty())
        && texts.stream().noneMatch(name -> Columns.matches(firstRow, name).isEmpty());
  }

  /**
   * Returns where a table has the features, and then the texts or the image; -1 for a column that
   * its format may leave out as all gaps.
   */
  int[] find(Table table) {
    if (takesImages() && table.imageColumn().isPresent() && source.image().isEmpty()) {
      return new int[] {table.columns().indexOf(table.imageColumn().orElseThrow())};
    }
    Map<String, List<Integer>> places =
        IntStream.range(0, table.columns().size())
            .boxed()
            .collect(Collectors.groupingBy(at -> Columns.key(table.columns().get(at))));
    Predicate<String> lacks = name -> !places.containsKey(Columns.key(name));
    List<String> names =
        candidates().stream()
            .filter(set -> set.stream().noneMatch(lacks))
            .findFirst()
            .orElse(candidates().get(0));
    int[] positions = new int[names.size()];
    List<String> missing = new ArrayList<>();
    Set<Integer> taken = new HashSet<>();
    for (int at = 0; at < positions.length; at++) {
      String name = names.get(at);
      List<Integer> found = places.getOrDefault(Columns.key(name), List.of());
      positions[at] =
          found.isEmpty() ? -1 : found.size() == 1 ? found.get(0) : Columns.indexOf(table, name);
      // The model may take both x and X.
      boolean isTaken = !found.isEmpty() && at < inputs.size() && !taken.add(positions[at]);
      if (isTaken || (found.isEmpty() && !table.omitsGaps())) {
        missing.add(name);
      }
      if (found.isEmpty()
          && table.raggedColumns().stream().anyMatch(list -> Columns.isWithin(name, list))) {
        throw new BadInputException(
            "%s: the model needs %s, but those lists differ in length. Give each row as many values as training had."
                .formatted(table.file(), Cells.quote(name)));
      }
    }
    if (!missing.isEmpty()) {
      throw withTextAdvice(Columns.needed(table.file(), missing, table.columns()));
    }
    return positions;
  }

  /** Refuses a frame, or the start of a JSON file, in which a column does not occur at all. */
  void requireAmong(List<String> columns, String file) {
    Set<String> keys = columns.stream().map(Columns::key).collect(Collectors.toSet());
    Predicate<String> lacks =
        name ->
            !keys.contains(Columns.key(name))
                && columns.stream().noneMatch(column -> covers(column, name));
    if (candidates().stream().allMatch(set -> set.stream().anyMatch(lacks))) {
      throw withTextAdvice(
          Columns.needed(file, candidates().get(0).stream().filter(lacks).toList(), columns));
    }
  }
}
