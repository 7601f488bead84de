// Parallel coordinates: a line for each configuration, through its settings to its score.

const MOST_PARALLEL_LINES = 500;
const BOLD_LINES = 5;
const RAIL_WIDTH = 110;
const WITHOUT_VALUE = -0.14;

/** Returns where each row meets a parameter's axis, from 0 to 1, and the axis's labels. */
function parameterRail(parameter, some) {
  const seen = new Set();
  for (const row of some) {
    if (parameter.values[row] != null) seen.add(parameter.values[row]);
    if (!parameter.levels && seen.size > MOST_BINS) break;
  }
  const ordinal = parameter.levels || seen.size <= MOST_BINS;
  const distinct = ordinal
    ? [...seen].sort((one, other) => one - other) : extent(some.map(row => parameter.values[row]));
  const slots = new Map(distinct.map((value, slot) => [value, slot]));
  const log = parameter.log && distinct[0] > 0;
  const measure = value => (ordinal ? slots.get(value) : (log ? Math.log(value) : value));
  const from = measure(distinct[0]), span = measure(distinct.at(-1)) - from;
  const place = value => (value == null ? WITHOUT_VALUE : (span ? (measure(value) - from) / span : 0.5));
  const marked = ordinal
    ? distinct.filter((_, slot) => slot % Math.ceil(distinct.length / 10) === 0)
    : [0, 0.5, 1].map(share => (log ? Math.exp(from + share * span) : from + share * span));
  const labels = marked.map(value => [place(value), ordinal ? briefValue(parameter, value, 12) : digits(value, 3)]);
  if (some.some(row => parameter.values[row] == null)) labels.push([WITHOUT_VALUE, 'unused']);
  return {name: parameter.key, parameter, labels, place: row => place(parameter.values[row])};
}

function scoreRail(some) {
  const {least, most, limit} = scoreAxis(some);
  const place = score => (most > least ? (withinLimit(score, limit) - least) / (most - least) : 0.5);
  const label = score => (score === limit ? (metric.maximize ? '≤ ' : '≥ ') : '') + spellScore(score);
  return {
    name: scoreName(), place: row => place(scoreOf(row)),
    labels: [least, (least + most) / 2, most].map(score => [place(score), label(score)]),
  };
}

function paintRails(rails, pen, chart) {
  Object.assign(pen, {font: FONT, textAlign: 'left', textBaseline: 'middle', lineJoin: 'round'});
  rails.forEach((rail, at) => {
    chart.stroke(pen, {series: NEUTRAL, points: [[at, 0], [at, 1]]}, 1);
    Object.assign(pen, {strokeStyle: chart.colours.paper, fillStyle: chart.colours.ink, lineWidth: 4});
    for (const [place, label] of rail.labels) {
      const [x, y] = chart.place(at, place);
      pen.strokeText(label, x + 5, y);
      pen.fillText(label, x + 5, y);
    }
  });
}

function parallelSpec() {
  const all = scoredRows(), drawn = sample(all, MOST_PARALLEL_LINES);
  if (drawn.length < 2 || group.varying.length < 2) return null;
  const room = Math.max(2, Math.floor(byId('charts').clientWidth / RAIL_WIDTH) - 1);
  const fitting = importances().slice(0, room).map(one => one.parameter);
  const rails = [...group.varying.filter(one => fitting.includes(one)).map(one => parameterRail(one, all)), scoreRail(all)];
  const names = shortenApart(rails.map(rail => rail.name), 16);
  const faint = clamp(3 / Math.sqrt(drawn.length), 0.12, 0.5);
  const lines = drawn.map((row, rank) => ({
    row, series: group.series[row], faint: rank < BOLD_LINES ? null : faint, tip: () => describe(row),
    points: rails.map((rail, at) => [at, rail.place(row)]),
  }));
  const series = [...new Set(lines.map(line => line.series))].sort((one, other) => one - other);
  return {
    title: room < group.varying.length ? `The ${room} weightiest settings at once` : 'All settings at once',
    lines, height: 290, padding: [10, 56, 0, 46],
    x: {least: 0, most: rails.length - 1, ticks: range(rails.length), spell: at => names[at]},
    y: {hidden: true, least: extent(rails.flatMap(rail => rail.labels.map(label => label[0])).concat(0))[0], most: 1},
    legend: series.map(one => ({label: data.series[one], series: one, dash: 0})),
    caption: `A line is a configuration; the ${Math.min(BOLD_LINES, drawn.length)} best on validation are bold.${sampleNote(drawn, all)}`,
    paint: (pen, chart) => paintRails(rails, pen, chart),
    dragUpright: true,
    onDrag([from, to], x) {
      const {parameter = {key: 'score', values: metric[part()].mean}, place} = rails[clamp(Math.round(x), 0, rails.length - 1)];
      filterTo(parameter, all.filter(row => place(row) >= from && place(row) <= to).map(row => parameter.values[row]));
    },
  };
}
