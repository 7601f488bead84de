package org.ensgd.run.spark;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ref.SoftReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import org.apache.logging.log4j.LogManager;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;
import org.ensgd.common.Causes;
import org.ensgd.common.Scratch;
import org.ensgd.study.ObjectiveKind;
import org.ensgd.study.Payload;

/**
 * Gets data to the tasks with one copy in each JVM. It travels as a file, because a broadcast would
 * keep the serialized bytes on the heap as well.
 */
final class SharedData {
  private static final Map<String, SoftReference<Payload>> IN_THIS_JVM = new HashMap<>();

  /** The driver's files, by data hash, while some run needs them. */
  private static final Map<String, Offer> OFFERS = new HashMap<>();

  /** A file that Spark serves, and the runs that need it. */
  private record Offer(Path file, Set<String> runs) {}

  private SharedData() {}

  /**
   * Runs on the driver. Its caller must hold on to the data until it calls {@link #withdraw}.
   *
   * @return the name by which a task finds the data
   */
  static synchronized String offer(JavaSparkContext spark, Payload data, String runId)
      throws IOException {
    if (spark.isLocal()) {
      IN_THIS_JVM.put(data.hash(), new SoftReference<>(data));
      return "";
    }
    return serve(spark, data, runId);
  }

  static synchronized String serve(JavaSparkContext spark, Payload data, String runId)
      throws IOException {
    Offer offer = OFFERS.get(data.hash());
    if (offer == null) {
      offer = new Offer(encode(data, runId), new HashSet<>());
      OFFERS.put(data.hash(), offer);
    }
    offer.runs().add(runId);
    String name = String.valueOf(offer.file().getFileName());
    spark.addFile(offer.file().toString());
    // Spark makes a second copy for the driver's own use.
    Files.deleteIfExists(Path.of(SparkFiles.get(name)));
    return name;
  }

  /**
   * Frees the driver's disk of what only this run needed. Spark cannot forget a file, and a new
   * executor would fail on a missing one, so it stays as an empty file.
   */
  static synchronized void withdraw(String runId) {
    for (Iterator<Offer> each = OFFERS.values().iterator(); each.hasNext(); ) {
      Offer offer = each.next();
      if (offer.runs().remove(runId) && offer.runs().isEmpty()) {
        each.remove();
        try {
          Files.write(offer.file(), new byte[0]);
        } catch (IOException failure) {
          LogManager.getLogger(SharedData.class).warn("A copy of the data stays for now", failure);
        }
      }
    }
  }

  /** Runs in a task. */
  static synchronized Payload get(ObjectiveKind objective, String hash, String name)
      throws IOException {
    SoftReference<Payload> held = IN_THIS_JVM.get(hash);
    Payload data = held == null ? null : held.get();
    if (data == null) {
      data = objective.readPayload(Path.of(SparkFiles.get(name)));
      IN_THIS_JVM.put(hash, new SoftReference<>(data));
    }
    return data;
  }

  private static Path encode(Payload data, String runId) throws IOException {
    Path folder = Scratch.folder("data");
    // An executor never fetches a name twice, and may have fetched an earlier run's empty file.
    Path file = folder.resolve("ensgd-" + data.hash() + "-" + runId + ".data");
    folder.toFile().deleteOnExit();
    file.toFile().deleteOnExit();
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      data.writeTo(out);
    } catch (IOException full) {
      Scratch.delete(folder);
      throw Scratch.noRoom(Causes.describe(full));
    }
    return file;
  }
}
