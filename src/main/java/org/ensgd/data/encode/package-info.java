/**
 * Turns rows into the network's input, by a {@link org.ensgd.data.encode.Preprocessing} that is
 * fitted on the training part.
 */
@NullMarked
package org.ensgd.data.encode;

import org.jspecify.annotations.NullMarked;
