package org.ensgd.objective.network;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.ensgd.model.Layer;
import org.jspecify.annotations.Nullable;

/**
 * The defaults of {@code model: tabular}, and of any model that starts with {@code embed}. They
 * were chosen together on the validation scores of eight tables; docs/table-model.md says how.
 */
final class TableRecipe {
  private static final Map<Setting, Object> FIXED =
      Map.of(
          Setting.OPTIMIZER,
          "adamw",
          Setting.LEARNING_RATE,
          0.005,
          Setting.BETA2,
          0.95,
          Setting.LR_SCHEDULE,
          "coslog",
          Setting.WEIGHT_DECAY,
          0.2,
          Setting.SIGMA,
          0.04,
          Setting.PATIENCE,
          0,
          Setting.MEMBERS,
          5);

  private TableRecipe() {}

  static boolean appliesTo(List<Layer> layers) {
    return !layers.isEmpty() && layers.get(0) instanceof Layer.Embed;
  }

  /** Returns the default of a setting, if it is the same for every table. */
  static @Nullable Object fixed(Setting setting) {
    return FIXED.get(setting);
  }

  /** Returns the defaults for a table with so many rows to learn from. */
  static Map<Setting, Object> defaults(int rows, @Nullable Object optimizer) {
    Map<Setting, Object> defaults = new EnumMap<>(FIXED);
    if (optimizer != null && !optimizer.equals("adamw")) {
      // Added to the gradient, so large a decay would swamp it.
      defaults.remove(Setting.WEIGHT_DECAY);
    }
    defaults.put(Setting.BATCH_SIZE, rows < 2_500 ? 64 : rows < 10_000 ? 128 : 256);
    defaults.put(Setting.EPOCHS, (int) Math.round(100 * StrictMath.pow(rows / 1250.0, -0.3)));
    return defaults;
  }
}
