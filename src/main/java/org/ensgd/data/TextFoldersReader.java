package org.ensgd.data;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.ensgd.common.TextFiles;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.files.HeapLimit;

/** The {@code text_folders} format. */
record TextFoldersReader(Map<Part, FileTree> trees, HeapLimit heap) implements DataReader {
  @Override
  public List<FileTree> files() {
    return List.copyOf(trees.values());
  }

  @Override
  public double heapPerFileByte() {
    return Heap.toPrepareText(1000) / 1000;
  }

  @Override
  public RawData read() {
    HeapLimit.Tally tally = heap.tally();
    ClassFolders.Decoder decoder =
        (entry, content) -> {
          byte[] bytes = heap.readAll(content, entry.shown());
          return tally.add(Heap.toPrepareText(bytes.length) + entry.shown().length())
              ? new Row.Text(TextFiles.decode(bytes, entry.shown()))
              : null;
        };
    List<String> warnings = new ArrayList<>();
    Map<Part, List<Row>> parts = new EnumMap<>(Part.class);
    trees.forEach(
        (part, tree) -> parts.put(part, ClassFolders.read(tree, decoder, tally, warnings)));
    return RawData.of(new RawData.Texts(), parts, List.of(), warnings);
  }
}
