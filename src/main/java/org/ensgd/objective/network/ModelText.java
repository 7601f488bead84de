package org.ensgd.objective.network;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.collections4.map.LRUMap;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Suggestions;
import org.ensgd.model.Activation;
import org.ensgd.model.Layer;
import org.ensgd.model.Network;

/** A model's hidden layers as text: a name, or "conv 16 kernel 5 padding 0, pool 2, dense 120". */
public final class ModelText {
  private static final int MOST_LAYERS = 1000;
  private static final int MOST_NESTING = 10;
  private static final Pattern BLOCK = Pattern.compile("(\\w+)\\s*\\((.*)\\)", Pattern.DOTALL);
  private static final int DEFAULT_KERNEL = 5;
  private static final int DEFAULT_BINS = 64;
  private static final int LONGEST_UNSHORTENED = 20;
  private static final List<String> NAMES = List.of("lenet", "mlp", "linear", "tabular");
  private static final List<List<Layer>> NAMED =
      List.of(Network.LENET, Network.MLP, List.of(), Network.TABULAR);

  /** How a layer is written: its name, a value after it if it takes one, and further keys. */
  private record Kind(
      String name, boolean takesValue, List<String> options, Function<Fields, Layer> make) {}

  private static final List<Kind> KINDS =
      List.of(
          new Kind(
              "conv",
              true,
              List.of("kernel", "padding", "stride", "activation"),
              it ->
                  new Layer.Conv(
                      it.size("conv", 1, 0),
                      it.size("kernel", 1, DEFAULT_KERNEL),
                      it.size("padding", 0, 0),
                      it.size("stride", 1, 1),
                      it.activation())),
          new Kind("pool", true, List.of(), it -> new Layer.Pool(it.size("pool", 1, 0))),
          new Kind(
              "dense",
              true,
              List.of("activation"),
              it -> new Layer.Dense(it.size("dense", 1, 0), it.activation())),
          new Kind("batchnorm", false, List.of(), it -> new Layer.BatchNorm()),
          new Kind(
              "avgpool",
              true,
              List.of(),
              it ->
                  new Layer.AveragePool(
                      it.is("avgpool", "all") ? Layer.AveragePool.ALL : it.size("avgpool", 1, 0))),
          new Kind(
              "dropout",
              true,
              List.of(),
              it -> new Layer.Dropout((Double) it.read("dropout", ValueRule.share()))),
          new Kind(
              "residual",
              true,
              List.of(),
              it -> new Layer.Residual(layers(it.texts().getOrDefault("residual", "")))),
          new Kind(
              "embed",
              true,
              List.of("bins"),
              it ->
                  new Layer.Embed(
                      it.size("embed", 1, 0), it.size("bins", 1, DEFAULT_BINS), List.of())),
          new Kind("scale", false, List.of(), it -> new Layer.Scale()),
          activation(Activation.RELU),
          activation(Activation.GELU),
          activation(Activation.TANH));

  private static final List<String> KIND_NAMES = KINDS.stream().map(Kind::name).toList();
  private static final List<String> KEYS =
      Stream.concat(KIND_NAMES.stream(), KINDS.stream().flatMap(kind -> kind.options().stream()))
          .distinct()
          .toList();

  // A grid of a million trials has few models.
  private static final Map<String, List<Layer>> PARSED =
      Collections.synchronizedMap(new LRUMap<>(1024));
  private static final Map<String, String> SPELLED =
      Collections.synchronizedMap(new LRUMap<>(1024));

  private ModelText() {}

  private static Kind activation(Activation function) {
    return new Kind(function.key(), false, List.of(), it -> new Layer.Activate(function));
  }

  /** Returns the model's name if it has one, or else its layers spelled out. */
  public static String name(List<Layer> layers) {
    if (layers.stream().mapToInt(Layer::span).sum() > MOST_LAYERS) {
      throw new BadInputException("has more than " + MOST_LAYERS + " layers");
    }
    int named = NAMED.indexOf(layers);
    return named >= 0 ? NAMES.get(named) : spell(layers);
  }

  /** Shortens what {@link #name} gave, if it is long, to a form such as "C6k3-P2-BN-D120". */
  static String brief(String name) {
    if (name.length() <= LONGEST_UNSHORTENED) {
      return name;
    }
    return StringUtils.replaceEach(
        name.replaceAll(" (kernel " + DEFAULT_KERNEL + "|padding 0)\\b", ""),
        new String[] {
          "embed ",
          " bins ",
          "scale",
          "conv ",
          "avgpool ",
          "pool ",
          "dense ",
          "batchnorm",
          "dropout ",
          "residual ",
          " kernel ",
          " padding ",
          " stride ",
          " activation ",
          ", "
        },
        new String[] {
          "E", "b", "S", "C", "A", "P", "D", "BN", "Drop", "R", "k", "p", "s", ":", "-"
        });
  }

