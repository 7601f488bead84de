package org.ensgd.study;

import java.util.List;
import java.util.ServiceLoader;
import org.ensgd.common.BadInputException;

/** Finds the objectives as services, so that those who store and run trials know none of them. */
public final class ObjectiveKinds {
  /** The objective of a record that names none. */
  public static final String DEFAULT = "network";

  private static final List<ObjectiveKind> ALL =
      ServiceLoader.load(ObjectiveKind.class, ObjectiveKind.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .toList();

  private ObjectiveKinds() {}

  public static ObjectiveKind named(String name) {
    for (ObjectiveKind objective : ALL) {
      if (objective.name().equals(name)) {
        return objective;
      }
    }
    throw new BadInputException(
        "the stored objective '" + name + "' is from a newer release; upgrade ensgd");
  }

  public static TrialSchema defaultSchema() {
    return named(DEFAULT).schema();
  }
}
