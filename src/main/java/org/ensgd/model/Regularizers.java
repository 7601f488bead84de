package org.ensgd.model;

/**
 * The rivals of weight noise that change a step, but neither the network nor its loss.
 *
 * @param dropout the rate after every hidden dense layer
 * @param samRho how far uphill sharpness-aware minimization takes its gradient
 */
public record Regularizers(double dropout, double samRho, Augmentation augmentation) {
  public static final Regularizers NONE = new Regularizers(0, 0, Augmentation.NONE);
}
