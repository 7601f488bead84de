package org.ensgd.export;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.data.NewRows;
import org.ensgd.data.schema.Notes;
import org.ensgd.data.source.CellBatch;
import org.ensgd.data.source.ReadOptions;
import org.jspecify.annotations.Nullable;
import scala.reflect.ClassTag$;

/**
 * Has executors or threads read and answer batches, and writes the answers in order. Only a few
 * batches are under way at a time, which bounds the memory. The executors need no access to the
 * files.
 */
public final class PredictionRun implements AutoCloseable {
  /** A batch for an executor is larger, since each is a job. */
  private static final int CELLS_PER_JOB = 1 << 19;

  /** What a batch and its answers may take of the driver's heap. */
  private static final long HEAP_PER_BATCH = 64L << 20;

  private final Work work;
  private final PredictionFile file;
  private final @Nullable Supplier<JavaSparkContext> spark;
  private final Consumer<String> warnings;
  private final NewRows reader;
  private final Notes notes = new Notes();
  private final Deque<Future<?>> underWay = new ArrayDeque<>();
  private final int cores = Runtime.getRuntime().availableProcessors();
  private final ExecutorService threads = Executors.newFixedThreadPool(cores);
  private @Nullable Broadcast<byte[]> shipped;

  private record Work(
      Predictor predictor, Map<String, List<String>> stated, List<String> keep, boolean isCsv)
      implements Serializable {
    /** A fault in the rows is an outcome, or Spark would try again and then print its stack. */
    Outcome on(CellBatch batch, NewRows reader) {
      try {
        NewRows.Read inputs = reader.read(batch);
        return new Outcome(
            PredictionFile.Part.of(
                predictor.answer(inputs), predictor.model().preprocessing(), isCsv),
            inputs.notes(),
            "");
      } catch (BadInputException fault) {
        return new Outcome(null, new Notes(), String.valueOf(fault.getMessage()));
      }
    }
  }

  private record Outcome(PredictionFile.@Nullable Part part, Notes notes, String fault)
      implements Serializable {}

  /** Without {@code spark}, this JVM's cores do the work. */
  public PredictionRun(
      Predictor predictor,
      Map<String, List<String>> stated,
      List<String> keep,
      PredictionFile file,
      @Nullable Supplier<JavaSparkContext> spark,
      Consumer<String> warnings) {
    this.work = new Work(predictor, stated, keep, file.isCsv());
    reader = predictor.reader(stated, keep);
    this.file = file;
    this.spark = spark;
    this.warnings = warnings;
  }

  private void accept(CellBatch batch) {
    int workers = cores;
    if (spark == null) {
      underWay.add(threads.submit(() -> work.on(batch, reader)));
    } else {
      underWay.add(submit(spark.get(), batch));
      workers = spark.get().defaultParallelism();
    }
    while (underWay.size()
        > Math.min(workers + 1, Runtime.getRuntime().maxMemory() / HEAP_PER_BATCH)) {
      writeOldest();
    }
  }

  /** Answers all rows, and puts the file in its place. */
  public void answer(Location input, Supplier<SparkSession> session) throws IOException {
    reader.forEach(
        input,
        spark == null ? ReadOptions.USUAL_CELLS : CELLS_PER_JOB,
        session,
        warnings,
        this::accept);
    while (!underWay.isEmpty()) {
      writeOldest();
    }
    notes.messages().forEach(warnings);
    file.commit();
  }

  private Future<List<byte[]>> submit(JavaSparkContext context, CellBatch batch) {
    shipped = shipped == null ? context.broadcast(packed(work)) : shipped;
    Broadcast<byte[]> model = shipped;
    return context
        .parallelize(List.of(packed(batch)), 1)
        .map(
            bytes -> {
              Work remote = unpacked(model.value(), Work.class);
              return packed(
                  remote.on(
                      unpacked(bytes, CellBatch.class),
                      remote.predictor.reader(remote.stated, remote.keep)));
            })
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
    notes.addAll(outcome.notes());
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
