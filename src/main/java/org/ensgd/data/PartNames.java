package org.ensgd.data;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The words by which files, folders and values call themselves a part of a data set. */
public final class PartNames {
  private static final Map<String, Part> WORDS =
      Map.of(
          "train", Part.TRAIN,
          "training", Part.TRAIN,
          "validation", Part.VALIDATION,
          "validate", Part.VALIDATION,
          "valid", Part.VALIDATION,
          "val", Part.VALIDATION,
          "dev", Part.VALIDATION,
          "eval", Part.VALIDATION,
          "test", Part.TEST,
          "testing", Part.TEST);

  private PartNames() {}

  /** Returns the part that a name such as {@code Test} or {@code train_set} stands for. */
  public static @Nullable Part of(String name) {
    return WORDS.get(name.toLowerCase(Locale.ROOT).replaceFirst("[ _-]?(set|data|images)$", ""));
  }

  /** Returns the parts that the words of a path name. */
  public static Set<Part> within(String path) {
    Set<Part> parts = EnumSet.noneOf(Part.class);
    for (String word : Arrays.asList(path.split("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})", -1))) {
      Part part = of(word);
      if (part != null) {
        parts.add(part);
      }
    }
    return parts;
  }

  /** {@code dev} beside {@code test} may be two environments, so training must be among them. */
  public static boolean areParts(Set<Part> parts) {
    return parts.contains(Part.TRAIN) && parts.size() > 1;
  }
}
