/**
 * Internal. What trials have in common, whatever they train: a {@link org.ensgd.study.Metric} is a
 * name and a direction, and {@link org.ensgd.study.Scores} are values by name.
 */
@NullMarked
package org.ensgd.study;

import org.jspecify.annotations.NullMarked;
