/** Examples as a network sees them: dense, sparse or as pixels, on the heap or mapped. */
@NullMarked
package org.ensgd.data.examples;

import org.jspecify.annotations.NullMarked;
