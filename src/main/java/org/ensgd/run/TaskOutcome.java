package org.ensgd.run;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import org.ensgd.store.ResultJson;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.jspecify.annotations.Nullable;

/**
 * How one attempt at a trial ended.
 *
 * @param cause for people; empty unless something went wrong
 * @param result as in a record, for {@link Kind#REACHED} and for a failure that the trial witnessed
 */
public record TaskOutcome(
    Kind kind, String cause, List<String> warnings, @Nullable JsonNode result) {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  public enum Kind {
    STORED,
    /** Checkpointed at the epoch where halving judges it. */
    REACHED,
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

  public static TaskOutcome of(Kind kind, String cause) {
    return new TaskOutcome(kind, cause, List.of(), null);
  }

  /** Returns the record of an attempt that failed or was lost. */
  TrialResult failure(Trial trial) {
    return result == null || result.isNull() ? TrialResult.failed(trial, cause) : soFar();
  }

  TrialResult soFar() {
    return ResultJson.read(Objects.requireNonNull(result));
  }

  /** Spark's every serializer can carry a string; Kryo cannot carry a record. */
  public String toJson() {
    return MAPPER.valueToTree(this).toString();
  }

  public static TaskOutcome fromJson(String json) {
    try {
      return MAPPER.readValue(json, TaskOutcome.class);
    } catch (JsonProcessingException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }
}
