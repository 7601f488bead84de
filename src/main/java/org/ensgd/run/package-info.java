/** The one way from a sweep's definition to its results, for the command line, Java and Python. */
@NullMarked
package org.ensgd.run;

import org.jspecify.annotations.NullMarked;
