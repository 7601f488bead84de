package org.ensgd.data.image;

import org.ensgd.data.examples.Shape;

/** Unsigned bytes in row, column, channel order. */
@SuppressWarnings("ArrayRecordComponent")
public record Image(Shape shape, byte[] pixels) {
  /** Undoes the turn or mirroring that an EXIF orientation, from 1 to 8, describes. */
  Image oriented(int orientation) {
    if (orientation < 2 || orientation > 8) {
      return this;
    }
    boolean swapsAxes = orientation >= 5;
    boolean fromRight = orientation == 2 || orientation == 3 || orientation >= 7;
    boolean fromBottom =
        orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    int channels = shape.channels();
    Shape upright =
        swapsAxes
            ? new Shape(channels, /* height= */ shape.width(), /* width= */ shape.height())
            : shape;
    byte[] turned = new byte[pixels.length];
    for (int at = 0; at < pixels.length / channels; at++) {
      int x = swapsAxes ? at / upright.width() : at % upright.width();
      int y = swapsAxes ? at % upright.width() : at / upright.width();
      int source =
          (fromBottom ? shape.height() - 1 - y : y) * shape.width()
              + (fromRight ? shape.width() - 1 - x : x);
      System.arraycopy(pixels, source * channels, turned, at * channels, channels);
    }
    return new Image(upright, turned);
  }

  /** Stretches it. Each pixel is the mean of the area it covers, in whole numbers. */
  Image scaledTo(int height, int width) {
    int channels = shape.channels();
    Shape target = new Shape(channels, height, width);
    byte[] scaled = new byte[target.size()];
    long area = (long) shape.height() * shape.width();
    for (int at = 0; at < scaled.length; at++) {
      long sum = weightedSum(at / channels / width, at / channels % width, at % channels, target);
      scaled[at] = (byte) ((sum + area / 2) / area);
    }
    return new Image(target, scaled);
  }

  /** Lengths count units of which an old pixel has the new size, and a new one the old size. */
  private long weightedSum(int row, int column, int channel, Shape target) {
    long top = (long) row * shape.height();
    long left = (long) column * shape.width();
    int tall = target.height();
    int wide = target.width();
    long sum = 0;
    for (long y = top / tall; y * tall < top + shape.height(); y++) {
      long height = Math.min((y + 1) * tall, top + shape.height()) - Math.max(y * tall, top);
      for (long x = left / wide; x * wide < left + shape.width(); x++) {
        long width = Math.min((x + 1) * wide, left + shape.width()) - Math.max(x * wide, left);
        sum +=
            height
                * width
                * (pixels[(int) (y * shape.width() + x) * shape.channels() + channel] & 0xFF);
      }
    }
    return sum;
  }

  public Image toColour() {
    byte[] colour = new byte[3 * pixels.length];
    for (int at = 0; at < colour.length; at++) {
      colour[at] = pixels[at / 3];
    }
    return new Image(new Shape(3, shape.height(), shape.width()), colour);
  }

  /** Weighs red, green and blue as ITU-R 601 does. */
  Image toGrey() {
    byte[] grey = new byte[shape.height() * shape.width()];
    for (int at = 0; at < grey.length; at++) {
      int luma =
          299 * (pixels[3 * at] & 0xFF)
              + 587 * (pixels[3 * at + 1] & 0xFF)
              + 114 * (pixels[3 * at + 2] & 0xFF);
      grey[at] = (byte) ((luma + 500) / 1000);
    }
    return new Image(new Shape(1, shape.height(), shape.width()), grey);
  }
}
