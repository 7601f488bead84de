/**
 * Reads data sets and prepares them for training. A {@link org.ensgd.data.DataSource} says where
 * the data is. A {@link org.ensgd.data.DataLoader} takes it through the packages {@code source},
 * {@code schema}, {@code split} and {@code encode}, and returns {@link
 * org.ensgd.data.PreparedData}. {@link org.ensgd.data.NewRows} takes a trained model's input the
 * same way, without the split.
 */
@NullMarked
package org.ensgd.data;

import org.jspecify.annotations.NullMarked;
