package org.ensgd.data.sets;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.data.DataFormat;
import org.ensgd.data.DataReader;
import org.ensgd.data.RawData;
import org.ensgd.data.Resources;
import org.ensgd.data.encode.PixelScaling;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.data.image.Image;

/** CIFAR-100's binary edition: a record is the coarse label, the fine label and R, G, B planes. */
public record CifarReader(FileTree tree) implements DataReader {
  private static final Shape SHAPE = new Shape(3, 32, 32);
  private static final int RECORD = 2 + SHAPE.size();
  private static final int COARSE_CLASSES = 20;

  private static final List<String> FILES = List.of("train.bin", "test.bin");
  private static final List<String> CLASSES =
      List.of(
          new String(Resources.read("cifar-100-classes.txt"), US_ASCII).strip().split("\\s+", -1));

  public static CifarReader find(DataDirectory directory) {
    Optional<FileTree> binary = directory.filesNamed("cifar", "cifar.?100.?binary.*", FILES);
    if (binary.isPresent()) {
      return new CifarReader(binary.get());
    }
    Optional<Location> python =
        directory
            .folderWith("cifar", "train", "test", "meta")
            .or(() -> directory.archive("cifar", "cifar.?100.?python.*"));
    if (python.isPresent()) {
      throw new BadInputException(
          python.get()
              + ": this is the Python edition of CIFAR-100, whose pickles can run code."
              + " The binary edition has the same images. "
              + directory.fetchAdvice(DataFormat.CIFAR100));
    }
    throw directory.missing(
        DataFormat.CIFAR100,
        "cifar-100-binary.tar.gz, or train.bin and test.bin in cifar-100-binary");
  }

  @Override
  public List<FileTree> files() {
    return List.of(tree);
  }

  @Override
  public RawData read() {
    List<Row> train = new ArrayList<>();
    List<Row> test = new ArrayList<>();
    tree.visit(
        (entry, content) -> {
          double held = (double) RECORD * (train.size() + test.size());
          double toCome = test.isEmpty() && entry.name().equals("train.bin") ? 1.2 : 1;
          HeapLimit.OF_THIS_JVM.require(1.05 * (held + toCome * entry.size()), entry.shown());
          readRecords(entry.shown(), content, entry.name().equals("train.bin") ? train : test);
        });
    return new OfficialSet(DataFormat.CIFAR100, CLASSES, 50_000, 10_000)
        .data(tree, train, test, new PixelScaling(SHAPE, 255));
  }

  private static void readRecords(String file, InputStream stored, List<Row> rows)
      throws IOException {
    InputStream content = FileTree.decompressed(stored, file);
    byte[] record = new byte[RECORD];
    int area = SHAPE.height() * SHAPE.width();
    for (long number = 1; ; number++) {
      int length = content.readNBytes(record, 0, RECORD);
      if (length == 0) {
        return;
      }
      if (length < RECORD) {
        throw new BadInputException(
            file
                + ", record "
                + number
                + ": the file is truncated after "
                + length
                + " of this record's "
                + RECORD
                + " bytes. Download or copy it again.");
      }
      int coarse = record[0] & 0xFF;
      int fine = record[1] & 0xFF;
      if (coarse >= COARSE_CLASSES || fine >= CLASSES.size()) {
        throw new BadInputException(
            file
                + ", record "
                + number
                + ": the labels "
                + coarse
                + " and "
                + fine
                + " are not below 20 and 100, so the file is damaged or not CIFAR-100. Download it again.");
      }
      byte[] pixels = new byte[SHAPE.size()];
      for (int channel = 0; channel < SHAPE.channels(); channel++) {
        for (int position = 0; position < area; position++) {
          pixels[position * SHAPE.channels() + channel] = record[2 + channel * area + position];
        }
      }
      rows.add(new Row(CLASSES.get(fine), "", new Image(SHAPE, pixels), file, "record", number));
    }
  }
}
