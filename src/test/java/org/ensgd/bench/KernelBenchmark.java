package org.ensgd.bench;

import static org.ensgd.kernel.Arena.GROUP;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.ensgd.kernel.Arena;
import org.ensgd.kernel.Kernels;
import org.ensgd.kernel.Layouts;
import org.ensgd.kernel.Offsets;
import org.ensgd.kernel.PoolRow;
import org.ensgd.kernel.Product;
import org.ensgd.kernel.RandomStream;
import org.ensgd.kernel.StepRule;
import org.ensgd.kernel.WeightedRows;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Each kernel and its twin at LeNet's sizes; {@code jobs/bench --jmh} runs it. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class KernelBenchmark {
  private static final int BUFFER = 70_000;
  private static final int LAYER = 121 * 128;

  @Param({"vector", "portable"})
  public String twin;

  private final Arena arena = new Arena();
  private final int a = arena.reserve(1, BUFFER);
  private final int b = arena.reserve(1, BUFFER);
  private final int c = arena.reserve(1, BUFFER);
  private final int d = arena.reserve(1, BUFFER);
  private final Product dense = Product.plain(120, 64, 121, 128);
  private final Offsets patch = new Offsets(75, k -> (k / 15 * 96 + k % 15) * GROUP);
  private final Product shared =
      convolutionRow(new Product.Left(Offsets.strided(75, GROUP), false));
  private final Product perExample =
      convolutionRow(new Product.Left(Offsets.strided(75, 6 * GROUP), true));
  private final WeightedRows patches =
      new WeightedRows(1).of(new Random(0).ints(300, 0, 2600).sorted().toArray(), new float[300]);
  private final Offsets patchRows = Offsets.strided(5, 96);
  private final PoolRow windows = new PoolRow(2, 14, 6 * GROUP, 28 * 6 * GROUP, 96, 3);
  private final RandomStream stream = new RandomStream(0, RandomStream.Purpose.UNIT_NOISE);
  private final StepRule rule = new StepRule(5e-4, 0, 0, 0.9, 0.999, 1e-8);
  private final byte[][] images = new byte[GROUP][3072];
  private final int[] scratch = new int[Layouts.INTERLEAVE_SCRATCH];
  private Kernels kernels;

  @Setup
  public void fill() {
    arena.allocate();
    kernels = twin.equals("vector") ? Kernels.fastest(arena) : Kernels.portable(arena);
    Random random = new Random(0);
    for (int i = a; i < d + BUFFER; i++) {
      arena.floats()[i] = random.nextFloat();
    }
    rule.moveTo(1000, 1);
  }

  @Benchmark
  public void denseLayer() {
    kernels.products().multiply(dense, a, b, c, false);
  }

  @Benchmark
  public void convolutionRow() {
    kernels.products().multiply(shared, a, b, c, false);
  }

  @Benchmark
  public void convolutionRowPerExample() {
    kernels.products().multiply(perExample, a, b, c, false);
  }

  @Benchmark
  public void convolutionGradient() {
    kernels.products().addRows(patches, 0, 300, a, patchRows, c);
  }

  @Benchmark
  public void poolRow() {
    kernels.pooling().pool(windows, a, b, c, 1);
    kernels.pooling().activate(windows, b, c, d);
  }

  @Benchmark
  public void transpose() {
    kernels.layouts().transpose(c, 128, a, 64, 128, 64);
  }

  @Benchmark
  public void loadTile() {
    kernels.layouts().interleave(c, images, 0, 3072, 127.5f, 1 / 127.5f, scratch);
  }

  @Benchmark
  public void normals() {
    kernels.transcendentals().normals(stream, c, GROUP, 480);
  }

  @Benchmark
  public void softmax() {
    kernels.transcendentals().softmax(c, a, b, d, d + 64, 100, 64);
  }

  @Benchmark
  public void adam() {
    kernels.updates().adam(rule, a, b, c, d, LAYER);
  }

  @Benchmark
  public void movingVariance() {
    kernels.updates().trackVariance(c, a, LAYER, 0.1f, LAYER);
  }

  private Product convolutionRow(Product.Left weights) {
    return new Product(
        6, 28, weights, new Product.Right(patch, 3 * GROUP), new Product.Result(GROUP, 6 * GROUP));
  }
}
