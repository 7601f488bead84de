package org.ensgd.study;

import java.util.List;
import java.util.ServiceLoader;
import org.ensgd.common.BadInputException;

/** Finds the objectives as services, so that those who store and run trials know none of them. */
public final class Objectives {
  /** The objective of a record that names none. */
  public static final String DEFAULT = "network";

  private static final List<Objective> ALL =
      ServiceLoader.load(Objective.class, Objective.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .toList();

  private Objectives() {}

  public static Objective named(String name) {
    for (Objective objective : ALL) {
      if (objective.name().equals(name)) {
        return objective;
      }
    }
    throw new BadInputException(
        "the stored objective '" + name + "' is from a newer release; upgrade ensgd");
  }

  public static Schema defaultSchema() {
    return named(DEFAULT).schema();
  }
}
