package org.ensgd.data.cache;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.FloatExamples;
import org.ensgd.data.examples.Labels;
import org.ensgd.data.examples.MappedExamples;
import org.ensgd.data.examples.PixelExamples;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.data.files.MappedRecords;
import org.ensgd.data.files.ScratchFile;
import org.jspecify.annotations.Nullable;

/**
 * One part's examples as bytes: a header, a record for each example, and then any weights and
 * groups. The bytes are hashed into every trial's id, so they must never change.
 */
public final class ExampleCodec {
  private static final int PIXELS = 1;
  private static final int FLOATS = 2;
  private static final int SPARSE = 3;
  private static final int KIND = 7;

  /** Added to the kind where each label is the bits of a regression's target. */
  private static final int TARGETS = 8;

  private static final int WEIGHTS = 16;
  private static final int GROUPS = 32;

  /** Added where all sparse rows have one length, which follows the header. */
  private static final int EVEN = 64;

  /** Where a sparse record has its indices, after its label and its length. */
  private static final int INDICES_AT = Integer.BYTES + Long.BYTES;

  private static final int INPUTS_AT_A_TIME = 1 << 16;

  /** Maps some records of the file that is being read, from where the reading stands. */
  interface Mapper {
    MappedRecords map(int count, int recordBytes) throws IOException;
  }

  private ExampleCodec() {}

  /**
   * Returns the bytes of each record of a table; 0 for texts and images, which are never mapped.
   */
  public static int recordBytes(Examples examples) {
    if (examples instanceof SparseExamples sparse) {
      return sparse.entries() == 0
          ? 0
          : INDICES_AT + sparse.entries() * (Integer.BYTES + Float.BYTES);
    }
    return examples instanceof PixelExamples || examples.shape().isImage()
        ? 0
        : Integer.BYTES + examples.shape().size() * Float.BYTES;
  }

  /**
   * Encodes a table's rows into a scratch file, a few at a time, and maps it. The result has no
   * labels.
   */
  public static Examples onDisk(int[] rows, Function<int[], Examples> encoder, Path folder) {
    Examples none = encoder.apply(new int[0]);
    int each = recordBytes(none);
    int step = Math.max(1, INPUTS_AT_A_TIME * Float.BYTES / each);
    ByteBuffer bytes = ByteBuffer.allocateDirect(step * each);
    try (ScratchFile file = new ScratchFile(folder)) {
      for (long from = 0; from < rows.length; from += step) {
        Examples some =
            encoder.apply(
                Arrays.copyOfRange(rows, (int) from, (int) Math.min(rows.length, from + step)));
        for (int example = 0; example < some.count(); example++) {
          bytes.put(record(some, example));
        }
        file.write(bytes.flip(), from * each);
        bytes.clear();
      }
      return mapped(none, file.map(0, rows.length, each));
    }
  }

  private static Examples mapped(Examples like, MappedRecords records) {
    if (!(like instanceof SparseExamples sparse)) {
      return new MappedExamples(like.shape(), records, like.labels());
    }
    int entries = sparse.entries();
    return new SparseExamples(
        like.shape().size(),
        row ->
            ints(
                records
                    .buffer(row)
                    .slice(records.offset(row) + INDICES_AT, entries * Integer.BYTES)),
        row ->
            floats(
                records
                    .buffer(row)
                    .slice(
                        records.offset(row) + INDICES_AT + entries * Integer.BYTES,
                        entries * Float.BYTES)),
        like.labels(),
        entries);
  }

  static void write(Examples examples, DataOutputStream output) throws IOException {
    Labels labels = examples.labels();
    int entries = examples instanceof SparseExamples sparse ? sparse.entries() : 0;
    int kind =
        (examples instanceof PixelExamples
                ? PIXELS
                : examples instanceof SparseExamples ? SPARSE : FLOATS)
            + (examples.hasTargets() ? TARGETS : 0)
            + (labels.weights() != null ? WEIGHTS : 0)
            + (labels.groups() != null ? GROUPS : 0)
            + (entries > 0 ? EVEN : 0);
    Shape shape = examples.shape();
    for (int size :
        new int[] {kind, shape.channels(), shape.height(), shape.width(), examples.count()}) {
      writeSize(size, output);
    }
    if (entries > 0) {
      writeSize(entries, output);
    }
    for (int example = 0; example < examples.count(); example++) {
      output.write(record(examples, example));
    }
    for (int example = 0; labels.weights() != null && example < examples.count(); example++) {
      output.writeFloat(examples.weight(example));
    }
    for (int example = 0; labels.groups() != null && example < examples.count(); example++) {
      output.writeInt(examples.group(example));
    }
  }

