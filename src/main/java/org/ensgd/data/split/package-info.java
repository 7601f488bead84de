/** Divides rows into training, validation and test parts, and warns of what leaks between them. */
@NullMarked
package org.ensgd.data.split;

import org.jspecify.annotations.NullMarked;
