package org.ensgd.engine.vector;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Shape;
import org.ensgd.engine.vector.Fixtures.Problem;
import org.ensgd.kernel.RandomStream;
import org.ensgd.model.Augmentation;
import org.ensgd.model.Layer;
import org.ensgd.model.Loss;
import org.ensgd.model.Noise;
import org.ensgd.model.Noise.ConvNoise;
import org.ensgd.model.Noise.Method;
import org.ensgd.model.NoiseDraws;
import org.ensgd.model.Optimizer;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.Regularizers;
import org.ensgd.model.Schedule;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainingSpec;
import org.ensgd.objective.network.ModelText;
import org.ensgd.testing.Program;
import org.ensgd.testing.Tensors;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** PyTorch, in doubles, takes the same ten steps from the same weights, batches and draws. */
@Tag("tools")
class PyTorchAgreementTest {
  /** The sizes of the batches. One has a single example. */
  private static final int[] COUNTS = {40, 40, 37, 40, 40, 40, 40, 1, 40, 23};

  private record Case(String name, Examples examples, TrainingSpec spec) {}

  @TestFactory
  Stream<DynamicTest> tenStepsAgree(@TempDir Path folder) throws IOException {
    List<Case> cases = cases();
    for (boolean isSparse : List.of(false, true)) {
      Problem table = Fixtures.embedded(isSparse);
      cases.add(
          of(
              table,
              new TrainingSpec(
                  table.network(),
                  Loss.CROSS_ENTROPY,
                  Fixtures.authors(Method.ENSGD, 1, "isotropic", ConvNoise.NONE),
                  isSparse
                      ? new Optimizer(Optimizer.Kind.SGD, 0.05, 0.01)
                      : new Optimizer(Optimizer.Kind.ADAMW, 0.002, 0.5, 0, 0.95),
                  new Schedule(Schedule.Rate.COSLOG, 0, Schedule.Fading.CONSTANT, COUNTS.length),
                  Regularizers.NONE,
                  40,
                  11)));
    }
    return agreement("torch_reference.py", cases, folder);
  }

  /** The Python package has ENSGD, with a convolution's noise drawn at each position. */
  @TestFactory
  Stream<DynamicTest> soDoesOurPackageForPyTorch(@TempDir Path folder) throws IOException {
    List<Case> cases =
        cases().stream()
            .filter(one -> one.spec().noise().method() == Method.ENSGD)
            .filter(
                one ->
                    EnumSet.of(ConvNoise.NONE, ConvNoise.PER_POSITION)
                        .contains(one.spec().noise().convNoise()))
            .filter(one -> one.spec().schedule().fading() != Schedule.Fading.LINEAR)
            .toList();
    assertThat(cases).hasSizeGreaterThan(12);
    return agreement("package_torch.py", cases, folder);
  }

  private static Stream<DynamicTest> agreement(String script, List<Case> cases, Path folder)
      throws IOException {
    for (int i = 0; i < cases.size(); i++) {
      write(cases.get(i), Files.createDirectory(folder.resolve("case" + i)));
    }
    String python = Objects.requireNonNullElse(System.getenv("ENSGD_PYTHON"), "python3");
    new Program(python, "-B", "src/test/python/" + script, folder)
        .env("PYTHONPATH", "src/main/python")
        .succeed();
    return IntStream.range(0, cases.size())
        .mapToObj(
            i ->
                DynamicTest.dynamicTest(
                    cases.get(i).name(), () -> compare(cases.get(i), folder.resolve("case" + i))));
  }

