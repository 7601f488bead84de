package org.ensgd.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ensgd.kernel.Arena.GROUP;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Twins leave the same bits in the whole arena, so neither writes outside its target. */
class KernelTwinsTest {
  private static final int BUFFER = 40_000;
  private static final int A = 100;
  private static final int B = A + BUFFER;
  private static final int C = B + BUFFER;
  private static final int END = C + BUFFER;

  @Property(tries = 40)
  void productsOfEveryBlockRemainder(
      @ForAll @IntRange(min = 1, max = 14) int rows,
      @ForAll @IntRange(min = 1, max = 9) int columns,
      @ForAll @IntRange(min = 1, max = 170) int depth,
      @ForAll boolean perExample,
      @ForAll boolean add) {
    Product shape =
        new Product(
            rows,
            columns,
            new Product.Left(Offsets.strided(depth, 17), perExample),
            new Product.Right(new Offsets(depth, k -> k * 37 % 101 * GROUP), 2 * GROUP),
            new Product.Result(GROUP, (rows + 1) * GROUP));
    assertTwins(kernels -> kernels.products().multiply(shape, A, B, C, add));
  }

  @Property(tries = 40)
  void sparseRows(
      @ForAll @IntRange(min = 1, max = 19) int pieces,
      @ForAll @IntRange(max = 4) int count,
      @ForAll boolean adjacent) {
    WeightedRows rows =
        new WeightedRows(7).of(new int[] {5, 0, 90, 3, 3}, new float[] {9, 1, -2, 3, 0.5f});
    assertTwins(
        kernels ->
            kernels
                .products()
                .addRows(rows, 1, 1 + count, A, Offsets.strided(pieces, adjacent ? GROUP : 21), C));
  }

  /** Only AVX-512 picks this block, so the test calls it on any processor, a vector at a time. */
  @Property(tries = 10)
  void sparseRowsInBlocksOfSingleVectors(@ForAll @IntRange(min = 1, max = 5) int count) {
    WeightedRows rows = new WeightedRows(7).of(new int[] {5, 0, 90}, new float[] {9, 1, -2});
    Offsets pieces = Offsets.strided(count, 21);
    float[] blocks = filled(Kernels::fastest).arena().floats();
    for (int lane = 0; lane < GROUP; lane += Lanes.COUNT) {
      RowSums.five(blocks, rows, 0, 3, A + lane, pieces, 0, C + lane);
    }
    Kernels portable = filled(Kernels::portable);
    portable.products().addRows(rows, 0, 3, A, pieces, C);

    assertThat(Arrays.mismatch(blocks, portable.arena().floats())).isEqualTo(-1);
  }

  @Property(tries = 25)
  void transposes(
      @ForAll @IntRange(min = 1, max = 10) int down,
      @ForAll @IntRange(min = 1, max = 10) int across) {
    int rows = down * GROUP;
    int columns = across * GROUP;
    assertTwins(
        kernels -> kernels.layouts().transpose(C, rows + GROUP, A, columns + GROUP, rows, columns));
  }

  @Property(tries = 30)
  void pixelsOfAnyCount(@ForAll @IntRange(min = 1, max = 1200) int count) {
    byte[][] images = new byte[GROUP][count + 3];
    Arrays.stream(images).forEach(new Random(count)::nextBytes);
    assertTwins(
        kernels -> {
          kernels.layouts().widen(B, images[0], 3, count, 127.5f, 0.01f);
          kernels
              .layouts()
              .interleave(C, images, 3, count, 127.5f, 0.01f, new int[Layouts.INTERLEAVE_SCRATCH]);
        });
  }

  @Property(tries = 20)
  void pixelsOfAnyChannelCount(
      @ForAll @IntRange(min = 1, max = 9) int pixels,
      @ForAll @IntRange(min = 1, max = 19) int channels) {
    assertTwins(
        kernels -> {
          Channels loops = kernels.channels();
          loops.dots(C, 2 * GROUP, A, B, pixels, channels);
          loops.addScaled(C + 1000, A, B, 3 * GROUP, pixels, channels);
          loops.sumWindows(C + 5000, A, 5 * GROUP, channels, 0.3f, 2f, pixels * GROUP);
          loops.addMoments(C + 6000, A, B, A + 4000, B + 50, B + 100, pixels, channels);
          loops.affine(C + 8000, A, A + 4000, B, B + 100, pixels, channels);
          kernels.updates().scatter(C + 12_000, A, 1000, pixels, channels * GROUP);
        });
  }

  @Example
  void adamWithoutAGradientIsAdamOnZeros() {
    StepRule rule = new StepRule(0.01, 0, 0.3, 0.9, 0.999, 1e-8);
    rule.moveTo(3, 1);
    assertTwins(
        kernels -> {
          float[] m = kernels.arena().floats();
          kernels.elementwise().multiply(C, C, C, 5 * GROUP);
          m[B] = -1e-30f;
          m[C + 1] = 1e-35f;
          kernels.updates().adamWithoutGradient(rule, A, B, C, 5 * GROUP);
        });
  }

  @Example
  void activationsOfExtremeValues() {
    assertTwins(
        kernels -> {
          kernels.elementwise().scale(A, A, 12f, 4096);
          kernels.arena().floats()[A] = 1e30f;
          kernels.arena().floats()[A + 1] = -1e30f;
          kernels.arena().floats()[A + 2] = 0;
          kernels.arena().copy(B, A, 4096);
          kernels.transcendentals().gelu(A, C, 4096);
          kernels.transcendentals().tanh(B, C + 4096, 4096);
          kernels
              .transcendentals()
              .dropoutFactors(new RandomStream(1, RandomStream.Purpose.DROPOUT), C + 9000, 7, 0.3f);
        });
  }

  @Example
  void softmaxOfExtremeLogits() {
    assertTwins(
        kernels -> {
          kernels.elementwise().scale(A, A, 30f, 7 * 48);
          kernels.arena().floats()[A + 50] = Float.NEGATIVE_INFINITY;
          kernels.arena().floats()[A + 51] = Float.POSITIVE_INFINITY;
          kernels.arena().floats()[A + 52] = Float.NaN;
          kernels.transcendentals().softmax(C, A, B, B + 48, B + 96, 7, 48);
        });
  }

  @Example
  void vectorKernelsCheckTheirOperandsOnEntry() {
    Kernels kernels = filled(Kernels::fastest);
    int nearEnd = kernels.arena().floats().length - GROUP;
    float[] before = kernels.arena().floats().clone();

    assertThatThrownBy(() -> kernels.elementwise().add(A, nearEnd, 2 * GROUP))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(
            () -> kernels.products().multiply(Product.plain(2, GROUP, 1, 2), A, B, nearEnd, false))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> kernels.elementwise().add(A, B, GROUP + 1))
        .hasMessageContaining("whole groups");
    assertThat(Arrays.mismatch(kernels.arena().floats(), before)).isEqualTo(-1);
  }

  private static void assertTwins(Consumer<Kernels> work) {
    Kernels vector = filled(Kernels::fastest);
    Kernels portable = filled(Kernels::portable);
    work.accept(vector);
    work.accept(portable);

    assertThat(vector.name()).startsWith("vector");
    assertThat(Arrays.mismatch(vector.arena().floats(), portable.arena().floats())).isEqualTo(-1);
  }

  private static Kernels filled(Function<Arena, Kernels> choice) {
    Arena arena = new Arena();
    arena.reserve(1, END);
    arena.allocate();
    Random random = new Random(4);
    for (int i = A; i < END; i++) {
      arena.floats()[i] = random.nextFloat() * 2 - 1;
    }
    return choice.apply(arena);
  }
}
