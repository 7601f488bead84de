package org.ensgd.sweep.definition;

import java.util.List;
import java.util.Map;
import org.ensgd.study.search.SearchPlan;

/**
 * What one kind of objective makes of a sweep's parameters: the built-in network has a fixed list
 * of settings, and a user's program takes any. Everything else is {@link SweepReader}'s.
 */
sealed interface ObjectiveReader permits SettingsReader, ProgramReader {
  /** Returns the key of the parameter that was typed, or refuses it. */
  String key(String typed, Place place);

  /** Is {@link #key} for a parameter that {@code select} or {@code search} is to choose. */
  String chosenKey(String typed, Place place);

  /** Returns whether the parameter takes only whole numbers. */
  boolean isWhole(String key);

  /** Reads the one value of a parameter in {@code base}. Relative paths start at the folder. */
  Object single(String key, Node.Field field, String folder);

  /** Reads a value or a list of values. */
  List<Object> axis(String key, Node node, String folder);

  /** Refuses what would have two meanings in a grid. */
  default void checkWritten(Node.Fields grid) {}

  /** Checks a grid with all its parameters, and returns the grids that it stands for. */
  default List<Grid> complete(Grid grid, Place place) {
    return List.of(grid);
  }

  /** Refuses a search that the objective cannot serve. */
  default void checkSearch(SearchPlan plan, List<Grid> grids, Place place) {}

  /**
   * Returns a trial's values with the defaults filled in, without those that cannot change its
   * result.
   */
  Map<String, Object> effective(Map<String, Object> given);

  /** Returns whether trials that differ only in such parameters are averaged. */
  boolean isRepeat(String key);
}
