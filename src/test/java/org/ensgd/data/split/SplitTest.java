package org.ensgd.data.split;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.apache.commons.lang3.ArrayUtils;

class SplitTest {
  /** Returns each row's class, class after class. */
  private static int[] labels(List<Integer> sizes) {
    return IntStream.range(0, sizes.size())
        .flatMap(label -> IntStream.generate(() -> label).limit(sizes.get(label)))
        .toArray();
  }

  private static int[] rows(int[] labels) {
    return IntStream.range(0, labels.length).toArray();
  }

  private static Split.Stratified cutter(int[] labels, long seed, boolean coversRare) {
    return new Split.Stratified(
        rows -> Arrays.stream(rows).map(row -> labels[row]).toArray(), seed, coversRare);
  }

  private static double count(int[] rows, int[] labels, int label) {
    return Arrays.stream(rows).filter(row -> labels[row] == label).count();
  }

  @Property
  void foldsTakeEveryRowOnceAndEachClassEvenly(
      @ForAll @Size(min = 2, max = 5) List<@IntRange(min = 3, max = 30) Integer> sizes,
      @ForAll @IntRange(min = 2, max = 6) int folds) {
    int[] labels = labels(sizes);
    int[] taken = {};
    for (int fold = 0; fold < folds; fold++) {
      Split split = cutter(labels, 0, false).fold(rows(labels), folds, fold);
      taken = ArrayUtils.addAll(taken, split.taken());
      assertThat(split.kept()).hasSize(labels.length - split.taken().length);
      assertThat(split.taken().length).isBetween(labels.length / folds, labels.length / folds + 1);
      for (int label = 0; label < sizes.size(); label++) {
        assertThat(count(split.taken(), labels, label))
            .isCloseTo((double) sizes.get(label) / folds, within(0.99));
      }
    }
    assertThat(taken).containsExactlyInAnyOrder(rows(labels));
  }

  @Example
  void anotherSeedTakesOtherRows() {
    int[] labels = labels(List.of(50, 50));
    assertThat(cutter(labels, 1, false).share(rows(labels), 0.2, Split.Purpose.TEST).taken())
        .isNotEqualTo(
            cutter(labels, 0, false).share(rows(labels), 0.2, Split.Purpose.TEST).taken());
  }

  @Property
  void eachClassGivesItsShare(
      @ForAll @Size(min = 2, max = 8) List<@IntRange(min = 4, max = 60) Integer> sizes,
      @ForAll @DoubleRange(min = 0.1, max = 0.5) double fraction) {
    int[] labels = labels(sizes);
    Split split = cutter(labels, 0, false).share(rows(labels), fraction, Split.Purpose.VALIDATION);
    assertThat(split.taken()).hasSize((int) Math.round(fraction * labels.length)).isSorted();
    assertThat(split.kept())
        .hasSize(labels.length - split.taken().length)
        .doesNotContain(split.taken());
    for (int label = 0; label < sizes.size(); label++) {
      assertThat(count(split.taken(), labels, label))
          .isCloseTo((double) sizes.get(label) * split.taken().length / labels.length, within(1.0));
    }
  }

  @Property
  void everyClassStaysInTraining(
      @ForAll @Size(min = 2, max = 8) List<@IntRange(min = 1, max = 5) Integer> sizes,
      @ForAll boolean coversRare) {
    int[] labels = labels(sizes);
    Split split = cutter(labels, 0, coversRare).share(rows(labels), 0.99, Split.Purpose.TEST);
    assertThat(Arrays.stream(split.kept()).map(row -> labels[row]))
        .containsExactlyElementsOf(IntStream.range(0, sizes.size()).boxed().toList());
  }

  @Example
  void aRareClassGivesOneRowIfItCanKeepTwo() {
    int[] labels = labels(List.of(400, 3, 2));
    int[] taken =
        cutter(labels, 0, true).share(rows(labels), 0.1, Split.Purpose.VALIDATION).taken();
    assertThat(List.of(count(taken, labels, 1), count(taken, labels, 2))).containsExactly(1.0, 0.0);
  }

  @Example
  void takesRowsFromAllOverTheFile() {
    int[] labels = new int[10_000];
    // The mean of 1,000 uniform positions has a deviation below 92.
    assertThat(
            Arrays.stream(
                    cutter(labels, 0, false).share(rows(labels), 0.1, Split.Purpose.TEST).taken())
                .average()
                .orElseThrow())
        .isCloseTo(5000, within(300.0));
  }

  @Example
  void aSliceKeepsTheProportions() {
    int[] labels = labels(List.of(300, 100));
    int[] slice = cutter(labels, 0, false).slice(rows(labels), 40);
    assertThat(List.of(count(slice, labels, 0), count(slice, labels, 1)))
        .containsExactly(30.0, 10.0);
  }

  @Property
  void aGroupIsNeverCutAndIsInOneFold(
      @ForAll @Size(min = 30, max = 80) List<@IntRange(max = 11) Integer> drawn,
      @ForAll @IntRange(min = 2, max = 4) int folds) {
    int[] groups = drawn.stream().mapToInt(group -> group).toArray();
    int[] labels = IntStream.range(0, groups.length).map(row -> row % 3).toArray();
    Split.Splitter splitter = new Split.ByGroup(cutter(labels, 0, true), groups);
    List<Split> splits =
        IntStream.range(0, folds)
            .mapToObj(fold -> splitter.fold(rows(labels), folds, fold))
            .collect(Collectors.toList());
    assertThat(splits.stream().flatMapToInt(split -> Arrays.stream(split.taken())).toArray())
        .containsExactlyInAnyOrder(rows(labels));
    splits.add(splitter.share(rows(labels), 0.3, Split.Purpose.TEST));
    for (Split split : splits) {
      Set<Integer> taken =
          Arrays.stream(split.taken()).mapToObj(drawn::get).collect(Collectors.toSet());
      assertThat(Arrays.stream(split.kept()).mapToObj(drawn::get)).noneMatch(taken::contains);
    }
  }

  @Property
  void nothingThatIsKeptIsAsLateAsWhatIsTaken(
      @ForAll @Size(min = 10, max = 60) List<@IntRange(max = 25) Integer> times,
      @ForAll @IntRange(max = 2) int fold) {
    Split.Splitter splitter = new Split.ByTime(times::get);
    int[] rows = IntStream.range(0, times.size()).toArray();
    for (Split split :
        List.of(splitter.share(rows, 0.2, Split.Purpose.TEST), splitter.fold(rows, 3, fold))) {
      int last = Arrays.stream(split.kept()).map(times::get).max().orElseThrow();
      assertThat(Arrays.stream(split.taken()).mapToObj(times::get)).allMatch(time -> time > last);
    }
  }

  /** The example of scikit-learn's TimeSeriesSplit. */
  @Example
  void foldsInTimeRollForward() {
    Split split = new Split.ByTime(row -> row).fold(new int[] {0, 1, 2, 3, 4, 5}, 5, 2);
    assertThat(split.kept()).containsExactly(0, 1, 2);
    assertThat(split.taken()).containsExactly(3);
  }
}
