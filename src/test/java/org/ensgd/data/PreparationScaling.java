package org.ensgd.data;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.ensgd.common.Location;
import org.ensgd.data.files.HeapLimit;

/**
 * A benchmark: prepares IMDB, and a tree with each review ten times, without the cache. Its
 * argument is the {@code aclImdb} folder, which must be on the file system of temporary files.
 */
public final class PreparationScaling {
  private static final int COPIES = 10;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private record Cost(double seconds, double heldMegabytes, double allocatedMegabytes) {}

  private PreparationScaling() {}

  public static void main(String[] arguments) throws IOException {
    Path scratch = Files.createTempDirectory("scaling");
    try {
      Path once = link(Path.of(arguments[0]), scratch.resolve("x01"), 1);
      Path tenfold = link(Path.of(arguments[0]), scratch.resolve("x10"), COPIES);
      measure(once);
      Cost before = measure(once);
      Cost large = measure(tenfold);
      Cost after = measure(once);
      Cost small = before.seconds() < after.seconds() ? before : after;
      System.out.println("            seconds   held MB  allocated MB");
      print("IMDB", small);
      print("ten times", large);
      print(
          "ratio",
          new Cost(
              large.seconds() / small.seconds(),
              large.heldMegabytes() / small.heldMegabytes(),
              large.allocatedMegabytes() / small.allocatedMegabytes()));
    } finally {
      PathUtils.deleteDirectory(scratch);
    }
  }

  private static Path link(Path imdb, Path target, int copies) throws IOException {
    for (String part : List.of("train/neg", "train/pos", "test/neg", "test/pos")) {
      Path folder = Files.createDirectories(target.resolve(part));
      try (Stream<Path> reviews = Files.list(imdb.resolve(part))) {
        for (Path review : reviews.toList()) {
          for (int copy = 0; copy < copies; copy++) {
            Files.createLink(folder.resolve(copy + "_" + review.getFileName()), review);
          }
        }
      }
    }
    return target;
  }

  /** The heap is fullest at the end, when it holds the rows both as read and as prepared. */
  private static Cost measure(Path tree) {
    long heldBefore = heldBytes();
    long allocatedBefore = THREADS.getCurrentThreadAllocatedBytes();
    long start = System.nanoTime();
    DataDirectory directory = new DataDirectory(Location.of(tree.toString(), DataFixture.HADOOP));
    RawData raw = ImdbReader.find(directory, HeapLimit.ofThisJvm()).read();
    PreparedData data =
        Parts.of(raw, new DataRequest(DataSource.named("imdb"), 0.1))
            .prepare(List.of(), HeapLimit.ofThisJvm());
    Cost cost =
        new Cost(
            (System.nanoTime() - start) / 1e9,
            (heldBytes() - heldBefore) / 1e6,
            (THREADS.getCurrentThreadAllocatedBytes() - allocatedBefore) / 1e6);
    Reference.reachabilityFence(raw);
    Reference.reachabilityFence(data);
    return cost;
  }

  private static long heldBytes() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  private static void print(String name, Cost cost) {
    System.out.printf(
        Locale.ROOT,
        "%-10s %8.1f %9.1f %13.1f%n",
        name,
        cost.seconds(),
        cost.heldMegabytes(),
        cost.allocatedMegabytes());
  }
}
