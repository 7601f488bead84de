/**
 * Says what a table's cells mean. {@link org.ensgd.data.schema.Inference} goes through the training
 * file once and gives a {@link org.ensgd.data.schema.Schema}, which is stored in the model. From
 * then on {@link org.ensgd.data.schema.RowReader} reads every cell by that schema alone, and never
 * by its neighbours: in training, in scoring and in predicting.
 */
@NullMarked
package org.ensgd.data.schema;

import org.jspecify.annotations.NullMarked;
