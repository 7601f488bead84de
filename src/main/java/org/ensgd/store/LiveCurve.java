package org.ensgd.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import org.ensgd.study.Epoch;
import org.ensgd.study.Metric;
import org.ensgd.study.Parameters;

/**
 * A running trial's scores so far, few enough to post every second. It has no test score.
 *
 * @param score names the monitored score, such as "validation error"
 * @param points end with the latest epoch
 * @param latest that epoch's scores in words; empty before the first
 * @param bestEpoch the epoch with the best score, which the points may skip; 0 before the first
 */
public record LiveCurve(String score, List<Point> points, String latest, int bestEpoch) {
  public static final LiveCurve NONE = new LiveCurve("", List.of(), "", 0);

  private static final int MOST_POINTS = 100;

  /** The monitored score after one epoch. */
  public record Point(int epoch, double score) {}

  public static LiveCurve of(Parameters settings, List<Epoch> epochs) {
    if (epochs.isEmpty()) {
      return NONE;
    }
    Metric monitor = settings.monitor();
    List<Point> points = new ArrayList<>();
    for (Epoch epoch : Epoch.spread(epochs, MOST_POINTS)) {
      points.add(new Point(epoch.number(), epoch.validation().require(monitor)));
    }
    String score = settings.monitorWords();
    Epoch last = epochs.get(epochs.size() - 1);
    String latest = score + " " + monitor.format(last.validation().require(monitor));
    if (Double.isFinite(last.trainLoss())) {
      Metric loss = new Metric("loss", Metric.Direction.MINIMIZE, 0, Double.POSITIVE_INFINITY);
      latest += ", training loss " + loss.format(last.trainLoss());
    }
    return new LiveCurve(score, points, latest, Epoch.best(epochs, monitor).orElseThrow().number());
  }

  ObjectNode toJson() {
    ObjectNode json =
        SealedJson.object().put("score", score).put("latest", latest).put("best_epoch", bestEpoch);
    ArrayNode rows = json.putArray("points");
    points.forEach(point -> rows.addArray().add(point.epoch()).add(point.score()));
    return json;
  }

  /** The note of an older release has none, which gives {@link #NONE}. */
  static LiveCurve fromJson(JsonNode json) {
    List<Point> points = new ArrayList<>();
    for (JsonNode row : json.path("points")) {
      points.add(new Point(row.path(0).asInt(), row.path(1).asDouble()));
    }
    return new LiveCurve(
        json.path("score").asText(),
        points,
        json.path("latest").asText(),
        json.path("best_epoch").asInt());
  }
}
