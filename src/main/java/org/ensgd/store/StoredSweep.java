package org.ensgd.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.codec.digest.DigestUtils;
import org.ensgd.study.SweepManifest;

/** What a sweep asked for when it last ran in a folder. */
public record StoredSweep(String name, SweepManifest manifest) {
  static final String FOLDER = "sweeps";

  /** Returns the manifests by their sweeps' names, in the order given. */
  public static Map<String, SweepManifest> manifests(List<StoredSweep> sweeps) {
    Map<String, SweepManifest> manifests = new LinkedHashMap<>();
    sweeps.forEach(sweep -> manifests.put(sweep.name, sweep.manifest));
    return manifests;
  }

  /** Returns, by trial id, the names of the sweeps that list the trial, joined. */
  public static Map<String, String> namesByTrial(List<StoredSweep> sweeps, String separator) {
    Map<String, String> names = new HashMap<>();
    for (StoredSweep sweep : sweeps) {
      sweep
          .trialIds()
          .forEach(id -> names.merge(id, sweep.name(), (first, next) -> first + separator + next));
    }
    return names;
  }

  /** Has a winner's further trials once the winner is known. */
  public List<String> trialIds() {
    return manifest.trialIds();
  }

  /** A name may hold any character, so the file is named by its hash. */
  String fileName() {
    return FOLDER + "/" + DigestUtils.sha256Hex(name.getBytes(UTF_8)).substring(0, 16) + ".json";
  }

  ObjectNode toJson() {
    ObjectNode json = SealedJson.object().put("name", name);
    trialIds().forEach(json.putArray("trial_ids")::add);
    Set<String> passedOver = manifest.passedOver();
    if (passedOver != null) {
      passedOver.stream().sorted().forEach(json.putArray("passed_over")::add);
    }
    for (SweepManifest.SearchLog search : manifest.searches()) {
      ObjectNode log = json.withArray("searches").addObject().put("key", search.key());
      search.warmStart().forEach(log.putArray("warm_start")::add);
      ArrayNode proposals = log.putArray("proposals");
      search.proposals().forEach(point -> point.forEach(proposals.addArray()::add));
    }
    return json;
  }

  static StoredSweep fromJson(JsonNode json) {
    List<SweepManifest.SearchLog> searches = new ArrayList<>();
    for (JsonNode log : json.path("searches")) {
      List<List<Double>> proposals = new ArrayList<>();
      for (JsonNode stored : log.path("proposals")) {
        List<Double> point = new ArrayList<>();
        stored.forEach(unit -> point.add(unit.asDouble()));
        proposals.add(point);
      }
      searches.add(
          new SweepManifest.SearchLog(
              log.path("key").asText(), ResultJson.readTexts(log.path("warm_start")), proposals));
    }
    return new StoredSweep(
        json.path("name").asText(),
        new SweepManifest(
            ResultJson.readTexts(json.path("trial_ids")),
            json.has("passed_over")
                ? Set.copyOf(ResultJson.readTexts(json.path("passed_over")))
                : null,
            searches));
  }
}
