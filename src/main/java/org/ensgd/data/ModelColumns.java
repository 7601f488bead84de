package org.ensgd.data;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.data.encode.PixelScaling;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.encode.TfIdf;
import org.ensgd.data.schema.Column;
import org.ensgd.data.schema.Column.CellType;
import org.ensgd.data.schema.Column.Role;
import org.ensgd.data.schema.Gaps;
import org.ensgd.data.schema.Schema;
import org.ensgd.data.schema.Spelling;
import org.ensgd.data.sets.AgNewsReader;
import org.ensgd.data.source.CellText;
import org.ensgd.data.source.Columns;
import org.ensgd.data.source.TableFiles;

/**
 * The columns to read for a trained model: those of its schema, and its texts or its image.
 *
 * @param source describes the files at hand. It has the keys of the training data, unless the user
 *     says otherwise.
 */
public record ModelColumns(Preprocessing model, DataSource source) {
  /** Returns the features, in the order of the training file. */
  public List<Column> features() {
    return model.schema().features().stream().map(this::stated).toList();
  }

  private Column stated(Column column) {
    Column.Form form = column.form().stated(source.decimalMark(), source.dateOrder());
    if (isMigrated()) {
      boolean isNamed =
          column.role() == Role.LABEL
              || source.categorical().stream()
                  .anyMatch(name -> Columns.covers(name, column.name()));
      form = form.with(isNamed ? Spelling.DECIMALS : Spelling.VALUES, Map.of());
    }
    return column.with(form);
  }

  /** The first release stored nothing about a table of texts. */
  boolean isMigrated() {
    return source.isOwn() && (model.schema().isMigrated() || model.schema().columns().isEmpty());
  }

  public Gaps gaps() {
    return source.gaps().isStated() ? source.gaps() : model.schema().gaps();
  }

  /** Returns the schemas of which a table must fit one, the likeliest first. */
  List<Schema> candidates() {
    if (model.transform() instanceof PixelScaling) {
      String named =
          model.schema().columns().stream()
              .filter(column -> column.type() == CellType.IMAGE)
              .map(Column::name)
              .findFirst()
              .orElse(StringUtils.defaultIfEmpty(source.image(), "image"));
      // The last is the column of Spark's binaryFile source.
      return Stream.of(named, named + ".bytes", "image", "image.bytes", "content")
          .map(this::ofImage)
          .toList();
    }
    List<String> texts =
        switch (source.text().isEmpty() ? source.format() : DataFormat.AUTO) {
          case IMDB -> List.of("review");
          case AG_NEWS -> AgNewsReader.COLUMNS.subList(1, 3);
          default ->
              model.transform().takesText() && source.text().isEmpty()
                  ? List.of(TableFiles.LINE)
                  : source.text();
        };
    return Stream.of(texts, List.of(TableFiles.LINE))
        .limit(model.transform() instanceof TfIdf ? 2 : 1)
        .map(
            names ->
                of(
                    Stream.concat(
                            features().stream(),
                            names.stream()
                                .filter(name -> model.transform().takesText())
                                .map(name -> Column.of(name, Role.INPUT, CellType.TEXT)))
                        .toList()))
        .toList();
  }

  Schema ofImage(String column) {
    return of(List.of(Column.of(column, Role.INPUT, CellType.IMAGE)));
  }

  private Schema of(List<Column> columns) {
    return new Schema(columns, gaps(), isMigrated());
  }

  /**
   * Returns the schema for scoring, which also has the columns that decide the splits and the
   * metrics.
   */
  Schema withLabels() {
    Schema inputs = candidates().get(0);
    List<Column> columns = new ArrayList<>(inputs.columns());
    BiConsumer<Column, Boolean> add =
        (usual, isNeeded) -> {
          if (isNeeded && inputs.find(usual.name()).isEmpty()) {
            columns.add(
                stated(
                    model
                        .schema()
                        .find(usual.name())
                        .filter(stored -> stored.type().isNumeric() && usual.type().isNumeric())
                        .map(stored -> stored.with(usual.role()))
                        .orElse(usual)));
          }
        };
    add.accept(
        Column.of(
            source.label(),
            Role.LABEL,
            source.isRegression() ? CellType.NUMBER : CellType.CATEGORY),
        true);
    add.accept(Column.of(source.group(), Role.GROUP, CellType.KEY), !source.group().isEmpty());
    add.accept(
        Column.of(source.weight(), Role.WEIGHT, CellType.NUMBER), !source.weight().isEmpty());
    add.accept(Column.of(source.time(), Role.INDEX, CellType.DATE), !source.time().isEmpty());
    if (inputs.find(source.label()).isPresent()) {
      throw new BadInputException(
          "%s: the model takes the column %s as an input, so it cannot be the label. Name another."
              .formatted(source.name(), CellText.quote(source.label())));
    }
    return of(columns);
  }

  /** Tells the outermost columns that hold those of a schema, or the further ones. */
  static Predicate<String> wanted(Schema schema, List<String> further) {
    Set<String> keys = new HashSet<>();
    for (String key :
        Stream.concat(schema.names().stream(), further.stream()).map(Columns::key).toList()) {
      IntStream.range(0, key.length())
          .filter(at -> key.charAt(at) == '.' || key.charAt(at) == '[')
          .forEach(at -> keys.add(key.substring(0, at)));
      keys.add(key);
    }
    return name -> schema.has(CellType.IMAGE) || keys.contains(Columns.key(name));
  }
}
