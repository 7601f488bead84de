package org.ensgd.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.apache.commons.io.IOUtils;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.FloatExamples;
import org.ensgd.data.examples.MappedExamples;
import org.ensgd.data.examples.PixelExamples;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.data.files.CountingStream;
import org.ensgd.data.files.MappedRecords;
import org.ensgd.data.files.Sha256;

/**
 * Streams prepared data to and from bytes, for the cache and for executors, or maps them. Neither
 * direction holds a second copy or closes the stream. Damage is noticed, and throws {@link
 * IOException}.
 */
public final class PreparedDataCodec {
  /** "ENSGDAT" and the version. */
  private static final long MAGIC = 0x454E_5347_4441_5401L;

  /** A table of so many bytes is mapped by whoever opens its file. */
  static final long LEAST_MAPPED_BYTES = 128L << 20;

  private static final int BUFFER = 1 << 16;
  private static final int PIXELS = 1;
  private static final int FLOATS = 2;
  private static final int SPARSE = 3;

  /** Added to the kind where each label is the bits of a regression's target. */
  private static final int TARGETS = 8;

  private PreparedDataCodec() {}

  public static void write(PreparedData data, OutputStream target) throws IOException {
    CheckedOutputStream checked =
        new CheckedOutputStream(new BufferedOutputStream(target, BUFFER), new CRC32C());
    DataOutputStream output = new DataOutputStream(checked);
    output.writeLong(MAGIC);
    writeText(data.name(), output);
    writeText(data.contentHash(), output);
    writeSize(data.warnings().size(), output);
    for (String warning : data.warnings()) {
      writeText(warning, output);
    }
    writeContent(
        data.preprocessing().toJson(),
        List.of(data.train(), data.validation(), data.test()),
        output);
    output.writeLong(checked.getChecksum().getValue());
    output.flush();
  }

  /** Reads all of it into the heap. */
  public static PreparedData read(InputStream source) throws IOException {
    return read(source, (input, position) -> readExamples(input, Header.read(input)));
  }

  /** Maps a large table, and reads anything else into the heap. */
  public static PreparedData open(Path file) throws IOException {
    return open(file, Files.size(file) >= LEAST_MAPPED_BYTES);
  }

