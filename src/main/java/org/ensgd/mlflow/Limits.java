package org.ensgd.mlflow;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;

/** Fits names, values and requests to what MLflow's REST API documents for every server. */
final class Limits {
  static final int NAME_BYTES = 250;
  static final int PARAMETER_BYTES = 6000;
  static final int TAG_BYTES = 5000;

  private static final int METRICS_IN_A_BATCH = 1000;
  private static final int OTHERS_IN_A_BATCH = 100;
  private static final int BATCH_BYTES = 900_000;
  private static final String CUT = "...";
  private static final int HASH_LENGTH = 8;

  private Limits() {}

  /** Returns the name itself if MLflow takes it, or else a like one that no other name gives. */
  static String key(String name) {
    // It must also be a relative path in its plainest spelling.
    String plain =
        name.replaceAll("[^\\p{L}\\p{N}_. :/-]|^\\.\\.|(?<=^|/)(/|\\.{1,2}(?=/|$))|/$", "_");
    if (plain.equals(name) && !name.isEmpty() && name.getBytes(UTF_8).length <= NAME_BYTES) {
      return name;
    }
    return shortened(plain, NAME_BYTES - HASH_LENGTH - 1)
        + "-"
        + DigestUtils.sha256Hex(name).substring(0, HASH_LENGTH);
  }

  /** Cuts between characters, and marks the cut. */
  static String shortened(String text, int bytes) {
    if (text.getBytes(UTF_8).length <= bytes) {
      return text;
    }
    CharBuffer fitting = CharBuffer.wrap(text);
    UTF_8
        .newEncoder()
        .onMalformedInput(CodingErrorAction.REPLACE)
        .encode(fitting, ByteBuffer.allocate(bytes - CUT.length()), true);
    return text.substring(0, fitting.position()) + CUT;
  }

  /** Returns the requests to {@code runs/log-batch}, with the metrics in their order. */
  static List<ObjectNode> batches(
      String runId, List<ObjectNode> parameters, List<ObjectNode> tags, List<ObjectNode> metrics) {
    Batches batches = new Batches(runId);
    parameters.forEach(one -> batches.add("params", one, OTHERS_IN_A_BATCH));
    tags.forEach(one -> batches.add("tags", one, OTHERS_IN_A_BATCH));
    metrics.forEach(one -> batches.add("metrics", one, METRICS_IN_A_BATCH));
    return batches.all;
  }

  private static final class Batches {
    private final String runId;
    private final List<ObjectNode> all = new ArrayList<>();
    private int entries;
    private int bytes;

    Batches(String runId) {
      this.runId = runId;
    }

    /** The entry joins the last batch only if that has fewer than {@code most} of any kind. */
    void add(String field, ObjectNode entry, int most) {
      // A server may measure the request with all but ASCII escaped.
      int size = entry.toString().chars().map(letter -> letter < 128 ? 1 : 6).sum() + 1;
      if (all.isEmpty() || entries >= most || bytes + size > BATCH_BYTES) {
        all.add(JsonNodeFactory.instance.objectNode().put("run_id", runId));
        entries = 0;
        bytes = 0;
      }
      ObjectNode batch = all.get(all.size() - 1);
      batch.withArray(field).add(entry);
      entries++;
      bytes += size;
    }
  }
}
