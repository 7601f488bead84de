package org.ensgd.data;

import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;

/** The files that this package ships in the jar. */
public final class Resources {
  private Resources() {}

  public static byte[] read(String name) {
    return Uncheck.get(
        () ->
            IOUtils.resourceToByteArray(
                "org/ensgd/data/" + name, Resources.class.getClassLoader()));
  }
}
