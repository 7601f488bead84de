package org.ensgd.data.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Brings a lossy WebP image near to what libwebp, and so Pillow and browsers, make of it. The file
 * stores one colour for each square of four pixels. libwebp interpolates between the squares,
 * whereas our decoder repeats the colour.
 */
final class LossyWebp {
  private static final int FIRST_CHUNK = 12;
  private static final int CHUNK_HEADER = 8;
  private static final double[] BT_601 = {0.299, 0.587, 0.114};

  private LossyWebp() {}

  static boolean isLossy(byte[] file) {
    ByteBuffer chunks = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    long at = FIRST_CHUNK;
    while (at + CHUNK_HEADER < file.length) {
      if (new String(file, (int) at, 4, ISO_8859_1).equals("VP8 ")) {
        return true;
      }
      long length = Integer.toUnsignedLong(chunks.getInt((int) at + 4));
      at += CHUNK_HEADER + length + length % 2;
    }
    return false;
  }

  /** Keeps each pixel's brightness, and weighs the colours of the four nearest squares. */
  static void interpolateColours(BufferedImage image) {
    Raster read = image.getData();
    for (int y = 0; y < image.getHeight(); y++) {
      for (int x = 0; x < image.getWidth(); x++) {
        int nextX = beside(x, image.getWidth());
        int nextY = beside(y, image.getHeight());
        for (int band = 0; band < BT_601.length; band++) {
          double change =
              3 * colour(read, nextX, y, band)
                  + 3 * colour(read, x, nextY, band)
                  + colour(read, nextX, nextY, band)
                  - 7 * colour(read, x, y, band);
          long value = Math.round(read.getSample(x, y, band) + change / 16);
          image.getRaster().setSample(x, y, band, (int) Math.max(0, Math.min(255, value)));
        }
      }
    }
  }

  private static int beside(int at, int size) {
    return Math.max(0, Math.min(size - 1, at + (at % 2 == 0 ? -1 : 1)));
  }

  private static double colour(Raster image, int x, int y, int band) {
    double colour = image.getSample(x, y, band);
    for (int each = 0; each < BT_601.length; each++) {
      colour -= BT_601[each] * image.getSample(x, y, each);
    }
    return colour;
  }
}