  /** Spells every layer out. Trial ids hash this text, so its form must never change. */
  static String spell(List<Layer> layers) {
    return Layer.spell(layers);
  }

  static List<Layer> parse(String text) {
    return PARSED.computeIfAbsent(text, ModelText::parseAnew);
  }

  /** Returns {@link #spell} of {@link #parse}. */
  static String spell(String text) {
    return SPELLED.computeIfAbsent(text, unused -> spell(parse(text)));
  }

  private static List<Layer> parseAnew(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    if (NAMES.contains(lower)) {
      return NAMED.get(NAMES.indexOf(lower));
    }
    if (!KIND_NAMES.contains(lower.split("[\\s,(]", 2)[0])) {
      throw new BadInputException(
          "cannot be "
              + ValueRule.quoted(text)
              + "; "
              + Suggestions.nearest(text, NAMES)
                  .map(name -> "did you mean '" + name + "'?")
                  .orElse("use tabular, lenet, mlp, linear or a list of layers"));
    }
    return List.copyOf(layers(lower));
  }

  /**
   * Reads layers that are written on one line.
   *
   * @throws BadInputException with a message that follows the word "model"
   */
  public static List<Layer> layers(String line) {
    String text = line.toLowerCase(Locale.ROOT) + ",";
    List<Layer> layers = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int at = 0; at < text.length() && depth >= 0 && depth <= MOST_NESTING; at++) {
      char next = text.charAt(at);
      depth += next == '(' ? 1 : next == ')' ? -1 : 0;
      if (next == ',' && depth == 0) {
        layers.add(layer(text.substring(start, at).strip()));
        start = at + 1;
      }
    }
    if (depth != 0) {
      throw new BadInputException(
          "has brackets that do not match, or lie more than "
              + MOST_NESTING
              + " deep, in "
              + ValueRule.quoted(line.strip())
              + "; write a block like 'residual (dense 64, dense 64)'");
    }
    return List.copyOf(layers);
  }

  private static Layer layer(String text) {
    Matcher block = BLOCK.matcher(text);
    if (block.matches()) {
      return layer(Map.of(block.group(1), block.group(2)));
    }
    List<String> words = new ArrayList<>(List.of(text.split("\\s+", -1)));
    if (words.size() == 1
        && KINDS.stream().noneMatch(kind -> kind.takesValue() && kind.name().equals(text))) {
      words.add("");
    }
    Map<String, String> fields = new HashMap<>();
    for (int i = 0; i < words.size(); i += 2) {
      if (text.isEmpty()
          || i + 1 == words.size()
          || fields.put(words.get(i), words.get(i + 1)) != null) {
        throw new BadInputException(
            "has the layer "
                + ValueRule.quoted(text)
                + "; write layers like 'conv 16 kernel 3, pool 2, batchnorm, dense 120'");
      }
    }
    return layer(fields);
  }

  /**
   * Reads one layer, such as {conv: 16, kernel: 3}.
   *
   * @throws BadInputException with a message that follows the word "model"
   */
  public static Layer layer(Map<String, String> fields) {
    for (String key : fields.keySet()) {
      if (!KEYS.contains(key)) {
        throw new BadInputException(
            "has the unknown layer key '" + key + "'; " + Suggestions.hint(key, KEYS));
      }
    }
    List<Kind> named = KINDS.stream().filter(kind -> fields.containsKey(kind.name())).toList();
    if (named.size() != 1) {
      throw new BadInputException(
          "needs exactly one of "
              + String.join(", ", KIND_NAMES)
              + " in each layer; start each layer with '- '");
    }
    Kind kind = named.get(0);
    fields.forEach(
        (key, value) -> {
          if (!key.equals(kind.name()) && !kind.options().contains(key)) {
            throw new BadInputException(
                "takes no " + key + " in a " + kind.name() + " layer; remove it");
          }
          if (!kind.takesValue() && !value.isEmpty() && !value.equalsIgnoreCase("true")) {
            throw new BadInputException("takes no value after " + key + "; write the word alone");
          }
        });
    return kind.make().apply(new Fields(fields));
  }

  private record Fields(Map<String, String> texts) {
    int size(String key, int least, int absent) {
      return texts.containsKey(key)
          ? (Integer) read(key, ValueRule.integer(least, Integer.MAX_VALUE))
          : absent;
    }

    boolean is(String key, String word) {
      return word.equalsIgnoreCase(texts.get(key));
    }

    Activation activation() {
      return texts.containsKey("activation")
          ? Activation.valueOf(
              ((String) read("activation", ValueRule.oneOf(Activation.values())))
                  .toUpperCase(Locale.ROOT))
          : Activation.RELU;
    }

    Object read(String key, ValueRule rule) {
      try {
        return rule.parser().apply(texts.getOrDefault(key, ""));
      } catch (BadInputException wrong) {
        throw new BadInputException("has a layer whose " + key + " " + wrong.getMessage(), wrong);
      }
    }
  }
}
