package org.ensgd.engine.dl4j;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Shape;
import org.ensgd.model.Layer;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainingSpec;
import org.ensgd.testing.Likeliest;

/** Trains fifty networks in one Linux process, and prints what that took of memory and threads. */
final class FiftyTrials {
  /** A native thread inherits the name of the thread that starts it. */
  private static final String THREAD_NAME = "fifty-trials";

  private FiftyTrials() {}

  public static void main(String[] args) {
    CompletableFuture.runAsync(FiftyTrials::run, task -> new Thread(task, THREAD_NAME).start())
        .join();
  }

  private static void run() {
    Examples images = Problems.images(new Shape(3, 20, 20));
    try {
      for (int trial = 1; trial <= 50; trial++) {
        train(images, trial);
        System.out.println("resident_kb_after_" + trial + "=" + residentKilobytes());
      }
      printThreadTimes();
    } catch (IOException failure) {
      throw new IllegalStateException(failure);
    }
  }

  private static void train(Examples images, int trial) {
    List<Layer> layers =
        List.of(new Layer.Conv(8, 5, 0), new Layer.Pool(2), new Layer.Dense(500 - trial % 5));
    Noise noise = Problems.noise(trial % 5 == 0 ? Noise.Method.NSGD : Noise.Method.ENSGD, "sqgrad");
    Network network = Network.of(images.shape(), layers, Problems.CLASSES);
    TrainingSpec spec = new TrainingSpec(network, noise, Problems.ADAM, Problems.BATCH, trial);
    try (Trainer trainer = new Dl4jEngine().open(spec, images, 1)) {
      for (int step = 0; step < 3; step++) {
        trainer.step(Problems.order(), Problems.from(step), Problems.count(step));
      }
      Likeliest.classes(trainer, images);
    }
  }

  private static String residentKilobytes() throws IOException {
    try (Stream<String> status = Files.lines(Path.of("/proc/self/status"))) {
      return status
          .filter(line -> line.startsWith("VmRSS"))
          .findAny()
          .orElseThrow()
          .replaceAll("\\D", "");
    }
  }

  private static void printThreadTimes() throws IOException {
    Path self = Path.of("/proc/thread-self").toRealPath();
    long helperTicks = 0;
    try (Stream<Path> threads = Files.list(self.getParent())) {
      for (Path thread : threads.filter(other -> !other.equals(self)).toList()) {
        helperTicks += ticks(thread);
      }
    }
    System.out.println("own_ticks=" + ticks(self));
    System.out.println("helper_ticks=" + helperTicks);
  }

  /** Returns the user and system time of a thread that has our name, and 0 for the JVM's own. */
  private static long ticks(Path thread) throws IOException {
    String stat;
    try {
      stat = Files.readString(thread.resolve("stat"));
    } catch (IOException failure) {
      // The JVM ends idle compiler threads at any time, also after we listed them.
      if (Files.exists(thread)) {
        throw failure;
      }
      return 0;
    }
    if (!stat.contains("(" + THREAD_NAME + ")")) {
      return 0;
    }
    String[] fields = stat.split(" ");
    return Long.parseLong(fields[13]) + Long.parseLong(fields[14]);
  }
}
