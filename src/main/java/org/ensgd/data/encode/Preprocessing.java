package org.ensgd.data.encode;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.DateTimeException;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataSource;
import org.ensgd.data.RawData;
import org.ensgd.data.examples.Labels;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.schema.Classes;
import org.ensgd.data.schema.Column;
import org.ensgd.data.schema.Rows;
import org.ensgd.data.schema.Schema;
import org.jspecify.annotations.Nullable;

/**
 * What a model needs besides its weights: how to read a table, how rows become its input, and what
 * its outputs mean. All but the schema is fitted on the training part.
 *
 * <p>The JSON has {@code version}, {@code classes} or a regression's {@code target} (name, mean,
 * deviation, and log), {@code input}, and for a table its {@link Schema}. The input's {@code kind}
 * is one of these:
 *
 * <ul>
 *   <li>{@code pixels}: channels, height, width, brightest, and white if it is not 65,535.
 *   <li>{@code tfidf}: terms and idf.
 *   <li>{@code columns}: text, sparse, and features, each with column, gap_flag and the fields of
 *       its {@link Feature}.
 * </ul>
 *
 * <p>The version is the lowest that can say it. {@link Migration} reads the tables of versions 1
 * and 2.
 *
 * @param classNames by label; in a regression, the name of the label's column
 * @param content the JSON without the schema, which is part of the data hash
 */
public record Preprocessing(
    List<String> classNames,
    @Nullable Target regressed,
    Transform transform,
    Schema schema,
    String content) {
  static final int VERSION = 3;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** {@code classNames} are none for a regression. */
  public static Preprocessing fit(
      RawData raw,
      int[] train,
      List<String> classNames,
      DataSource source,
      Consumer<String> warnings) {
    Transform transform =
        raw.pixels() != null ? raw.pixels() : TableEncoding.fit(raw.rows(), train);
    Target target = source.isRegression() ? Target.fit(raw.rows(), train, source, warnings) : null;
    ObjectNode json =
        JSON.createObjectNode().put("version", target == null ? transform.version() : VERSION);
    if (target == null) {
      classNames.forEach(json.putArray("classes")::add);
    } else {
      ObjectNode label =
          json.putObject("target").put("name", target.name()).put("log", target.isLog());
      JsonArrays.put(label, "mean", target.mean());
      JsonArrays.put(label, "deviation", target.deviation());
    }
    transform.write(json.putObject("input"));
    return new Preprocessing(
        target == null ? classNames : List.of(target.name()),
        target,
        transform,
        raw.isTable() ? raw.rows().schema() : Schema.NONE,
        json.toString());
  }

  /** Reads what {@link #toJson} wrote in any release; {@code file} is for error messages. */
  public static Preprocessing fromJson(String text, String file) {
    try {
      JsonNode json = JSON.readTree(text);
      int version = json.path("version").intValue();
      if (version > VERSION) {
        throw new BadInputException(
            "%s: a newer release wrote this preprocessing (version %s). Upgrade ensgd to read it."
                .formatted(file, version));
      } else if (version < 1) {
        throw new IllegalArgumentException("it has no version");
      }
      Transform transform = transform(json.path("input"));
      JsonNode label = json.path("target");
      Target target =
          label.isMissingNode()
              ? null
              : new Target(
                  label.path("name").asText(),
                  JsonArrays.number(label, "mean"),
                  JsonArrays.number(label, "deviation"),
                  label.path("log").asBoolean());
      int end = text.lastIndexOf(json.has("schema") ? ",\"schema\":{" : ",\"source_columns\":[");
      return new Preprocessing(
              target == null ? JsonArrays.strings(json, "classes") : List.of(target.name()),
              target,
              transform,
              Schema.NONE,
              end < 0 ? text.strip() : text.substring(0, end) + "}")
          .with(
              json.has("schema")
                  ? Schema.fromJson(json.path("schema"))
                  : Migration.schema(json.path("source_columns"), transform));
    } catch (BadInputException e) {
      throw e;
    } catch (JsonProcessingException e) {
      throw new BadInputException(file + ": the preprocessing is not valid JSON.", e);
    } catch (IllegalArgumentException | DateTimeException e) {
      throw new BadInputException(
          file + ": the preprocessing is damaged: " + e.getMessage() + ".", e);
    }
  }

  private static Transform transform(JsonNode json) {
    return switch (json.path("kind").asText()) {
      case PixelScaling.KIND -> PixelScaling.read(json);
      case TfIdf.KIND -> TfIdf.read(json);
      case TableEncoding.KIND -> TableEncoding.read(json, Feature::read);
      default -> Migration.table(json);
    };
  }

  /** Takes another schema for the same columns, as another file with the same rows has. */
  public Preprocessing with(Schema other) {
    List<String> keys =
        transform instanceof TableEncoding table
            ? table.features().stream()
                .map(feature -> feature.column() + (feature instanceof Feature.Category))
                .sorted()
                .toList()
            : List.of();
    if (!keys.equals(
        other.features().stream()
            .map(column -> column.key() + (column.type() == Column.CellType.CATEGORY))
            .sorted()
            .toList())) {
      throw new IllegalArgumentException("its schema has other columns than its input");
    }
    return new Preprocessing(classNames, regressed, transform, other, content);
  }

  /** Returns versioned JSON that keeps every bit, and is the same text on every JDK. */
  public String toJson() {
    return schema.columns().isEmpty()
        ? content
        : StringUtils.chop(content) + ",\"schema\":" + schema.toJson() + "}";
  }

  public boolean regression() {
    return regressed != null;
  }

  /** Returns how a regression's label was standardised. */
  public Target target() {
    return Objects.requireNonNull(regressed, "a classification has no target");
  }

  /** Returns the shape of the network's input. */
  public Shape shape() {
    return transform.shape();
  }

  /** Says in a few words what the input is. */
  public String describe() {
    return transform.describe();
  }

  /** Returns the rows' classes or targets. */
  public Labels labels(Rows rows, int[] chosen) {
    if (regressed == null && rows.schema().label().type().isNumeric()) {
      throw new BadInputException(
          rows.file(0) + ": the model predicts a class. Remove task: regression from the dataset.");
    }
    return regressed == null
        ? Labels.of(Classes.indices(rows, chosen, classNames))
        : new Labels(new int[chosen.length], regressed.standardise(rows, chosen), null, null);
  }
}
