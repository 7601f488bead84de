package org.ensgd.engine.vector;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ensgd.data.Examples;
import org.ensgd.data.Shape;
import org.ensgd.engine.vector.Fixtures.Problem;
import org.ensgd.model.Layer;
import org.ensgd.model.Loss;
import org.ensgd.model.Noise;
import org.ensgd.model.Noise.ConvNoise;
import org.ensgd.model.Noise.Method;
import org.ensgd.model.NoiseDraws;
import org.ensgd.model.Optimizer;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainingSpec;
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
    for (int i = 0; i < cases.size(); i++) {
      write(cases.get(i), Files.createDirectory(folder.resolve("case" + i)));
    }
    String python = Objects.requireNonNullElse(System.getenv("ENSGD_PYTHON"), "python3");
    new Program(python, "src/test/python/torch_reference.py", folder).succeed();
    return IntStream.range(0, cases.size())
        .mapToObj(
            i ->
                DynamicTest.dynamicTest(
                    cases.get(i).name(), () -> compare(cases.get(i), folder.resolve("case" + i))));
  }

  private static List<Case> cases() {
    Problem images = Fixtures.normalized();
    // Batch norm cancels the bias of a unit that is always active. Adam would blow up the rounding
    // error that is left of its gradient, unless a little weight decay outweighs that.
    Optimizer adam = new Optimizer(Optimizer.Kind.ADAM, 5e-4, 0.01);
    List<Case> cases = new ArrayList<>();
    cases.add(of(images, Loss.CROSS_ENTROPY, Noise.NONE, adam));
    for (String rule : Fixtures.PARAMETERIZATIONS) {
      Noise noise = Fixtures.authors(Method.ENSGD, 1, rule, ConvNoise.PER_POSITION);
      cases.add(of(images, Loss.CROSS_ENTROPY, noise, adam));
      cases.add(of(Fixtures.images(), Loss.CROSS_ENTROPY, noise, Fixtures.ADAM));
      cases.add(
          of(images, Loss.CROSS_ENTROPY, noise, new Optimizer(Optimizer.Kind.SGD, 0.02, 0.01)));
      cases.add(
          of(
              images,
              Loss.CROSS_ENTROPY,
              Fixtures.authors(Method.NSGD, 2, rule, ConvNoise.SHARED),
              adam));
    }
    for (ConvNoise conv : ConvNoise.values()) {
      cases.add(
          of(images, Loss.CROSS_ENTROPY, Fixtures.authors(Method.ENSGD, 3, "sqgrad", conv), adam));
    }
    Noise dense = Fixtures.authors(Method.ENSGD, 2, "invsqgrad", ConvNoise.NONE);
    cases.add(of(Fixtures.text(), new Loss.CrossEntropy(List.of(0.5, 1.0, 2.5)), dense, adam));
    cases.add(of(Fixtures.regression(), new Loss.SquaredError(), dense, adam));
    return cases;
  }

  private static Case of(Problem problem, Loss loss, Noise noise, Optimizer optimizer) {
    return new Case(
        problem + " " + loss + " " + noise + " " + optimizer,
        problem.examples(),
        new TrainingSpec(problem.network(), loss, noise, optimizer, 40, 11));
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
    json.put("optimizer", spec.optimizer().kind());
    json.put("learningRate", spec.optimizer().learningRate());
    json.put("weightDecay", spec.optimizer().weightDecay());
    json.put("steps", COUNTS.length);
    new ObjectMapper().writeValue(folder.resolve("case.json").toFile(), json);
    write(folder.resolve("parameters"), spec.network().initialParameters(spec.seed()));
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
        placed.tensors());
  }

  private static void writeStep(Case one, int step, Path folder) throws IOException {
    Examples examples = one.examples();
    int count = COUNTS[step];
    float[] x = new float[count * examples.shape().size()];
    float[] y = new float[count];
    for (int row = 0; row < count; row++) {
      int example = Fixtures.ORDER[from(step) + row];
      examples.copyFeatures(example, x, row * examples.shape().size());
      y[row] = examples.hasTargets() ? examples.target(example) : examples.label(example);
    }
    write(folder.resolve("x-" + step), x);
    write(folder.resolve("y-" + step), y);
    for (int sample = 0; sample < one.spec().noise().samples(); sample++) {
      NoiseDraws draws = new NoiseDraws(one.spec().seed(), step, sample);
      for (PlacedLayer layer : one.spec().network().layers()) {
        write(
            folder.resolve("noise-" + step + "-" + sample + "-" + layer.index()),
            ReferenceNetwork.normals(draws, layer, one.spec().noise(), count));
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
