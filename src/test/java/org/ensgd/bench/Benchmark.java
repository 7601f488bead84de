package org.ensgd.bench;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.hadoop.conf.Configuration;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataLoader;
import org.ensgd.data.DataRequest;
import org.ensgd.data.DataSource;
import org.ensgd.engine.vector.VectorEngine;
import org.ensgd.kernel.Arena;
import org.ensgd.kernel.Kernels;
import org.ensgd.model.Layer;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.Noise.ConvNoise;
import org.ensgd.model.TrainerState;
import org.ensgd.objective.network.ModelText;
import org.ensgd.testing.Program;

/** What {@code jobs/bench} runs. All our contestants share one JVM, as the trials of a sweep do. */
public final class Benchmark {
  private static final List<String> EPOCH_PARTS =
      List.of("paper", "resnet", "lenet", "noise", "samples", "text", "portable", "dl4j", "drift");
  private static final List<String> PARTS =
      Stream.of(
              EPOCH_PARTS,
              SearchBenchmark.PARTS,
              SamplerBenchmark.PARTS,
              StartBenchmark.PARTS,
              ScaleBenchmark.PARTS,
              PreparationBenchmark.PARTS,
              TableBenchmark.PARTS,
              List.of("predict", "python"))
          .flatMap(List::stream)
          .toList();

  private static final String PAPER =
      "conv 6 padding 2, pool 2, conv 12 padding 2, pool 2, conv 24 padding 2, pool 2, batchnorm, dense 288, batchnorm, dense 216, batchnorm, dense 162, batchnorm";

  private final Scoreboard board = new Scoreboard("Seconds per epoch", 2);
  private final DataLoader loader;
  private final List<String> parts;
  private final PyTorch torch;

  private Benchmark(DataLoader loader, List<String> parts, PyTorch torch) {
    this.loader = loader;
    this.parts = parts;
    this.torch = torch;
  }

  public static void main(String[] arguments) throws IOException {
    Options options = new Options();
    List.of("data-dir", "rounds", "only", "python", "release", "gp-every", "tables", "work")
        .forEach(name -> options.addOption(null, name, true, name));
    try {
      CommandLine line = new DefaultParser().parse(options, arguments);
      List<String> parts =
          List.of(line.getOptionValue("only", String.join(",", EPOCH_PARTS)).split(","));
      String rounds = line.getOptionValue("rounds", "7");
      if (!PARTS.containsAll(parts)
          || !rounds.matches("[1-9]\\d{0,3}")
          || line.getArgs().length > 0) {
        throw new BadInputException(
            "--only takes some of " + PARTS + ", and --rounds a count; see jobs/bench --help");
      }
      String dataDir = line.getOptionValue("data-dir", System.getenv("ENSGD_DATA"));
      String python = line.getOptionValue("python");
      List<String> epochParts = parts.stream().filter(EPOCH_PARTS::contains).toList();
      if (!epochParts.isEmpty()) {
        try (PyTorch torch = python == null ? null : new PyTorch(python)) {
          new Benchmark(new DataLoader(dataDir, Configuration::new), epochParts, torch)
              .run(Integer.parseInt(rounds));
        }
      }
      new SamplerBenchmark(python, dataDir, NumberUtils.toInt(line.getOptionValue("gp-every"), 1))
          .run(parts);
      if (!ListUtils.union(EPOCH_PARTS, SamplerBenchmark.PARTS).containsAll(parts)) {
        try (Processes processes = new Processes(python)) {
          if (!List.of("claims", "python").containsAll(parts)) {
            processes.built();
          }
          int count = Integer.parseInt(rounds);
          if (!Collections.disjoint(parts, StartBenchmark.PARTS)) {
            new StartBenchmark(processes)
                .run(parts, count, dataDir, line.getOptionValue("release"));
          }
          new SearchBenchmark(processes).run(parts, count, dataDir);
          new ScaleBenchmark(processes).run(parts, count);
          new PreparationBenchmark(processes, line.getOptionValue("release")).run(parts, count);
          TableBenchmark.run(
              parts,
              python,
              line.getOptionValue("tables"),
              line.getOptionValue("work", processes.folder().toString()));
          if (parts.contains("python")) {
            System.out.print(
                new Program(
                        python == null ? "python3" : python,
                        "-B",
                        Processes.HOME.resolve("src/test/python/package_benchmark.py"),
                        count)
                    .in(processes.folder())
                    .succeed()
                    .out());
          }
          if (parts.contains("predict")) {
            PredictBenchmark.run(processes, python == null ? "python3" : python);
          }
        }
      }
    } catch (ParseException | BadInputException e) {
      System.err.println("bench: " + e.getMessage());
      System.exit(2);
    }
  }

