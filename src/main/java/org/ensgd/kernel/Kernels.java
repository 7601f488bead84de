package org.ensgd.kernel;

import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The kernels that work on one arena. Their {@code int} operands are offsets into it.
 *
 * <p>Every float that a kernel writes comes from a fixed sequence of exactly rounded operations,
 * and no sum runs across the lanes of a vector. So all twins give the same bits.
 *
 * @param name {@code portable}, or {@code vector-} and the number of lanes
 */
public record Kernels(
    String name,
    Arena arena,
    Products products,
    Elementwise elementwise,
    Channels channels,
    Layouts layouts,
    Pooling pooling,
    Updates updates,
    Transcendentals transcendentals) {

  /** Set this system property to {@code portable} to leave the vector kernels unused. */
  public static final String CHOICE_PROPERTY = "ensgd.kernels";

  private static final String MODULE = "jdk.incubator.vector";
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  /** Returns the fastest kernels that this JVM can run. */
  public static Kernels fastest(Arena arena) {
    Fma.require();
    if ("portable".equals(System.getProperty(CHOICE_PROPERTY))) {
      return portable(arena);
    }
    if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
      warnOnce(
          "start Java with --add-modules="
              + MODULE
              + " -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0");
      return portable(arena);
    }
    if (!Lanes.usable()) {
      warnOnce("this processor or -XX:MaxVectorSize offers fewer than 4 float lanes");
      return portable(arena);
    }
    return Lanes.kernels(arena);
  }

  public static Kernels portable(Arena arena) {
    return new Kernels(
        "portable",
        arena,
        new PortableProducts(arena),
        new PortableElementwise(arena),
        new PortableChannels(arena),
        new PortableLayouts(arena),
        new PortablePooling(arena),
        new PortableUpdates(arena),
        new PortableTranscendentals(arena));
  }

  private static void warnOnce(String advice) {
    if (!WARNED.getAndSet(true)) {
      System.err.println(
          "warning: using the portable kernels, which give the same results far more slowly; "
              + advice);
    }
  }
}
