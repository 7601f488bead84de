package org.ensgd.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ensgd.kernel.RandomStream.Purpose.BATCH_ORDER;
import static org.ensgd.kernel.RandomStream.Purpose.UNIT_NOISE;
import static org.ensgd.kernel.RandomStream.Purpose.WEIGHT_NOISE;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Statistical bounds are four standard errors. */
class RandomStreamTest {
  private static final int COUNT = 1 << 22;
  private static final double[] NORMALS = normals(new RandomStream(1, UNIT_NOISE), COUNT);

  /** Counter, key and result, from the known-answer vectors of Random123. */
  @ParameterizedTest
  @CsvSource({
    "0 0 0 0, 0 0 0 0, 531c7e4f 39491ee5 2c855a92 3d6abf9a",
    "ffffffff ffffffff ffffffff ffffffff, ffffffff ffffffff ffffffff ffffffff,"
        + " c4189358 1c9cc83a d5881c67 6a0a89e0",
    "243f6a88 85a308d3 13198a2e 03707344, a4093822 299f31d0 082efa98 ec4e6c89,"
        + " 4aa71d8f 734738c2 431fc6a8 ae6debf1"
  })
  void threefryGivesThePublishedAnswers(String counter, String keyWords, String expected) {
    int[] key = Arrays.copyOf(words(keyWords), 5);
    key[4] = Threefry.KEY_PARITY ^ key[0] ^ key[1] ^ key[2] ^ key[3];
    int[] block = words(counter);

    Threefry.encrypt(key, block);

    assertThat(block).isEqualTo(words(expected));
  }

  @ParameterizedTest
  @CsvSource({"1, 0, 1", "2, 1, 3", "3, 0, 15", "4, 3, 105", "6, 15, 10395"})
  void momentsAreThoseOfAStandardNormal(int order, double moment, double momentOfTwiceTheOrder) {
    double mean = Arrays.stream(NORMALS).map(x -> Math.pow(x, order)).average().orElseThrow();

    assertThat(mean)
        .isCloseTo(
            moment, within(4 * Math.sqrt((momentOfTwiceTheOrder - moment * moment) / COUNT)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-4, -3, -2, 2, 3, 4})
  void tailsHoldTheirShare(double limit) {
    double expected = COUNT * new NormalDistribution().cumulativeProbability(-Math.abs(limit));

    assertThat((double) Arrays.stream(NORMALS).filter(x -> x / limit > 1).count())
        .isCloseTo(expected, within(4 * Math.sqrt(expected)));
  }

  @Test
  void passesKolmogorovSmirnov() {
    double[] sample = Arrays.copyOf(NORMALS, 1 << 19);
    double distance =
        new KolmogorovSmirnovTest().kolmogorovSmirnovStatistic(new NormalDistribution(), sample);

    // The critical value at the 0.001 level.
    assertThat(distance * Math.sqrt(sample.length)).isLessThan(1.95);
  }

  @Test
  void streamsThatDifferInOnePartOfTheirAddressAreUncorrelated() {
    List<RandomStream> others =
        List.of(
            new RandomStream(2, UNIT_NOISE),
            new RandomStream(1 + (1L << 32), UNIT_NOISE),
            new RandomStream(1, WEIGHT_NOISE),
            new RandomStream(1, UNIT_NOISE).select(UNIT_NOISE, 1, 0, 0, 0),
            new RandomStream(1, UNIT_NOISE).select(UNIT_NOISE, 0, 1, 0, 0),
            new RandomStream(1, UNIT_NOISE).select(UNIT_NOISE, 0, 0, 1, 0),
            new RandomStream(1, UNIT_NOISE).select(UNIT_NOISE, 0, 0, 1L << 32, 0),
            new RandomStream(1, UNIT_NOISE).select(UNIT_NOISE, 0, 0, 0, 1));
    others.forEach(other -> assertUncorrelatedWithTheFirst(normals(other, 1 << 16)));
  }

  /** At 16 lie the two halves of a Box-Muller pair, and at 32 and 48 the rest of a counter. */
  @ParameterizedTest
  @ValueSource(ints = {1, 16, 32, 48, 64})
  void aStreamIsUncorrelatedWithItself(int lag) {
    assertUncorrelatedWithTheFirst(Arrays.copyOfRange(NORMALS, lag, lag + (1 << 18)));
  }

  @Test
  void theKernelsDrawTheSameNormals() {
    Arena arena = new Arena();
    int at = arena.reserve(1, 1 << 16);
    arena.allocate();
    RandomStream stream = new RandomStream(-7, UNIT_NOISE).select(WEIGHT_NOISE, 3, 2, 5L << 31, 9);

    Kernels.fastest(arena).transcendentals().normals(stream, at, Arena.GROUP, 1 << 12);

    assertThat(Arrays.copyOfRange(arena.floats(), at, at + (1 << 16)))
        .isEqualTo(stream.normals(1 << 16));
  }

  @Test
  void everyOrderOfAShuffleIsEquallyLikely() {
    RandomStream stream = new RandomStream(3, BATCH_ORDER);
    Map<String, Long> seen = new HashMap<>();
    for (int draw = 0; draw < 48_000; draw++) {
      int[] order = {0, 1, 2, 3};
      stream.shuffle(order);
      seen.merge(Arrays.toString(order), 1L, Long::sum);
    }
    double[] expected = new double[24];
    Arrays.fill(expected, 2000);

    long[] counts = seen.values().stream().mapToLong(count -> count).toArray();
    assertThat(new ChiSquareTest().chiSquareTest(expected, counts)).isGreaterThan(0.001);
  }

  private static void assertUncorrelatedWithTheFirst(double[] other) {
    for (int power = 1; power <= 2; power++) {
      int exponent = power;
      double[] x =
          Arrays.stream(NORMALS, 0, other.length).map(v -> Math.pow(v, exponent)).toArray();
      double[] y = Arrays.stream(other).map(v -> Math.pow(v, exponent)).toArray();
      assertThat(new PearsonsCorrelation().correlation(x, y))
          .isCloseTo(0, within(4 / Math.sqrt(other.length)));
    }
  }

  private static double[] normals(RandomStream stream, int count) {
    float[] values = stream.normals(count);
    return IntStream.range(0, count).mapToDouble(i -> values[i]).toArray();
  }

  private static int[] words(String hex) {
    return Arrays.stream(hex.split(" "))
        .mapToInt(word -> Integer.parseUnsignedInt(word, 16))
        .toArray();
  }

  /** Each bound is four standard errors. */
  @Test
  void dropoutZeroesItsShareAndKeepsTheMean() {
    int count = 100_000;
    float[] factors = new RandomStream(3, RandomStream.Purpose.DROPOUT).dropoutFactors(count, 0.2f);
    long zeros = IntStream.range(0, count).filter(i -> factors[i] == 0).count();
    assertThat(factors).containsOnly(0f, 1.25f);
    assertThat((double) zeros / count).isCloseTo(0.2, within(4 * Math.sqrt(0.2 * 0.8 / count)));
  }
}
