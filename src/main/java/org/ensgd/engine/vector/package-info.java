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
 *
 * <p>Why it is fast:
 *
 * <ul>
 *   <li>With one example per lane no sum crosses lanes, and per-example noise only swaps a
 *       broadcast for a load.
 *   <li>Convolutions read their input in place, a strip at a time, and pool it while it is cached.
 *   <li>Isotropic per-position noise has one variance for all channels: a window sum, not a second
 *       convolution.
 *   <li>Behind a ReLU, the weight gradient skips the outputs that lost in pool or ReLU, over three
 *       quarters of all.
 *   <li>Draws share the convolutions and the first dense layer's products, unless noise or dropout
 *       comes before them. NSGD shares that layer's weight gradient only. With per-position noise,
 *       they still share the first convolution's mean and spread.
 *   <li>Threads split the tiles, up to 8 shares of the draws, and the update. Draws that share no
 *       trunk run side by side. An MLP with one sample gains little.
 * </ul>
 */
@NullMarked
package org.ensgd.engine.vector;

import org.jspecify.annotations.NullMarked;
