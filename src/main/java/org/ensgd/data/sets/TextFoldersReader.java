package org.ensgd.data.sets;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.ensgd.common.TextFiles;
import org.ensgd.data.DataReader;
import org.ensgd.data.Part;
import org.ensgd.data.RawData;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.files.HeapLimit;

/** The {@code text_folders} format. */
public record TextFoldersReader(Map<Part, FileTree> trees, TextFiles encoding)
    implements DataReader {
  @Override
  public List<FileTree> files() {
    return List.copyOf(trees.values());
  }

  @Override
  public double heapPerFileByte() {
    return Row.bytesOfText(1000) / 1000;
  }

  @Override
  public RawData read() {
    HeapLimit.Tally tally = HeapLimit.OF_THIS_JVM.tally();
    List<String> guesses = new ArrayList<>();
    ClassFolders.Decoder decoder =
        (entry, content) -> {
          byte[] bytes = HeapLimit.OF_THIS_JVM.readAll(content, entry.shown());
          return tally.add(Row.bytesOfText(bytes.length) + entry.shown().length())
              ? new Row(
                  "",
                  encoding.decode(bytes, entry.shown(), guesses::add),
                  null,
                  entry.shown(),
                  "",
                  0)
              : null;
        };
    List<String> warnings = new ArrayList<>();
    Map<Part, List<Row>> parts = new EnumMap<>(Part.class);
    trees.forEach(
        (part, tree) -> parts.put(part, ClassFolders.read(tree, decoder, tally, warnings)));
    guesses.stream().sorted().limit(1).forEach(warnings::add);
    return Row.data(parts, null, List.of(), RawData.TEST_FRACTION, warnings);
  }
}
