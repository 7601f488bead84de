/** Runs a sweep's trials as Spark jobs, and gets their data to the executors. */
@NullMarked
package org.ensgd.run.spark;

import org.jspecify.annotations.NullMarked;
