package org.ensgd.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.ensgd.study.Epoch;
import org.ensgd.study.ObjectiveKinds;
import org.ensgd.study.Provenance;
import org.ensgd.study.Scores;
import org.ensgd.study.TestBlocks;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrivialBaseline;

/**
 * The stored form of a result. It is spelled out so that renaming a field cannot change it.
 *
 * <p>Most fields are the columns of {@code trials/}. These differ:
 *
 * <ul>
 *   <li>{@code settings} also has {@code source}, the dataset setting with absolute paths, and with
 *       folds {@code first_fold_hash}.
 *   <li>{@code objective} is {@code own} for a user's objective, whose settings are command, class,
 *       metric, maximize, timeout_ms and parameters. It is absent for a network.
 *   <li>{@code metrics} names the metrics; if it is missing, there is only the error.
 *   <li>{@code epochs} has for each epoch [train_loss, validation, test, train_seconds] with the
 *       first metric, then validation and test of each further one.
 *   <li>{@code epoch_numbers} has the epochs' numbers, unless they count from 1.
 *   <li>{@code trivial} has the trivial {@code answer}, and its {@code test} scores by name.
 *   <li>{@code test_blocks} has {@code rows}, and under {@code scores} each metric's value on each
 *       block.
 *   <li>{@code own_fault} is true for a trial that failed by itself, and otherwise absent.
 * </ul>
 */
public final class ResultJson {
  /** What a record that names no metrics has. */
  private static final List<String> FIRST_METRICS = List.of("error");

  /** An epoch's seconds follow its first metric, as they did when that was the only one. */
  private static final int SECONDS_AT = 3;

  private ResultJson() {}

  public static ObjectNode write(TrialResult result) {
    ObjectNode json = SealedJson.object();
    json.put("trial_id", result.id());
    json.put("status", result.status().key());
    if (!result.settings().objective().equals(ObjectiveKinds.DEFAULT)) {
      json.put("objective", result.settings().objective());
    }
    json.set("settings", result.settings().toJson());
    json.put("data_hash", result.trial().dataHash());
    json.put("numerics_version", result.trial().numericsVersion());
    json.put("weights_sha256", result.weightsSha256());
    json.put("final_weights_sha256", result.finalWeightsSha256());
    json.put("error_message", result.errorMessage());
    json.put("seconds", result.seconds());
    result.dataWarnings().forEach(json.putArray("data_warnings")::add);
    json.set("provenance", write(result.provenance()));
    putEpochs(json, result.epochs());
    TrivialBaseline trivial = result.trivial();
    if (trivial != null) {
      ObjectNode test = json.putObject("trivial").put("answer", trivial.answer()).putObject("test");
      trivial.test().names().forEach(name -> test.put(name, trivial.test().get(name)));
    }
    TestBlocks blocks = result.testBlocks();
    if (blocks != null) {
      putBlocks(json.putObject("test_blocks"), blocks);
    }
    if (result.ownFault()) {
      json.put("own_fault", true);
    }
    return json;
  }

  private static void putBlocks(ObjectNode json, TestBlocks blocks) {
    ObjectNode scores = json.put("rows", blocks.rows()).putObject("scores");
    for (String name : blocks.scores().get(0).names()) {
      ArrayNode values = scores.putArray(name);
      for (Scores block : blocks.scores()) {
        Double value = block.get(name);
        values.add(value == null ? null : Float.valueOf(value.floatValue()));
      }
    }
  }

  private static TestBlocks readBlocks(JsonNode json) {
    JsonNode scores = json.path("scores");
    List<String> names = fieldNames(scores);
    List<Scores> blocks = new ArrayList<>();
    for (int block = 0; block < scores.path(names.get(0)).size(); block++) {
      double[] values = new double[names.size()];
      for (int at = 0; at < values.length; at++) {
        values[at] = (float) scores.path(names.get(at)).path(block).asDouble(Double.NaN);
      }
      blocks.add(new Scores(names, values));
    }
    return new TestBlocks(json.path("rows").asText().intern(), List.copyOf(blocks));
  }

  private static List<String> fieldNames(JsonNode json) {
    List<String> names = new ArrayList<>();
    json.fieldNames().forEachRemaining(names::add);
    return List.copyOf(names);
  }

