package org.ensgd.data;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.ensgd.common.BadInputException;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Shape;
import org.jspecify.annotations.Nullable;

/**
 * What a model needs besides its weights: the class names, and how rows become its input (pixel
 * scaling, standardisation or TF-IDF), as fitted on the training part.
 *
 * <p>The JSON has {@code version}, {@code classes} or a regression's {@code target} (name, mean,
 * deviation), and {@code input}, whose {@code kind} is one of these:
 *
 * <ul>
 *   <li>{@code pixels}: channels, height, width, brightest, and white if it is not 65,535.
 *   <li>{@code tfidf}: terms and idf.
 *   <li>{@code standardize}, for numbers without gaps: columns, means and deviations.
 *   <li>{@code table}: text, limit, and features, each with column, type, gap_flag and the fields
 *       of its {@link Feature}.
 * </ul>
 *
 * <p>Columns are sorted, and named in lower case without spaces, underscores and hyphens. The
 * version is 2 with a target, a white or a table, and else 1.
 */
public final class Preprocessing {
  private static final int VERSION = 2;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final List<String> classNames;
  private final @Nullable Target target;
  private final Transform transform;
  private final List<SourceColumn> sourceColumns;

  Preprocessing(List<String> classNames, Transform transform) {
    this(classNames, null, transform, List.of());
  }

  Preprocessing(Target target, Transform transform) {
    this(List.of(target.name()), target, transform, List.of());
  }

  private Preprocessing(
      List<String> classNames,
      @Nullable Target target,
      Transform transform,
      List<SourceColumn> sourceColumns) {
    this.classNames = List.copyOf(classNames);
    this.target = target;
    this.transform = transform;
    this.sourceColumns = sourceColumns;
  }

  Preprocessing withSourceColumns(List<SourceColumn> columns) {
    return new Preprocessing(classNames, target, transform, columns);
  }

  /** Reads what {@link #toJson} wrote; {@code file} is for error messages. */
  public static Preprocessing fromJson(String text, String file) {
    try {
      JsonNode json = JSON.readTree(text);
      int version = json.path("version").intValue();
      if (version > VERSION) {
        throw new BadInputException(
            file
                + ": a newer release wrote this preprocessing (version "
                + version
                + "). Upgrade ensgd to read it.");
      }
      if (version < 1) {
        throw new IllegalArgumentException("it has no version");
      }
      Transform transform = transform(json.path("input"));
      JsonNode target = json.path("target");
      Preprocessing read =
          target.isMissingNode()
              ? new Preprocessing(JsonArrays.strings(json, "classes"), transform)
              : new Preprocessing(
                  new Target(
                      target.path("name").asText(),
                      JsonArrays.number(target, "mean"),
                      JsonArrays.number(target, "deviation")),
                  transform);
      return read.withSourceColumns(SourceColumn.readAll(json));
    } catch (BadInputException e) {
      throw e;
    } catch (JsonProcessingException e) {
      throw new BadInputException(file + ": the preprocessing is not valid JSON.", e);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          file + ": the preprocessing is damaged: " + e.getMessage() + ".", e);
    }
  }

  private static Transform transform(JsonNode json) {
    String kind = json.path("kind").asText();
    return switch (kind) {
      case PixelScaling.KIND -> PixelScaling.read(json);
      case TableEncoding.NUMBERS_KIND -> TableEncoding.readNumbers(json);
      case TableEncoding.KIND -> TableEncoding.read(json);
      case TfIdf.KIND -> TfIdf.read(json);
      default -> throw new IllegalArgumentException("unknown kind of input '" + kind + "'");
    };
  }

  /** Returns versioned JSON that keeps every bit, and is the same text on every JDK. */
  public String toJson() {
    ObjectNode json = content();
    SourceColumn.writeAll(sourceColumns, json);
    return json.toString();
  }

  /** Returns the JSON without what depends on how the training file was saved. */
  ObjectNode content() {
    // The text is part of the data hash, so what version 1 can say stays version 1.
    ObjectNode json =
        JSON.createObjectNode().put("version", target == null ? transform.version() : VERSION);
    if (target == null) {
      classNames.forEach(json.putArray("classes")::add);
    } else {
      ObjectNode label = json.putObject("target").put("name", target.name());
      JsonArrays.put(label, "mean", target.mean());
      JsonArrays.put(label, "deviation", target.deviation());
    }
    transform.write(json.putObject("input"));
    return json;
  }

  public boolean regression() {
    return target != null;
  }

  /** Returns how a regression's label was standardised. */
  public Target target() {
    if (target == null) {
      throw new IllegalStateException("a classification has no target");
    }
    return target;
  }

  /** Returns the classes' names, by label; in a regression, the name of the label's column. */
  public List<String> classNames() {
    return classNames;
  }

  /** Returns the shape of the network's input. */
  public Shape shape() {
    return transform.shape();
  }

  /** Says in a few words what the input is. */
  public String describe() {
    return transform.describe();
  }

  /** Returns the training table's columns; none for other data, or if they were not stored. */
  List<SourceColumn> sourceColumns() {
    return sourceColumns;
  }

  /** Says whether the model takes a table's columns, and knows only their keys. */
  public boolean lacksSpellings() {
    return transform instanceof TableEncoding && sourceColumns.isEmpty();
  }

  public Transform transform() {
    return transform;
  }

  Examples apply(RawData.Layout layout, List<Row> rows) {
    return target == null
        ? transform.apply(layout, rows, Labels.indices(rows, classNames))
        : transform.apply(layout, rows, new int[rows.size()]).withTargets(target.standardise(rows));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Preprocessing that && content().equals(that.content());
  }

  @Override
  public int hashCode() {
    return classNames.hashCode();
  }
}
