/**
 * Turns files, archives, Spark's rows and Java's values into {@link
 * org.ensgd.data.source.CellBatch}es of cells. A cell keeps the type that its source gave it. What
 * a cell of text means is not decided here, but by the schema.
 */
@NullMarked
package org.ensgd.data.source;

import org.jspecify.annotations.NullMarked;
