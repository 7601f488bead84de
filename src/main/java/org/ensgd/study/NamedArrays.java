package org.ensgd.study;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;

/** Float arrays, with a header that says what they are. */
public record NamedArrays(ObjectNode header, Map<String, float[]> arrays) {}
