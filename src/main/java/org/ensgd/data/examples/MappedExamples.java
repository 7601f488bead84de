package org.ensgd.data.examples;

import java.nio.ByteBuffer;
import org.ensgd.data.files.MappedRecords;

/**
 * Dense rows in a mapped file, which takes no heap. A record has its features after four bytes of
 * label.
 */
public record MappedExamples(Shape shape, MappedRecords records, Labels labels)
    implements Examples {
  @Override
  public MappedExamples with(Labels others) {
    return new MappedExamples(shape, records, others);
  }

  @Override
  public void copyFeatures(int example, float[] target, int at) {
    ByteBuffer buffer = records.buffer(example);
    int start = records.offset(example) + Integer.BYTES;
    for (int feature = 0, size = shape.size(); feature < size; feature++) {
      target[at + feature] = buffer.getFloat(start + feature * Float.BYTES);
    }
  }

  @Override
  public long bytes() {
    return count() * (Integer.BYTES + (long) shape.size() * Float.BYTES);
  }
}
