package org.ensgd.objective.network;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ThreadUtils;
import org.ensgd.data.DataSource;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.PixelExamples;
import org.ensgd.data.examples.Shape;
import org.ensgd.engine.vector.VectorEngine;
import org.ensgd.model.Layer;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Parameterizations;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainingSpec;

/**
 * Trains a small network on made-up rows while the real data loads, so that the JIT has compiled
 * the kernels before the first real step.
 */
public final class WarmUp {
  private static final int ROWS = 16;

  /** The JIT has met every kernel often enough after so many steps. */
  private static final int MOST_STEPS = 40;

  /** Between steps the core goes to the compiler, which is what takes the time. */
  private static final Duration PAUSE = Duration.ofMillis(80);

  private static final AtomicBoolean STARTED = new AtomicBoolean();
  private static volatile boolean stopped;

  private WarmUp() {}

  /** Starts it in the background, once in a JVM, if there are data sets and a core to spare. */
  public static void start(List<DataSource> sources) {
    if (sources.isEmpty()
        || Runtime.getRuntime().availableProcessors() == 1
        || STARTED.getAndSet(true)) {
      return;
    }
    boolean hasImages = sources.stream().anyMatch(DataSource::hasImages);
    Thread thread = new Thread(() -> train(hasImages), "ensgd-warm-up");
    thread.setDaemon(true);
    // Whatever fails here, such as a processor without FMA, the first trial will meet and tell.
    thread.setUncaughtExceptionHandler((ended, failure) -> {});
    thread.start();
  }

  /** Leaves the cores to a real trial. */
  static void stop() {
    stopped = true;
  }

  private static void train(boolean hasImages) {
    Shape shape = hasImages ? new Shape(3, 16, 16) : Shape.flat(32);
    Random random = new Random(0);
    byte[][] pixels = new byte[ROWS][shape.size()];
    Arrays.stream(pixels).forEach(random::nextBytes);
    int[] order = IntStream.range(0, ROWS).toArray();
    Examples rows =
        new PixelExamples(shape, pixels, Arrays.stream(order).map(row -> row % 10).toArray());
    List<Layer> layers =
        hasImages
            ? Network.LENET
            : ModelText.parse("dense 32 activation gelu, dropout 0.1, dense 32");
    Noise noise =
        new Noise(
            Noise.Method.ENSGD,
            0.02,
            1,
            Parameterizations.ISOTROPIC,
            Noise.Normalization.AUTHORS,
            Noise.ConvNoise.NONE,
            true);
    TrainingSpec spec =
        new TrainingSpec(
            Network.of(shape, layers, 10),
            noise,
            new Optimizer(Optimizer.Kind.ADAM, 1e-4, 0),
            ROWS,
            0);
    try (Trainer trainer = new VectorEngine().open(spec, rows, 1)) {
      for (int step = 0; step < MOST_STEPS && !stopped; step++) {
        trainer.step(order, 0, ROWS);
        ThreadUtils.sleepQuietly(PAUSE);
      }
    }
  }
}
