package org.ensgd.data;

import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.files.HeapLimit;
import org.jspecify.annotations.Nullable;

/** Decodes a data set's images to one shape: one channel if every image is grey, else three. */
final class ImageSet {
  private final int size;
  private final int white;
  private final HeapLimit heap;
  private final IdentityHashMap<byte[], Shape> shapes = new IdentityHashMap<>();

  /** The brightest value in the training images that are grey and deeper than 8 bits. */
  private double peak;

  private ImageSet(int size, int white, HeapLimit heap) {
    this.size = size;
    this.white = white;
    this.heap = heap;
  }

  /**
   * Lets {@code reader} read the data, and again if its deep images use only the dark end of their
   * range. For a trained model, white is what it was in training.
   *
   * @param size the side that images are scaled to, or 0
   */
  static RawData read(
      int size, @Nullable Preprocessing model, HeapLimit heap, Function<ImageSet, RawData> reader) {
    if (model != null && model.transform() instanceof PixelScaling scaling) {
      return reader.apply(new ImageSet(size, scaling.images().white(), heap));
    }
    ImageSet usual = new ImageSet(size, ImageFiles.USUAL_WHITE, heap);
    RawData raw = reader.apply(usual);
    int white =
        IntStream.of(1, 255, 1023, 4095)
            .filter(value -> usual.peak > 0 && usual.peak <= value)
            .findFirst()
            .orElse(ImageFiles.USUAL_WHITE);
    return white == usual.white ? raw : reader.apply(new ImageSet(size, white, heap));
  }

  Image decode(byte[] bytes, String place, Part part) {
    ImageFiles.Decoded decoded = ImageFiles.decode(bytes, place, white, heap);
    peak = part == Part.TRAIN ? Math.max(peak, decoded.peak()) : peak;
    return size == 0 ? decoded.image() : decoded.image().scaledTo(size, size);
  }

  /** Returns the input of a row that will be passed to {@link #align}. */
  Row.Input keep(Image image) {
    shapes.put(image.pixels(), image.shape());
    return new Row.Pixels(image.pixels());
  }

  /** Colours the grey images if there are others, and refuses images of several sizes. */
  RawData.Images align(Map<Part, List<Row>> parts, List<String> warnings) {
    List<Row> all = parts.values().stream().flatMap(Collection::stream).toList();
    Shape shape = commonShape(all);
    heap.require(all.size() * Heap.toPrepareImage(shape.size()), all.get(0).file());
    shapes.clear();
    for (List<Row> rows : parts.values()) {
      rows.replaceAll(
          row ->
              row.pixels().length == shape.size()
                  ? row
                  : row.withInput(new Row.Pixels(PixelScaling.toColour(row.pixels()))));
    }
    if (white != ImageFiles.USUAL_WHITE) {
      warnings.add(
          "The grey training images of 16 or 32 bits have no value above %s, which is taken for white."
              .formatted(white));
    }
    return new RawData.Images(shape, 255, white);
  }

  private Shape commonShape(List<Row> rows) {
    Shape common = Objects.requireNonNull(shapes.get(rows.get(0).pixels()));
    for (Row row : rows) {
      Shape shape = Objects.requireNonNull(shapes.get(row.pixels()));
      if (shape.height() != common.height() || shape.width() != common.width()) {
        throw new BadInputException(
            ("%s: this image has %sx%s pixels, but %s has %sx%s. Add image_size: 32, say, to the"
                    + " dataset to scale them all.")
                .formatted(
                    row.origin(),
                    shape.width(),
                    shape.height(),
                    rows.get(0).origin(),
                    common.width(),
                    common.height()));
      }
      common = shape.channels() > common.channels() ? shape : common;
    }
    return common;
  }
}
