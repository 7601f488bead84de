package org.ensgd.data.encode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.function.Function;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.FloatExamples;
import org.ensgd.data.examples.PixelExamples;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.image.Image;
import org.ensgd.data.image.ImageFiles;
import org.ensgd.data.schema.Notes;
import org.ensgd.data.schema.Rows;

/**
 * Maps pixels from 0…brightest to −1…1.
 *
 * @param white the value that was taken for white in grey files of more than 8 bits
 */
public record PixelScaling(Shape shape, int brightest, int white) implements Transform {
  static final String KIND = "pixels";

  public PixelScaling(Shape shape, int brightest) {
    this(shape, brightest, ImageFiles.USUAL_WHITE);
  }

  static PixelScaling read(JsonNode json) {
    Shape shape =
        new Shape(positive(json, "channels"), positive(json, "height"), positive(json, "width"));
    return new PixelScaling(
        shape,
        positive(json, "brightest"),
        json.has("white") ? positive(json, "white") : ImageFiles.USUAL_WHITE);
  }

  private static int positive(JsonNode json, String field) {
    if (json.path(field).intValue() < 1) {
      throw new IllegalArgumentException("'" + field + "' is not a positive number");
    }
    return json.path(field).intValue();
  }

  @Override
  public void write(ObjectNode json) {
    json.put("kind", KIND)
        .put("channels", shape.channels())
        .put("height", shape.height())
        .put("width", shape.width())
        .put("brightest", brightest);
    if (white != ImageFiles.USUAL_WHITE) {
      json.put("white", white);
    }
  }

  @Override
  public int version() {
    return white == ImageFiles.USUAL_WHITE ? 1 : 2;
  }

  /**
   * Says whether it takes images that were read as the other describes them. Grey ones can be
   * coloured.
   */
  public boolean takes(PixelScaling other) {
    return equals(other)
        || (shape.channels() == 3
            && other.equals(
                new PixelScaling(new Shape(1, shape.height(), shape.width()), brightest, white)));
  }

  @Override
  public Function<int[], Examples> encoder(Rows rows, Notes notes) {
    return chosen -> {
      byte[][] pixels =
          Arrays.stream(chosen)
              .mapToObj(rows.images()::get)
              .map(image -> image.pixels().length == shape.size() ? image : image.toColour())
              .map(Image::pixels)
              .toArray(byte[][]::new);
      int[] none = new int[chosen.length];
      return brightest == 255
          ? new PixelExamples(shape, pixels, none)
          : new FloatExamples(shape, scaled(pixels), none);
    };
  }

  private float[][] scaled(byte[][] pixels) {
    float centre = brightest / 2f;
    int channels = shape.channels();
    int area = shape.height() * shape.width();
    float[][] rows = new float[pixels.length][shape.size()];
    for (int row = 0; row < rows.length; row++) {
      for (int at = 0; at < shape.size(); at++) {
        rows[row][at % channels * area + at / channels] =
            ((pixels[row][at] & 0xFF) - centre) / centre;
      }
    }
    return rows;
  }

  public String images() {
    return shape + " images with pixels from 0 to " + brightest;
  }

  @Override
  public String describe() {
    return images() + ", scaled to [-1, 1]";
  }
}
