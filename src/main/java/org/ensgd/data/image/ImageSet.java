package org.ensgd.data.image;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.Part;
import org.ensgd.data.RawData;
import org.ensgd.data.encode.PixelScaling;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.files.HeapLimit;
import org.jspecify.annotations.Nullable;

/** Decodes a data set's images to one shape: one channel if every image is grey, else three. */
public final class ImageSet {
  private final int size;
  private final int white;
  private boolean isTraining = true;

  /** The brightest value in the training images that are grey and deeper than 8 bits. */
  private double peak;

  public ImageSet(int size, int white) {
    this.size = size;
    this.white = white;
  }

  /**
   * Lets {@code reader} read the data, and again if its deep images use only the dark end of their
   * range. For a trained model, white is what it was in training.
   *
   * @param size the side that images are scaled to, or 0
   */
  public static RawData read(
      int size, @Nullable Preprocessing model, Function<ImageSet, RawData> reader) {
    if (model != null && model.transform() instanceof PixelScaling scaling) {
      return reader.apply(new ImageSet(size, scaling.white()));
    }
    ImageSet usual = new ImageSet(size, ImageFiles.USUAL_WHITE);
    RawData raw = reader.apply(usual);
    int white =
        IntStream.of(1, 255, 1023, 4095)
            .filter(value -> usual.peak > 0 && usual.peak <= value)
            .findFirst()
            .orElse(ImageFiles.USUAL_WHITE);
    return white == usual.white ? raw : reader.apply(new ImageSet(size, white));
  }

  /** Says whose images come next. */
  public void start(Part part) {
    isTraining = part == Part.TRAIN;
  }

  public Image decode(byte[] bytes, String place) {
    ImageFiles.Decoded decoded = ImageFiles.decode(bytes, place, white);
    peak = isTraining ? Math.max(peak, decoded.peak()) : peak;
    return size == 0 ? decoded.image() : decoded.image().scaledTo(size, size);
  }

  /** Returns what all the images are once the grey ones are coloured, and refuses several sizes. */
  public PixelScaling common(
      List<Image> images, IntFunction<String> origins, Consumer<String> warnings) {
    Shape common = images.get(0).shape();
    for (int at = 0; at < images.size(); at++) {
      Shape shape = images.get(at).shape();
      if (shape.height() != common.height() || shape.width() != common.width()) {
        throw new BadInputException(
            "%s: this image has %sx%s pixels, but %s has %sx%s. Add image_size: 32, say, to the dataset to scale them all."
                .formatted(
                    origins.apply(at),
                    shape.width(),
                    shape.height(),
                    origins.apply(0),
                    common.width(),
                    common.height()));
      }
      common = shape.channels() > common.channels() ? shape : common;
    }
    HeapLimit.OF_THIS_JVM.require((double) images.size() * common.size(), origins.apply(0));
    if (white != ImageFiles.USUAL_WHITE) {
      warnings.accept(
          "The grey training images of 16 or 32 bits have no value above %s, which is taken for white."
              .formatted(white));
    }
    return new PixelScaling(common, 255, white);
  }
}
