package org.ensgd.data.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.drew.imaging.ImageMetadataReader;
import com.drew.imaging.ImageProcessingException;
import com.drew.metadata.exif.ExifIFD0Directory;
import com.twelvemonkeys.imageio.plugins.webp.WebPImageReaderSpi;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.files.HeapLimit;

/** Decodes an image file to 8-bit grey or RGB, upright and with transparent parts on white. */
public final class ImageFiles {
  public static final int USUAL_WHITE = 65_535;

  private static final int MOST_PIXELS = 1 << 28;
  private static final int HEAP_PER_PIXEL = 12;
  private static final int RGB = 3;

  private ImageFiles() {}

  /** {@code peak} is the brightest value of a grey image of more than 8 bits, and else 0. */
  record Decoded(Image image, double peak) {}

  /** {@code white} is the value that is white in a grey image of more than 8 bits. */
  static Decoded decode(byte[] bytes, String file, int white) {
    try (ImageInputStream input =
        new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes))) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(input);
      // ImageIO finds its plugins only on some class paths.
      WebPImageReaderSpi webp = new WebPImageReaderSpi();
      boolean isWebp = webp.canDecodeInput(input);
      if (!isWebp && !readers.hasNext()) {
        throw new BadInputException(
            file
                + ": this is not a PNG, JPEG, GIF, BMP, TIFF or WebP image. Convert or remove it.");
      }
      ImageReader reader = isWebp ? webp.createReaderInstance() : readers.next();
      try {
        reader.setInput(input, true, true);
        BufferedImage image = read(reader, file);
        if (isWebp && LossyWebp.isLossy(bytes)) {
          LossyWebp.interpolateColours(image);
        }
        double peak = isGrey(image) && isDeep(image) ? peak(image, file) : 0;
        return new Decoded(toBytes(image, white).oriented(orientation(bytes)), peak);
      } finally {
        reader.dispose();
      }
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The JDK's decoders throw all kinds of exceptions on damaged files.
      throw new BadInputException(
          file + ": the image is truncated or damaged. Replace or remove it.", e);
    }
  }

  private static BufferedImage read(ImageReader reader, String file) throws IOException {
    long pixels = (long) reader.getWidth(0) * reader.getHeight(0);
    if (pixels > MOST_PIXELS) {
      throw new BadInputException(
          file + ": the image has more than " + MOST_PIXELS + " pixels. Scale it down.");
    }
    HeapLimit.OF_THIS_JVM.require((double) pixels * HEAP_PER_PIXEL, file);
    // A JPEG that is cut off only gives a warning, and grey for the rest.
    List<String> warnings = new ArrayList<>();
    reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
    BufferedImage image = reader.read(0);
    if (warnings.stream()
        .anyMatch(warning -> warning.matches("(?is).*(truncated|premature end).*"))) {
      throw new EOFException();
    }
    return image;
  }

  /** Returns EXIF's number for how the image is stored; 1, upright, if that cannot be read. */
  private static int orientation(byte[] bytes) {
    String text = new String(bytes, ISO_8859_1);
    if (Stream.of("Exif", "eXIf", "EXIF").noneMatch(text::contains)
        && Stream.of("II*", "MM").noneMatch(text::startsWith)) {
      return 1;
    }
    try {
      ExifIFD0Directory exif =
          ImageMetadataReader.readMetadata(new ByteArrayInputStream(bytes), bytes.length)
              .getFirstDirectoryOfType(ExifIFD0Directory.class);
      Integer orientation =
          exif == null ? null : exif.getInteger(ExifIFD0Directory.TAG_ORIENTATION);
      return orientation == null ? 1 : orientation;
    } catch (ImageProcessingException | IOException | RuntimeException damagedTags) {
      return 1;
    }
  }

  private static boolean isGrey(BufferedImage image) {
    ColorModel model = image.getColorModel();
    return model instanceof ComponentColorModel
        && model.getColorSpace().getType() == ColorSpace.TYPE_GRAY;
  }

  private static boolean isDeep(BufferedImage image) {
    return image.getColorModel().getComponentSize(0) >= Short.SIZE;
  }

  private static double peak(BufferedImage image, String file) {
    DoubleSummaryStatistics values =
        Arrays.stream(
                image
                    .getRaster()
                    .getSamples(0, 0, image.getWidth(), image.getHeight(), 0, (double[]) null))
            .summaryStatistics();
    if (!(values.getMin() >= 0 && values.getMax() <= USUAL_WHITE)) {
      throw new BadInputException(
          "%s: its %s-bit pixels go from %s to %s, and only 0 to %s can be read. Scale them to 8 bits."
              .formatted(
                  file,
                  image.getColorModel().getComponentSize(0),
                  values.getMin(),
                  values.getMax(),
                  USUAL_WHITE));
    }
    return values.getMax();
  }

  private static Image toBytes(BufferedImage image, int white) {
    int width = image.getWidth();
    byte[] colour = new byte[image.getHeight() * width * RGB];
    int[] row = new int[width];
    boolean isGrey = true;
    for (int y = 0; y < image.getHeight(); y++) {
      readRow(image, y, white, row);
      for (int x = 0; x < width; x++) {
        int alpha = row[x] >>> 24;
        int at = (y * width + x) * RGB;
        for (int channel = 0; channel < RGB; channel++) {
          int value = (row[x] >> (16 - 8 * channel)) & 0xFF;
          colour[at + channel] = (byte) ((value * alpha + 255 * (255 - alpha) + 127) / 255);
        }
        isGrey &= colour[at] == colour[at + 1] && colour[at] == colour[at + 2];
      }
    }
    if (!isGrey) {
      return new Image(new Shape(RGB, image.getHeight(), width), colour);
    }
    byte[] grey = new byte[colour.length / RGB];
    for (int at = 0; at < grey.length; at++) {
      grey[at] = colour[at * RGB];
    }
    return new Image(new Shape(1, image.getHeight(), width), grey);
  }

  /** {@code getRGB} takes grey and CMYK for linear light, and would turn 128 into 188. */
  private static void readRow(BufferedImage image, int y, int white, int[] argb) {
    ColorModel model = image.getColorModel();
    if (isGrey(image)) {
      for (int x = 0; x < argb.length; x++) {
        int alpha = model.hasAlpha() ? sample(image, x, y, 1) : 255;
        int grey = isDeep(image) ? deepGrey(image, x, y, white) : sample(image, x, y, 0);
        argb[x] = (alpha << 24) | (grey * 0x010101);
      }
    } else if (model.getColorSpace().getType() == ColorSpace.TYPE_CMYK) {
      for (int x = 0; x < argb.length; x++) {
        int light = 255 - sample(image, x, y, RGB);
        argb[x] = 255;
        for (int ink = 0; ink < RGB; ink++) {
          argb[x] = (argb[x] << 8) | (light - (sample(image, x, y, ink) * light + 127) / 255);
        }
      }
    } else {
      image.getRGB(0, y, argb.length, 1, argb, 0, argb.length);
    }
  }

  /** Values that need no scaling lose their fraction, as in Pillow. */
  private static int deepGrey(BufferedImage image, int x, int y, int white) {
    double value = Math.min(white, image.getRaster().getSampleDouble(x, y, 0));
    return (int) (white == 255 ? value : value * 255 / white + 0.5);
  }

  private static int sample(BufferedImage image, int x, int y, int band) {
    int brightest = (1 << image.getColorModel().getComponentSize(band)) - 1;
    return (Math.max(0, image.getRaster().getSample(x, y, band)) * 255 + brightest / 2) / brightest;
  }
}
