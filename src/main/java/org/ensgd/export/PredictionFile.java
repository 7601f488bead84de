package org.ensgd.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.apache.commons.io.FileUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.common.Scratch;
import org.ensgd.data.NewRows;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.source.CellText;
import org.jspecify.annotations.Nullable;

/** A CSV or Parquet file of predictions. It appears whole, or not at all. */
public final class PredictionFile implements AutoCloseable {
  private final Location target;
  private final Preprocessing model;
  private final List<String> own;
  private final boolean isCsv;
  private final Path scratch;
  private final CRC32C checksum = new CRC32C();
  private final OutputStream out;
  private @Nullable ParquetPredictionWriter parquet;
  private boolean isStarted;
  private long rows;

  /**
   * One piece's answers in the form that the file takes.
   *
   * @param answers for CSV, only the names of the kept columns
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Part(int rows, PredictionBatch answers, byte[] csv) implements Serializable {
    static Part of(PredictionBatch answers, Preprocessing model, boolean isCsv) {
      if (!isCsv) {
        return new Part(answers.rows(), answers, new byte[0]);
      }
      List<NewRows.Kept> names =
          answers.kept().stream()
              .map(kept -> new NewRows.Kept(kept.name(), kept.cells().copy(0)))
              .toList();
      return new Part(
          answers.rows(),
          new PredictionBatch(new int[0], new double[0], names),
          CsvPredictionWriter.rows(answers, model));
    }
  }

  /** Refuses a target that is unusable, before any work is spent. */
  public PredictionFile(Location target, Predictor predictor) throws IOException {
    this.target = target;
    model = predictor.model().preprocessing();
    own = predictor.columns();
    isCsv = target.name().matches("(?is).*\\.csv");
    if (!isCsv && !target.name().matches("(?is).*\\.(parquet|parq|pq)")) {
      throw new BadInputException(
          "--out %s must end in .csv or .parquet, which decides its format".formatted(target));
    }
    requireRoom();
    // A temporary file would pass on its owner-only permissions.
    scratch = Scratch.folder("predict");
    // For Ctrl-C, which skips close.
    scratch.toFile().deleteOnExit();
    whole().toFile().deleteOnExit();
    out =
        new BufferedOutputStream(
            new CheckedOutputStream(Files.newOutputStream(whole()), checksum), 1 << 16);
  }

  boolean isCsv() {
    return isCsv;
  }

  public long rows() {
    return rows;
  }

  private Path whole() {
    return scratch.resolve("predictions");
  }

  /** CSV has no place for a mark, so a hidden file beside it says that these bytes are ours. */
  private Location receipt() {
    return target.parent().child("." + target.name() + ".ensgd");
  }

  private static String receiptFor(long size, CRC32C checksum) {
    return "ensgd predictions, %s bytes, CRC-32C %s\n"
        .formatted(size, Long.toHexString(checksum.getValue()));
  }

  private void requireRoom() throws IOException {
    Location folder = target.parent();
    while (!folder.exists() && !folder.parent().equals(folder)) {
      folder = folder.parent();
    }
    boolean isLocal = !Location.SCHEME.matcher(folder.toString()).lookingAt();
    if (isLocal && !(folder.isFolder() && Files.isWritable(Path.of(folder.toString())))) {
      throw new BadInputException(
          "cannot write %s, as %s is no folder that may be written to; check --out"
              .formatted(target, folder));
    }
    if (target.exists() && (target.isFolder() || (target.size() > 0 && !isOurs()))) {
      throw new BadInputException(
          target
              + " exists, and ensgd did not write it or it changed since; move it away or name a new file");
    }
  }

  private boolean isOurs() throws IOException {
    if (!receipt().exists()) {
      return false;
    }
    try (InputStream receipt = receipt().open(0)) {
      return new String(receipt.readNBytes(1024), UTF_8).contains(receiptOfTarget());
    }
  }

  private String receiptOfTarget() throws IOException {
    CRC32C found = new CRC32C();
    try (InputStream content = new CheckedInputStream(target.open(0), found)) {
      return receiptFor(content.transferTo(OutputStream.nullOutputStream()), found);
    }
  }

  void append(Part part) throws IOException {
    if (part.rows() == 0 && part.answers().kept().isEmpty()) {
      return;
    }
    start(part.answers().kept(), part.rows());
    if (parquet != null) {
      parquet.write(part.answers());
    }
    out.write(part.csv());
    rows += part.rows();
  }

  private void start(List<NewRows.Kept> columns, int firstRows) throws IOException {
    if (isStarted) {
      return;
    }
    isStarted = true;

    List<String> names = new ArrayList<>();
    for (NewRows.Kept column : columns) {
      if (own.stream().anyMatch(column.name()::equalsIgnoreCase)) {
        throw new BadInputException(
            "--keep cannot carry the column %s, as the predictions have that name; rename it"
                .formatted(CellText.quote(column.name())));
      }
      names.add(column.name());
    }
    names.addAll(own);
    if (isCsv) {
      out.write(CsvPredictionWriter.header(names));
    } else {
      parquet =
          new ParquetPredictionWriter(
              out,
              columns.stream().map(column -> KeptColumn.of(column, firstRows)).toList(),
              own,
              model);
    }
  }

  /** Puts the file in its place. */
  public void commit() throws IOException {
    start(List.of(), 0);
    if (parquet != null) {
      parquet.finish();
    }
    out.close();
    requireRoom();
    // The receipt comes first and vouches for both files, so that a kill in between leaves ours
    // known.
    String lines =
        (target.exists() ? receiptOfTarget() : "") + receiptFor(Files.size(whole()), checksum);
    receipt().write(stream -> stream.write(lines.getBytes(UTF_8)));
    target.replaceWith(whole());
  }

  @Override
  public void close() throws IOException {
    try {
      out.close();
    } finally {
      FileUtils.deleteDirectory(scratch.toFile());
    }
  }
}
