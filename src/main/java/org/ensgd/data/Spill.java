package org.ensgd.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.MappedExamples;
import org.ensgd.data.files.ScratchFile;

/** The disk that stands in for the heap while one large table is prepared. */
final class Spill {
  /** Thrown by a reader that finds it has to hold its rows after all. */
  static final class Impossible extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final Path folder;
  private final List<ScratchFile> filesOfRows = new ArrayList<>();

  Spill(Path folder) {
    this.folder = folder;
  }

  List<Row> newRows(boolean regression) {
    ScratchFile file = new ScratchFile(folder);
    filesOfRows.add(file);
    return new SpilledRows(file, regression);
  }

  Examples encode(List<Row> rows, Function<List<Row>, Examples> encoding) {
    try (ScratchFile file = new ScratchFile(folder)) {
      return MappedExamples.of(rows, encoding, file);
    }
  }

  /** Frees the room of the rows as read. The examples stay. */
  void discardRows() {
    filesOfRows.forEach(ScratchFile::discard);
    filesOfRows.clear();
  }
}