  private static byte[] record(Examples examples, int example) {
    ByteBuffer record;
    if (examples instanceof PixelExamples images) {
      record =
          ByteBuffer.allocate(Integer.BYTES + images.shape().size())
              .put(Integer.BYTES, images.pixels(example));
    } else if (examples instanceof SparseExamples sparse) {
      int[] indices = sparse.indices(example);
      record =
          ByteBuffer.allocate(INDICES_AT + indices.length * (Integer.BYTES + Float.BYTES))
              .putLong(Integer.BYTES, sealed(indices.length));
      record.position(INDICES_AT).asIntBuffer().put(indices);
      record
          .position(INDICES_AT + indices.length * Integer.BYTES)
          .asFloatBuffer()
          .put(sparse.values(example));
    } else {
      record = ByteBuffer.allocate(Integer.BYTES + examples.shape().size() * Float.BYTES);
      if (examples instanceof MappedExamples mapped) {
        mapped.records().buffer(example).get(mapped.records().offset(example), record.array());
      } else {
        record
            .position(Integer.BYTES)
            .asFloatBuffer()
            .put(((FloatExamples) examples).features(example));
      }
    }
    return record
        .putInt(
            0,
            examples.hasTargets()
                ? Float.floatToIntBits(examples.target(example))
                : examples.label(example))
        .array();
  }

  /** With a {@code mapper}, a table's features stay in the file. */
  static Examples read(DataInputStream input, @Nullable Mapper mapper) throws IOException {
    int kind = readSize(input);
    Shape shape = new Shape(readSize(input), readSize(input), readSize(input));
    int count = readSize(input);
    int entries = (kind & EVEN) == 0 ? 0 : readSize(input);
    boolean isMapped =
        mapper != null && !shape.isImage() && ((kind & KIND) == FLOATS || entries > 0);
    int[] classes = new int[count];
    byte[][] pixels = new byte[(kind & KIND) == PIXELS ? count : 0][];
    int[][] indices = new int[(kind & KIND) == SPARSE && !isMapped ? count : 0][];
    float[][] values = new float[(kind & KIND) == PIXELS || isMapped ? 0 : count][];
    Examples features =
        switch (kind & KIND) {
          case PIXELS -> new PixelExamples(shape, pixels, classes);
          case FLOATS -> new FloatExamples(shape, values, classes);
          default ->
              new SparseExamples(
                  shape.size(),
                  row -> indices[row],
                  row -> values[row],
                  Labels.of(classes),
                  entries);
        };
    byte[] skipped = new byte[isMapped ? recordBytes(features) - Integer.BYTES : 0];
    if (isMapped && mapper != null) {
      features = mapped(features, mapper.map(count, recordBytes(features)));
    }
    for (int example = 0; example < count; example++) {
      classes[example] = input.readInt();
      if (isMapped) {
        // They are read all the same, for the checksum.
        input.readFully(skipped);
      } else if ((kind & KIND) == PIXELS) {
        pixels[example] = readBytes(shape.size(), input).array();
      } else {
        int length = (kind & KIND) == FLOATS ? shape.size() : readSize(input);
        if ((kind & KIND) == SPARSE) {
          indices[example] = ints(readBytes(length * Integer.BYTES, input));
        }
        values[example] = floats(readBytes(length * Float.BYTES, input));
      }
    }
    float[] targets = (kind & TARGETS) == 0 ? null : new float[count];
    for (int example = 0; targets != null && example < count; example++) {
      targets[example] = Float.intBitsToFloat(classes[example]);
      classes[example] = 0;
    }
    float[] weights = (kind & WEIGHTS) == 0 ? null : floats(readBytes(count * Float.BYTES, input));
    return features.with(
        new Labels(
            classes,
            targets,
            weights,
            (kind & GROUPS) == 0 ? null : ints(readBytes(count * Integer.BYTES, input))));
  }

  private static int[] ints(ByteBuffer bytes) {
    int[] values = new int[bytes.remaining() / Integer.BYTES];
    bytes.asIntBuffer().get(values);
    return values;
  }

  private static float[] floats(ByteBuffer bytes) {
    float[] values = new float[bytes.remaining() / Float.BYTES];
    bytes.asFloatBuffer().get(values);
    return values;
  }

  static ByteBuffer readBytes(int count, DataInputStream input) throws IOException {
    byte[] bytes = new byte[count];
    input.readFully(bytes);
    return ByteBuffer.wrap(bytes);
  }

  /** A size stands beside its complement, so that a damaged one is never allocated. */
  private static long sealed(int size) {
    return (long) ~size << Integer.SIZE | size;
  }

  static void writeSize(int size, DataOutputStream output) throws IOException {
    output.writeLong(sealed(size));
  }

  static int readSize(DataInputStream input) throws IOException {
    long both = input.readLong();
    require((int) both >= 0 && both == sealed((int) both));
    return (int) both;
  }

  static void require(boolean intact) throws IOException {
    if (!intact) {
      throw new IOException("the prepared data is damaged or from another release");
    }
  }
}
