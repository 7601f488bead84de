package org.ensgd.data;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Shape;

/** Turns rows as read into the network's input. */
public sealed interface Transform permits PixelScaling, TableEncoding, TfIdf {
  static Transform fit(RawData.Layout layout, List<Row> train) {
    if (layout instanceof RawData.Images images) {
      return new PixelScaling(images);
    }
    return layout instanceof RawData.Columns columns
        ? TableEncoding.fit(columns, train)
        : TfIdf.fit(train, TfIdf.VOCABULARY_SIZE);
  }

  static String describe(RawData.Layout layout) {
    if (layout instanceof RawData.Images images) {
      return images.shape() + " images with pixels from 0 to " + images.brightest();
    }
    return layout.hasText() ? "texts" : "columns without text";
  }

  /** Returns the first version of the preprocessing file that can hold this. */
  default int version() {
    return 1;
  }

  Shape shape();

  /** Refuses rows whose layout is not the one this was fitted on. */
  Examples apply(RawData.Layout layout, List<Row> rows, int[] labels);

  void write(ObjectNode json);

  String describe();
}
