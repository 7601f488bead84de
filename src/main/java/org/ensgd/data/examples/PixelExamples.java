package org.ensgd.data.examples;

/** Images kept as bytes, a quarter of the memory that floats would take. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record PixelExamples(Shape shape, byte[][] images, Labels labels) implements Examples {
  /** A pixel p reaches the network as (p - CENTRE) * SCALE, within [-1, 1]. */
  public static final float CENTRE = 127.5f;

  public static final float SCALE = 1 / CENTRE;

  public PixelExamples(Shape shape, byte[][] images, int[] classes) {
    this(shape, images, Labels.of(classes));
  }

  /** Returns unsigned bytes in row, column, channel order. */
  public byte[] pixels(int example) {
    return images[example];
  }

  @Override
  public PixelExamples with(Labels others) {
    return new PixelExamples(shape, images, others);
  }

  @Override
  public void copyFeatures(int example, float[] target, int at) {
    byte[] image = images[example];
    int channels = shape.channels();
    int area = shape.height() * shape.width();
    for (int channel = 0; channel < channels; channel++) {
      for (int position = 0; position < area; position++) {
        int pixel = image[position * channels + channel] & 0xFF;
        target[at + channel * area + position] = (pixel - CENTRE) * SCALE;
      }
    }
  }

  @Override
  public long bytes() {
    return count() * (FloatExamples.ROW_BYTES + (long) shape.size());
  }
}
