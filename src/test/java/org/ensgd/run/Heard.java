package org.ensgd.run;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Keeps the warnings of a run. */
final class Heard implements SweepListener {
  final List<String> warnings = new CopyOnWriteArrayList<>();

  @Override
  public void warning(String message) {
    warnings.add(message);
  }
}
