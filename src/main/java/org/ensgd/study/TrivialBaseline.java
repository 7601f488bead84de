package org.ensgd.study;

/**
 * What a model has to beat: one answer for every row, learnt from the training labels alone.
 *
 * @param answer in words, such as "the mean"
 */
public record TrivialBaseline(String answer, Scores test) {}
