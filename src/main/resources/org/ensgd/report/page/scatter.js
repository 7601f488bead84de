// Scores against a parameter, against compute, and in the order in which they came.

const MOST_MARKS = 2500;
const MOST_JOINED = 60;
const MOST_WITH_BARS = 12;

/** The worst score that an axis reaches, unless the reader or the filter wants those beyond it. */
function scoreLimit(some) {
  const {limit} = metric[part()];
  return limit != null && !view.outliers && some.some(row => cost(scoreOf(row)) <= cost(limit)) ? limit : null;
}

const withinLimit = (score, limit) => (limit != null && cost(score) > cost(limit) ? limit : score);

/** The wide interval of two seeds may take as much room as the means, and no more. */
function scoreAxis(some, intervals) {
  const limit = scoreLimit(some);
  let [least, most] = extent(some.map(row => withinLimit(scoreOf(row), limit)));
  if (intervals) {
    const room = (most - least) / 2 || Infinity;
    const ends = some.flatMap(row => [-1, 1].map(side => withinLimit(scoreOf(row) + side * metric[part()].ci95[row], limit)));
    [least, most] = extent(ends.map(end => clamp(
      end, Math.max(least - room, metric.least ?? -Infinity), Math.min(most + room, metric.most ?? Infinity))));
  }
  return {label: scoreName(), least, most, limit, maximize: metric.maximize};
}

const markOf = (row, x) => ({
  x, y: scoreOf(row), series: group.series[row], hollow: !isRanked(row), row, tip: () => describe(row),
});

function markLegend(marks, y, hollow = 'pruned') {
  const series = [...new Set(marks.map(mark => mark.series))].sort((one, other) => one - other);
  return [
    ...series.map(one => ({label: data.series[one], series: one})),
    ...(marks.some(mark => mark.hollow) ? [{label: hollow, series: NEUTRAL, hollow: true}] : []),
    ...(marks.some(mark => withinLimit(mark.y, y.limit) !== mark.y)
      ? [{label: 'off the scale', series: NEUTRAL, marker: data.arrows[Number(metric.maximize)]}] : []),
  ];
}

/** Joins the rows that differ in this parameter alone, as those of a grid do. */
function joiningLines(parameter, marks) {
  const others = group.varying.filter(other => other !== parameter);
  const lines = new Map();
  for (const mark of marks.filter(one => !one.hollow)) {
    const key = others.map(other => other.values[mark.row]).join();
    if (!lines.has(key)) lines.set(key, []);
    lines.get(key).push(mark);
    if (lines.size > MOST_JOINED) return [];
  }
  return [...lines.values()].filter(line => line.length > 1).map(line => ({
    points: line.map(mark => [mark.x, mark.y]).sort((one, other) => one[0] - other[0]),
    series: line.every(mark => mark.series === line[0].series) ? line[0].series : NEUTRAL,
    faint: lines.size > 8 ? 0.35 : 0.8,
  }));
}

function parameterSpec(parameter) {
  const {values, levels, log} = parameter;
  const isOnAxis = row => values[row] != null && (!log || values[row] > 0);
  const scored = scoredRows(), all = scored.filter(isOnAxis), drawn = sample(all, MOST_MARKS);
  if (!drawn.length) return null;
  const distinct = [...new Set(drawn.map(row => values[row]))].sort((one, other) => one - other);
  const slots = new Map(distinct.map((value, slot) => [value, slot]));
  const crowd = drawn.length > distinct.length ? 0.5 : 0;
  // Rows of one name are spread sideways, each by an amount of its own.
  const xOf = row => (levels ? slots.get(values[row]) + crowd * (Math.abs(Math.sin(row + 1) * 1e4) % 1 - 0.5) : values[row]);
  const intervals = drawn.every(isRanked) && (drawn.length <= MOST_WITH_BARS
    || (!levels && drawn.length <= MOST_JOINED && distinct.length <= MOST_BINS));
  const marks = drawn.map(row => ({...markOf(row, xOf(row)), halfWidth: intervals ? metric[part()].ci95[row] : null}));
  const [least, most] = levels ? [-0.4, distinct.length - 0.6] : extent(distinct);
  const x = {label: parameter.symbol + (log ? ' (log scale)' : ''), least, most, log, whole: distinct.every(Number.isInteger)};
  if (levels) {
    const stride = Math.ceil(distinct.length / 8);
    x.ticks = range(distinct.length).filter(slot => slot % stride === 0);
    x.spell = (slot, letters) => briefValue(parameter, distinct[slot], Math.max(4, Math.floor(letters / x.ticks.length)));
  } else if (distinct.length <= 7 && isSpread(distinct, log)) {
    x.ticks = distinct;
  }
  const apart = levels ? [] : scored.filter(row => isRanked(row) && !isOnAxis(row));
  const flat = apart.filter((row, at) => apart.findIndex(other => group.series[other] === group.series[row]) === at)
    .slice(0, data.mostLevels);
  const y = scoreAxis([...drawn, ...flat], intervals);
  const dashed = flat.map(row => ({
    points: padded(x).map(end => [end, scoreOf(row)]), series: group.series[row], dash: 1, row, tip: () => describe(row),
    label: data.series[group.series[row]] + (values[row] == null ? '' : `, ${parameter.symbol}=0`)
      + (apart.length > flat.length ? ', best' : ''),
  }));
  return {
    title: `${capital(scoreName())} against ${parameter.key}`, x, y, marks,
    lines: [...dashed, ...(levels ? [] : joiningLines(parameter, marks))],
    legend: [...markLegend(marks, y), ...dashed],
    caption: (marks.some(mark => mark.halfWidth) ? 'Bars are 95% intervals.' : '') + sampleNote(drawn, all),
    onDrag: ([from, to]) => filterTo(parameter, all.map(row => values[row]).filter(
      value => (levels ? slots.get(value) : value) >= from && (levels ? slots.get(value) : value) <= to)),
  };
}