  public static TrialResult read(JsonNode json) {
    Trial trial =
        new Trial(
            json.path("trial_id").asText(),
            ObjectiveKinds.named(json.path("objective").asText(ObjectiveKinds.DEFAULT))
                .read(json.path("settings")),
            json.path("data_hash").asText().intern(),
            json.path("numerics_version").asInt());
    return new TrialResult(
        trial,
        TrialResult.Status.valueOf(json.path("status").asText().toUpperCase(Locale.ROOT)),
        readEpochs(json),
        json.has("trivial") ? readTrivial(json.path("trivial")) : null,
        json.path("weights_sha256").textValue(),
        json.path("final_weights_sha256").textValue(),
        json.path("error_message").textValue(),
        json.path("seconds").asDouble(),
        readTexts(json.path("data_warnings")),
        readProvenance(json.path("provenance")),
        json.has("test_blocks") ? readBlocks(json.path("test_blocks")) : null,
        json.path("own_fault").asBoolean());
  }

  /** Names the metrics once, and gives each epoch a row of numbers. */
  static void putEpochs(ObjectNode json, List<Epoch> epochs) {
    List<String> names =
        epochs.stream().flatMap(epoch -> epoch.validation().names().stream()).distinct().toList();
    names.forEach(json.putArray("metrics")::add);
    ArrayNode rows = json.putArray("epochs");
    for (Epoch epoch : epochs) {
      ArrayNode row = rows.addArray().add(epoch.trainLoss());
      names.forEach(name -> row.add(epoch.validation().get(name)).add(epoch.test().get(name)));
      row.insert(SECONDS_AT, epoch.trainSeconds());
    }
    if (IntStream.range(0, epochs.size()).anyMatch(at -> epochs.get(at).number() != at + 1)) {
      epochs.stream().mapToInt(Epoch::number).forEach(json.putArray("epoch_numbers")::add);
    }
  }

  static List<Epoch> readEpochs(JsonNode json) {
    List<String> names = json.has("metrics") ? readTexts(json.path("metrics")) : FIRST_METRICS;
    List<Epoch> epochs = new ArrayList<>();
    for (JsonNode row : json.path("epochs")) {
      epochs.add(
          new Epoch(
              json.path("epoch_numbers").path(epochs.size()).asInt(epochs.size() + 1),
              row.path(0).asDouble(),
              readScores(names, row, 1),
              readScores(names, row, 2),
              row.path(SECONDS_AT).asDouble()));
    }
    return List.copyOf(epochs);
  }

  private static Scores readScores(List<String> names, JsonNode row, int first) {
    return new Scores(
        names,
        IntStream.range(0, names.size())
            .map(metric -> first + 2 * metric)
            .mapToDouble(at -> row.path(at < SECONDS_AT ? at : at + 1).asDouble(Double.NaN))
            .toArray());
  }

  private static TrivialBaseline readTrivial(JsonNode json) {
    JsonNode test = json.path("test");
    List<String> names = fieldNames(test);
    double[] values =
        names.stream().mapToDouble(name -> test.path(name).asDouble(Double.NaN)).toArray();
    return new TrivialBaseline(json.path("answer").asText(), new Scores(names, values));
  }

  static List<String> readTexts(JsonNode array) {
    List<String> texts = new ArrayList<>();
    array.forEach(text -> texts.add(text.asText()));
    return List.copyOf(texts);
  }

  private static ObjectNode write(Provenance provenance) {
    return SealedJson.object()
        .put("version", provenance.version())
        .put("commit", provenance.commit())
        .put("jdk", provenance.jdk())
        .put("os", provenance.os())
        .put("cpu", provenance.cpu())
        .put("kernel", provenance.kernel())
        .put("threads", provenance.threads())
        .put("finished_at", provenance.finishedAt().toString());
  }

  /** Interns the texts, which thousands of results repeat. */
  private static Provenance readProvenance(JsonNode json) {
    return new Provenance(
        json.path("version").asText().intern(),
        json.path("commit").asText().intern(),
        json.path("jdk").asText().intern(),
        json.path("os").asText().intern(),
        json.path("cpu").asText().intern(),
        json.path("kernel").asText().intern(),
        json.path("threads").asInt(),
        Instant.parse(json.path("finished_at").asText()));
  }
}
