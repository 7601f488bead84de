package org.ensgd.study;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * One kind of thing that a trial can be: the built-in network, or a user's program. It is all that
 * an executor needs to rebuild a trial from its JSON and to run it, so an implementation keeps no
 * state. {@link ObjectiveKinds} finds it by its name.
 */
public interface ObjectiveKind {
  /**
   * What a trial may use on its executor.
   *
   * @param gpus the addresses of those that its task was given
   */
  record Resources(int threads, List<String> gpus) {}

  /** Returns the name that records have. */
  String name();

  /** Returns the parameters and metrics that every trial of this objective has. */
  TrialSchema schema();

  /** Reads what {@link Parameters#toJson} wrote. It runs no code of a user's. */
  Parameters read(JsonNode json);

  /** Reads what {@link Payload#writeTo} wrote. The file stays for as long as the JVM runs. */
  Payload readPayload(Path file) throws IOException;

  /**
   * Refuses a machine that can run no trial of this objective.
   *
   * @throws org.ensgd.common.BadInputException with the reason
   */
  default void requireFitMachine() {}

  /** Starts a trial from its beginning. */
  Session start(Trial trial, Payload payload, Resources resources) throws IOException;
}
