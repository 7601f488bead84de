package org.ensgd.run;

import java.util.Optional;

/** The JVM flags that the vector kernels need. Spark 3.5 adds none, and Spark 4 only one. */
public final class VectorFlags {
  private static final String MODULE = "jdk.incubator.vector";
  private static final String BOUNDS_CHECK = MODULE + ".VECTOR_ACCESS_OOB_CHECK";
  private static final String SCHEDULING = "OptoRegScheduling";
  public static final String EXECUTOR_OPTIONS = "spark.executor.extraJavaOptions";

  /** Until it is compiled, a vector kernel is a hundred times slower. */
  private static final String COMPILE_EARLY =
      "-XX:CompileCommand=quiet -XX:CompileCommand=CompileThresholdScaling,org.ensgd.kernel.*::*,0.02";

  private VectorFlags() {}

  /** Returns the executors' options with each flag appended that the user has not set. */
  public static String forExecutors(String given, int javaVersion) {
    String early = given.contains("CompileThresholdScaling") ? "" : " " + COMPILE_EARLY;
    return completed(given + early, javaVersion);
  }

  private static String completed(String given, int javaVersion) {
    String options = given;
    if (!options.matches(".*--add-modules[= ]\\S*jdk\\.incubator\\.vector.*")) {
      options += " --add-modules=" + MODULE;
    }
    if (!options.contains(BOUNDS_CHECK)) {
      options += " -D" + BOUNDS_CHECK + "=0";
    }
    // With it, newer JDKs train about a third slower on AVX2.
    if (javaVersion > 17 && !options.contains(SCHEDULING)) {
      options += " -XX:-" + SCHEDULING;
    }
    return options.strip();
  }

  /** Says what to do if this JVM was started without the flags. */
  static Optional<String> warning() {
    boolean present =
        ModuleLayer.boot().findModule(MODULE).isPresent()
            && System.getProperty(BOUNDS_CHECK) != null;
    return present ? Optional.empty() : Optional.of(advice(Runtime.version().feature()));
  }

  static String advice(int javaVersion) {
    return "training is slower than it could be; start the JVM that trains with '%s' (%s on a cluster)"
        .formatted(completed("", javaVersion), EXECUTOR_OPTIONS);
  }
}
