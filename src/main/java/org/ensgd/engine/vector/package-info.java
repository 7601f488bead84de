/**
 * The default engine: one example per vector lane, and no allocation in a step.
 *
 * <p>{@code Assembly} turns each layer into an {@code Operation}, which has its forward and its
 * backward pass side by side. Operations hand each other {@code Tiles} of 16 examples, laid out as
 * [y][x][channel][lane]. {@code Backpropagation} runs them for each draw, and {@code
 * ParameterUpdate} applies the gradient. The paper's algorithms are in {@code Dense}.
 *
 * <p>An {@code int} that names a buffer is an offset into the trainer's {@link
 * org.ensgd.kernel.Arena}. How work is cut up depends on the network and the settings alone, never
 * on lanes or threads, so neither changes a bit of the result.
 */
@NullMarked
package org.ensgd.engine.vector;

import org.jspecify.annotations.NullMarked;
