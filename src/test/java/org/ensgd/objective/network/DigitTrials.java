package org.ensgd.objective.network;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.ensgd.common.Location;
import org.ensgd.data.DataLoader;
import org.ensgd.data.PreparedData;
import org.ensgd.data.examples.Shape;
import org.ensgd.score.Metrics;
import org.ensgd.study.Epoch;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.Provenance;
import org.ensgd.study.Scores;
import org.ensgd.study.Study;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.ensgd.sweep.DataCatalog;
import org.ensgd.sweep.PreparedSweep;
import org.ensgd.sweep.definition.SweepReader;

/** Small trials on the bundled digits. */
public final class DigitTrials {
  public static final Supplier<Configuration> HADOOP = Configuration::new;
  private static final DataCatalog CATALOG =
      new DataCatalog(new DataLoader(null, HADOOP), Location::of, warning -> {});

  private DigitTrials() {}

  /** Reads a sweep file's text, with the digits as its data. */
  public static synchronized PreparedSweep sweep(String yaml) {
    Location here = Location.of(".", HADOOP);
    return PreparedSweep.of(
        SweepReader.parse(yaml, "test.yaml", here, List.of("dataset=digits")), CATALOG);
  }

  /** Reads the text of a sweep file that needs no data. */
  public static synchronized Study study(String yaml) {
    return PreparedSweep.of(
        SweepReader.parse(yaml, "test.yaml", Location.of(".", HADOOP), List.of()), CATALOG);
  }

  /** Takes settings as in {@code base}, without the braces. */
  public static NetworkTrial planned(String settings) {
    return (NetworkTrial) sweep("base: {" + settings + "}").needs(Map.of()).trials().get(0);
  }

  /** Trains without a break. */
  public static TrialResult train(PlannedTrial planned) {
    try (Training training = start(planned)) {
      return finish(training);
    }
  }

  public static Training start(PlannedTrial planned) {
    PreparedData data = ((NetworkTrial) planned).data();
    return Training.start(planned.trial(), data, 1);
  }

  public static TrialResult finish(Training training) {
    while (!training.finished()) {
      training.advance();
    }
    return training.result();
  }

  /** Makes up a result of one epoch. */
  public static TrialResult scored(Trial trial, double validationError, double testError) {
    return madeUp(trial, List.of(epoch(1, 0.25, validationError, testError, 0.5)), 1);
  }

  /** Returns a made-up result as if another machine had trained it. */
  public static TrialResult moved(TrialResult result, Provenance where) {
    return new TrialResult(
        result.trial(),
        result.status(),
        result.epochs(),
        null,
        result.weightsSha256(),
        result.finalWeightsSha256(),
        null,
        1,
        List.of(),
        where);
  }

  public static TrialResult diverged(Trial trial) {
    return new TrialResult(
        trial,
        TrialResult.Status.DIVERGED,
        List.of(),
        null,
        null,
        null,
        "the loss became NaN",
        1,
        List.of(),
        Provenance.here("portable", 1));
  }

  /** Makes up an epoch that has only errors, as the first release stored them. */
  public static Epoch epoch(
      int number, double loss, double validation, double test, double seconds) {
    List<String> error = List.of("error");
    return new Epoch(number, loss, new Scores(error, validation), new Scores(error, test), seconds);
  }

  /** Makes up a large data set of classes. */
  public static DataTraits traits(String name, Shape shape, int classes, boolean text) {
    return new DataTraits(
        name, name, shape, classes, text, 5000, Metrics.CLASSIFICATION, List.of(), 50_000);
  }

  public static TrialResult madeUp(Trial trial, List<Epoch> epochs, double seconds) {
    return new TrialResult(
        trial,
        TrialResult.Status.DONE,
        epochs,
        null,
        "ab".repeat(32),
        "cd".repeat(32),
        null,
        seconds,
        List.of(),
        Provenance.here("portable", 1));
  }
}
