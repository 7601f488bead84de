package org.ensgd.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.ensgd.testing.Workbooks;

/**
 * Random rows of typed values, which can be saved in every form. The last column is the label
 * {@code y}.
 */
record MadeUpTable(List<Kind> kinds, List<List<Object>> rows) {
  enum Kind {
    /** Round ones are written as 3.500 or 3,500, which only the training file explains. */
    AMOUNT(
        DataTypes.DoubleType,
        random ->
            random.nextBoolean() ? 500.0 * random.nextInt(18) : random.nextInt(900_000) / 100.0),
    RATIO(DataTypes.DoubleType, random -> random.nextInt(3000) / 1000.0),
    MILLIS(DataTypes.LongType, random -> 1_700_000_000_000L + random.nextInt(100_000)),
    FLAG(DataTypes.BooleanType, Random::nextBoolean),
    WORD(
        DataTypes.StringType,
        random -> List.of("New  York", "San\u00a0José", "Łódź").get(random.nextInt(3))),
    CODE(
        DataTypes.StringType,
        random -> List.of("01", "1", "02", "X9", "1,000").get(random.nextInt(5))),
    POSTCODE(
        DataTypes.StringType, random -> List.of("04100", "05200", "61300").get(random.nextInt(3))),
    DATE(
        DataTypes.DateType,
        random -> LocalDate.of(2024, 1 + random.nextInt(12), 1 + random.nextInt(16))),
    DATE_TIME(
        DataTypes.TimestampType,
        random -> LocalDateTime.of(2024, 5, 1, 0, 0).plusMinutes(random.nextInt(200_000))),
    TIME(DataTypes.StringType, random -> LocalTime.of(random.nextInt(24), random.nextInt(60))),
    DURATION(
        DataTypes.createDayTimeIntervalType(), random -> Duration.ofMinutes(random.nextInt(9000)));

    private final DataType inSpark;
    private final Function<Random, Object> draw;

    Kind(DataType inSpark, Function<Random, Object> draw) {
      this.inSpark = inSpark;
      this.draw = draw;
    }
  }

  enum Format {
    CSV,
    EUROPEAN_CSV,
    JSON_LINES,
    WORKBOOK,
    PARQUET
  }

  /** Far from UTC, so that a time that passes through UTC would show. */
  static final ZoneId ZONE = ZoneId.of("Asia/Kolkata");

  static MadeUpTable of(List<Kind> kinds, int count, Random random) {
    List<List<Object>> rows = new ArrayList<>();
    while (rows.size() < count) {
      List<Object> row = new ArrayList<>();
      kinds.forEach(kind -> row.add(random.nextInt(8) == 0 ? null : kind.draw.apply(random)));
      row.add(rows.size() % 2 == 0 ? "no" : "yes");
      rows.add(row);
    }
    return new MadeUpTable(kinds, rows);
  }

  List<String> names() {
    return Stream.concat(kinds.stream().map(Kind::name), Stream.of("y")).toList();
  }

  Map<String, Object> values(int row, UnaryOperator<Object> form) {
    Map<String, Object> values = new LinkedHashMap<>();
    names().forEach(name -> values.put(name, form.apply(rows.get(row).get(values.size()))));
    return values;
  }

  Path save(Format format, Path folder, String name, SparkSession spark) throws IOException {
    Path file = folder.resolve(name + "." + format);
    switch (format) {
      case CSV, EUROPEAN_CSV -> Files.writeString(file, csv(format == Format.EUROPEAN_CSV));
      case WORKBOOK ->
          Files.write(
              file, Workbooks.of(Stream.concat(Stream.of(names()), rows.stream()).toList()));
      case PARQUET -> frame(spark, false).coalesce(1).write().parquet(file.toString());
      case JSON_LINES ->
          Files.write(
              file,
              IntStream.range(0, rows.size())
                  .mapToObj(
                      row ->
                          new ObjectMapper()
                              .valueToTree(
                                  values(
                                      row,
                                      value ->
                                          value == null
                                                  || value instanceof Number
                                                  || value instanceof Boolean
                                              ? value
                                              : value instanceof LocalTime
                                                  ? value + ":00"
                                                  : value.toString()))
                              .toString())
                  .toList());
    }
    return file;
  }

  private String csv(boolean isEuropean) {
    return Stream.concat(Stream.of(names()), rows.stream())
        .map(
            row ->
                row.stream()
                    .map(value -> '"' + text(value, isEuropean) + '"')
                    .collect(Collectors.joining(isEuropean ? ";" : ",", "", "\n")))
        .collect(Collectors.joining());
  }

  private static String text(Object value, boolean isEuropean) {
    if (value instanceof Double number) {
      return isEuropean
          ? new DecimalFormat("#,##0.###", DecimalFormatSymbols.getInstance(Locale.GERMANY))
              .format(number)
          : number.toString();
    } else if (value instanceof LocalDate day && isEuropean) {
      return day.format(DateTimeFormatter.ofPattern("dd/MM/yyyy"));
    } else if (value instanceof Duration span) {
      return "%s days %02d:%02d:00"
          .formatted(span.toDays(), span.toHoursPart(), span.toMinutesPart());
    }
    return Objects.toString(value, "");
  }

  /** Times are instants in the session's zone, or else have no zone. */
  Dataset<Row> frame(SparkSession spark, boolean hasInstants) {
    StructType schema = new StructType();
    for (Kind kind : kinds) {
      schema =
          schema.add(
              kind.name(),
              kind == Kind.DATE_TIME && !hasInstants ? DataTypes.TimestampNTZType : kind.inSpark);
    }
    return spark.createDataFrame(
        rows.stream()
            .map(
                row ->
                    RowFactory.create(
                        row.stream()
                            .map(
                                value ->
                                    value instanceof LocalDateTime time && hasInstants
                                        ? time.atZone(ZONE).toInstant()
                                        : value instanceof LocalTime ? value.toString() : value)
                            .toArray()))
            .toList(),
        schema.add("y", DataTypes.StringType));
  }
}
