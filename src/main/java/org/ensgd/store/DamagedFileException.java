package org.ensgd.store;

import java.io.IOException;

/** A stored file could be read, but is not what was written. */
public final class DamagedFileException extends IOException {
  private static final long serialVersionUID = 1L;

  public DamagedFileException(String problem) {
    super(problem);
  }
}
