package org.ensgd.sweep.definition;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ensgd.objective.network.Setting;
import org.jspecify.annotations.Nullable;

/** The {@code --set KEY=VALUE} flags: a new name, and axes that replace those of every grid. */
record Overrides(@Nullable String name, Grid grid) {
  private static final String WORKING_DIRECTORY = ".";

  /** Reads the flags; of two for one key the later wins. */
  static Overrides read(List<String> flags, SettingsReader reader) {
    String name = null;
    Map<Setting, List<Object>> axes = new LinkedHashMap<>();
    for (String flag : flags) {
      Node.Field set = field(flag);
      String key = Node.key(set.typedKey());
      if (key.equals("name")) {
        name = set.value().asText("name");
      } else {
        Setting setting = SettingsReader.setting(key, set.place());
        axes.put(setting, reader.axis(setting, set.value(), WORKING_DIRECTORY));
      }
    }
    return new Overrides(name, new Grid(axes));
  }

  /** Splits one flag. A name is taken as it is, and any other value as YAML. */
  static Node.Field field(String flag) {
    Place place = new Place("--set " + flag, 0);
    int equals = flag.indexOf('=');
    if (equals < 1) {
      throw place.error("write KEY=VALUE, such as --set epochs=10");
    }
    String key = flag.substring(0, equals).strip();
    String text = flag.substring(equals + 1);
    return new Node.Field(
        key,
        Node.key(key).equals("name")
            ? new Node.Scalar(text, place, false)
            : YamlTree.ofArgument(text, place.source()),
        place);
  }
}
