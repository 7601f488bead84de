package org.ensgd.sweep.definition;

import java.util.List;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.ensgd.common.Location;
import org.ensgd.data.examples.Shape;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.TrialSettings;

/** Reads sweeps for tests, as if all data were 32x32 images. */
final class Sweeps {
  static final Supplier<Configuration> HADOOP = Configuration::new;

  private Sweeps() {}

  static Location location(Object path) {
    return Location.of(path.toString(), HADOOP);
  }

  static SweepDefinition parse(String yaml, String... overrides) {
    return SweepReader.parse(yaml, "my.yaml", location("/sweeps"), List.of(overrides));
  }

  static SweepTrials resolve(SweepDefinition sweep) {
    return sweep.resolve(
        request -> DigitTrials.traits(request.source().name(), new Shape(3, 32, 32), 10, false));
  }

  static List<String> labels(List<TrialSettings> trials) {
    return trials.stream().map(TrialSettings::label).toList();
  }

  static List<String> labels(String yaml, String... overrides) {
    return labels(resolve(parse(yaml, overrides)).first());
  }
}
