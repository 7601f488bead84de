// Reads what PageData wrote. A row is the index of a configuration in its data set's columns.

/** What the reader chose. It goes by names, which outlast a live update. */
const view = {
  group: null, metric: null, test: false, outliers: false, filter: '', hidden: new Set(),
  sort: {key: 'place', descending: false}, page: 0, openTrial: null, heat: [],
};

/** Uses the tab's storage, which outlasts a reload. A notebook's frame has none, and is never reloaded. */
function withStorage(use) {
  try {
    return use(sessionStorage, `ensgd ${location.pathname}`);
  } catch (refused) {
    if (refused instanceof DOMException) return null;
    throw refused;
  }
}

const rememberView = () => withStorage((storage, key) => storage.setItem(key, JSON.stringify({...view, hidden: [...view.hidden]})));

/** Returns the view as the last load of this page left it, if this one is a reload. */
function rememberedView() {
  const reloaded = performance.getEntriesByType('navigation')[0]?.type === 'reload';
  const stored = reloaded && withStorage((storage, key) => JSON.parse(storage.getItem(key)));
  return stored ? {...stored, hidden: new Set(stored.hidden)} : {};
}

let data, group, metric;

/** The rows that pass the filter, the best first. */
let rows = [];

async function readData(page) {
  const text = atob(page.getElementById('data').textContent);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const json = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
  const read = await new Response(json).json();
  read.groups.forEach(prepare);
  return read;
}

function prepare(one) {
  one.firstTrial = new Int32Array(one.place.length + 1);
  one.trialCount.forEach((trials, row) => { one.firstTrial[row + 1] = one.firstTrial[row] + trials; });
  one.varying = one.parameters.filter(parameter => parameter.varies);
  for (const parameter of one.varying.filter(each => !each.levels)) {
    parameter.log = suitsLogScale(parameter);
  }
  one.metrics.forEach((each, index) => {
    each.trials = one.trials.metrics[index];
    each.hasTest = each.test.mean.some(score => score != null);
  });
}

/** Of a parameter that does not say, the values tell: most of them lie near the low end. */
function suitsLogScale({values, log}) {
  const some = values.filter(value => value), [least, most] = extent(some);
  const low = some.filter(value => value < least + (most - least) / 4);
  return least > 0 && (log ? most > 3 * least : most >= 16 * least && low.length > 0.55 * some.length);
}

const decoded = (column, index) => column.levels[column.codes[index]] ?? null;
const trialsOf = row => range(group.trialCount[row]).map(at => group.firstTrial[row] + at);
const statusOf = trial => decoded(group.trials.status, trial);
const doneOf = row => trialsOf(row).filter(trial => statusOf(trial) === 'done');
const isRanked = row => group.place[row] != null;
const rowOfTrial = trial => group.firstTrial.findIndex(first => first > trial) - 1;

/** The part of the data whose scores the plots show. */
const part = () => (view.test && metric.hasTest ? 'test' : 'validation');
const scoreOf = row => metric[part()].mean[row];
const cost = score => (metric.maximize ? -score : score);
const scoredRows = () => rows.filter(row => scoreOf(row) != null);

function scoreName(which = part(), of = metric) {
  return group.hasTestRows || which === 'test' ? `${which} ${of.words}` : of.name;
}

const fixedFormats = [];

/** Spells a score as Metric.format does. */
function spellScore(value, of = metric) {
  if (value == null) return '–';
  const decimals = of.most != null || value === 0
    ? 4 : Math.max(0, 3 - Math.floor(Math.log10(Math.abs(value))));
  if (decimals > 8) return value.toExponential(3);
  fixedFormats[decimals] ??= new Intl.NumberFormat(
    'en', {minimumFractionDigits: decimals, maximumFractionDigits: decimals, useGrouping: false});
  return fixedFormats[decimals].format(value);
}

const spellInterval = (which, row, of = metric) =>
  (of[which].ci95[row] == null ? '' : ` ± ${spellScore(of[which].ci95[row], of)}`);

function spellValue(parameter, value) {
  if (value == null) return '–';
  return parameter.levels ? parameter.levels[value] : String(value);
}

/** Spells a value in at most about so many letters, and unlike the parameter's other values. */
function briefValue(parameter, value, most = 40) {
  if (value == null || !parameter.levels) return spellValue(parameter, value);
  return ((parameter.shortened ??= {})[most] ??= shortenApart(parameter.briefs, most))[value];
}

/** Names a row by those of the parameters that have an effect on it. */
function nameOf(row, parameters = group.varying) {
  const words = parameters.filter(parameter => parameter.values[row] != null).map(
    parameter => `${parameter.key}=${briefValue(parameter, parameter.values[row])}`);
  return words.join(' ') || data.series[group.series[row]];
}

function describe(row) {
  const place = isRanked(row) ? `#${group.place[row]}` : 'pruned at';
  return `${place} ${scoreName()} ${spellScore(scoreOf(row))}${spellInterval(part(), row)}\n${nameOf(row)}`;
}

/** Returns a trial's [epoch, value] pairs, spread as by Epoch.spread; none if the page lacks them. */
function curveOf(curves, trial) {
  const values = curves[trial] ?? [];
  const last = group.trials.epochs[trial] - 1;
  return values
    .map((value, at) => [
      group.trials.epochNumbers?.[trial][at] ?? 1 + Math.floor(at * last / Math.max(1, values.length - 1)), value])
    .filter(([, value]) => value != null);
}

/** Returns at most so many rows: the best, and an even sample of the rest. */
function sample(some, most) {
  if (some.length <= most) return some;
  const best = most / 5, step = (some.length - best) / (most - best);
  return range(most).map(at => some[at < best ? at : best + Math.floor((at - best) * step)]);
}

const sampleNote = (shown, all) => (shown.length < all.length
  ? ` It has the best and an even sample of the rest: ${shown.length.toLocaleString('en')} in all.` : '');

/** Cuts a parameter's values into at most so many bins of about equal count; names, and a few numbers, stay apart. */
function binsOf(parameter, some, most, few = most) {
  const sorted = Float64Array.from(some.filter(row => parameter.values[row] != null)
    .map(row => parameter.values[row])).sort();
  const distinct = sorted.filter((value, at) => at === 0 || value !== sorted[at - 1]);
  const exact = parameter.levels || distinct.length <= few;
  const starts = exact
    ? [...distinct] : [...new Set(range(most).map(at => sorted[Math.floor(at * sorted.length / most)]))];
  const ends = starts.map((_, at) => (exact ? starts[at] : sorted.findLast(
    value => at === starts.length - 1 || value < starts[at + 1])));
  const index = new Map(starts.map((start, at) => [start, at]));
  return {
    labels: starts.map((start, at) => (start === ends[at]
      ? briefValue(parameter, start, 18) : `${digits(start, 2)} – ${digits(ends[at], 2)}`)),
    of(row) {
      const value = parameter.values[row];
      if (value == null) return -1;
      return exact ? index.get(value) : starts.findLastIndex(start => start <= value);
    },
  };
}
