package org.ensgd.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ensgd.study.Parameter;
import org.ensgd.study.Parameters;
import org.jspecify.annotations.Nullable;

/** The settings in which some configurations differ, and so the shortest way to name each. */
public record Variation(List<Parameter> settings) {
  /** The label of a trial that has none of the settings. */
  public static final String NAMELESS = "all trials";

  /**
   * Goes configuration by configuration: in a large folder, reaching a configuration costs more
   * than all its settings.
   */
  public static Variation among(List<Configuration> configs) {
    List<Parameter> all = Configuration.parameters(configs);
    @Nullable Object[] first = new Object[all.size()];
    boolean[] varies = new boolean[all.size()];
    for (Configuration config : configs) {
      Parameters trial = config.settings();
      for (int at = 0; at < all.size(); at++) {
        Object value = varies[at] ? null : trial.get(all.get(at));
        if (first[at] == null) {
          first[at] = value;
        } else if (value != null && !value.equals(first[at])) {
          varies[at] = true;
        }
      }
    }
    return new Variation(
        IntStream.range(0, all.size()).filter(at -> varies[at]).mapToObj(all::get).toList());
  }

  /**
   * Tells configurations apart by what leads their names and, while there are colours enough, by
   * kind.
   */
  public static Variation kinds(List<Configuration> configs, int colours) {
    Variation kinds = new Variation(List.of());
    for (Parameter setting :
        Configuration.parameters(configs).stream()
            .filter(one -> one.has(Parameter.Trait.KIND))
            .toList()) {
      Variation finer =
          new Variation(Stream.concat(kinds.settings.stream(), Stream.of(setting)).toList());
      if (count(configs, setting, 2) > 1
          && configs.stream().map(finer::label).distinct().count() <= colours) {
        kinds = finer;
      }
    }
    return kinds;
  }

  /** Counts the distinct values, but no further than {@code most}. */
  public static int count(List<Configuration> configs, Parameter setting, int most) {
    Set<Object> values = new HashSet<>();
    for (int at = 0; at < configs.size() && values.size() < most; at++) {
      Object value = configs.get(at).settings().get(setting);
      if (value != null) {
        values.add(value);
      }
    }
    return values.size();
  }

  public Variation without(Parameter setting) {
    return new Variation(settings.stream().filter(other -> !other.equals(setting)).toList());
  }

  /** Orders trials by those of the parameters that their labels have. */
  public Comparator<Parameters> order(List<Parameter> parameters) {
    Comparator<Parameters> order = Comparator.comparing(Parameters::objective);
    for (Parameter one : parameters) {
      if (one.has(Parameter.Trait.LEADS) || settings.contains(one)) {
        order = order.thenComparing(trial -> trial.get(one), Comparator.nullsFirst(one::compare));
      }
    }
    return order;
  }

  /** Returns a name such as "ensgd, σ=0.02". */
  public String label(Configuration config) {
    return label(config.settings());
  }

  public String label(Parameters trial) {
    List<Parameter> named = new ArrayList<>();
    for (Parameter setting : trial.schema().parameters()) {
      if (setting.has(Parameter.Trait.LEADS) && !settings.contains(setting)) {
        named.add(setting);
      }
    }
    named.addAll(settings);
    StringJoiner label = new StringJoiner(", ").setEmptyValue(NAMELESS);
    for (Parameter setting : named) {
      Object value = trial.get(setting);
      if (value != null) {
        setting.tag(value).ifPresent(label::add);
      }
    }
    return label.toString();
  }

  /** Returns a name such as "method=ensgd sigma=0.02", with long values in their short form. */
  public String brief(Configuration config) {
    List<String> terms = terms(config);
    return terms.isEmpty() ? config.settings().label() : String.join(" ", terms);
  }

  /** Returns a "key=value" for each setting that names the configuration. */
  public List<String> terms(Configuration config) {
    List<String> terms = new ArrayList<>();
    for (Parameter setting : config.settings().schema().distinguishing()) {
      Object value = config.settings().get(setting);
      if (value != null
          && (setting.has(Parameter.Trait.ALWAYS_SHOWN)
              || settings.stream().anyMatch(one -> one.key().equals(setting.key())))) {
        terms.add(setting.key() + "=" + setting.brief(value));
      }
    }
    return terms;
  }
}
