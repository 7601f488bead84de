// The controls, and the redrawing of the ranking and the plots when a choice changes.

const figures = new Map();
let drawing = 0, filterMistake = '';

/** With an anchor, the ranking turns to the page of that trial. */
function change(changes, anchor) {
  Object.assign(view, changes);
  byId('explorer').hidden = !data.groups.length;
  if (!data.groups.length) return;
  group = data.groups.find(one => one.name === view.group) ?? data.groups[0];
  view.group = group.name;
  metric = group.metrics.find(one => one.name === view.metric) ?? group.metrics[0];
  applyFilter();
  drawControls();
  if (anchor) turnTo(anchor);
  drawRanking();
  drawPlots();
}

/** A filter with a mistake says so, and hides nothing. */
function applyFilter() {
  let passes = () => true;
  filterMistake = '';
  try {
    passes = parseFilter(view.filter);
  } catch (error) {
    if (!(error instanceof FilterError)) throw error;
    filterMistake = error.message;
  }
  const hidden = data.series.map(name => view.hidden.has(name)), all = group.place.length;
  rows = range(all).filter(row => !hidden[group.series[row]] && passes(row));
  byId('matches').className = filterMistake ? 'warning' : '';
  byId('matches').textContent = filterMistake
    || (rows.length < all ? `${rows.length.toLocaleString('en')} of ` : '') + count(all, 'configuration');
}

function drawControls() {
  setOptions(byId('group'), data.groups.map(one => one.name), data.groups.indexOf(group));
  setOptions(byId('metric'), group.metrics.map(one => one.words), group.metrics.indexOf(metric));
  byId('group-choice').hidden = data.groups.length < 2;
  byId('metric-choice').hidden = group.metrics.length < 2;
  byId('earlier-warning').hidden = group.current;
  byId('test-choice').hidden = !metric.hasTest;
  byId('test-warning').hidden = part() !== 'test';
  byId('outlier-choice').hidden = metric[part()].limit == null;
  byId('test').checked = view.test;
  byId('outliers').checked = view.outliers;
  if (byId('filter').value !== view.filter) byId('filter').value = view.filter;
  byId('filter').placeholder = `such as ${[
    ...group.varying.filter(one => one.values[0] != null).slice(0, 2).map(
      one => `${one.key}${one.levels ? '=' : '<='}${quoted(briefValue(one, one.values[0]))}`),
  ].join(' ') || 'failed'}`;
  const present = [...new Set(group.series)].sort((one, other) => one - other);
  keepingFocus(() => byId('series').replaceChildren(...(present.length > 1 ? present : []).map(series => {
    const name = data.series[series];
    const onclick = () => {
      if (!view.hidden.delete(name)) view.hidden.add(name);
      change({page: 0});
    };
    return el('button', {'aria-pressed': !view.hidden.has(name), 'data-key': `series ${name}`, onclick},
      legendSample({series}), name);
  })));
}

/** For each plot that PlotChoice chose: its key, how to make it, and what it shows of the rows, or null. */
function plannedFigures() {
  const chart = className => () => new Chart(className);
  const shares = importances();
  const [score, loss] = curveQuantities();
  const kinds = new Map([
    ['pareto', [chart(), paretoSpec]],
    ['progress', [chart(), progressSpec]],
    ['importance', [() => new ImportanceBars(), () => shares]],
    ['curves', [chart(), () => learningSpec(score)]],
    ['heat', [() => new HeatMap(), () => (scoredRows().length > 1 ? shares.slice(0, 2).map(one => one.parameter) : null)]],
    ['loss', [chart(), () => learningSpec(loss)]],
    ['compute', [chart(), computeSpec]],
    ['parallel', [chart('wide'), parallelSpec]],
    ...group.varying.map(parameter => [`=${parameter.key}`, [chart(), () => parameterSpec(parameter)]]),
  ]);
  return group.plots.map(key => [key, ...kinds.get(key)]);
}

/** Draws in slices, so that the page stays responsive, and gives way to a newer drawing. */
async function drawPlots() {
  const turn = ++drawing, host = byId('charts'), kept = new Set();
  const pause = () => new Promise(resolve => setTimeout(resolve));
  host.setAttribute('aria-busy', true);
  // Until it is redrawn, an old plot would name its points by the new rows.
  host.style.pointerEvents = 'none';
  hideTip();
  await pause();
  if (turn !== drawing) return;
  let previous = null, sliceStart = performance.now();
  for (const [key, make, content] of plannedFigures()) {
    const shown = content();
    if (shown) {
      if (!figures.has(key)) figures.set(key, make());
      const figure = figures.get(key), next = previous ? previous.nextSibling : host.firstChild;
      if (next !== figure.element) host.insertBefore(figure.element, next);
      figure.element.dataset.plot = key;
      figure.show(shown);
      kept.add(key);
      previous = figure.element;
    }
    if (performance.now() - sliceStart > 100) {
      await pause();
      if (turn !== drawing) return;
      sliceStart = performance.now();
    }
  }
  for (const [key, figure] of figures) {
    if (!kept.has(key)) figure.remove();
    if (!kept.has(key)) figures.delete(key);
  }
  host.style.pointerEvents = '';
  host.setAttribute('aria-busy', false);
}

function listenToControls() {
  const on = (id, type, changes) => byId(id).addEventListener(type, ({target}) => change(changes(target)));
  on('group', 'change', select => ({group: data.groups[select.selectedIndex].name, page: 0}));
  on('metric', 'change', select => ({metric: group.metrics[select.selectedIndex].name}));
  on('filter', 'input', input => ({filter: input.value, page: 0}));
  on('test', 'change', box => ({test: box.checked}));
  on('outliers', 'change', box => ({outliers: box.checked}));
}
