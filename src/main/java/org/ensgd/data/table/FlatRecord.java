package org.ensgd.data.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A nested record as flat cells: a struct gives {@code a.b}, a list or vector {@code a[0]}. */
record FlatRecord(List<String> names, List<String> cells, Map<String, Integer> listLengths) {
  /** The fields by which Spark ML stores a vector. */
  static final List<String> SPARK_VECTOR = List.of("type", "size", "indices", "values");

  FlatRecord() {
    this(new ArrayList<>(), new ArrayList<>(), new HashMap<>());
  }

  void add(String name, String text) {
    names.add(name);
    cells.add(Cells.trim(text));
  }

  /** Adds the bytes as text if they are text, as older writers store strings. */
  void addBytes(String name, byte[] bytes) {
    names.add(name);
    cells.add(Cells.ofBytes(bytes));
  }

  /** Announces a list, whose items are added next. */
  void startList(String name, int length) {
    listLengths.put(name, length);
    if (length == 0) {
      add(name, "");
    }
  }

  void addDenseVector(String name, List<String> values) {
    startList(name, values.size());
    for (int at = 0; at < values.size(); at++) {
      add(name + "[" + at + "]", values.get(at));
    }
  }

  void addSparseVector(
      String name, int size, List<String> indices, List<String> values, String file) {
    Columns.checkCount(size, file);
    List<String> dense = new ArrayList<>(Collections.nCopies(size, "0"));
    for (int entry = 0; entry < indices.size(); entry++) {
      dense.set(Integer.parseInt(indices.get(entry)), values.get(entry));
    }
    addDenseVector(name, dense);
  }
}
