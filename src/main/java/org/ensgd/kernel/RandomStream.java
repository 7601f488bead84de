package org.ensgd.kernel;

import static org.ensgd.kernel.Arena.GROUP;

import java.util.Arrays;

/**
 * Random numbers that depend only on their address: seed, purpose, layer, sample, step, row and
 * position. Nothing needs saving in a checkpoint, and any part can be drawn alone. Not thread-safe.
 */
public final class RandomStream {
  /** Normals come in blocks: sixteen counters give four each. */
  private static final int BLOCK = 4 * GROUP;

  /** What the numbers are for. The codes are part of every result and must never change. */
  public enum Purpose {
    INITIAL_WEIGHTS(1),
    BATCH_ORDER(2),
    DATA_SPLIT(3),
    UNIT_NOISE(4),
    WEIGHT_NOISE(5),
    DROPOUT(6),
    AUGMENTATION(7);

    private final int code;

    Purpose(int code) {
      this.code = code;
    }
  }

  final int[] key = new int[5];
  private final int[] words = new int[4];
  int row;
  long step;
  private long drawn;

  public RandomStream(long seed, Purpose purpose) {
    key[0] = (int) seed;
    key[1] = (int) (seed >>> 32);
    select(purpose, 0, 0, 0, 0);
  }

  /** Moves to the start of another stream of the same seed. */
  public RandomStream select(Purpose purpose, int layer, int sample, long step, int row) {
    key[2] = purpose.code << 24 | layer;
    key[3] = sample;
    key[4] = Threefry.KEY_PARITY ^ key[0] ^ key[1] ^ key[2] ^ key[3];
    this.step = step;
    this.row = row;
    drawn = 0;
    return this;
  }

  /** Returns a uniform integer in [0, bound), without bias. */
  public int nextInt(int bound) {
    long rejected = (1L << 32) % bound;
    while (true) {
      long product = Integer.toUnsignedLong(nextBits()) * bound;
      if ((product & 0xFFFFFFFFL) >= rejected) {
        return (int) (product >>> 32);
      }
    }
  }

  /** Returns a uniform float in [0, 1). */
  public float nextFloat() {
    return (nextBits() >>> 8) * 0x1p-24f;
  }

  /** Puts the values in a uniformly random order. */
  public void shuffle(int[] values) {
    for (int last = values.length - 1; last > 0; last--) {
      int other = nextInt(last + 1);
      int moved = values[other];
      values[other] = values[last];
      values[last] = moved;
    }
  }

  /** Returns the stream's first {@code count} standard normals, as the kernels draw them. */
  public float[] normals(int count) {
    float[] blocks = new float[(count + BLOCK - 1) / BLOCK * BLOCK];
    fillNormals(blocks, 0, GROUP, blocks.length / GROUP);
    return Arrays.copyOf(blocks, count);
  }

  /**
   * Returns factors that are 0 at this rate and otherwise 1 / (1 − rate), as the kernels draw them.
   */
  public float[] dropoutFactors(int count, float rate) {
    float[] blocks = new float[(count + BLOCK - 1) / BLOCK * BLOCK];
    fillDropoutFactors(blocks, 0, blocks.length / GROUP, rate);
    return Arrays.copyOf(blocks, count);
  }

  /** Words are read by turns without and with a sign, as for normals; either size is uniform. */
  void fillDropoutFactors(float[] target, int at, int groups, float rate) {
    for (int counter = 0; counter < groups / 4 * GROUP; counter++) {
      encrypt(counter);
      for (int word = 0; word < 4; word++) {
        float size = Math.abs((float) (word % 2 == 0 ? words[word] >>> 1 : words[word]));
        target[at + (counter / GROUP * 4 + word) * GROUP + counter % GROUP] =
            size < rate * 0x1p31f ? 0 : 1 / (1 - rate);
      }
    }
  }

  /** The portable Box-Muller generator; {@code groups} is a multiple of 4. */
  void fillNormals(float[] target, int at, int stride, int groups) {
    for (int counter = 0; counter < groups / 4 * GROUP; counter++) {
      encrypt(counter);
      for (int pair = 0; pair < 2; pair++) {
        float uniform = ((float) (words[2 * pair] >>> 1) + 0.5f) * 0x1p-31f;
        float radius = (float) Math.sqrt(-2f * FloatMath.log(uniform));
        float halfAngle = (float) words[2 * pair + 1] * FloatMath.HALF_ANGLE_PER_INT;
        float sine = FloatMath.sin(halfAngle);
        float cosine = FloatMath.cos(halfAngle);
        int first = at + (counter / GROUP * 4 + pair * 2) * stride + counter % GROUP;
        target[first] = radius * ((cosine - sine) * (cosine + sine));
        target[first + stride] = radius * ((sine + sine) * cosine);
      }
    }
  }

  private int nextBits() {
    if (drawn % 4 == 0) {
      encrypt((int) (drawn / 4));
    }
    return words[(int) (drawn++ % 4)];
  }

  private void encrypt(int counter) {
    words[0] = counter;
    words[1] = row;
    words[2] = (int) step;
    words[3] = (int) (step >>> 32);
    Threefry.encrypt(key, words);
  }
}
