/**
 * What results say. {@link org.ensgd.analysis.Standings} ranks the configurations of a folder, and
 * every command, page and API names its winner; a {@link org.ensgd.analysis.Contest} picks by the
 * same rule while a sweep runs. A {@link org.ensgd.analysis.Contrast} tests one configuration
 * against another. Nothing here reads or writes a file.
 */
@NullMarked
package org.ensgd.analysis;

import org.jspecify.annotations.NullMarked;
