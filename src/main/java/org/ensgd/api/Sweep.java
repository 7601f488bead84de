package org.ensgd.api;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.ensgd.common.Location;
import org.ensgd.data.DataLoader;
import org.ensgd.run.RunOptions;
import org.ensgd.run.SweepListener;
import org.ensgd.run.SweepOutcome;
import org.ensgd.run.SweepRun;
import org.ensgd.run.spark.SparkLauncher;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.Study;
import org.ensgd.sweep.DataCatalog;
import org.ensgd.sweep.PreparedSweep;
import org.ensgd.sweep.definition.SweepDefinition;
import org.ensgd.sweep.definition.SweepReader;
import org.jspecify.annotations.Nullable;

/**
 * A grid of trials whose settings have been checked. Immutable.
 *
 * <pre>{@code
 * Sweep sweep =
 *     Sweep.builder("sigmas")
 *         .set("dataset", "digits")
 *         .vary("sigma", List.of(0.01, 0.02))
 *         .vary("seed", List.of(0, 1, 2))
 *         .build();
 * sweep.run(spark, "results/sigmas").summary().show();
 * }</pre>
 */
public final class Sweep {
  private static final String FRAME = "frame";

  private final SweepDefinition definition;
  private final Map<String, Dataset<Row>> tables;

  private Sweep(SweepDefinition definition, Map<String, Dataset<Row>> tables) {
    this.definition = definition;
    this.tables = tables;
  }

  /**
   * Starts a sweep with every setting at its default. It needs a {@code dataset} or an objective.
   *
   * @param name what reports and the Spark UI call the sweep
   * @return an empty builder
   */
  public static Builder builder(String name) {
    return new Builder(name);
  }

  /**
   * Reads a sweep file.
   *
   * @param spark gives the Hadoop configuration
   * @param file the YAML file
   * @return the sweep
   * @throws IllegalArgumentException naming the file and the line
   */
  public static Sweep read(SparkSession spark, String file) {
    return new Sweep(
        SweepReader.read(Location.of(file, SweepResults.hadoopOf(spark)), List.of()), Map.of());
  }

  /**
   * Supplies the rows of a {@code dataset} such as <code>{table: loans, label: default}</code>.
   * They are put in order by their values, so trial ids do not depend on partitions.
   *
   * @param name what {@code table}, {@code validation} or {@code test} calls them
   * @param rows must fit the driver's heap
   * @return a sweep that takes them in place of the catalog's table
   */
  public Sweep withTable(String name, Dataset<Row> rows) {
    Map<String, Dataset<Row>> all = new LinkedHashMap<>(tables);
    all.put(name, rows);
    return new Sweep(definition, all);
  }

  /**
   * Runs the sweep, and looks for named data sets in {@code ENSGD_DATA} or else the per-user cache.
   *
   * @param spark runs the trials, and is left running
   * @param folder the result folder, which the driver and the executors must share
   * @return the folder's results
   * @throws IOException if the run stopped early; run it again to resume
   * @see #run(SparkSession, String, String)
   */
  public SweepResults run(SparkSession spark, String folder) throws IOException {
    return run(spark, folder, null);
  }

  /**
   * Trains the trials that the folder lacks, one Spark task each, and waits for them. A trial that
   * fails or diverges does not stop the others; its {@code status} says so. Interrupting the
   * thread, or cancelling one of the jobs, makes the running trials checkpoint and stop. Progress
   * goes to the SLF4J logger of this class.
   *
   * @param spark runs the trials, and is left running
   * @param folder the result folder, which the driver and the executors must share
   * @param dataDir where the named data sets are, or null for the default
   * @return the folder's results
   * @throws IllegalArgumentException before any training, if the data or the folder is unusable
   * @throws IOException if the run stopped early; run it again to resume
   */
  public SweepResults run(SparkSession spark, String folder, @Nullable String dataDir)
      throws IOException {
    Supplier<Configuration> hadoop = SweepResults.hadoopOf(spark);
    SweepListener log = new LoggedProgress();
    DataLoader loader = new DataLoader(dataDir, hadoop).withSpark(() -> spark);
    for (Map.Entry<String, Dataset<Row>> table : tables.entrySet()) {
      loader = loader.withFrame(table.getKey(), table.getValue());
    }
    Study prepared =
        PreparedSweep.of(
            definition, new DataCatalog(loader, path -> Location.of(path, hadoop), log::warning));
    SweepOutcome outcome =
        SweepRun.of(
                List.of(prepared),
                ResultFolder.create(Location.of(folder, hadoop), hadoop),
                RunOptions.reportingTo(log),
                SparkLauncher.on(() -> JavaSparkContext.fromSparkContext(spark.sparkContext())))
            .outcome();
    if (outcome.stoppedEarly()) {
      throw new IOException(outcome.howToGoOn("run the sweep again on " + folder));
    }

    return SweepResults.open(spark, folder);
  }

