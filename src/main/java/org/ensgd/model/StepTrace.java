package org.ensgd.model;

/**
 * The inside of one step.
 *
 * @param logits the first draw's noisy logits, as [example][class]
 * @param gradient the loss gradient without weight decay, in canonical order; {@link Tensor} says
 *     what it holds for running values
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
public record StepTrace(double loss, float[] logits, float[] gradient) {}
