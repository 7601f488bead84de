package org.ensgd.data.sets;

import java.util.List;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataFormat;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.source.TableFiles;

/** Tells the format of data for which neither {@code format} nor {@code label} is given. */
public final class FolderFormats {
  private static final int FILES_LOOKED_AT = 200;

  private FolderFormats() {}

  public static DataFormat of(FileTree tree) {
    List<FileTree.Entry> entries = tree.first(FILES_LOOKED_AT);
    if (entries.size() == 1 && entries.get(0).name().matches("(?s).*idx\\d.*")) {
      return DataFormat.IDX;
    }
    List<FileTree.Entry> inFolders =
        entries.stream().filter(entry -> entry.path().size() > 1).toList();
    long images = entries.stream().filter(ImageFoldersReader::isImage).count();
    long tables =
        inFolders.stream()
            .map(FileTree.Entry::name)
            .filter(name -> TableFiles.isNamedAs(DataFormat.AUTO, name) || name.startsWith("part-"))
            .count();
    if (images * 3 > entries.size()) {
      return DataFormat.IMAGE_FOLDERS;
    }
    if (tables * 2 < inFolders.size()) {
      return DataFormat.TEXT_FOLDERS;
    }
    throw new BadInputException(
        tree.root()
            + ": a table needs 'label', as in {train: my.csv, label: species}. Texts and images need"
            + " one folder per class.");
  }
}