  private static List<Case> cases() {
    // Batch norm magnifies a unit that is seldom active, until PyTorch in floats parts from PyTorch
    // in doubles within ten steps. Centred inputs keep every unit active about half of the time.
    Problem images =
        new Problem(
            "normalized",
            Fixtures.pixels(new Shape(3, 13, 10)),
            ModelText.layers(
                "conv 3 padding 2, pool 2, batchnorm, conv 5 kernel 3 padding 1, pool 2, batchnorm, conv 7 kernel 2, batchnorm, dense 18, batchnorm, dense 9, batchnorm"));
    // Batch norm cancels the bias of a unit that is always active. Adam would blow up the rounding
    // error that is left of its gradient, unless a little weight decay outweighs that.
    Optimizer adam = new Optimizer(Optimizer.Kind.ADAM, 5e-4, 0.01);
    List<Case> cases = new ArrayList<>();
    cases.add(of(images, Loss.CROSS_ENTROPY, Noise.NONE, adam));
    for (String rule : Fixtures.PARAMETERIZATIONS) {
      // The inverse of a small gradient feeds rounding back into the noise, in proportion to σ.
      double sigma = rule.equals("invsqgrad") ? 0.004 : 0.03;
      Noise noise =
          new Noise(
              Method.ENSGD,
              sigma,
              1,
              rule,
              Noise.Normalization.AUTHORS,
              ConvNoise.PER_POSITION,
              true);
      cases.add(of(images, Loss.CROSS_ENTROPY, noise, adam));
      cases.add(of(Fixtures.images(), Loss.CROSS_ENTROPY, noise, Fixtures.ADAM));
      cases.add(
          of(images, Loss.CROSS_ENTROPY, noise, new Optimizer(Optimizer.Kind.SGD, 0.005, 0.01)));
      cases.add(
          of(
              images,
              Loss.CROSS_ENTROPY,
              new Noise(
                  Method.NSGD, sigma, 2, rule, Noise.Normalization.AUTHORS, ConvNoise.SHARED, true),
              adam));
    }
    for (ConvNoise conv : ConvNoise.values()) {
      cases.add(
          of(images, Loss.CROSS_ENTROPY, Fixtures.authors(Method.ENSGD, 3, "sqgrad", conv), adam));
    }
    Noise dense = Fixtures.authors(Method.ENSGD, 2, "invsqgrad", ConvNoise.NONE);
    cases.add(of(Fixtures.text(), new Loss.CrossEntropy(List.of(0.5, 1.0, 2.5)), dense, adam));
    cases.add(of(Fixtures.regression(), new Loss.SquaredError(), dense, adam));
    Problem residual = Fixtures.residual();
    Optimizer momentum = new Optimizer(Optimizer.Kind.SGD, 0.02, 0.01, 0.9);
    Optimizer adamw = new Optimizer(Optimizer.Kind.ADAMW, 0.002, 0.5);
    for (ConvNoise conv : ConvNoise.values()) {
      cases.add(
          of(
              residual,
              new Loss.CrossEntropy(List.of(), 0.2),
              Fixtures.authors(Method.ENSGD, 2, "isotropic", conv),
              momentum));
    }
    Noise sqgrad = Fixtures.authors(Method.ENSGD, 2, "sqgrad", ConvNoise.PER_POSITION);
    cases.add(of(residual, Fixtures.withEverything(residual, Noise.NONE, adam, 40)));
    cases.add(of(Fixtures.images(), Fixtures.withEverything(Fixtures.images(), sqgrad, adamw, 40)));
    cases.add(
        of(
            images,
            Fixtures.withEverything(
                images,
                Fixtures.authors(Method.NSGD, 1, "isotropic", ConvNoise.PER_POSITION),
                momentum,
                40)));
    cases.add(of(Fixtures.text(), Fixtures.withEverything(Fixtures.text(), dense, adamw, 40)));
    Schedule linear = new Schedule(Schedule.Rate.LINEAR, 0, Schedule.Fading.LINEAR, COUNTS.length);
    cases.add(
        of(
            images,
            new TrainingSpec(
                images.network(),
                Loss.CROSS_ENTROPY,
                Fixtures.authors(Method.ENSGD, 1, "isotropic", ConvNoise.SHARED),
                momentum,
                linear,
                new Regularizers(0, 0, Augmentation.FLIP),
                40,
                11)));
    return cases;
  }

  private static Case of(Problem problem, Loss loss, Noise noise, Optimizer optimizer) {
    return of(problem, new TrainingSpec(problem.network(), loss, noise, optimizer, 40, 11));
  }

  private static Case of(Problem problem, TrainingSpec spec) {
    return new Case(
        List.of(problem, spec.noise(), spec.optimizer(), spec.loss(), spec.regularizers())
            .toString(),
        problem.examples(),
        spec);
  }

