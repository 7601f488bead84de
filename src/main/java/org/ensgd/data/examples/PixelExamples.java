package org.ensgd.data.examples;

import org.jspecify.annotations.Nullable;

/** Images kept as bytes, a quarter of the memory that floats would take. */
public final class PixelExamples implements Examples {
  /** A pixel p reaches the network as (p - CENTRE) * SCALE, within [-1, 1]. */
  public static final float CENTRE = 127.5f;

  public static final float SCALE = 1 / CENTRE;

  private final Shape shape;
  private final byte[][] pixels;
  private final int[] labels;
  private final float @Nullable [] targets;

  /** Keeps the arrays. Each image is unsigned bytes in row, column, channel order. */
  public PixelExamples(Shape shape, byte[][] pixels, int[] labels) {
    this(shape, pixels, labels, null);
  }

  private PixelExamples(Shape shape, byte[][] pixels, int[] labels, float @Nullable [] targets) {
    this.shape = shape;
    this.pixels = pixels;
    this.labels = labels;
    this.targets = targets;
  }

  /** Returns unsigned bytes in row, column, channel order. */
  public byte[] pixels(int example) {
    return pixels[example];
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public int count() {
    return labels.length;
  }

  @Override
  public int label(int example) {
    return labels[example];
  }

  @Override
  public float target(int example) {
    return targets == null ? 0 : targets[example];
  }

  @Override
  public boolean hasTargets() {
    return targets != null;
  }

  @Override
  public PixelExamples withTargets(float[] targets) {
    return new PixelExamples(shape, pixels, new int[count()], targets);
  }

  @Override
  public void copyFeatures(int example, float[] target, int at) {
    byte[] image = pixels[example];
    int channels = shape.channels();
    int area = shape.height() * shape.width();
    for (int channel = 0; channel < channels; channel++) {
      for (int position = 0; position < area; position++) {
        int pixel = image[position * channels + channel] & 0xFF;
        target[at + channel * area + position] = (pixel - CENTRE) * SCALE;
      }
    }
  }
}
