package org.ensgd.data.encode;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.Function;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Field;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.schema.Notes;
import org.ensgd.data.schema.Rows;

/** Turns rows into the network's input. */
public sealed interface Transform permits PixelScaling, TableEncoding, TfIdf {
  /** Returns the first version of the preprocessing file that can hold this. */
  default int version() {
    return 1;
  }

  Shape shape();

  /** Returns the runs of inputs that come from one column each, in order; none for images. */
  default List<Field> fields() {
    return List.of();
  }

  default boolean takesText() {
    return false;
  }

  /**
   * Returns what encodes any choice of the rows, without labels. Refuses rows of another kind than
   * it was fitted on.
   */
  Function<int[], Examples> encoder(Rows rows, Notes notes);

  void write(ObjectNode json);

  String describe();
}