  private static void compare(Case one, Path folder) throws IOException {
    try (Trainer trainer = new VectorEngine().open(one.spec(), one.examples(), 1)) {
      float[] losses = new float[COUNTS.length];
      for (int step = 0; step < COUNTS.length; step++) {
        losses[step] = (float) trainer.step(Fixtures.ORDER, from(step), COUNTS[step]);
      }
      Tensors.assertClose("losses", losses, read(folder.resolve("losses")));
      Tensors.assertEachClose(
          "final", one.spec().network(), trainer.parameters(), read(folder.resolve("final")));
    }
  }

  private static int from(int step) {
    return step % 6;
  }

  private static void write(Case one, Path folder) throws IOException {
    TrainingSpec spec = one.spec();
    Shape input = spec.network().input();
    Map<String, Object> json = new HashMap<>();
    json.put(
        "input",
        input.isImage()
            ? List.of(input.channels(), input.height(), input.width())
            : List.of(input.size()));
    json.put(
        "layers", spec.network().layers().stream().map(layer -> describe(layer, spec)).toList());
    json.put("noise", spec.noise());
    json.put("loss", spec.loss().getClass().getSimpleName());
    json.put("lossValue", spec.loss());
    json.put("optimizer", spec.optimizer());
    json.put("schedule", spec.schedule());
    json.put("regularizers", spec.regularizers());
    json.put("steps", COUNTS.length);
    new ObjectMapper().writeValue(folder.resolve("case.json").toFile(), json);
    try (Trainer trainer = new VectorEngine().open(spec, one.examples(), 1)) {
      write(folder.resolve("parameters"), trainer.parameters());
    }
    for (int step = 0; step < COUNTS.length; step++) {
      writeStep(one, step, folder);
    }
  }

  private static Map<String, Object> describe(PlacedLayer placed, TrainingSpec spec) {
    Layer layer = placed.layer();
    return Map.of(
        "index",
        placed.index(),
        "kind",
        layer.getClass().getSimpleName(),
        "value",
        layer,
        "activation",
        layer.activation(),
        "noise",
        layer.noise(spec.noise()),
        "tensors",
        placed.tensors(),
        "span",
        layer.span(),
        "dropout",
        spec.dropoutAfter(placed));
  }

  private static void writeStep(Case one, int step, Path folder) throws IOException {
    Examples examples = one.examples();
    int count = COUNTS[step];
    float[] x = new float[count * examples.shape().size()];
    float[] y = new float[count];
    float[] moves = new float[count];
    RandomStream stream = new RandomStream(one.spec().seed(), RandomStream.Purpose.AUGMENTATION);
    for (int row = 0; row < count; row++) {
      int example = Fixtures.ORDER[from(step) + row];
      examples.copyFeatures(example, x, row * examples.shape().size());
      y[row] = examples.hasTargets() ? examples.target(example) : examples.label(example);
      moves[row] = Augmentation.FLIP.draw(stream, step, row);
    }
    write(folder.resolve("moves-" + step), moves);
    write(folder.resolve("x-" + step), x);
    write(folder.resolve("y-" + step), y);
    for (int sample = 0; sample < one.spec().noise().samples(); sample++) {
      NoiseDraws draws = new NoiseDraws(one.spec().seed(), step, sample);
      for (PlacedLayer layer : one.spec().network().layers()) {
        write(
            folder.resolve("noise-" + step + "-" + sample + "-" + layer.index()),
            ReferenceNetwork.normals(draws, layer, one.spec().noise(), count));
        if (one.spec().dropoutAfter(layer) > 0) {
          write(
              folder.resolve("dropout-" + step + "-" + sample + "-" + layer.index()),
              draws.forDropout(
                  layer.index(), layer.output(), count, one.spec().dropoutAfter(layer)));
        }
      }
    }
  }

  private static void write(Path file, float[] values) throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocate(values.length * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(values);
    Files.write(file, bytes.array());
  }

  private static float[] read(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    float[] values = new float[bytes.length / Float.BYTES];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(values);
    return values;
  }
}
