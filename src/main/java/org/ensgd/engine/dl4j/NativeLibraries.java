package org.ensgd.engine.dl4j;

import java.util.List;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Build;

/** Tells the slim jar from the whole one, without loading anything of ND4J. */
public final class NativeLibraries {
  /** Any platform's will do, as the executors' may differ from the driver's. */
  private static final List<String> BINDINGS =
      List.of(
          "linux-x86_64/libjnind4jcpu.so",
          "linux-arm64/libjnind4jcpu.so",
          "macosx-x86_64/libjnind4jcpu.dylib",
          "macosx-arm64/libjnind4jcpu.dylib",
          "windows-x86_64/jnind4jcpu.dll");

  private static final boolean PRESENT =
      BINDINGS.stream()
          .anyMatch(
              name ->
                  NativeLibraries.class.getResource(
                          "/org/nd4j/linalg/cpu/nativecpu/bindings/" + name)
                      != null);

  private NativeLibraries() {}

  public static boolean arePresent() {
    return PRESENT;
  }

  static void require(String what, String otherWay) {
    if (!PRESENT) {
      throw new BadInputException(
          "%s needs DL4J's native libraries, which the slim jar lacks; use ensgd-%s-all.jar, or %s"
              .formatted(what, Build.version(), otherWay));
    }
  }
}
