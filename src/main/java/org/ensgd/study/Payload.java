package org.ensgd.study;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.Optional;

/** What many trials read, such as their data. Each executor gets one copy. */
public interface Payload {
  /** Returns the trials' data hash. */
  String hash();

  void writeTo(OutputStream out) throws IOException;

  /** Returns, by relative path, the small scripts of which the result folder keeps a copy. */
  default Map<String, byte[]> scripts() {
    return Map.of();
  }

  /** Returns the JSON that a kept model needs to prepare its input, if there are models. */
  default Optional<String> preprocessing() {
    return Optional.empty();
  }
}
