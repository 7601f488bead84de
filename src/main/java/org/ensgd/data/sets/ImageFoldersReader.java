package org.ensgd.data.sets;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.ensgd.data.DataReader;
import org.ensgd.data.Part;
import org.ensgd.data.RawData;
import org.ensgd.data.encode.PixelScaling;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.data.image.Image;
import org.ensgd.data.image.ImageSet;
import org.jspecify.annotations.Nullable;

/**
 * The {@code image_folders} format.
 *
 * @param size the side that images are scaled to, or 0
 * @param model the one that the rows are for, if it is trained already
 */
public record ImageFoldersReader(Map<Part, FileTree> trees, int size, @Nullable Preprocessing model)
    implements DataReader {
  /** Also kinds that cannot be decoded: those are refused, not passed over. */
  private static final Pattern IMAGE =
      Pattern.compile("(?s).*\\.(png|jpe?g|jfif|gif|bmp|tiff?|webp|hei[cf]|avif|p[bgpn]m)");

  public static boolean isImage(FileTree.Entry entry) {
    return IMAGE.matcher(entry.name().toLowerCase(Locale.ROOT)).matches();
  }

  @Override
  public List<FileTree> files() {
    return List.copyOf(trees.values());
  }

  @Override
  public RawData read() {
    return ImageSet.read(size, model, this::read);
  }

  private RawData read(ImageSet images) {
    HeapLimit.Tally tally = HeapLimit.OF_THIS_JVM.tally();
    List<String> warnings = new ArrayList<>();
    Map<Part, List<Row>> parts = new EnumMap<>(Part.class);
    trees.forEach(
        (part, tree) -> {
          images.start(part);
          ClassFolders.Decoder decoder =
              (entry, content) -> {
                if (!isImage(entry)) {
                  return null;
                }
                Image image =
                    images.decode(
                        HeapLimit.OF_THIS_JVM.readAll(content, entry.shown()), entry.shown());
                return tally.add(Row.bytesOfImage(image.shape().size()) + entry.shown().length())
                    ? new Row("", "", image, entry.shown(), "", 0)
                    : null;
              };
          parts.put(part, ClassFolders.read(tree, decoder, tally, warnings));
        });
    List<Row> all = parts.values().stream().flatMap(List::stream).toList();
    PixelScaling pixels =
        images.common(
            all.stream().map(row -> Objects.requireNonNull(row.image())).toList(),
            at -> all.get(at).origin(),
            warnings::add);
    return Row.data(parts, pixels, List.of(), RawData.TEST_FRACTION, warnings);
  }
}
