/** Decodes images, and brings them to one shape. */
@NullMarked
package org.ensgd.data.image;

import org.jspecify.annotations.NullMarked;
