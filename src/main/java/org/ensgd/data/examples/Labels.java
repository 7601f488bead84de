package org.ensgd.data.examples;

import org.jspecify.annotations.Nullable;

/**
 * What is known of some examples besides their features.
 *
 * @param classes each one's class; all 0 in a regression
 * @param targets a regression's standardised labels
 * @param weights null if all count alike
 * @param groups null if each stands alone
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Labels(
    int[] classes,
    float @Nullable [] targets,
    float @Nullable [] weights,
    int @Nullable [] groups) {
  public static Labels of(int[] classes) {
    return new Labels(classes, null, null, null);
  }
}
