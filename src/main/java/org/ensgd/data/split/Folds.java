package org.ensgd.data.split;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ensgd.data.examples.Examples;

/** Cuts prepared examples into folds, as {@link Parts} cuts rows. */
public final class Folds {
  private Folds() {}

  /**
   * Returns each fold's examples, in their order. Classes, or ranges of the target, are in
   * proportion, and groups stay whole. With few examples or groups, some folds are empty.
   */
  public static List<int[]> of(Examples examples, int folds, long seed) {
    int[] all = IntStream.range(0, examples.count()).toArray();
    int[] strata =
        examples.hasTargets() ? Parts.ranges(examples::target, all) : examples.labels().classes();
    Split.Stratified stratified =
        new Split.Stratified(
            rows -> Arrays.stream(rows).map(row -> strata[row]).toArray(), seed, false);
    int[] groups = examples.labels().groups();
    Split.Splitter splitter = groups == null ? stratified : new Split.ByGroup(stratified, groups);
    return IntStream.range(0, folds)
        .mapToObj(fold -> splitter.fold(all, folds, fold).taken())
        .toList();
  }
}
