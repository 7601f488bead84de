package org.ensgd.data;

import java.util.List;
import org.ensgd.data.files.FileTree;

/** Reads one data set whose files have been found. */
public interface DataReader {
  /** Returns every file that {@link #read} looks at; the cache is keyed by their content. */
  List<FileTree> files();

  /**
   * Returns the heap that a byte of the files typically takes, by which files larger than the heap
   * are refused unread; 0 for data that need not be held whole.
   */
  default double heapPerFileByte() {
    return 0;
  }

  RawData read();
}
