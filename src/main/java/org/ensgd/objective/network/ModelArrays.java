package org.ensgd.objective.network;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Map;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.examples.Shape;
import org.ensgd.model.TrainerState;
import org.ensgd.score.Decision;
import org.ensgd.study.NamedArrays;

/**
 * The content of a stored model. Its header has {@code classes}, {@code input} and a table's {@code
 * schema}. Its arrays are {@code parameters}; {@code decision}, unless the most likely class is
 * answered; and with several members {@code member_epochs}, the epoch that each is from.
 */
public final class ModelArrays {
  static final String DECISION = "decision";
  static final String EPOCHS = "member_epochs";

  private ModelArrays() {}

  static NamedArrays of(
      Preprocessing preprocessing, float[] parameters, Decision decision, float[] epochs) {
    ObjectNode header =
        JsonNodeFactory.instance.objectNode().put("classes", preprocessing.classNames().size());
    if (!preprocessing.schema().columns().isEmpty()) {
      header.set("schema", preprocessing.schema().toJson());
    }
    Shape input = preprocessing.shape();
    header.putArray("input").add(input.channels()).add(input.height()).add(input.width());
    Map<String, float[]> arrays = new HashMap<>(Map.of(TrainerState.PARAMETERS, parameters));
    put(decision, epochs, arrays);
    return new NamedArrays(header, arrays);
  }

  static void put(Decision decision, float[] epochs, Map<String, float[]> arrays) {
    if (epochs.length > 0) {
      arrays.put(EPOCHS, epochs);
    }
    if (!decision.isLikeliest()) {
      arrays.put(DECISION, decision.offsets());
    }
  }

  public static Decision decision(Map<String, float[]> arrays) {
    return new Decision(arrays.getOrDefault(DECISION, new float[0]));
  }
}
