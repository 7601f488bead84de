package org.ensgd.data.sets;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataFormat;
import org.ensgd.data.Part;
import org.ensgd.data.RawData;
import org.ensgd.data.encode.PixelScaling;
import org.ensgd.data.files.FileTree;
import org.jspecify.annotations.Nullable;

/** A data set with an official split, and the number of rows that each part should have. */
record OfficialSet(DataFormat format, List<String> classes, int trainRows, int testRows) {
  /** Refuses a copy that lacks a part, and warns of one whose counts are not the official ones. */
  RawData data(FileTree tree, List<Row> train, List<Row> test, @Nullable PixelScaling pixels) {
    if (train.isEmpty() || test.isEmpty()) {
      throw new BadInputException(
          "%s: the %s part of %s is missing or empty. Move this copy away and run: ensgd data fetch %3$s"
              .formatted(tree.root(), train.isEmpty() ? "training" : "test", format.key()));
    }
    List<String> warnings = new ArrayList<>();
    if (train.size() != trainRows || test.size() != testRows) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "%s has %,d training and %,d test rows, not the official %,d and %,d, so its errors"
                  + " are not comparable with published ones.",
              format.key(),
              train.size(),
              test.size(),
              trainRows,
              testRows));
    }
    return Row.data(Map.of(Part.TRAIN, train, Part.TEST, test), pixels, classes, 0, warnings);
  }
}
