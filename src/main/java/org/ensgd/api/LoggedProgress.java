package org.ensgd.api;

import org.ensgd.run.Progress;
import org.ensgd.run.SweepListener;
import org.ensgd.study.TrialResult;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A library leaves the console to its caller. */
final class LoggedProgress implements SweepListener {
  private static final Logger LOG = LoggerFactory.getLogger("org.ensgd.api.Sweep");

  @Override
  public void warning(String message) {
    LOG.warn(message);
  }

  @Override
  public void notice(String message) {
    LOG.info(message);
  }

  @Override
  public void ended(TrialResult result, Progress progress) {
    String trial = result.id() + " (" + result.settings().label() + ")";
    if (result.errorMessage() == null) {
      LOG.info("{} is {}", trial, result.status().key());
    } else {
      LOG.warn("{} {}: {}", trial, result.status().key(), result.errorMessage());
    }
  }
}
