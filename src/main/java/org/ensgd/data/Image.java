package org.ensgd.data;

/** Unsigned bytes in row, column, channel order. */
@SuppressWarnings("ArrayRecordComponent")
record Image(Shape shape, byte[] pixels) {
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

  /** Stretches to a square. Each pixel is the mean of the area it covers, in whole numbers. */
  Image scaledTo(int side) {
    int channels = shape.channels();
    byte[] scaled = new byte[side * side * channels];
    long area = (long) shape.height() * shape.width();
    for (int at = 0; at < scaled.length; at++) {
      long sum = weightedSum(at / channels / side, at / channels % side, at % channels, side);
      scaled[at] = (byte) ((sum + area / 2) / area);
    }
    return new Image(new Shape(channels, side, side), scaled);
  }

  /** Lengths count units of which an old pixel has {@code side}, and a new one the old size. */
  private long weightedSum(int row, int column, int channel, int side) {
    long top = (long) row * shape.height();
    long left = (long) column * shape.width();
    long sum = 0;
    for (long y = top / side; y * side < top + shape.height(); y++) {
      long height = Math.min((y + 1) * side, top + shape.height()) - Math.max(y * side, top);
      for (long x = left / side; x * side < left + shape.width(); x++) {
        long width = Math.min((x + 1) * side, left + shape.width()) - Math.max(x * side, left);
        sum +=
            height
                * width
                * (pixels[(int) (y * shape.width() + x) * shape.channels() + channel] & 0xFF);
      }
    }
    return sum;
  }
}
