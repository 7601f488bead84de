package org.ensgd.data;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.ensgd.common.BadInputException;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.data.files.TableLogs;
import org.ensgd.data.image.InputImages;
import org.ensgd.data.sets.IdxReader;
import org.ensgd.data.sets.ImageFoldersReader;
import org.ensgd.data.source.BatchBuilder;
import org.ensgd.data.source.CellBatch;
import org.ensgd.data.source.CellText;
import org.ensgd.data.source.Columns;
import org.ensgd.data.source.ReadOptions;
import org.ensgd.data.source.TableFiles;

/** Streams the input of a model of texts or images, which may also be one file for each example. */
final class ExampleFiles {
  private final FileTree tree;
  private final ReadOptions options;
  private final boolean takesImages;
  private final DataSource source;
  private final Consumer<String> warnings;
  private final Consumer<CellBatch> receiver;
  private final TableFiles tables;
  private final BatchBuilder listed;
  private final List<String> skipped = new ArrayList<>();
  private boolean hasTables;
  private boolean hasGuessed;
  private long count;

  ExampleFiles(
      FileTree tree,
      ReadOptions options,
      boolean takesImages,
      DataSource source,
      Consumer<String> warnings,
      Consumer<CellBatch> receiver) {
    this.tree = tree;
    this.options = options;
    this.takesImages = takesImages;
    this.source = source;
    this.warnings = warnings;
    this.receiver = receiver;
    tables = new TableFiles(tree, options, warnings);
    listed = new BatchBuilder(tree.root().toString(), NewRows.FILE);
  }

  void read() {
    TableLogs.refuseAbove(tree.root());
    tree.visit(this::visit);
    if (count > 0) {
      receiver.accept(listed.take());
    } else if (!hasTables) {
      throw new BadInputException(
          "%s: it holds no %s, which the model takes. Name another file or folder."
              .formatted(tree.root(), takesImages ? "images" : "texts"));
    }
    if (!skipped.isEmpty()) {
      warnings.accept(
          "Files that the model cannot take were left out: %s, such as %s."
              .formatted(skipped.size(), skipped.get(0)));
    }
  }

  private void visit(FileTree.Entry entry, InputStream stored) throws IOException {
    boolean isAlone = tree.isAlone(entry);
    if (takesImages && ImageFoldersReader.isImage(entry)) {
      list(entry, "image", HeapLimit.OF_THIS_JVM.readAll(stored, entry.shown()));
    } else if (!isAlone
        && !takesImages
        && !TableFiles.isNamedAs(DataFormat.AUTO, entry.name())
        && !entry.name().startsWith("part-")) {
      list(
          entry,
          TableFiles.LINE,
          options
              .encoding()
              .decode(
                  HeapLimit.OF_THIS_JVM.readAll(stored, entry.shown()),
                  entry.shown(),
                  this::warnOnce));
    } else if (isAlone
        || (entry.size() != 0
            && (!takesImages || TableFiles.isNamedAs(DataFormat.PARQUET, entry.name())))) {
      // Beside images, a CSV or JSON file holds their labels.
      refuseMixture(count > 0, entry);
      hasTables = true;
      table(entry, FileTree.decompressed(stored, entry.shown()));
    } else if (entry.size() != 0) {
      skipped.add(entry.shown());
    }
  }

  private void warnOnce(String guess) {
    if (!hasGuessed) {
      hasGuessed = true;
      warnings.accept(guess);
    }
  }

  private void list(FileTree.Entry entry, String column, Object content) {
    refuseMixture(hasTables, entry);
    if (listed.isFull(options.cells())) {
      receiver.accept(listed.take());
    }
    listed.put(NewRows.FILE, String.join("/", entry.path()));
    listed.putCell(column, content);
    listed.endRow(++count);
  }

  private void refuseMixture(boolean hasOtherKind, FileTree.Entry entry) {
    if (hasOtherKind) {
      throw new BadInputException(
          "%s: it holds both tables and files of one example each, such as %s. Name a folder with one kind."
              .formatted(tree.root(), CellText.quote(entry.name())));
    }
  }

  private void table(FileTree.Entry entry, BufferedInputStream content) throws IOException {
    content.mark(4);
    boolean isIdx = IdxReader.isIdx(content.readNBytes(4));
    content.reset();
    if (takesImages && isIdx) {
      idx(new DataInputStream(content), entry.shown());
      return;
    }
    boolean mayBeLines =
        tree.isAlone(entry) && !takesImages && !TableFiles.isNamedAs(DataFormat.CSV, entry.name());
    tables.read(
        entry,
        content,
        !mayBeLines
            ? null
            : first ->
                source.text().isEmpty()
                    || source.text().stream()
                        .anyMatch(name -> Columns.matches(first, name).isEmpty()),
        receiver);
  }

  private void idx(DataInputStream content, String file) throws IOException {
    List<Integer> sizes = IdxReader.sizes(content, file);
    Shape shape = IdxReader.shape(sizes, file);
    BatchBuilder images = new BatchBuilder(file, "record");
    long[] position = {0};
    IdxReader.forEachItem(
        content,
        sizes,
        file,
        pixels -> {
          if (images.isFull(options.cells())) {
            receiver.accept(images.take());
          }
          images.putCell("image", InputImages.asIdx(shape, pixels));
          images.endRow(++position[0]);
        });
    receiver.accept(images.take());
  }
}
