package org.ensgd.run;

import java.time.Duration;
import java.util.Optional;

/**
 * Where a run stands.
 *
 * @param ended the trials that are stored or have failed in this run
 * @param share the part of this run's work that is behind, from 0 to 1
 * @param upperBound whether early stopping may well make {@code timeLeft} shorter
 */
public record Progress(
    int total,
    int ended,
    int failed,
    int running,
    double share,
    Optional<Duration> timeLeft,
    boolean upperBound) {}
