package org.ensgd.spark;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.util.List;

/**
 * How one attempt at a trial ended.
 *
 * @param cause for people; empty unless something went wrong
 */
record TaskOutcome(Kind kind, String cause, List<String> warnings) {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  enum Kind {
    STORED,
    /** Checkpointed, because the run or the executor is stopping. */
    PAUSED,
    /** Somebody cancelled the job, and means the whole run. */
    CANCELLED,
    /** Not started, because another run is training it. */
    TAKEN,
    /** The trial threw. */
    FAILED,
    /** The executor died or ran out of memory, which may be a neighbouring trial's doing. */
    LOST,
    /** The result folder refused a read or a write. */
    STORAGE_ERROR,
    /** The executor does not see the result folder, or not yet. The cause is its host. */
    UNSHARED,
    /** The executor's machine can train no trial. */
    UNFIT
  }

  static TaskOutcome of(Kind kind, String cause) {
    return new TaskOutcome(kind, cause, List.of());
  }

  /** Spark's every serializer can carry a string; Kryo cannot carry a record. */
  String toJson() {
    return MAPPER.valueToTree(this).toString();
  }

  static TaskOutcome fromJson(String json) {
    try {
      return MAPPER.readValue(json, TaskOutcome.class);
    } catch (JsonProcessingException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }
}
