package org.ensgd.store;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.ensgd.analysis.Configuration;
import org.ensgd.study.TrialResult;

/** Forwards to {@link Configuration}. */
final class GridPoint {
  static final Comparator<TrialResult> ORDER = Configuration.ORDER;

  private GridPoint() {}

  static List<Configuration> of(Collection<TrialResult> results) {
    return Configuration.of(results);
  }
}
