package org.ensgd.data.examples;

/** The size of one example or activation. A flat vector has a height and width of 1. */
public record Shape(int channels, int height, int width) {
  public static Shape flat(int features) {
    return new Shape(features, 1, 1);
  }

  public int size() {
    return Math.multiplyExact(channels, Math.multiplyExact(height, width));
  }

  public boolean isImage() {
    return height > 1 || width > 1;
  }

  @Override
  public String toString() {
    return isImage() ? channels + "x" + height + "x" + width : Integer.toString(channels);
  }
}
