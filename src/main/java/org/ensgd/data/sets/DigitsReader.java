package org.ensgd.data.sets;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.ensgd.data.DataReader;
import org.ensgd.data.Part;
import org.ensgd.data.RawData;
import org.ensgd.data.Resources;
import org.ensgd.data.encode.PixelScaling;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.image.Image;

/** The bundled UCI handwritten digits: a line holds 64 pixels from 0 to 16, then the digit. */
public final class DigitsReader implements DataReader {
  private static final Shape SHAPE = new Shape(1, 8, 8);
  private static final int BRIGHTEST = 16;

  @Override
  public List<FileTree> files() {
    return List.of();
  }

  @Override
  public RawData read() {
    List<Row> rows = new ArrayList<>();
    for (String line : lines()) {
      String[] cells = line.split(",", -1);
      byte[] pixels = new byte[SHAPE.size()];
      for (int at = 0; at < pixels.length; at++) {
        pixels[at] = Byte.parseByte(cells[at]);
      }
      rows.add(
          new Row(
              cells[pixels.length],
              "",
              new Image(SHAPE, pixels),
              "digits",
              "line",
              rows.size() + 1L));
    }
    return Row.data(
        Map.of(Part.TRAIN, rows),
        new PixelScaling(SHAPE, BRIGHTEST),
        List.of(),
        RawData.TEST_FRACTION,
        List.of());
  }

  private static List<String> lines() {
    try (InputStream input =
        new GZIPInputStream(new ByteArrayInputStream(Resources.read("digits.csv.gz")))) {
      return new String(input.readAllBytes(), US_ASCII).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
