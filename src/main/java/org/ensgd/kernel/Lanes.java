package org.ensgd.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The one vector shape that this JVM uses. Load this class only if the vector module is present.
 *
 * <p>A vector that crosses a call the JIT does not inline is boxed on the heap. So the vector
 * kernels pass no vectors to methods of their own, and spell their register blocks out.
 */
final class Lanes {
  static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.length() > Arena.GROUP
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;

  static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);

  static final int COUNT = FLOATS.length();

  private Lanes() {}

  static boolean usable() {
    return COUNT >= 4;
  }

  static Kernels kernels(Arena arena) {
    return new Kernels(
        "vector-" + COUNT,
        arena,
        new VectorProducts(arena),
        new VectorElementwise(arena),
        new VectorChannels(arena),
        new VectorLayouts(arena),
        new VectorPooling(arena),
        new VectorUpdates(arena),
        new VectorTranscendentals(arena));
  }
}
