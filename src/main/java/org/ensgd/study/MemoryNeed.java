package org.ensgd.study;

import java.io.Serializable;

/**
 * The bytes that a running trial takes, known before any are allocated.
 *
 * @param total on the heap and off it, without the data
 * @param heap the part of {@code total} that is on the heap
 * @param data on the heap too, but shared by the trials of a JVM
 */
public record MemoryNeed(long total, long heap, String dataHash, long data)
    implements Serializable {}
