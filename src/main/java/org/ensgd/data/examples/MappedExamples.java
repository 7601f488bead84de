package org.ensgd.data.examples;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;
import org.ensgd.data.PreparedDataCodec;
import org.ensgd.data.Row;
import org.ensgd.data.files.MappedRecords;
import org.ensgd.data.files.ScratchFile;

/**
 * Dense rows in a mapped file, which takes no heap. Each is its label or target and then its
 * features, as {@link PreparedDataCodec} writes them.
 */
public final class MappedExamples implements Examples {
  private static final int BYTES_AT_A_TIME = 1 << 20;

  private final Shape shape;
  private final int count;
  private final boolean hasTargets;
  private final MappedRecords records;

  public MappedExamples(Shape shape, int count, boolean hasTargets, MappedRecords records) {
    this.shape = shape;
    this.count = count;
    this.hasTargets = hasTargets;
    this.records = records;
  }

  public static int recordBytes(Shape shape) {
    return Integer.BYTES + shape.size() * Float.BYTES;
  }

  /** Encodes the rows into the file, a few at a time. */
  public static Examples of(
      List<Row> rows, Function<List<Row>, Examples> encoding, ScratchFile file) {
    Examples none = encoding.apply(List.of());
    int each = recordBytes(none.shape());
    int step = Math.max(1, BYTES_AT_A_TIME / each);
    ByteBuffer bytes = ByteBuffer.allocateDirect(step * each);
    float[] features = new float[none.shape().size()];
    for (long from = 0; from < rows.size(); from += step) {
      Examples some =
          encoding.apply(rows.subList((int) from, (int) Math.min(rows.size(), from + step)));
      for (int example = 0; example < some.count(); example++) {
        bytes.putInt(PreparedDataCodec.labelBits(some, example));
        some.copyFeatures(example, features, 0);
        for (float feature : features) {
          bytes.putFloat(feature);
        }
      }
      file.append(bytes.flip());
      bytes.clear();
    }
    return new MappedExamples(
        none.shape(), rows.size(), none.hasTargets(), file.map(rows.size(), each));
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public int label(int example) {
    return hasTargets ? 0 : records.buffer(example).getInt(records.offset(example));
  }

  @Override
  public float target(int example) {
    return hasTargets ? records.buffer(example).getFloat(records.offset(example)) : 0;
  }

  @Override
  public boolean hasTargets() {
    return hasTargets;
  }

  @Override
  public Examples withTargets(float[] targets) {
    throw new UnsupportedOperationException("mapped examples are stored with their targets");
  }

  @Override
  public void copyFeatures(int example, float[] target, int at) {
    ByteBuffer buffer = records.buffer(example);
    int start = records.offset(example) + Integer.BYTES;
    for (int feature = 0, size = shape.size(); feature < size; feature++) {
      target[at + feature] = buffer.getFloat(start + feature * Float.BYTES);
    }
  }

  /** Copies an example as it is stored. */
  public void copyRecord(int example, byte[] target) {
    records.buffer(example).get(records.offset(example), target);
  }
}
