package org.ensgd.data;

import java.util.List;
import org.ensgd.data.examples.Examples;

/**
 * Examples that can be traced to their files.
 *
 * @param origins for each example, its file and its line or record in it
 */
public record TracedExamples(Examples examples, List<String> origins, List<String> warnings) {}
