package org.ensgd.data.split;

import java.util.Arrays;
import java.util.BitSet;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ensgd.kernel.RandomStream;

/** Some rows, cut in two. Both sides keep their order. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Split(int[] kept, int[] taken) {
  /** Each split has its own stream. The codes are part of every result and must never change. */
  enum Purpose {
    TEST(0),
    VALIDATION(1),
    SLICE(2),
    FOLD(3);

    private final int code;

    Purpose(int code) {
      this.code = code;
    }
  }

  /** A way to hold rows out. It depends on the rows and its seed alone. */
  interface Splitter {
    /**
     * Takes about a share of the rows, and at least one if it is above zero and any can be spared.
     */
    Split share(int[] rows, double fraction, Purpose purpose);

    Split fold(int[] rows, int folds, int fold);
  }

  /** {@code isTaken} gets a place among the rows. */
  static Split by(int[] rows, IntPredicate isTaken) {
    return new Split(side(rows, isTaken.negate()), side(rows, isTaken));
  }

  private static int[] side(int[] rows, IntPredicate isOn) {
    int[] side = new int[(int) IntStream.range(0, rows.length).filter(isOn).count()];
    for (int at = 0, filled = 0; filled < side.length; at++) {
      if (isOn.test(at)) {
        side[filled++] = rows[at];
      }
    }
    return side;
  }

  private static int count(int rows, double fraction) {
    return fraction == 0 ? 0 : (int) Math.max(1, Math.round(fraction * rows));
  }

  /**
   * Cuts at random, in proportion to the strata, and never takes a stratum's last row.
   *
   * @param strata numbers each row's class, or its range of labels
   * @param coversRare whether a stratum that is too small for a share gives one row all the same
   */
  record Stratified(UnaryOperator<int[]> strata, long seed, boolean coversRare)
      implements Splitter {
    /** Two rows of a rare class stay for training. */
    private static final int FEWEST_TO_SPARE = 3;

    @Override
    public Split share(int[] rows, double fraction, Purpose purpose) {
      return take(rows, count(rows.length, fraction), purpose);
    }

    /** Keeps {@code most} rows, or one of each class if there are more classes. */
    int[] slice(int[] rows, int most) {
      return most == 0 || rows.length <= most
          ? rows
          : take(rows, rows.length - most, Purpose.SLICE).kept();
    }

    /** Deals the rows out to the folds, class after class. */
    @Override
    public Split fold(int[] rows, int folds, int fold) {
      BitSet taken = new BitSet();
      int dealt = 0;
      for (int[] members : shuffled(rows, Purpose.FOLD)) {
        for (int member : members) {
          taken.set(member, dealt++ % folds == fold);
        }
      }
      return by(rows, taken::get);
    }

    private Split take(int[] rows, int count, Purpose purpose) {
      int[][] members = shuffled(rows, purpose);
      int[] quotas = quotas(members, count, rows.length);
      int[] rare =
          IntStream.range(0, members.length)
              .filter(label -> quotas[label] == 0 && members[label].length >= FEWEST_TO_SPARE)
              .toArray();
      // With very many rare classes, a row of each would overrule the fraction.
      if (coversRare && purpose != Purpose.SLICE && rare.length <= count) {
        Arrays.stream(rare).forEach(label -> quotas[label] = 1);
      }
      BitSet taken = new BitSet();
      for (int label = 0; label < members.length; label++) {
        Arrays.stream(members[label], 0, quotas[label]).forEach(taken::set);
      }
      return by(rows, taken::get);
    }

    private int[][] shuffled(int[] rows, Purpose purpose) {
      int[] labels = strata.apply(rows);
      int[] sizes = sizes(labels);
      int[][] members = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
      for (int row = labels.length - 1; row >= 0; row--) {
        members[labels[row]][--sizes[labels[row]]] = row;
      }
      RandomStream random = new RandomStream(seed, RandomStream.Purpose.DATA_SPLIT);
      for (int label = 0; label < members.length; label++) {
        random
            .select(RandomStream.Purpose.DATA_SPLIT, purpose.code, 0, 0, label)
            .shuffle(members[label]);
      }
      return members;
    }

    /** Gives out the rows one by one, each to the class that is furthest below its exact share. */
    private static int[] quotas(int[][] members, int count, int total) {
      int[] quotas = new int[members.length];
      long[] owed = new long[members.length];
      PriorityQueue<Integer> waiting =
          new PriorityQueue<>(
              (one, other) ->
                  owed[one] == owed[other] ? one - other : Long.compare(owed[other], owed[one]));
      for (int label = 0; label < members.length; label++) {
        owed[label] = (long) members[label].length * count;
        if (members[label].length > 1) {
          waiting.add(label);
        }
      }
      for (int given = 0; given < count && !waiting.isEmpty(); given++) {
        int label = waiting.remove();
        owed[label] -= total;
        if (++quotas[label] < members[label].length - 1) {
          waiting.add(label);
        }
      }
      return quotas;
    }
  }

  static int[] sizes(int[] labels) {
    int[] sizes = new int[Arrays.stream(labels).max().orElse(0) + 1];
    Arrays.stream(labels).forEach(label -> sizes[label]++);
    return sizes;
  }

  /**
   * Cuts whole groups, each standing in the stratum of its rarest class. Shares count groups, as in
   * scikit-learn's GroupShuffleSplit.
   *
   * @param groups each row's, from 0
   */
  @SuppressWarnings("ArrayRecordComponent")
  record ByGroup(Stratified cutter, int[] groups) implements Splitter {
    @Override
    public Split share(int[] rows, double fraction, Purpose purpose) {
      return whole(rows, cutter.share(delegates(rows), fraction, purpose));
    }

    @Override
    public Split fold(int[] rows, int folds, int fold) {
      return whole(rows, cutter.fold(delegates(rows), folds, fold));
    }

    private int[] delegates(int[] rows) {
      int[] strata = cutter.strata().apply(rows);
      int[] sizes = sizes(strata);
      int[] delegates = new int[Arrays.stream(groups).max().orElse(0) + 1];
      Arrays.fill(delegates, -1);
      for (int at = 0; at < rows.length; at++) {
        int other = delegates[groups[rows[at]]];
        delegates[groups[rows[at]]] =
            other < 0 || sizes[strata[at]] < sizes[strata[other]] ? at : other;
      }
      return Arrays.stream(delegates).filter(at -> at >= 0).map(at -> rows[at]).toArray();
    }

    private Split whole(int[] rows, Split ofDelegates) {
      BitSet taken = new BitSet();
      Arrays.stream(ofDelegates.taken()).forEach(row -> taken.set(groups[row]));
      return by(rows, at -> taken.get(groups[rows[at]]));
    }
  }

  /** Takes the latest rows. Rows of one time stay together. */
  record ByTime(IntToDoubleFunction times) implements Splitter {
    @Override
    public Split share(int[] rows, double fraction, Purpose purpose) {
      double[] sorted = sorted(rows);
      double start =
          fraction == 0
              ? Double.POSITIVE_INFINITY
              : start(sorted, rows.length - count(rows.length, fraction));
      return by(rows, at -> times.applyAsDouble(rows[at]) >= start);
    }

    /**
     * Rolls forward, as scikit-learn's TimeSeriesSplit does: of folds + 1 periods, it takes one and
     * keeps those before.
     */
    @Override
    public Split fold(int[] rows, int folds, int fold) {
      double[] sorted = sorted(rows);
      double start = start(sorted, (int) ((fold + 1L) * rows.length / (folds + 1)));
      double end = start(sorted, (int) ((fold + 2L) * rows.length / (folds + 1)));
      int[] known = side(rows, at -> times.applyAsDouble(rows[at]) < end);
      return by(known, at -> times.applyAsDouble(known[at]) >= start);
    }

    private double[] sorted(int[] rows) {
      return Arrays.stream(rows).mapToDouble(times).sorted().toArray();
    }

    /** Returns the time of a place, or the first after the earliest, which always stays. */
    private static double start(double[] sorted, int place) {
      return Arrays.stream(sorted, place, sorted.length)
          .filter(time -> time > sorted[0])
          .findFirst()
          .orElse(Double.POSITIVE_INFINITY);
    }
  }
}
