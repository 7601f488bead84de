/** Reads the data sets that are known by name, and users' folders of texts or images. */
@NullMarked
package org.ensgd.data.sets;

import org.jspecify.annotations.NullMarked;
