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
          0.009,
          Setting.BETA2,
          0.99,
          Setting.LR_SCHEDULE,
          "coslog",
          Setting.WEIGHT_DECAY,
          0.1,
          Setting.SIGMA,
          0.015,
          Setting.DROPOUT,
          0.15,
          Setting.PATIENCE,
          0,
          Setting.MEMBERS,
          5);

  /** Epochs times rows. More would take longer than boosted trees do, and gains little. */
  private static final double MOST_EXAMPLES = 7e6;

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
    long groups = Math.max(2, Math.min(20, Math.round(Math.sqrt(rows) / 10)));
    defaults.put(Setting.BATCH_SIZE, 16 * (int) groups);
    // A member takes about 1,800 steps on 1,000 rows, and 17,500 on a million.
    double epochs = Math.min(100 * StrictMath.pow(rows / 1250.0, -0.3), MOST_EXAMPLES / rows);
    defaults.put(Setting.EPOCHS, (int) Math.max(1, Math.min(200, Math.round(epochs))));
    return defaults;
  }
}