/** Whether the values lie far enough apart for a label each. */
function isSpread(sorted, log) {
  const places = log ? sorted.map(Math.log) : sorted;
  return places.every((place, at) => at === 0 || place - places[at - 1] > (places.at(-1) - places[0]) / 8);
}

function computeSpec() {
  const all = scoredRows().filter(row => group.coreSeconds[row] > 0), drawn = sample(all, MOST_MARKS);
  if (drawn.length < 2) return null;
  const marks = drawn.map(row => ({...markOf(row, group.coreSeconds[row]), hollow: group.warmUp[row] > 0})), y = scoreAxis(drawn);
  const [least, most] = extent(marks.map(mark => mark.x)), log = most > data.widestLinearSeconds * least;
  return {
    title: `${capital(scoreName())} against compute`, y, marks, legend: markLegend(marks, y, 'may include the JVM’s warm-up'),
    x: {label: `core-seconds per trial${log ? ' (log scale)' : ''}`, least, most, log},
    caption: (group.severalMachines ? 'The trials ran on several kinds of CPU or kernel, which changes their time.' : '')
      + sampleNote(drawn, all),
  };
}

/** The first goal against the chosen one, or else the second. */
function paretoSpec() {
  const [first, ...others] = group.metrics.filter(one => one.goal), second = others.includes(metric) ? metric : others[0];
  if (!second) return null;
  const [xs, ys] = [second, first].map(goal => goal.validation.mean);
  const all = rows.filter(row => isRanked(row) && xs[row] != null), front = all.filter(row => group.pareto[row]);
  const drawn = [...new Set([...front, ...sample(all, MOST_MARKS)])];
  if (!drawn.length) return null;
  const axis = (goal, values) => {
    const [least, most] = extent(drawn.map(row => values[row])), log = least > 0 && most > 30 * least;
    return {label: `${goal.name}, ${goal.maximize ? 'higher' : 'lower'} is better${log ? ' (log scale)' : ''}`, least, most, log};
  };
  const marks = drawn.map(row => ({
    x: xs[row], y: ys[row], series: group.series[row], hollow: !group.pareto[row], row,
    tip: () => `#${group.place[row]} ${first.name} ${spellScore(ys[row], first)}, ${second.name} ${spellScore(xs[row], second)}\n${nameOf(row)}`,
  }));
  const points = front.map(row => [xs[row], ys[row]]).sort((one, other) => one[0] - other[0]);
  return {
    title: 'Pareto front', x: axis(second, xs), y: axis(first, ys), marks, legend: markLegend(marks, {}, 'behind the front'),
    lines: others.length === 1 ? [{points, series: NEUTRAL, faint: 0.8}] : [],
    caption: `Nothing beats a filled point in one metric without losing in another.${sampleNote(drawn, all)}`,
  };
}

/** The lines follow what led on validation, also when test scores are shown. */
function progressSpec() {
  const all = scoredRows(), drawn = sample(all, MOST_MARKS);
  if (drawn.length < 2 || !metric.directed) return null;
  const marks = drawn.map(row => markOf(row, group.order[row])), y = scoreAxis(drawn);
  const [least, most] = extent(all.map(row => group.order[row]));
  const leaders = data.series.map(() => []), costOf = row => cost(metric.validation.mean[row]);
  for (const row of all.toSorted((one, other) => group.order[one] - group.order[other])) {
    const earlier = leaders[group.series[row]];
    if (!earlier.length || costOf(row) < costOf(earlier.at(-1))) earlier.push(row);
  }
  const lines = leaders.map((steps, series) => ({
    series,
    points: steps.flatMap((row, at) => [
      [group.order[row], scoreOf(row)], [at + 1 < steps.length ? group.order[steps[at + 1]] : most, scoreOf(row)]]),
  }));
  return {
    title: 'Progress of the sweep', y, marks, lines, legend: markLegend(marks, y),
    x: {label: 'configurations, in the order of the plan', least, most, whole: true},
    caption: `A line follows its series’ best so far on validation.${sampleNote(drawn, all)}`,
  };
}
