package org.ensgd.data.image;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.ensgd.common.BadInputException;
import org.ensgd.data.encode.PixelScaling;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.schema.Notes;
import org.ensgd.data.sets.IdxReader;

/**
 * Brings new images to the size, the channels and the range that a model was trained on.
 *
 * @param expectsScaling whether the training images were scaled too
 */
public record InputImages(PixelScaling trained, boolean expectsScaling, Notes notes) {
  private static final int WHITE = 255;

  /** Returns one image of an IDX file as an IDX file of its own. */
  public static byte[] asIdx(Shape shape, byte[] pixels) {
    return ByteBuffer.allocate(5 * Integer.BYTES + pixels.length)
        .putInt(0x0804)
        .putInt(1)
        .putInt(shape.height())
        .putInt(shape.width())
        .putInt(shape.channels())
        .put(pixels)
        .array();
  }

  public Image read(byte[] encoded, String place) {
    boolean isIdx = IdxReader.isIdx(encoded);
    Image image =
        isIdx ? idx(encoded, place) : ImageFiles.decode(encoded, place, trained.white()).image();
    Shape wanted = trained.shape();
    Shape found = image.shape();
    if (found.height() != wanted.height() || found.width() != wanted.width()) {
      if (!wanted.isImage() || !found.isImage()) {
        return flat(image, place);
      }
      if (!expectsScaling) {
        notes.add(
            "size",
            () ->
                "%s: this image has %sx%s pixels. Such images are scaled to the model's %sx%s."
                    .formatted(
                        place, found.width(), found.height(), wanted.width(), wanted.height()));
      }
      image = image.scaledTo(wanted.height(), wanted.width());
    }
    byte[] pixels = image.pixels();
    if (found.channels() == 1 && wanted.channels() == 3) {
      pixels = image.toColour().pixels();
    } else if (found.channels() == 3 && wanted.channels() == 1) {
      notes.add(
          "colour", () -> place + ": the model takes grey images, so colours are turned grey.");
      pixels = image.toGrey().pixels();
    } else if (found.channels() != wanted.channels()) {
      throw misfit(found, place);
    }
    return new Image(trained.shape(), inRange(pixels, isIdx, place));
  }

  /** A model that was trained on flat rows takes an image with as many values. */
  private Image flat(Image image, String place) {
    if (image.shape().size() != trained.shape().size()) {
      throw misfit(image.shape(), place);
    }
    return new Image(trained.shape(), inRange(image.pixels(), !image.shape().isImage(), place));
  }

  /** An image file's white is the model's brightest value; raw values are taken as they are. */
  private byte[] inRange(byte[] pixels, boolean isRaw, String place) {
    for (int at = 0; trained.brightest() != WHITE && at < pixels.length; at++) {
      int value = pixels[at] & 0xFF;
      if (isRaw && value > trained.brightest()) {
        throw new BadInputException(
            "%s: the model takes pixels from 0 to %s, and this image has %s. Scale them down."
                .formatted(place, trained.brightest(), value));
      }
      pixels[at] = (byte) (isRaw ? value : (value * trained.brightest() + WHITE / 2) / WHITE);
    }
    return pixels;
  }

  private BadInputException misfit(Shape found, String place) {
    return new BadInputException(
        "%s: this image is %s, and the model takes %s. Give images like those of its training."
            .formatted(place, found, trained.shape()));
  }

  private static Image idx(byte[] encoded, String place) {
    try {
      DataInputStream input = new DataInputStream(new ByteArrayInputStream(encoded));
      List<Integer> sizes = IdxReader.sizes(input, place);
      List<byte[]> items = new ArrayList<>();
      IdxReader.forEachItem(input, sizes, place, items::add);
      return new Image(IdxReader.shape(sizes, place), items.get(0));
    } catch (IOException e) {
      throw FileTree.unreadable(place, e);
    }
  }
}
