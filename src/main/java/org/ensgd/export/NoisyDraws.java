package org.ensgd.export;

import org.ensgd.common.BadInputException;
import org.ensgd.model.Ensemble;
import org.ensgd.model.LayerNoise;
import org.ensgd.model.Noise;
import org.ensgd.model.NoiseDraws;
import org.ensgd.model.PlacedLayer;

/**
 * A model with its training noise left on. Draw d perturbs the weights of member d modulo the
 * number of members, once for all rows, so a row's answer does not depend on its neighbours. For
 * one row that is the noise of ENSGD. The noise is isotropic, as a model keeps no gradients.
 */
public final class NoisyDraws {
  private NoisyDraws() {}

  /** Refuses a model whose draws would all be the same. */
  public static void require(StoredModel model) {
    if (model.settings().noise().sigma() == 0 && model.ensemble().members() == 1) {
      throw new BadInputException(
          "--samples needs a model with noise or with members, and this one has neither; remove it");
    }
  }

  /** Returns the parameters of one network. */
  public static float[] parameters(StoredModel model, int draw) {
    Ensemble ensemble = model.ensemble();
    float[] parameters = ensemble.part(model.parameters(), draw % ensemble.members()).clone();
    Noise noise = model.settings().noise();
    for (PlacedLayer layer : ensemble.network().layers()) {
      if (layer.layer().noise(noise) != LayerNoise.NONE) {
        // No step of training has a negative number, so these draws are new.
        float[] normals = new NoiseDraws(model.settings().seed(), -1, draw).forParameters(layer);
        for (int at = 0; at < normals.length; at++) {
          parameters[layer.offset() + at] += (float) noise.sigma() * normals[at];
        }
      }
    }
    return parameters;
  }
}
