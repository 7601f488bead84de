// Under `watch`: asks the server for news, draws the running trials, and takes over a newer page.

const ASK_EVERY_MILLIS = 1500;
const MOST_RUNNING_SHOWN = 24;
const WRITTEN_PARTS = ['top', 'above', 'below'];
const runningCharts = new Map();
const writtenAs = new Map(WRITTEN_PARTS.map(id => [id, byId(id).innerHTML]));
let version = null;

async function ask(path) {
  const response = await fetch(path);
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** What stays of a written element's text when counts and trial ids change. */
const likeness = element => element.textContent.replace(/\b[0-9a-f]{16}\b|[\d,.]+|s\b/g, '');

async function takeNewPage() {
  const response = await ask('/');
  const page = new DOMParser().parseFromString(await response.text(), 'text/html');
  const fresh = await readData(page), anchor = anchorTrial();
  data = fresh;
  version = JSON.parse(response.headers.get('ETag'));
  document.title = page.title;
  for (const id of WRITTEN_PARTS.filter(one => page.getElementById(one).innerHTML !== writtenAs.get(one))) {
    const open = new Set([...byId(id).querySelectorAll('details[open]')].map(details => likeness(details.firstChild)));
    const focused = byId(id).contains(document.activeElement) && document.activeElement;
    const alike = () => [...byId(id).querySelectorAll(focused.tagName)].filter(one => likeness(one) === likeness(focused));
    const position = focused && alike().indexOf(focused);
    writtenAs.set(id, page.getElementById(id).innerHTML);
    byId(id).replaceChildren(...page.getElementById(id).childNodes);
    byId(id).querySelectorAll('details').forEach(details => { details.open = open.has(likeness(details.firstChild)); });
    if (focused) alike()[position]?.focus({preventScroll: true});
  }
  change({}, anchor);
}

function drawRunning(trials) {
  const byKey = new Map(trials.map(trial => [`${trial.trial_id}.${trial.run_id}`, trial]));
  for (const [key, chart] of runningCharts) {
    if (!byKey.has(key)) chart.remove();
    if (!byKey.has(key)) runningCharts.delete(key);
  }
  for (const [key, trial] of byKey) {
    if (!runningCharts.has(key)) {
      if (runningCharts.size === MOST_RUNNING_SHOWN) continue;
      runningCharts.set(key, new Chart());
      byId('running-trials').append(runningCharts.get(key).element);
    }
    const chart = runningCharts.get(key), spec = runningSpec(trial);
    if (spec.caption !== chart.spec?.caption) chart.show(spec);
  }
}

function runningSpec({label, host, epochs, epochs_done: done, curve}) {
  // An objective of the user's need not say how long it is.
  const epoch = epochs > 1 ? `${Math.min(epochs, Math.floor(done) + 1)} of ${epochs}` : Math.floor(done) + 1;
  const lines = curve.points.length ? [{label, series: NEUTRAL, points: curve.points}] : [];
  const spec = curveSpec({name: curve.score || 'no score yet', spell: value => digits(value, 4)}, lines);
  return {
    ...spec, title: shorten(label, 200), legend: [], height: 170,
    x: {...spec.x, most: Math.max(epochs, spec.x.most)}, y: {...spec.y, hidden: !lines.length},
    caption: `Epoch ${epoch}, on ${host}${curve.latest && `: ${curve.latest}`}`,
  };
}

function tell(text, className) {
  if (byId('live-state').textContent !== text) Object.assign(byId('live-state'), {textContent: text, className});
}

async function follow() {
  try {
    if (!document.hidden) {
      const news = await (await ask('/news')).json();
      drawRunning(news.trials);
      const runs = news.runs.map(run => `'${run.name}' on ${run.host}`).join(', ');
      const shown = runningCharts.size < news.trials.length ? `, of which these are ${runningCharts.size}` : '';
      tell(runs ? `${runs}: ${count(news.trials.length, 'trial')} running${shown}.` : 'No run is active.', '');
      if (news.version !== version) await takeNewPage();
    }
  } catch (error) {
    tell(`This page is not up to date, and keeps trying. ${error instanceof TypeError ? 'Is watch still running?' : error.message}`, 'alert');
  }
  setTimeout(follow, ASK_EVERY_MILLIS);
}
