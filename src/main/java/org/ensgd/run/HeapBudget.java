package org.ensgd.run;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ensgd.common.Words;
import org.ensgd.study.MemoryNeed;

/**
 * Admits only as many trials as a JVM's heap holds. Running out is no way to find that out: YARN
 * kills an executor at its first OutOfMemoryError, with every trial in it.
 */
final class HeapBudget {
  /** What Spark and ensgd themselves keep on the heap. */
  private static final long OVERHEAD = 64L << 20;

  private static final long GIGABYTE = 1L << 30;

  static final HeapBudget OF_THIS_JVM =
      new HeapBudget(Runtime.getRuntime().maxMemory(), oldSpace());

  private final long heap;
  private final long oldSpace;
  private final List<MemoryNeed> admitted = new ArrayList<>();

  /** Takes the size of the heap, and of the part of it in which large arrays can stay. */
  HeapBudget(long heap, long oldSpace) {
    this.heap = heap;
    this.oldSpace = oldSpace;
  }

  /** Returns the size and the setting to raise, if the trial would not fit even by itself. */
  Optional<String> refusal(MemoryNeed need, boolean embedded) {
    long bytes = bytes(List.of(need));
    if (bytes <= oldSpace) {
      return Optional.empty();
    }
    long wanted = (long) ((double) bytes * heap / oldSpace);
    // A JVM reports a little less than -Xmx, and the collector needs some room.
    long gigabytes = (long) Math.ceil(1.1 * wanted / GIGABYTE);
    String setting =
        embedded
            ? "set ENSGD_JAVA_OPTS=-Xmx%1$sg (under spark-submit, --driver-memory %1$sg)"
            : "raise spark.executor.memory to %sg";
    return Optional.of(
        "it needs a heap of %s, and the JVM has %s; %s, or use a smaller model or batch_size"
            .formatted(Words.bytes(wanted), Words.bytes(heap), setting.formatted(gigabytes)));
  }

  /** Returns whether the trial fits beside those that run. If so, {@link #release} must follow. */
  synchronized boolean admit(MemoryNeed need) {
    admitted.add(need);
    if (bytes(admitted) > oldSpace) {
      release(need);
      return false;
    }
    return true;
  }

  synchronized void release(MemoryNeed need) {
    admitted.remove(need);
  }

  private static long bytes(List<MemoryNeed> needs) {
    Map<String, Long> data = new HashMap<>();
    needs.forEach(need -> data.put(need.dataHash(), need.data()));
    return OVERHEAD
        + needs.stream().mapToLong(MemoryNeed::heap).sum()
        + data.values().stream().mapToLong(Long::longValue).sum();
  }

  /** G1 can give large arrays the whole heap; the collector of a small container, two thirds. */
  private static long oldSpace() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getUsage().getMax())
        .filter(most -> most > 0)
        .max()
        .orElse(Runtime.getRuntime().maxMemory());
  }
}
