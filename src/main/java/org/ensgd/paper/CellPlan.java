package org.ensgd.paper;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The trials behind one cell, whether or not they have run.
 *
 * @param scoring the cell's trials at every σ; those at the chosen one give its figures
 * @param deciding the trials whose validation errors choose σ; none if there is only one σ
 */
record CellPlan(
    CellKey key,
    String method,
    @Nullable String parameterization,
    @Nullable Integer samples,
    @Nullable Double paperError,
    List<Member> scoring,
    List<Member> deciding) {

  /** One planned trial. */
  record Member(String trialId, @Nullable Double sigma, long seed) {}
}
