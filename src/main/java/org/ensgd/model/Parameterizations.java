package org.ensgd.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import org.ensgd.common.BadInputException;
import org.ensgd.kernel.Updates;

/** The built-in parameterizations, which each engine computes itself, and those plugged in. */
public final class Parameterizations {
  public static final String ISOTROPIC = "isotropic";
  public static final String MOVING = "moving";
  public static final String SQGRAD = "sqgrad";
  public static final String INVSQGRAD = "invsqgrad";

  /** How many gradients {@code moving} takes the variance of. */
  public static final int MOVING_WINDOW = Updates.WINDOW;

  public static final double MOVING_DECAY = 0.9;

  /** {@code invsqgrad} raises v to at least this share of its layer's mean. */
  public static final double INVSQGRAD_FLOOR = 0.1;

  /** A layer whose mean raw scale (for {@code invsqgrad}, mean v) is below this stays isotropic. */
  public static final double SMALLEST_MEAN = 1e-30;

  /** Under {@code normalization: authors}, what {@code invsqgrad} adds to v. */
  public static final double AUTHORS_INVSQGRAD_EPSILON = 1e-8;

  /** Under {@code normalization: authors}, the share of e that {@code moving} keeps in a step. */
  public static final double AUTHORS_MOVING_DECAY = 0.99;

  private static final List<String> BUILT_IN = List.of(ISOTROPIC, MOVING, SQGRAD, INVSQGRAD);

  private Parameterizations() {}

  /** Returns the multiple of σ² that {@code moving} gives a tensor under {@code authors}. */
  public static double authorsMovingScale(double e) {
    double root = 1 + 10 * Math.sqrt(e);
    return root * root;
  }

  /** Returns every name that the {@code parameterization} setting accepts. */
  public static List<String> names() {
    List<String> names = new ArrayList<>(BUILT_IN);
    names.addAll(plugins().keySet());
    return names;
  }

  /** Returns the plugged-in rule of this name, or nothing for a built-in one. */
  public static Optional<Parameterization> plugin(String name) {
    if (BUILT_IN.contains(name)) {
      return Optional.empty();
    }
    Parameterization plugin = plugins().get(name);
    if (plugin == null) {
      throw new IllegalArgumentException(
          "no parameterization is named " + name + "; put its jar on every executor's class path");
    }
    return Optional.of(plugin);
  }

  private static Map<String, Parameterization> plugins() {
    Map<String, Parameterization> plugins = new TreeMap<>();
    try {
      for (Parameterization plugin : ServiceLoader.load(Parameterization.class)) {
        String name = plugin.name();
        if (name == null || !name.matches("[a-z0-9_]+")) {
          throw misfit(plugin, "needs a name of lower-case letters, digits and underscores");
        }
        if (BUILT_IN.contains(name) || plugins.put(name, plugin) != null) {
          throw misfit(plugin, "is named " + name + ", which is taken; rename it");
        }
        if (plugin.historySlots() < 0) {
          throw misfit(plugin, "must have 0 or more history slots");
        }
      }
    } catch (ServiceConfigurationError e) {
      throw new BadInputException(
          "a parameterization listed in META-INF/services cannot be loaded; it needs a public class"
              + " with a public constructor without arguments: "
              + e.getMessage(),
          e);
    }
    return plugins;
  }

  private static BadInputException misfit(Parameterization plugin, String problem) {
    return new BadInputException(
        "the parameterization " + plugin.getClass().getName() + " " + problem);
  }
}