  static PreparedData open(Path file, boolean mapsTables) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      return read(
          Channels.newInputStream(channel),
          (input, position) -> {
            Header header = Header.read(input);
            if (!mapsTables || header.kind() != FLOATS || header.shape().isImage()) {
              return readExamples(input, header);
            }
            long start = position.getAsLong();
            int each = MappedExamples.recordBytes(header.shape());
            // Skipping reads the bytes, for the checksum.
            IOUtils.skipFully(input, (long) header.count() * each);
            return new MappedExamples(
                header.shape(),
                header.count(),
                header.hasTargets(),
                new MappedRecords(channel, start, header.count(), each));
          });
    }
  }

  private interface PartReader {
    Examples read(DataInputStream input, LongSupplier position) throws IOException;
  }

  private record Header(int kind, boolean hasTargets, Shape shape, int count) {
    static Header read(DataInputStream input) throws IOException {
      int stored = readSize(input);
      Shape shape = new Shape(readSize(input), readSize(input), readSize(input));
      return new Header(stored % TARGETS, stored >= TARGETS, shape, readSize(input));
    }
  }

  private static PreparedData read(InputStream source, PartReader parts) throws IOException {
    CountingStream counted = new CountingStream(new BufferedInputStream(source, BUFFER));
    CheckedInputStream checked = new CheckedInputStream(counted, new CRC32C());
    DataInputStream input = new DataInputStream(checked);
    require(input.readLong() == MAGIC);
    String name = readText(input);
    String hash = readText(input);
    List<String> warnings = new ArrayList<>();
    for (int left = readSize(input); left > 0; left--) {
      warnings.add(readText(input));
    }
    String json = readText(input);
    Examples train = parts.read(input, counted::position);
    Examples validation = parts.read(input, counted::position);
    Examples test = parts.read(input, counted::position);
    require(checked.getChecksum().getValue() == input.readLong());
    return new PreparedData(
        name, hash, Preprocessing.fromJson(json, name), train, validation, test, warnings);
  }

  /** The hash is part of every trial's id, so the bytes of the content must never change. */
  static String contentHash(Preprocessing preprocessing, List<Examples> parts) {
    MessageDigest digest = Sha256.create();
    try (DataOutputStream output =
        new DataOutputStream(
            new BufferedOutputStream(
                new DigestOutputStream(OutputStream.nullOutputStream(), digest), BUFFER))) {
      writeContent(preprocessing.content().toString(), parts, output);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  private static void writeContent(
      String preprocessing, List<Examples> parts, DataOutputStream output) throws IOException {
    writeText(preprocessing, output);
    for (Examples examples : parts) {
      int kind =
          examples instanceof PixelExamples
              ? PIXELS
              : examples instanceof SparseExamples ? SPARSE : FLOATS;
      kind += examples.hasTargets() ? TARGETS : 0;
      Shape shape = examples.shape();
      for (int size :
          new int[] {kind, shape.channels(), shape.height(), shape.width(), examples.count()}) {
        writeSize(size, output);
      }
      byte[] record = new byte[MappedExamples.recordBytes(shape)];
      for (int example = 0; example < examples.count(); example++) {
        if (examples instanceof MappedExamples mapped) {
          mapped.copyRecord(example, record);
          output.write(record);
        } else {
          output.writeInt(labelBits(examples, example));
          writeFeatures(examples, example, output);
        }
      }
    }
  }

  public static int labelBits(Examples examples, int example) {
    return examples.hasTargets()
        ? Float.floatToIntBits(examples.target(example))
        : examples.label(example);
  }

  private static void writeFeatures(Examples examples, int example, DataOutputStream output)
      throws IOException {
    if (examples instanceof PixelExamples images) {
      output.write(images.pixels(example));
    } else if (examples instanceof FloatExamples dense) {
      writeFloats(dense.features(example), output);
    } else if (examples instanceof SparseExamples sparse) {
      int[] indices = sparse.indices(example);
      writeSize(indices.length, output);
      ByteBuffer bytes = ByteBuffer.allocate(indices.length * Integer.BYTES);
      bytes.asIntBuffer().put(indices);
      output.write(bytes.array());
      writeFloats(sparse.values(example), output);
    }
  }

  private static Examples readExamples(DataInputStream input, Header header) throws IOException {
    int kind = header.kind();
    Shape shape = header.shape();
    int[] labels = new int[header.count()];
    byte[][] pixels = new byte[kind == PIXELS ? labels.length : 0][];
    int[][] indices = new int[kind == SPARSE ? labels.length : 0][];
    float[][] values = new float[kind == PIXELS ? 0 : labels.length][];
    for (int example = 0; example < labels.length; example++) {
      labels[example] = input.readInt();
      if (kind == PIXELS) {
        pixels[example] = readBytes(shape.size(), input);
      } else if (kind == FLOATS) {
        values[example] = readFloats(shape.size(), input);
      } else {
        indices[example] = new int[readSize(input)];
        ByteBuffer.wrap(readBytes(indices[example].length * Integer.BYTES, input))
            .asIntBuffer()
            .get(indices[example]);
        values[example] = readFloats(indices[example].length, input);
      }
    }
    Examples examples =
        switch (kind) {
          case PIXELS -> new PixelExamples(shape, pixels, labels);
          case FLOATS -> new FloatExamples(shape, values, labels);
          default -> new SparseExamples(shape.size(), indices, values, labels);
        };
    if (!header.hasTargets()) {
      return examples;
    }
    float[] targets = new float[labels.length];
    for (int example = 0; example < targets.length; example++) {
      targets[example] = Float.intBitsToFloat(labels[example]);
    }
    return examples.withTargets(targets);
  }

  private static void writeFloats(float[] values, DataOutputStream output) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Float.BYTES);
    bytes.asFloatBuffer().put(values);
    output.write(bytes.array());
  }

  private static float[] readFloats(int count, DataInputStream input) throws IOException {
    float[] values = new float[count];
    ByteBuffer.wrap(readBytes(count * Float.BYTES, input)).asFloatBuffer().get(values);
    return values;
  }

  private static void writeText(String text, DataOutputStream output) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    writeSize(bytes.length, output);
    output.write(bytes);
  }

  private static String readText(DataInputStream input) throws IOException {
    return new String(readBytes(readSize(input), input), UTF_8);
  }

  private static byte[] readBytes(int count, DataInputStream input) throws IOException {
    byte[] bytes = new byte[count];
    input.readFully(bytes);
    return bytes;
  }

  /** A size stands beside its complement, so that a damaged one is never allocated. */
  private static void writeSize(int size, DataOutputStream output) throws IOException {
    output.writeLong((long) ~size << Integer.SIZE | size);
  }

  private static int readSize(DataInputStream input) throws IOException {
    long both = input.readLong();
    int size = (int) both;
    require(size >= 0 && (int) (both >>> Integer.SIZE) == ~size);
    return size;
  }

  private static void require(boolean intact) throws IOException {
    if (!intact) {
      throw new IOException("the prepared data is damaged or from another release");
    }
  }
}
