package org.ensgd.data;

import java.util.List;
import org.ensgd.data.encode.PixelScaling;
import org.ensgd.data.schema.Rows;
import org.jspecify.annotations.Nullable;

/**
 * A data set as read. Each part lists its rows in their order, and is empty if the source has none.
 *
 * @param pixels what the images are, if the rows have any
 * @param classNames in label order, for a data set that fixes them; else empty
 * @param testFraction the share to split off where there is no test part
 * @param release frees what the rows take on the disk
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record RawData(
    Rows rows,
    boolean isTable,
    @Nullable PixelScaling pixels,
    int[] train,
    int[] validation,
    int[] test,
    List<String> classNames,
    double testFraction,
    List<String> warnings,
    Runnable release)
    implements AutoCloseable {
  public static final double TEST_FRACTION = 0.2;

  @Override
  public void close() {
    release.run();
  }
}
