package org.ensgd.mlflow;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ensgd.study.Epoch;
import org.ensgd.study.Parameter;
import org.ensgd.study.Provenance;
import org.ensgd.study.Scores;
import org.ensgd.study.TrialResult;
import org.jspecify.annotations.Nullable;

/**
 * A trial in MLflow's terms, under the names of the result tables' columns.
 *
 * @param sweeps the names of those that have the trial, one on each line
 */
record TrialRun(TrialResult trial, String sweeps) {
  static final String TAG_PREFIX = "ensgd.";
  static final String ID_TAG = TAG_PREFIX + "trial_id";

  /** MLflow's tables show a metric's last step, so the best epoch's scores get their own names. */
  private static final String BEST = "best_epoch";

  String name() {
    return Limits.shortened(trial.trial().label(), Limits.NAME_BYTES);
  }

  String status() {
    return switch (trial.status()) {
      case DONE -> "FINISHED";
      case DIVERGED, FAILED -> "FAILED";
      case PRUNED -> "KILLED";
    };
  }

  long endMillis() {
    return trial.provenance().finishedAt().toEpochMilli();
  }

  /** A record has no start, so this one is as long before the end as the trial worked. */
  long startMillis() {
    return Math.max(0, endMillis() - Math.round(1000 * trial.seconds()));
  }

  /** Leaves out what does not change the result, as MLflow lets no parameter change. */
  List<ObjectNode> parameters() {
    List<ObjectNode> parameters = new ArrayList<>();
    for (Parameter parameter : trial.settings().schema().parameters()) {
      Object value = trial.settings().get(parameter);
      if (value != null && parameter.affectsResult()) {
        parameters.add(entry(parameter.key(), Parameter.spell(value), Limits.PARAMETER_BYTES));
      }
    }
    return parameters;
  }

  ObjectNode idTag() {
    return entry(ID_TAG, trial.id(), Limits.TAG_BYTES);
  }

  List<ObjectNode> tags() {
    Provenance provenance = trial.provenance();
    Map<String, @Nullable String> values = new LinkedHashMap<>();
    values.put("status", trial.status().key());
    values.put("sweeps", sweeps);
    values.put("error_message", trial.errorMessage());
    values.put("data_hash", trial.trial().dataHash());
    values.put("data_warnings", String.join("\n", trial.dataWarnings()));
    values.put("numerics_version", Integer.toString(trial.trial().numericsVersion()));
    values.put("weights_sha256", trial.weightsSha256());
    values.put("final_weights_sha256", trial.finalWeightsSha256());
    values.put("version", provenance.version());
    values.put("commit", provenance.commit());
    values.put("jdk", provenance.jdk());
    values.put("os", provenance.os());
    values.put("cpu", provenance.cpu());
    values.put("kernel", provenance.kernel());
    values.put("threads", Integer.toString(provenance.threads()));
    List<ObjectNode> tags = new ArrayList<>(List.of(idTag()));
    values.forEach(
        (name, value) -> {
          if (value != null && !value.isEmpty()) {
            tags.add(entry(TAG_PREFIX + name, value, Limits.TAG_BYTES));
          }
        });
    return tags;
  }

  /** Each name's steps rise, so that a copy can go on after the last one that the server has. */
  List<ObjectNode> metrics() {
    List<ObjectNode> metrics = new ArrayList<>();
    for (Epoch epoch : trial.epochs()) {
      add(metrics, "train_loss", epoch.trainLoss(), epoch);
      add(metrics, "train_seconds", epoch.trainSeconds(), epoch);
      addScores(metrics, "", epoch);
    }
    trial
        .best()
        .ifPresent(
            best -> {
              add(metrics, BEST, (double) best.number(), best);
              addScores(metrics, BEST + ".", best);
            });
    return metrics;
  }

  private void addScores(List<ObjectNode> metrics, String prefix, Epoch epoch) {
    String validation = trial.settings().hasTestRows() ? prefix + "validation_" : prefix;
    for (Map.Entry<String, Scores> part :
        List.of(
            Map.entry(validation, epoch.validation()), Map.entry(prefix + "test_", epoch.test()))) {
      for (String name : part.getValue().names()) {
        // As in the tables, a user's metric gives way to ours of the same name.
        boolean taken =
            name.equals("train_seconds") || name.equals(BEST) || name.startsWith(BEST + ".");
        add(
            metrics,
            part.getKey() + (taken ? "metric_" : "") + name,
            part.getValue().get(name),
            epoch);
      }
    }
  }

  private void add(List<ObjectNode> metrics, String name, @Nullable Double value, Epoch epoch) {
    if (value != null && Double.isFinite(value)) {
      long time =
          startMillis()
              + (endMillis() - startMillis())
                  * epoch.number()
                  / trial.epochs().get(trial.epochs().size() - 1).number();
      metrics.add(
          keyed(name).put("value", value).put("timestamp", time).put("step", epoch.number()));
    }
  }

  private static ObjectNode entry(String name, String value, int bytes) {
    return keyed(name).put("value", Limits.shortened(value, bytes));
  }

  private static ObjectNode keyed(String name) {
    return JsonNodeFactory.instance.objectNode().put("key", Limits.key(name));
  }
}
