package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ensgd.data.examples.Examples;
import org.ensgd.kernel.Arena;
import org.ensgd.kernel.Kernels;
import org.ensgd.kernel.RandomStream;
import org.ensgd.model.Noise;
import org.ensgd.model.TrainingSpec;

/** What every part of one trainer is built from. */
final class Setup {
  final TrainingSpec spec;
  final Examples train;
  final Noise noise;
  final Kernels kernels;
  final Arena arena;
  final Team team;
  final Batch batch;

  /** The batch size in whole groups. */
  final int width;

  /** By worker. */
  final RandomStream[] streams;

  private final List<Runnable> starts = new ArrayList<>();
  private long bytesOutsideArena;

  Setup(TrainingSpec spec, Examples train, Kernels kernels, int threads) {
    this.spec = spec;
    this.train = train;
    this.kernels = kernels;
    noise = spec.noise().effective();
    arena = kernels.arena();
    team = new Team(threads);
    width = Arena.padded(Math.max(1, Math.min(spec.batchSize(), train.count())));
    batch = new Batch(arena, train, width);
    streams =
        IntStream.range(0, team.size())
            .mapToObj(worker -> new RandomStream(spec.seed(), RandomStream.Purpose.UNIT_NOISE))
            .toArray(RandomStream[]::new);
  }

  int tiles() {
    return width / GROUP;
  }

  /** Reserves {@code copies} buffers of {@code rows * width} floats. */
  int[] reserve(int copies, long rows, long width) {
    return IntStream.range(0, copies).map(copy -> arena.reserve(rows, width)).toArray();
  }

  /** Defers work, and the memory that it takes, until the arena has been allocated. */
  void atStart(long bytes, Runnable work) {
    bytesOutsideArena += bytes;
    starts.add(work);
  }

  long bytes() {
    return arena.bytes() + bytesOutsideArena;
  }

  void start() {
    arena.allocate();
    starts.forEach(Runnable::run);
    team.start();
  }

  /** Takes the first {@code features} of each tile to [example][feature]. */
  void byExample(int target, int tiles, int tileStride, int features) {
    for (int tile = 0; tile < tiles(); tile++) {
      kernels
          .layouts()
          .transpose(
              target + tile * GROUP * features,
              features,
              tiles + tile * tileStride,
              GROUP,
              features,
              GROUP);
    }
  }
}
