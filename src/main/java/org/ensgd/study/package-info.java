/**
 * What trials have in common, whatever they train: parameters, named metrics, an id and a result.
 * An {@link org.ensgd.study.ObjectiveKind} runs a trial, and a {@link org.ensgd.study.Study} says
 * which trials to run. Nothing here knows networks, data or Spark.
 */
@NullMarked
package org.ensgd.study;

import org.jspecify.annotations.NullMarked;
