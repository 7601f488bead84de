package org.ensgd.engine.vector;

import static org.ensgd.data.examples.PixelExamples.CENTRE;
import static org.ensgd.data.examples.PixelExamples.SCALE;
import static org.ensgd.kernel.Arena.GROUP;

import org.ensgd.data.examples.FloatExamples;
import org.ensgd.data.examples.PixelExamples;
import org.ensgd.data.examples.Shape;
import org.ensgd.kernel.Arena;
import org.ensgd.kernel.Layouts;
import org.ensgd.kernel.Offsets;
import org.ensgd.model.Augmentation;
import org.jspecify.annotations.Nullable;

/**
 * Brings a tile of the batch into the arena. What it returns lasts until the worker's next call.
 */
final class TileLoader implements Source {
  private final Pass pass;
  private final Setup setup;
  private final Augmentation augmentation;
  private final Layouts layouts;
  private final ImageLayout layout;
  private final Offsets positions;

  /** An image without a border is one run of values; with one, each row is. */
  private final int runs;

  private final int runLength;
  private final int[] examples;
  private final int[] tiles;
  private final int[] unmoved;
  private final int[][] scratch;
  private final byte[][][] images;

  TileLoader(Pass pass, ImageLayout layout) {
    this.pass = pass;
    setup = pass.setup;
    augmentation = setup.spec.regularizers().augmentation();
    this.layout = layout;
    layouts = setup.kernels.layouts();
    int workers = setup.team.size();
    examples = layout.reserve(setup, workers);
    tiles = layout.reserve(setup, workers);
    unmoved = setup.reserve(workers, augmentation == Augmentation.NONE ? 0 : 1, layout.size());
    scratch = new int[workers][Layouts.INTERLEAVE_SCRATCH];
    images = new byte[workers][GROUP][];
    positions = new Offsets(layout.shape().size(), layout::position);
    runs = layout.border() == 0 ? 1 : layout.shape().height();
    runLength = positions.count() / runs;
  }

  @Override
  public ImageLayout layout() {
    return layout;
  }

  @Override
  public @Nullable Tiles trained() {
    return null;
  }

  @Override
  public Apart apart() {
    return (worker, tile, lane, count) -> loadExamples(worker, tile * GROUP + lane, count);
  }

  @Override
  public int tile(int worker, int tile) {
    if (!augments() && setup.batch.examples() instanceof PixelExamples pixels) {
      for (int lane = 0; lane < GROUP; lane++) {
        images[worker][lane] = pixels.pixels(setup.batch.example(tile * GROUP + lane));
      }
      for (int run = 0; run < runs; run++) {
        int target = tiles[worker] + layout.rowStart(run) * GROUP;
        layouts.interleave(
            target, images[worker], run * runLength, runLength, CENTRE, SCALE, scratch[worker]);
      }
    } else {
      int source = loadExamples(worker, tile * GROUP, GROUP);
      int columns = Arena.padded(layout.size());
      layouts.transpose(tiles[worker], GROUP, source, layout.exampleStride(), GROUP, columns);
    }
    return tiles[worker];
  }

  /** Returns up to 16 examples of the batch, one after another. */
  private int loadExamples(int worker, int first, int count) {
    for (int lane = 0; lane < count; lane++) {
      int example = setup.batch.example(first + lane);
      int place = examples[worker] + lane * layout.exampleStride();
      int target = augments() ? unmoved[worker] : place;
      if (setup.batch.examples() instanceof PixelExamples pixels) {
        for (int run = 0; run < runs; run++) {
          layouts.widen(
              target + layout.rowStart(run),
              pixels.pixels(example),
              run * runLength,
              runLength,
              CENTRE,
              SCALE);
        }
      } else if (setup.batch.examples() instanceof FloatExamples floats) {
        loadFloats(target, floats.features(example));
      } else {
        setup.batch.examples().copyFeatures(example, setup.arena.floats(), target);
      }
      if (augments()) {
        move(
            place,
            target,
            augmentation.draw(setup.streams[worker], setup.batch.step(), first + lane));
      }
    }
    return examples[worker];
  }

  private boolean augments() {
    return pass.training && augmentation != Augmentation.NONE;
  }

  private void move(int target, int source, int move) {
    float[] m = setup.arena.floats();
    Shape shape = layout.shape();
    int channels = shape.channels();
    for (int y = 0; y < shape.height(); y++) {
      int row = augmentation.sourceRow(move, y);
      int to = target + layout.rowStart(y);
      int from = source + layout.rowStart(row);
      for (int x = 0; x < shape.width(); x++) {
        int column = augmentation.sourceColumn(move, x, shape.width());
        boolean inside = row >= 0 && row < shape.height() && column >= 0 && column < shape.width();
        for (int channel = 0; channel < channels; channel++) {
          m[to + x * channels + channel] = inside ? m[from + column * channels + channel] : 0;
        }
      }
    }
  }

  private void loadFloats(int target, float[] features) {
    float[] m = setup.arena.floats();
    if (!layout.shape().isImage()) {
      System.arraycopy(features, 0, m, target, positions.count());
      return;
    }
    for (int feature = 0; feature < positions.count(); feature++) {
      m[target + positions.get(feature)] = features[feature];
    }
  }
}
