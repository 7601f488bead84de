package org.ensgd.objective.network;

import org.ensgd.common.BadInputException;
import org.ensgd.engine.dl4j.Dl4jEngine;
import org.ensgd.engine.vector.VectorEngine;
import org.ensgd.model.Engine;

/** Finds an engine by the value of the {@code engine} setting. */
public final class Engines {
  private Engines() {}

  public static Engine named(String name) {
    return switch (name) {
      case "vector" -> new VectorEngine();
      case "dl4j" -> new Dl4jEngine();
      default -> throw new BadInputException("no engine is named " + name + "; use vector or dl4j");
    };
  }
}
