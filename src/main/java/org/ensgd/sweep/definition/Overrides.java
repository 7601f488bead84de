package org.ensgd.sweep.definition;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ensgd.common.Masking;

/**
 * The {@code --set KEY=VALUE} flags. A key that starts with a block's name, such as {@code
 * search.trials}, edits that block. Any other is a parameter, and replaces it in every grid. Of two
 * flags for one key the later wins.
 *
 * @param root the sweep with the edits to its name and blocks
 * @param parameters the other flags, in order
 */
record Overrides(Node.Fields root, List<Node.Field> parameters) {
  private static final List<String> BLOCKS = List.of("objective", "search", "select");

  static Overrides apply(List<String> flags, Node.Fields written) {
    Node.Fields root = written;
    List<Node.Field> parameters = new ArrayList<>();
    for (String flag : flags) {
      Place place = new Place("--set " + Masking.word(flag), 0);
      int equals = flag.indexOf('=');
      if (equals < 1) {
        throw place.error("write KEY=VALUE, such as --set epochs=10");
      }
      String key = flag.substring(0, equals).strip().replaceFirst("^(base|grid)\\.", "");
      String text = flag.substring(equals + 1);
      // A parameter's name in the space may have dots of its own.
      List<String> path = List.of(key.split("\\.", 3));
      if (Node.key(key).equals("name")) {
        root = with(root, List.of(key), new Node.Scalar(text, place, false));
      } else if (path.size() > 1 && BLOCKS.contains(Node.key(path.get(0)))) {
        root = with(root, path, YamlTree.ofArgument(text, place.source()));
      } else {
        parameters.add(new Node.Field(key, YamlTree.ofArgument(text, place.source()), place));
      }
    }
    return new Overrides(root, parameters);
  }

  /** Copies the maps on the way, which an alias may share with other places. */
  private static Node.Fields with(Node.Fields block, List<String> path, Node value) {
    String key = Node.key(path.get(0));
    Node inner =
        path.size() == 1
            ? value
            : with(block.getOrAbsent(key).asFields(key), path.subList(1, path.size()), value);
    Map<String, Node.Field> fields = new LinkedHashMap<>(block.fields());
    fields.put(key, new Node.Field(path.get(0), inner, new Place(value.place().source(), 0)));
    return new Node.Fields(fields, block.place());
  }
}
