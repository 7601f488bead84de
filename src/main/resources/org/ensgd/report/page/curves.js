// Learning curves.

/** What can be drawn by epoch: the chosen score, and the training loss. */
function curveQuantities() {
  return [
    {name: scoreName(), curves: metric.trials[`${part()}Curve`], maximize: metric.maximize, spell: value => spellScore(value)},
    {name: 'training loss', curves: group.trials.trainLoss, spell: value => digits(value, 4)},
  ];
}

/** Scales the axis to the lines that are not marked as outliers, and lets the others leave it. */
function curveSpec(quantity, lines) {
  const inView = lines.some(line => !line.outlier) ? lines.filter(line => !line.outlier) : lines;
  const [least, most] = extent(inView.flatMap(line => line.points.map(point => point[1])));
  const log = lines.every(line => line.points.every(point => point[1] > 0)) && most > data.widestLinearCurves * least;
  const isSeen = line => line.points.some(([, value]) => value >= least && value <= most);
  return {
    title: `${capital(quantity.name)} by epoch`,
    x: {label: 'epoch', least: 1, most: Math.max(2, ...lines.map(line => line.points.at(-1)[0])), whole: true},
    y: {label: quantity.name + (log ? ' (log scale)' : ''), least, most, log},
    lines: lines.map(line => ({...line, tip: (epoch, value) => `Epoch ${epoch}: ${quantity.spell(value)}\n${line.label}`})),
    legend: lines.map(line => ({...line, label: line.label + (isSeen(line) ? '' : ' (off the scale)')})),
  };
}

function valueAt(curve, epoch) {
  const next = curve.findIndex(point => point[0] >= epoch);
  if (next === 0 || curve[next][0] === epoch) return curve[next][1];
  const [[before, from], [after, to]] = [curve[next - 1], curve[next]];
  return from + (to - from) * (epoch - before) / (after - before);
}

/** Covers only the epochs that all the trials ran, so that no seed drops out midway. */
function meanCurve(curves, row) {
  const each = (isRanked(row) ? doneOf(row) : trialsOf(row)).map(trial => curveOf(curves, trial));
  if (each.some(curve => !curve.length)) return [];
  const shortest = each.reduce((one, other) => (other.at(-1)[0] < one.at(-1)[0] ? other : one));
  return shortest.map(([epoch]) => [epoch, each.reduce((sum, curve) => sum + valueAt(curve, epoch), 0) / each.length]);
}

function learningSpec(quantity) {
  const scored = scoredRows(), bySeries = data.series.map(() => []);
  scored.forEach(row => bySeries[group.series[row]].push(row));
  const present = bySeries.filter(some => some.length);
  const each = clamp(Math.floor(data.mostCurves / present.length), 1, present.length === 1 ? 5 : data.mostOfAColour);
  const limit = scoreLimit(scored);
  const short = group.varying.length <= 3;
  const lines = present.flatMap(some => some.slice(0, each).map((row, dash) => ({
    row, dash, series: group.series[row], points: meanCurve(quantity.curves, row),
    outlier: withinLimit(scoreOf(row), limit) !== scoreOf(row),
    label: `${isRanked(row) ? `#${group.place[row]}` : 'pruned'} ${short ? nameOf(row) : data.series[group.series[row]]}`,
  }))).filter(line => line.points.length);
  if (!lines.some(line => line.points.length > 1)) return null;
  return {
    ...curveSpec(quantity, lines),
    caption: `Means over the trials of ${lines.length < scored.length ? 'the best configurations of each series' : 'each configuration'}.`,
  };
}
