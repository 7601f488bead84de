package org.ensgd.objective.own;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.ensgd.study.Parameter;

/**
 * A user's parameter as a column. It spells each value so that 1, 1.0 and "1" stay apart.
 *
 * @param types those of the values that it covers
 */
record OwnParameter(String key, Set<Class<?>> types) implements Parameter {
  private static final Pattern LOOKS_TYPED =
      Pattern.compile("(?is)[-+.]?\\d[\\d.]*(e[-+]?\\d+)?|true|false|null|(?-i:None)|[\\[{\"].*|");

  @Override
  public Type type() {
    if (types.stream().allMatch(Number.class::isAssignableFrom)) {
      return types.contains(Double.class) ? Type.DOUBLE : Type.LONG;
    }
    return types.equals(Set.of(Boolean.class)) ? Type.BOOLEAN : Type.STRING;
  }

  @Override
  public boolean isRepeat() {
    return key.equals(OwnParameters.SEED);
  }

  @Override
  public Parameter covering(Parameter other) {
    if (!(other instanceof OwnParameter own) || types.containsAll(own.types)) {
      return this;
    }
    Set<Class<?>> both = new HashSet<>(types);
    both.addAll(own.types);
    return new OwnParameter(key, both);
  }

  @Override
  public int compare(Object left, Object right) {
    if (left instanceof Long first && right instanceof Long second) {
      return Long.compare(first, second);
    }
    int order = Parameter.super.compare(left, right);
    return order != 0 ? order : Boolean.compare(right instanceof Long, left instanceof Long);
  }

  /** Returns a value as this column holds it. */
  Object cell(Object value) {
    if (value instanceof Double number && number % 1 == 0) {
      return new BigDecimal(spellTyped(value));
    }
    return types.size() > 1 && value instanceof String text && LOOKS_TYPED.matcher(text).matches()
        ? new Literal(spellTyped(text))
        : value;
  }

  @Override
  public String brief(Object value) {
    return spellTyped(value);
  }

  @Override
  public Optional<String> tag(Object value) {
    return Optional.of(key + "=" + spellTyped(value));
  }

  /** Spells a value so that YAML reads it back with its type. */
  static String spellTyped(Object value) {
    String text = Parameter.spell(value);
    if (value instanceof String && LOOKS_TYPED.matcher(text).matches()) {
      return OwnObjective.MAPPER.valueToTree(text).toString();
    }
    return value instanceof Double && text.matches("-?\\d+") ? text + ".0" : text;
  }
}
