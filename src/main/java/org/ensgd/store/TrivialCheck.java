package org.ensgd.store;

import java.util.Collection;
import java.util.List;
import org.ensgd.study.TrialResult;

/** Forwards to {@link org.ensgd.analysis.TrivialCheck}. */
public final class TrivialCheck {
  private TrivialCheck() {}

  public static List<String> warnings(Collection<TrialResult> results) {
    return org.ensgd.analysis.TrivialCheck.warnings(results);
  }
}
