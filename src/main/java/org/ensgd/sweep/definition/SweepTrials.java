package org.ensgd.sweep.definition;

import java.util.List;
import org.ensgd.analysis.Contest;
import org.ensgd.objective.network.TrialSettings;

/**
 * The settings of a network's trials. The lists hold no equal settings twice, but unequal ones can
 * share an id: they may differ only in {@code keep_model} or in the path of the same data.
 *
 * @param first the trials that always run; without {@code select}, all of them
 * @param contests one for each group of a {@code select}; without it, none
 */
public record SweepTrials(List<TrialSettings> first, List<Contest<TrialSettings>> contests) {}
