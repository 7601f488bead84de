package org.ensgd.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.ensgd.common.BadInputException;
import org.ensgd.study.search.Landscape;
import org.ensgd.study.search.Range;
import org.ensgd.study.search.Rehearsal;
import org.ensgd.study.search.SearchPlan;
import org.ensgd.study.search.SearchPlan.Method;

/**
 * Our samplers beside Optuna's, on the tasks of {@code search_tasks.py}. That program scores the
 * proposals of both sides, so both meet the same functions.
 */
final class SamplerBenchmark {
  static final List<String> PARTS = List.of("lcbench", "lcbench4", "unseen", "proposal");

  private static final int TRIALS = 50;
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<String> OURS = List.of("auto", "tpe", "random");
  private static final List<String> OPTUNA = List.of("optuna_tpe", "optuna_gp");

  private final String python;
  private final String dataDir;

  private final int gpEvery;

  /**
   * Optuna's GPSampler takes 20 seconds a search, so it may join only every so many runs; 0 for
   * none.
   */
  SamplerBenchmark(String python, String dataDir, int gpEvery) {
    this.gpEvery = gpEvery;
    this.python = python == null ? "python3" : python;
    this.dataDir = String.valueOf(dataDir);
  }

  void run(List<String> parts) {
    if (parts.contains("lcbench")) {
      compare("lcbench", 1, 1);
    }
    if (parts.contains("lcbench4")) {
      compare("lcbench", 1, 4);
    }
    if (parts.contains("unseen")) {
      compare("rastrigin", 10, 1);
      compare("conditional", 10, 1);
      compare("trees", 3, 1);
    }
    if (parts.contains("proposal")) {
      proposals();
    }
  }

  /**
   * Prints each sampler's mean gap to the best known value, over a family's tasks and some seeds.
   */
  private void compare(String family, int seeds, int parallel) {
    List<String> samplers = ListUtils.union(OURS, OPTUNA);
    int workers = Runtime.getRuntime().availableProcessors();
    List<double[]> gaps =
        IntStream.range(0, workers)
            .parallel()
            .boxed()
            .flatMap(
                worker -> {
                  List<double[]> own = new ArrayList<>();
                  try (Tasks tasks = new Tasks()) {
                    JsonNode all = tasks.ask(Map.of("family", family));
                    for (int run = worker; run < all.size() * seeds; run += workers) {
                      JsonNode task = all.get(run / seeds);
                      int seed = run;
                      own.add(
                          samplers.stream()
                              .mapToDouble(
                                  sampler ->
                                      sampler.equals("optuna_gp")
                                              && (gpEvery == 0 || seed % gpEvery != 0)
                                          ? Double.NaN
                                          : best(tasks, task, sampler, seed, parallel)
                                              - task.path("floor").asDouble())
                              .toArray());
                    }
                  }
                  return own.stream();
                })
            .toList();
    System.out.printf(
        "%n| %s, parallel %d, %d trials | Runs | Mean gap | auto's on those runs | Standard error of the difference |%n| --- | --- | --- | --- | --- |%n",
        family, parallel, TRIALS);
    for (int sampler = 0; sampler < samplers.size(); sampler++) {
      int at = sampler;
      List<double[]> runs = gaps.stream().filter(run -> !Double.isNaN(run[at])).toList();
      double[] own = runs.stream().mapToDouble(run -> run[at]).toArray();
      double[] auto = runs.stream().mapToDouble(run -> run[0]).toArray();
      if (own.length > 1) {
        System.out.printf(
            Locale.ROOT,
            "| %s | %d | %.4g | %.4g | %.2g |%n",
            samplers.get(at),
            own.length,
            StatUtils.mean(own),
            StatUtils.mean(auto),
            Math.sqrt(StatUtils.variance(MathArrays.ebeSubtract(own, auto)) / own.length));
      }
    }
  }

  private static double best(Tasks tasks, JsonNode task, String sampler, int seed, int parallel) {
    String name = task.path("name").asText();
    if (OPTUNA.contains(sampler)) {
      return tasks
          .ask(
              Map.of(
                  "task",
                  name,
                  "sampler",
                  sampler,
                  "seed",
                  seed,
                  "parallel",
                  parallel,
                  "trials",
                  TRIALS))
          .asDouble();
    }
    SortedMap<String, Range> space = new TreeMap<>();
    Map<String, Map<String, List<Object>>> conditions = new HashMap<>();
    for (JsonNode axis : task.path("space")) {
      String key = axis.path("key").asText();
      boolean whole = axis.path("whole").asBoolean();
      List<Object> choices = new ArrayList<>();
      axis.path("choices").forEach(choice -> choices.add(choice.asText()));
      space.put(
          key,
          choices.isEmpty()
              ? new Range.Interval(
                  axis.path("low").asDouble(),
                  axis.path("high").asDouble(),
                  axis.path("log").asBoolean(),
                  whole,
                  whole ? Long::valueOf : Double::valueOf)
              : new Range.Choice(choices));
      if (axis.path("when").size() == 2) {
        conditions.put(
            key, Map.of(axis.at("/when/0").asText(), List.of(axis.at("/when/1").asText())));
      }
    }
    SearchPlan plan =
        Rehearsal.plan(
            TRIALS,
            Method.valueOf(sampler.toUpperCase(Locale.ROOT)),
            seed,
            parallel,
            space,
            conditions);
    return StatUtils.min(
        new Rehearsal(plan)
            .run(values -> tasks.ask(Map.of("task", name, "values", values)).asDouble()));
  }

  private static void proposals() {
    System.out.println(
        "\n| Milliseconds for a proposal, 6 parameters, mean of 20 (target: under 50 at 200) | At 50 trials | At 200 | At 1,000 |\n| --- | --- | --- | --- |");
    for (Method sampler : List.of(Method.AUTO, Method.TPE)) {
      Rehearsal search =
          new Rehearsal(
              Rehearsal.plan(1010, sampler, 0, 4, Landscape.plan(sampler, 6, 0).space(), Map.of()));
      search.run(Landscape.HARTMANN::at);
      double[] millis = search.millis();
      System.out.printf(
          Locale.ROOT,
          "| %s | %.1f | %.1f | %.1f |%n",
          sampler.name().toLowerCase(Locale.ROOT),
          StatUtils.mean(millis, 40, 20),
          StatUtils.mean(millis, 190, 20),
          StatUtils.mean(millis, 990, 20));
    }
  }

  /** A Python process that answers each line of JSON with one. */
  private final class Tasks implements AutoCloseable {
    private final Process process =
        Uncheck.get(
            () ->
                new ProcessBuilder(
                        python,
                        "-B",
                        Processes.HOME.resolve("src/test/python/search_tasks.py").toString(),
                        dataDir)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start());

    JsonNode ask(Map<String, Object> request) {
      return Uncheck.get(
          () -> {
            process.outputWriter().append(JSON.writeValueAsString(request)).append('\n').flush();
            String answer = process.inputReader().readLine();
            if (answer == null) {
              throw new BadInputException(
                  "search_tasks.py ended; its first lines say what it needs");
            }
            return JSON.readTree(answer);
          });
    }

    @Override
    public void close() {
      process.destroy();
    }
  }
}
