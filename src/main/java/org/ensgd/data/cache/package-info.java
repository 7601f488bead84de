/**
 * Stores prepared data as bytes: for the cache on the local disk, for executors, and for its hash.
 */
@NullMarked
package org.ensgd.data.cache;

import org.jspecify.annotations.NullMarked;
