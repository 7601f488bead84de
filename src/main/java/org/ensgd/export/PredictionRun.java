package org.ensgd.export;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.ensgd.common.BadInputException;
import org.ensgd.data.InputPiece;
import org.ensgd.data.Inputs;
import org.jspecify.annotations.Nullable;
import scala.reflect.ClassTag$;

/**
 * Has executors or threads read and answer pieces, and writes the answers in order. Only a few
 * pieces are under way at a time, which bounds the memory. The executors need no access to the
 * files.
 */
public final class PredictionRun implements Consumer<InputPiece>, AutoCloseable {
  /** What a piece and its answers may take of the driver's heap. */
  private static final long HEAP_PER_PIECE = 64L << 20;

  private final Work work;
  private final PredictionFile file;
  private final @Nullable Supplier<JavaSparkContext> spark;
  private final Consumer<String> warnings;
  private final Set<String> warned = new HashSet<>();
  private final Deque<Future<?>> underWay = new ArrayDeque<>();
  private final int cores = Runtime.getRuntime().availableProcessors();
  private final ExecutorService threads = Executors.newFixedThreadPool(cores);
  private @Nullable Broadcast<byte[]> shipped;

  private record Work(Predictor predictor, List<String> texts, List<String> keep, boolean isCsv)
      implements Serializable {
    /** A fault in the rows is an outcome, or Spark would try again and then print its stack. */
    Outcome on(InputPiece piece) {
      try {
        Inputs inputs = predictor.reader(texts, keep).read(piece);
        return new Outcome(
            PredictionFile.Part.of(
                predictor.answer(inputs), predictor.model().preprocessing(), isCsv),
            inputs.warnings(),
            "");
      } catch (BadInputException fault) {
        return new Outcome(null, Map.of(), String.valueOf(fault.getMessage()));
      }
    }
  }

  private record Outcome(
      PredictionFile.@Nullable Part part, Map<String, String> warnings, String fault)
      implements Serializable {}

  /** Without {@code spark}, this JVM's cores do the work. */
  public PredictionRun(
      Predictor predictor,
      List<String> texts,
      List<String> keep,
      PredictionFile file,
      @Nullable Supplier<JavaSparkContext> spark,
      Consumer<String> warnings) {
    this.work = new Work(predictor, texts, keep, file.isCsv());
    this.file = file;
    this.spark = spark;
    this.warnings = warnings;
  }

  @Override
  public void accept(InputPiece piece) {
    int workers = cores;
    if (spark == null) {
      underWay.add(threads.submit(() -> work.on(piece)));
    } else {
      underWay.add(submit(spark.get(), piece));
      workers = spark.get().defaultParallelism();
    }
    while (underWay.size()
        > Math.min(workers + 1, Runtime.getRuntime().maxMemory() / HEAP_PER_PIECE)) {
      writeOldest();
    }
  }

  /** Waits for all answers, and puts the file in its place. */
  public void finish() throws IOException {
    while (!underWay.isEmpty()) {
      writeOldest();
    }
    file.commit();
  }

  private Future<List<byte[]>> submit(JavaSparkContext context, InputPiece piece) {
    shipped = shipped == null ? context.broadcast(packed(work)) : shipped;
    Broadcast<byte[]> model = shipped;
    return context
        .parallelize(List.of(packed(piece)), 1)
        .map(
            bytes ->
                packed(unpacked(model.value(), Work.class).on(unpacked(bytes, InputPiece.class))))
        .collectAsync();
  }

  private void writeOldest() {
    try {
      Object done = underWay.getFirst().get();
      underWay.removeFirst();
      write(
          done instanceof List<?> collected
              ? unpacked((byte[]) collected.get(0), Outcome.class)
              : (Outcome) done);
    } catch (ExecutionException failure) {
      if (failure.getCause() instanceof OutOfMemoryError full) {
        throw full;
      }
      throw new UncheckedIOException(new IOException("predicting failed", failure.getCause()));
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new UncheckedIOException(new InterruptedIOException("predicting was interrupted"));
    }
  }

  private void write(Outcome outcome) {
    if (outcome.part() == null) {
      throw new BadInputException(outcome.fault());
    }
    outcome
        .warnings()
        .forEach(
            (subject, warning) -> {
              if (warned.add(subject)) {
                warnings.accept(warning);
              }
            });
    try {
      file.append(outcome.part());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /**
   * Packs as Spark packs a task, since Kryo, which a user may choose for data, cannot take records.
   */
  private static byte[] packed(Serializable value) {
    ByteBuffer buffer =
        SparkEnv.get()
            .closureSerializer()
            .newInstance()
            .serialize(value, ClassTag$.MODULE$.Object());
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }

  private static <T> T unpacked(byte[] bytes, Class<T> type) {
    return type.cast(
        SparkEnv.get()
            .closureSerializer()
            .newInstance()
            .deserialize(
                ByteBuffer.wrap(bytes), type.getClassLoader(), ClassTag$.MODULE$.Object()));
  }

  @Override
  public void close() {
    underWay.forEach(job -> job.cancel(true));
    threads.shutdown();
    if (shipped != null) {
      shipped.unpersist(false);
    }
  }
}