  private void run(int rounds) throws IOException {
    if (!parts.equals(List.of("text"))) {
      Workload lenet = load("lenet", "cifar100", Network.LENET);
      if (parts.contains("paper")) {
        enterPaper(new Workload("paper", lenet.data(), ModelText.layers(PAPER), 512));
      }
      if (parts.contains("resnet")) {
        enterResnet(new Workload("resnet", lenet.data(), ModelText.layers(resnet()), 64));
      }
      if (!List.of("paper", "resnet", "text").containsAll(parts)) {
        enterImages(lenet);
      }
    }
    if (parts.contains("text")) {
      Workload text = load("text", "imdb", Network.MLP);
      enterText(text, "≥ 3");
      enterText(new Workload("text", text.data(), Network.MLP, 512), "≥ 4");
    }
    board.run(rounds);
    System.out.printf(
        "Java %s, %s, %d rounds; %s%n",
        Runtime.version(),
        Kernels.fastest(new Arena()).name(),
        rounds,
        torch == null ? "no PyTorch" : torch);
    board.print(System.out);
  }

  private void enterText(Workload text, String target) {
    String name = "Text MLP, batch " + text.batch();
    Contestant ours = enter(name, text, Workload.ensgd(1), 1, text.stepsPerEpoch());
    compareWithTorch(name, text, Workload.ensgd(1), text.stepsPerEpoch(), ours, target);
  }

  private void enterPaper(Workload paper) {
    int steps = paper.stepsPerEpoch() / 4;
    Noise noise = Workload.perPosition("isotropic");
    Contestant ours = enter("The paper's protocol", paper, noise, 1, steps);
    compareWithTorch("the paper's protocol", paper, noise, steps / 2, ours, "≥ 4.5");
    board.compare(
        "sqgrad / isotropic, the paper's protocol",
        enter("The paper's protocol, sqgrad", paper, Workload.perPosition("sqgrad"), 1, steps),
        ours,
        "≤ 1.8");
    Noise many = Workload.perPosition("isotropic", 32);
    String name = "the paper's protocol, s = 32";
    Contestant one = enter(StringUtils.capitalize(name), paper, many, 1, 2);
    Contestant two = enter(StringUtils.capitalize(name) + ", two threads", paper, many, 2, 2);
    board.compare("One thread / two, " + name, one, two, "≥ 1.7");
    compareWithTorch(name, paper, many, 1, one, "≥ 3");
  }

  /** Returns a ResNet-8. A block cannot change its shape, so a convolution before it does. */
  private static String resnet() {
    String block = "conv %d kernel 3 padding 1 stride %d activation none, batchnorm";
    return "%s, relu, residual (%s, relu, %s), relu, %s, relu, residual (%s), relu, %s, relu, residual (%s), relu, avgpool all"
        .formatted(
            block.formatted(16, 1),
            block.formatted(16, 1),
            block.formatted(16, 1),
            block.formatted(32, 2),
            block.formatted(32, 1),
            block.formatted(64, 2),
            block.formatted(64, 1));
  }

  private void enterResnet(Workload resnet) {
    for (Noise noise : List.of(Noise.NONE, Workload.perPosition("isotropic"))) {
      String name = "ResNet-8, " + noise.method().name().toLowerCase(Locale.ROOT);
      compareWithTorch(name, resnet, noise, 16, enter(name, resnet, noise, 1, 24), "≥ 1.5");
    }
  }

