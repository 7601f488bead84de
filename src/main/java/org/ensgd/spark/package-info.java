/** Internal. Runs the trials of a study that its result folder lacks, one Spark task each. */
@NullMarked
package org.ensgd.spark;

import org.jspecify.annotations.NullMarked;
