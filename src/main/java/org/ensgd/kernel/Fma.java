package org.ensgd.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import org.ensgd.common.BadInputException;

/** The fused multiply-add instruction. Without it, {@link Math#fma} computes with BigDecimal. */
public final class Fma {
  private static final boolean AVAILABLE = isAvailable();

  private Fma() {}

  /**
   * Refuses a JVM in which training would seem to hang.
   *
   * @throws BadInputException naming the fix
   */
  public static void require() {
    if (!AVAILABLE) {
      throw new BadInputException(
          "training needs the processor's FMA instruction, which this JVM does not use. Remove"
              + " -XX:-UseFMA and -XX:UseAVX=0 if they are set; on a virtual machine, choose the"
              + " host's CPU type instead of a generic one, as with QEMU's -cpu host");
    }
  }

  private static boolean isAvailable() {
    try {
      HotSpotDiagnosticMXBean jvm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return jvm == null || Boolean.parseBoolean(jvm.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException | LinkageError notHotSpot) {
      return true;
    }
  }
}
