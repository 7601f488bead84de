package org.ensgd.engine.vector;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.ensgd.kernel.RandomStream;
import org.ensgd.model.PlacedLayer;
import org.jspecify.annotations.Nullable;

/** A list of operations, and what they need to know about the run in progress. */
final class Pass {
  final Setup setup;
  final ParameterBuffers parameters;
  final NoiseScales scales;

  /** The thread that runs it. */
  final int worker;

  /** False in evaluation, which has no noise and no way back. */
  boolean training;

  /** The draw within the step, from 0. */
  int sample;

  /** How many of the step's draws one run stands for. */
  int draws = 1;

  /** Which of the sums that the draws are dealt into this one joins. */
  int share;

  /** The plane that receives the parameters' gradients. Operations ask {@link #gradient} for it. */
  int plane;

  /** Whether an earlier draw has begun those sums. If not, they are overwritten. */
  boolean add;

  private final boolean hasTeam;
  private final List<Operation> operations = new ArrayList<>();

  /** The same without those before which nothing trains. */
  private final List<Operation> trained = new ArrayList<>();

  /** How far back it has come in this batch, in operations, with all earlier draws counted in. */
  private final AtomicLong progress = new AtomicLong();

  /** The replica that runs the draw before this one's, if there are several. */
  private @Nullable Pass previous;

  /** With {@code hasTeam}, every thread may help, unless it runs a replica at the time. */
  Pass(Setup setup, ParameterBuffers parameters, NoiseScales scales, int worker, boolean hasTeam) {
    this.setup = setup;
    this.parameters = parameters;
    this.scales = scales;
    this.worker = worker;
    this.hasTeam = hasTeam;
  }

  void append(Operation operation, Tiles output) {
    operations.add(operation);
    if (output.hasGradient) {
      trained.add(operation);
    }
  }

  /** Returns a way to put an operation at this point of the way back, once it can be made. */
  Consumer<Operation> placeOnTheWayBack() {
    int at = trained.size();
    return operation -> trained.add(at, operation);
  }

  /** Makes this a replica, each of whose draws comes right after one of the other's. */
  void follow(Pass other) {
    previous = other;
  }

  void beginBatch() {
    progress.set(0);
  }

  /** Returns whether a trunk has run before for this batch, on an earlier draw. */
  boolean repeats() {
    return training && sample > worker;
  }

  /**
   * Returns the plane for the parameters' gradients, once the draw before has added what this
   * operation adds. The sums thus keep their order, and their bits, on any number of threads.
   */
  int gradient() {
    if (previous != null) {
      setup.team.await(previous.progress, progress.get() + 1 - trained.size());
    }
    return plane;
  }

  void forward() {
    for (int i = 0; i < operations.size(); i++) {
      operations.get(i).forward();
    }
  }

  void backward() {
    progress.set((long) sample * trained.size());
    for (int i = trained.size() - 1; i >= 0; i--) {
      trained.get(i).backward();
      progress.incrementAndGet();
    }
  }

  void run(Team.Task task, int items) {
    if (hasTeam && (previous == null || !training)) {
      setup.team.run(task, items);
      return;
    }
    for (int item = 0; item < items; item++) {
      task.run(worker, item);
    }
  }

  /** Returns a stream of this draw, as {@link org.ensgd.model.NoiseDraws} addresses it. */
  RandomStream stream(int onWorker, RandomStream.Purpose purpose, PlacedLayer layer, int row) {
    return setup.streams[onWorker].select(purpose, layer.index(), sample, setup.batch.step(), row);
  }
}
