package org.ensgd.data;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.ensgd.common.BadInputException;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.FloatExamples;
import org.ensgd.data.examples.PixelExamples;
import org.ensgd.data.examples.Shape;

/** Maps pixels from 0…brightest to −1…1. */
public record PixelScaling(RawData.Images images) implements Transform {
  static final String KIND = "pixels";
  private static final int RGB = 3;

  static PixelScaling read(JsonNode json) {
    Shape shape =
        new Shape(positive(json, "channels"), positive(json, "height"), positive(json, "width"));
    return new PixelScaling(
        new RawData.Images(
            shape,
            positive(json, "brightest"),
            json.has("white") ? positive(json, "white") : ImageFiles.USUAL_WHITE));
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
        .put("channels", shape().channels())
        .put("height", shape().height())
        .put("width", shape().width())
        .put("brightest", images.brightest());
    if (images.white() != ImageFiles.USUAL_WHITE) {
      json.put("white", images.white());
    }
  }

  @Override
  public int version() {
    return images.white() == ImageFiles.USUAL_WHITE ? 1 : 2;
  }

  public int brightest() {
    return images.brightest();
  }

  @Override
  public Shape shape() {
    return images.shape();
  }

  @Override
  public Examples apply(RawData.Layout layout, List<Row> rows, int[] labels) {
    Shape grey = new Shape(1, shape().height(), shape().width());
    boolean greyForColour =
        shape().channels() == RGB
            && layout.equals(new RawData.Images(grey, images.brightest(), images.white()));
    if (!layout.equals(images) && !greyForColour) {
      throw new BadInputException(
          rows.get(0).file()
              + ": the model takes "
              + describe()
              + ", but this data has "
              + Transform.describe(layout)
              + ".");
    }
    byte[][] pixels = new byte[rows.size()][];
    for (int row = 0; row < pixels.length; row++) {
      pixels[row] = greyForColour ? toColour(rows.get(row).pixels()) : rows.get(row).pixels();
    }
    return images.brightest() == 255
        ? new PixelExamples(shape(), pixels, labels)
        : new FloatExamples(shape(), scaled(pixels), labels);
  }

  static byte[] toColour(byte[] grey) {
    byte[] colour = new byte[grey.length * RGB];
    for (int at = 0; at < colour.length; at++) {
      colour[at] = grey[at / RGB];
    }
    return colour;
  }

  private float[][] scaled(byte[][] pixels) {
    float centre = images.brightest() / 2f;
    int channels = shape().channels();
    int area = shape().height() * shape().width();
    float[][] rows = new float[pixels.length][shape().size()];
    for (int row = 0; row < rows.length; row++) {
      for (int at = 0; at < shape().size(); at++) {
        rows[row][at % channels * area + at / channels] =
            ((pixels[row][at] & 0xFF) - centre) / centre;
      }
    }
    return rows;
  }

  @Override
  public String describe() {
    return Transform.describe(images) + ", scaled to [-1, 1]";
  }
}
