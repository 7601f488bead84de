package org.ensgd.data.sets;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.data.DataReader;
import org.ensgd.data.Part;
import org.ensgd.data.RawData;
import org.ensgd.data.encode.PixelScaling;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.data.image.Image;

/**
 * MNIST's format: the type and the sizes, then unsigned bytes.
 *
 * @param files training images and labels, then test images and labels if there are any
 */
public record IdxReader(List<Part> parts, List<FileTree> files) implements DataReader {
  private static final int UNSIGNED_BYTES = 0x08;
  private static final List<String> LABELS =
      IntStream.range(0, 256).mapToObj(Integer::toString).toList();

  /** Sizes, the count first, and one array per item. */
  private record Content(List<Integer> sizes, List<byte[]> items) {}

  public static IdxReader find(Map<Part, FileTree> images) {
    List<FileTree> files = new ArrayList<>();
    for (FileTree file : images.values()) {
      files.add(file);
      files.add(new FileTree(labelsBeside(file.root())));
    }
    return new IdxReader(List.copyOf(images.keySet()), files);
  }

  private static Location labelsBeside(Location images) {
    String name = images.name().replace("images", "labels").replaceFirst("idx[234]", "idx1");
    if (name.equals(images.name())) {
      throw new BadInputException(
          images
              + ": the labels cannot be found from this name. Name the image file, such as"
              + " train-images-idx3-ubyte, with train-labels-idx1-ubyte beside it.");
    }
    String plain = name.replaceFirst("\\.gz$", "");
    try {
      for (String candidate : List.of(name, plain, plain + ".gz")) {
        if (images.parent().child(candidate).exists()) {
          return images.parent().child(candidate);
        }
      }
    } catch (IOException e) {
      throw FileTree.unreadable(images.parent().toString(), e);
    }
    throw new BadInputException(images + ": its labels are missing. Put " + name + " beside it.");
  }

  @Override
  public double heapPerFileByte() {
    return 1.25;
  }

  @Override
  public RawData read() {
    HeapLimit.Tally tally = HeapLimit.OF_THIS_JVM.tally();
    Map<Part, List<Row>> rows = new EnumMap<>(Part.class);
    List<Shape> shapes = new ArrayList<>();
    for (int at = 0; at < parts.size(); at++) {
      FileTree file = files.get(2 * at);
      Content images = content(file, tally);
      shapes.add(shape(images.sizes(), file.root().toString()));
      if (!shapes.get(at).equals(shapes.get(0))) {
        throw new BadInputException(
            "%s: its images are %s, but the training images are %s. Use files of one data set."
                .formatted(file.root(), shapes.get(at), shapes.get(0)));
      }
      rows.put(parts.get(at), rows(images, file, files.get(2 * at + 1)));
    }
    return Row.data(
        rows, new PixelScaling(shapes.get(0), 255), List.of(), RawData.TEST_FRACTION, List.of());
  }

  public static Shape shape(List<Integer> sizes, String file) {
    return switch (sizes.size()) {
      case 1 ->
          throw new BadInputException(file + ": this file holds labels. Name the image file.");
      case 2 -> Shape.flat(sizes.get(1));
      case 3 -> new Shape(1, sizes.get(1), sizes.get(2));
      default -> {
        if (sizes.get(3) > 4) {
          throw new BadInputException(
              file
                  + ": its sizes are "
                  + sizes
                  + ". Save it as count, height, width and at most 4 channels.");
        }
        yield new Shape(sizes.get(3), sizes.get(1), sizes.get(2));
      }
    };
  }

  private List<Row> rows(Content images, FileTree imageFile, FileTree labelFile) {
    Content labels = content(labelFile, HeapLimit.OF_THIS_JVM.tally());
    if (!labels.sizes().equals(images.sizes().subList(0, 1))) {
      throw new BadInputException(
          labelFile.root()
              + ": it should hold one label for each of the "
              + images.items().size()
              + " images in "
              + imageFile.root().name()
              + ", but its sizes are "
              + labels.sizes()
              + ". Use files that belong together.");
    }
    String file = imageFile.root().toString();
    Shape shape = shape(images.sizes(), file);
    List<Row> rows = new ArrayList<>();
    for (byte[] pixels : images.items()) {
      String label = LABELS.get(labels.items().get(rows.size())[0] & 0xFF);
      rows.add(new Row(label, "", new Image(shape, pixels), file, "record", rows.size() + 1L));
    }
    return rows;
  }

  private static Content content(FileTree tree, HeapLimit.Tally tally) {
    List<Content> found = new ArrayList<>();
    tree.visit((entry, content) -> found.add(parse(content, entry.shown(), tally)));
    if (found.size() != 1) {
      throw new BadInputException(
          tree.root() + ": this holds " + found.size() + " files. Name one IDX file.");
    }
    return found.get(0);
  }

  private static Content parse(InputStream content, String file, HeapLimit.Tally tally)
      throws IOException {
    DataInputStream input = new DataInputStream(FileTree.decompressed(content, file));
    List<Integer> sizes = sizes(input, file);
    tally.add(sizes.get(0) * Row.bytesOfImage(itemSize(sizes)));
    tally.check(file);
    List<byte[]> items = new ArrayList<>();
    forEachItem(input, sizes, file, items::add);
    return new Content(sizes, items);
  }

  public static boolean isIdx(byte[] head) {
    return head.length >= 4
        && head[0] == 0
        && head[1] == 0
        && head[2] == UNSIGNED_BYTES
        && head[3] >= 1
        && head[3] <= 4;
  }

  private static double itemSize(List<Integer> sizes) {
    return sizes.stream().skip(1).mapToDouble(size -> size).reduce(1, (one, other) -> one * other);
  }

  /** Reads the header. */
  public static List<Integer> sizes(DataInputStream input, String file) throws IOException {
    byte[] magic = ByteBuffer.allocate(4).putInt(input.readInt()).array();
    if (!isIdx(magic)) {
      throw new BadInputException(
          file
              + ": this is not an IDX file of unsigned bytes, which starts with 00 00 08. Check the dataset's format.");
    }
    List<Integer> sizes = new ArrayList<>();
    for (int dimension = 0; dimension < magic[3]; dimension++) {
      sizes.add(input.readInt());
    }
    if (sizes.stream().anyMatch(size -> size < 1) || itemSize(sizes) > 1 << 30) {
      throw new BadInputException(
          file + ": the header gives the sizes " + sizes + ". The file is empty or damaged.");
    }
    return sizes;
  }

  public static void forEachItem(
      InputStream input, List<Integer> sizes, String file, Consumer<byte[]> receiver)
      throws IOException {
    double itemSize = itemSize(sizes);
    for (int done = 0; done < sizes.get(0); done++) {
      byte[] item = input.readNBytes((int) itemSize);
      if (item.length < itemSize) {
        throw new BadInputException(
            file
                + ", record "
                + (done + 1)
                + ": the file is truncated; its header promises "
                + sizes.get(0)
                + " records. Download or copy it again.");
      }
      receiver.accept(item);
    }
    if (input.read() >= 0) {
      throw new BadInputException(
          file
              + ": more follows the "
              + sizes.get(0)
              + " records that its header promises. Download or copy it again.");
    }
  }
}
