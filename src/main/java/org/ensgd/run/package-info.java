/**
 * Runs sweeps, for the command line, Java and Python alike. The {@link org.ensgd.run.Scheduler}
 * hands the trials that a folder lacks to a {@link org.ensgd.run.TrialLauncher}, which runs each as
 * a {@link org.ensgd.run.TrialTask} on a thread or on Spark.
 */
@NullMarked
package org.ensgd.run;

import org.jspecify.annotations.NullMarked;