  private void enterImages(Workload lenet) {
    int epoch = lenet.stepsPerEpoch();
    Contestant ours = enter("LeNet, ENSGD", lenet, Workload.ensgd(1), 1, epoch);
    if (parts.contains("noise")) {
      enterNoises(lenet, ours);
    }
    if (parts.contains("lenet")) {
      compareWithTorch("LeNet", lenet, Workload.ensgd(1), epoch / 2, ours, "≥ 2.5");
      FmaPeak peak = new FmaPeak();
      Contestant bound =
          board.enter(
              "LeNet's multiply-adds at the FMA peak",
              () -> peak.secondsFor(lenet.multiplyAddsPerEpoch()));
      board.compare("FMA peak / ours, LeNet", bound, ours, "");
    }
    if (parts.contains("samples")) {
      Contestant one = enter("LeNet, s = 32", lenet, Workload.ensgd(32), 1, epoch / 4);
      Contestant two = enter("LeNet, s = 32, two threads", lenet, Workload.ensgd(32), 2, epoch / 4);
      board.compare("One thread / two, s = 32", one, two, "≥ 1.7");
      compareWithTorch("LeNet, s = 32", lenet, Workload.ensgd(32), epoch / 4, one, "≥ 1.5");
    }
    if (parts.contains("portable")) {
      EngineRun run =
          new EngineRun(new VectorEngine(Kernels::portable), lenet, Workload.ensgd(1), 1);
      board.compare(
          "Portable / vector kernels",
          board.enter("LeNet, portable kernels", () -> run.secondsPerEpoch(20)),
          ours,
          "");
    }
    if (parts.contains("dl4j")) {
      board.compare("Stock DL4J / ours, LeNet", enterDl4j(lenet), ours, "≥ 40");
    }
    if (parts.contains("drift")) {
      enterDrift(lenet);
    }
  }

  private void enterNoises(Workload lenet, Contestant isotropic) {
    int epoch = lenet.stepsPerEpoch();
    board.compare(
        "ENSGD / none", isotropic, enter("LeNet, none", lenet, Noise.NONE, 1, epoch), "≤ 1.1");
    for (String name : List.of("moving", "sqgrad", "invsqgrad")) {
      Noise noise = Workload.ensgd(1, name, ConvNoise.NONE);
      board.compare(
          name + " / isotropic",
          enter("LeNet, " + name, lenet, noise, 1, epoch),
          isotropic,
          "≤ 1.35");
    }
    Contestant shared =
        enter(
            "LeNet, shared conv noise",
            lenet,
            Workload.ensgd(1, "isotropic", ConvNoise.SHARED),
            1,
            epoch);
    Contestant own =
        enter(
            "LeNet, per-example conv noise",
            lenet,
            Workload.ensgd(1, "isotropic", ConvNoise.PER_EXAMPLE),
            1,
            epoch);
    board.compare("per_example / shared", own, shared, "≤ 1.3");
  }

  private Contestant enterDl4j(Workload lenet) {
    int steps = 20;
    StockDl4j stock = new StockDl4j(lenet.spec(Noise.NONE), lenet.train(), steps);
    Runnable work =
        () -> {
          for (int step = 0; step < steps; step++) {
            stock.step();
          }
        };
    return board.enter(
        "LeNet, stock DL4J, no noise",
        () -> Contestant.secondsOf(work) * lenet.stepsPerEpoch() / steps);
  }

  /** Trains once, then repeats the second and the last epoch from their saved states. */
  private void enterDrift(Workload lenet) {
    System.err.println("training 127 epochs");
    EngineRun run = new EngineRun(new VectorEngine(), lenet, Workload.ensgd(1), 1);
    run.train(lenet.stepsPerEpoch());
    Contestant second = enterFromHere("LeNet, epoch 2", run, lenet);
    run.train(126L * lenet.stepsPerEpoch());
    board.compare(
        "Epoch 128 / epoch 2", enterFromHere("LeNet, epoch 128", run, lenet), second, "≤ 1.1");
  }

  private Contestant enterFromHere(String name, EngineRun run, Workload work) {
    TrainerState state = run.trainer.state();
    return board.enter(
        name,
        () -> {
          run.trainer.restore(state);
          return run.secondsPerEpoch(work.stepsPerEpoch());
        });
  }

  private Contestant enter(String name, Workload work, Noise noise, int threads, int steps) {
    EngineRun run = new EngineRun(new VectorEngine(), work, noise, threads);
    return board.enter(name, () -> run.secondsPerEpoch(steps));
  }

  private void compareWithTorch(
      String name, Workload work, Noise noise, int steps, Contestant ours, String target) {
    if (torch != null) {
      Contestant theirs =
          board.enter(name + ", PyTorch", () -> torch.secondsPerEpoch(work, noise, steps));
      board.compare("PyTorch / ours, " + name, theirs, ours, target);
    }
  }

  private Workload load(String name, String dataset, List<Layer> hidden) throws IOException {
    Workload work =
        new Workload(
            name, loader.load(new DataRequest(DataSource.named(dataset), 0.1)), hidden, 64);
    if (torch != null) {
      torch.share(work);
    }
    return work;
  }
}
