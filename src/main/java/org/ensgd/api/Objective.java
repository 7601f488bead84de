package org.ensgd.api;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Your own training code as the trial of a sweep. Name the class under {@code objective} in a sweep
 * file. It must be public, have a public constructor without arguments, and be on the executors'
 * class path. Each attempt at a trial gets a new instance and a thread of its own.
 */
public interface Objective {
  /**
   * Trains one trial. An exception fails it.
   *
   * @param trial gives the parameters and takes the metrics
   * @throws Exception if the trial fails
   */
  void run(Context trial) throws Exception;

  /** What one trial is given. */
  interface Context {
    /**
     * Returns the parameters.
     *
     * @return for each name a {@code String}, {@code Long}, {@code Double}, {@code Boolean}, null,
     *     or a {@code List} or {@code Map} of those
     */
    Map<String, Object> parameters();

    /**
     * Returns where the sweep's {@code files} are.
     *
     * @return a folder that is deleted after the attempt
     */
    Path folder();

    /**
     * Returns where to save the state before each report, and to look for it at the start.
     *
     * @return a folder that is back after a pause, a kill or a promotion
     */
    Path checkpoint();

    /**
     * Returns where to write the files to keep, such as the best model.
     *
     * @return a folder that is stored as {@code artifacts/ID/} when the trial ends
     */
    Path artifacts();

    /**
     * Returns the trial's id.
     *
     * @return 16 hexadecimal digits
     */
    String id();

    /**
     * Returns a variable that the sweep lists under {@code env}, or else the executor's own.
     *
     * @param name such as {@code HF_TOKEN}
     * @return its value; empty if it is not set
     */
    String env(String name);

    /**
     * Returns the task's share of the processors.
     *
     * @return the number of threads to use
     */
    int threads();

    /**
     * Returns the GPUs that Spark gave the task.
     *
     * @return their addresses
     */
    List<String> gpus();

    /**
     * Reports an epoch. Once the trial is paused or pruned this throws an unchecked exception; let
     * it pass.
     *
     * @param metrics values by name, and optionally {@code epoch}
     */
    void report(Map<String, ? extends Number> metrics);
  }
}