  /**
   * Collects the settings of a sweep. Keys and values are those of a sweep file: strings, numbers,
   * booleans, and maps and lists of them. The last call for a key wins. Not thread-safe.
   */
  public static final class Builder {
    private final String name;
    private final Map<String, Object> base = new LinkedHashMap<>();
    private final Map<String, Object> grid = new LinkedHashMap<>();
    private final Map<String, Object> blocks = new LinkedHashMap<>();
    private @Nullable Dataset<Row> rows;

    private Builder(String name) {
      this.name = name;
    }

    /**
     * Gives every trial the same value.
     *
     * @param key a setting, such as {@code epochs}
     * @param value its value; a relative path starts at the working directory
     * @return this builder
     */
    public Builder set(String key, Object value) {
      grid.remove(key);
      base.put(key, value);
      return this;
    }

    /**
     * Trains on a frame. For further keys of {@code dataset}, use {@link Sweep#withTable}.
     *
     * @param rows must fit the driver's heap
     * @param label the column with the classes
     * @return this builder
     */
    public Builder data(Dataset<Row> rows, String label) {
      this.rows = rows;
      return set("dataset", Map.of("table", FRAME, "label", label));
    }

    /**
     * Adds an axis. The sweep has a trial for every combination of the axes' values.
     *
     * @param key a setting, such as {@code sigma}
     * @param values at least one value
     * @return this builder
     */
    public Builder vary(String key, List<?> values) {
      base.remove(key);
      grid.put(key, new ArrayList<>(values));
      return this;
    }

    /**
     * Chooses a setting on the validation score with some of the trials, and runs the rest only for
     * the winner. This is the {@code select} block of a sweep file.
     *
     * @param key the axis to choose from, such as {@code sigma}
     * @param using the values that mark the deciding trials, such as {@code Map.of("seed", 0)}
     * @return this builder
     */
    public Builder select(String key, Map<String, ?> using) {
      blocks.put("select", Map.of("choose", key, "using", Map.copyOf(using)));
      return this;
    }

    /**
     * Samples values from ranges. This is the {@code search} block of a sweep file.
     *
     * @param block at least {@code trials} and {@code space}
     * @return this builder
     */
    public Builder search(Map<String, ?> block) {
      blocks.put("search", new LinkedHashMap<>(block));
      return this;
    }

    /**
     * Runs your own command or {@link Objective} in place of a network. This is the {@code
     * objective} block of a sweep file.
     *
     * @param block such as {@code Map.of("class", "com.example.Mine", "minimize", "loss")}; with
     *     both {@code minimize} and {@code maximize}, its order decides the first metric
     * @return this builder
     */
    public Builder objective(Map<String, ?> block) {
      blocks.put("objective", new LinkedHashMap<>(block));
      return this;
    }

    /**
     * Checks the settings. It reads no data.
     *
     * @return the sweep
     * @throws IllegalArgumentException naming the setting and the fix
     */
    public Sweep build() {
      Map<String, Object> file =
          new LinkedHashMap<>(Map.of("name", name, "base", base, "grid", grid));
      file.putAll(blocks);
      Sweep sweep = new Sweep(SweepReader.of(file, Location.of("")), Map.of());
      return rows == null ? sweep : sweep.withTable(FRAME, rows);
    }
  }
}
