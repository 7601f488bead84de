/**
 * ENSGD for any DL4J {@code MultiLayerNetwork} or {@code ComputationGraph}. This is supported API.
 *
 * <p>Wrap a stock layer in {@link org.ensgd.engine.dl4j.layers.EnsgdDenseLayer}, {@link
 * org.ensgd.engine.dl4j.layers.EnsgdConvolutionLayer} or {@link
 * org.ensgd.engine.dl4j.layers.EnsgdOutputLayer}. In training, its pre-activations become xW + b +
 * σ·√(‖x‖² + 1)·ε, with a standard normal ε for each example and unit: the distribution they would
 * have if every example perturbed the weights on its own. In a convolution, x is the patch under
 * the kernel and each position has its own ε. Inference has no noise.
 *
 * <p>ε depends only on the seed, the position of the layer, the iteration count of the network and,
 * inside a Spark task, the partition. So all layers can share one seed, and a saved network goes on
 * as an unbroken one would. {@code fit} advances the iteration count; a training loop of your own
 * must advance it too.
 */
@NullMarked
package org.ensgd.engine.dl4j.layers;

import org.jspecify.annotations.NullMarked;
