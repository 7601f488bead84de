// The table of configurations, a page at a time.

const PAGE_ROWS = 10;

function meanOver(trials, column) {
  return trials.length ? trials.reduce((sum, trial) => sum + column[trial], 0) / trials.length : null;
}

function problemsOf(row) {
  const statuses = trialsOf(row).map(statusOf);
  return ['diverged', 'failed', 'pruned']
    .map(status => [statuses.filter(one => one === status).length, status])
    .filter(([trials]) => trials > 0).map(pair => pair.join(' ')).join(', ');
}

function rankingColumns() {
  const score = (which, of = metric) => ({
    key: of === metric ? which : `${which} ${of.name}`, title: capital(scoreName(which, of)), descending: of.maximize,
    value: row => of[which].mean[row],
    cell: row => [spellScore(of[which].mean[row], of), el('span', {class: 'interval'}, spellInterval(which, row, of))],
  });
  const goals = group.metrics.filter(one => one.goal);
  const figure = (key, title, value, spell) => ({
    key, title, value, cell: row => (value(row) == null ? '–' : spell(value(row), row)),
  });
  const splits = group.place.lastIndexOf(1) > 0;
  return [
    {key: 'place', title: splits ? '# in split' : '#', value: row => row},
    score('validation'),
    ...(part() === 'test' ? [score('test')] : []),
    ...(goals.length > 1 ? [
      ...goals.filter(goal => goal !== metric).map(goal => score('validation', goal)),
      {...figure('pareto', 'Pareto front', row => group.pareto[row] || null, () => 'yes'), descending: true},
    ] : []),
    ...group.varying.map(parameter => ({
      key: `=${parameter.key}`, title: parameter.key, value: row => parameter.values[row],
      cell: row => briefValue(parameter, parameter.values[row]),
    })),
    ...(group.sweeps.levels.length > 1
      ? [figure('sweep', 'Sweep', row => decoded(group.sweeps, row), names => shorten(names, 30))] : []),
    figure('done', 'Trials done', row => doneOf(row).length, String),
    figure('epoch', 'Best epoch', row => meanOver(doneOf(row), group.trials.bestEpoch), epoch => digits(epoch, 3)),
    figure('seconds', 'Core-seconds', row => group.coreSeconds[row], (seconds, row) => `${seconds}${group.warmUp[row] ? '*' : ''}`),
    ...(group.trials.status.levels.some(status => status !== 'done') ? [{
      key: 'note', title: 'Note', value: row => problemsOf(row) || null,
      cell: row => el('span', {class: /diverged|failed/.test(problemsOf(row)) ? 'warning' : 'interval'}, problemsOf(row)),
    }] : []),
  ];
}

/** Rows without the value come last, either way. */
function sortedRows() {
  const column = rankingColumns().find(one => one.key === view.sort.key);
  if (!column || (column.key === 'place' && !view.sort.descending)) return rows;
  const values = [], sign = view.sort.descending ? -1 : 1;
  for (const row of range(group.place.length)) values.push(column.value(row));
  return rows.toSorted((one, other) => (values[one] == null) - (values[other] == null)
    || sign * ((values[one] > values[other]) - (values[one] < values[other])));
}

function openRow() {
  const trial = view.openTrial == null ? -1 : group.trials.id.indexOf(view.openTrial);
  return trial < 0 ? null : rowOfTrial(trial);
}

/** Returns the trial whose row should stay in view when the rows change: the open one, or the focused one. */
function anchorTrial() {
  const focused = document.activeElement?.dataset?.key?.match(/^row (.*)/)?.[1];
  return document.querySelector('.details') ? view.openTrial : focused;
}

function turnTo(id) {
  const at = sortedRows().indexOf(rowOfTrial(group.trials.id.indexOf(id)));
  if (at >= 0) view.page = Math.floor(at / PAGE_ROWS);
}

/** A row goes by its first trial, which changes when one with a lower seed ends. */
const rowKey = row => `row ${group.trials.id[group.firstTrial[row]]}`;
const renamedRow = key => (key.startsWith('row ') ? rowKey(rowOfTrial(group.trials.id.indexOf(key.slice(4)))) : key);

function changeTable(changes) {
  Object.assign(view, changes);
  drawRanking();
}

function drawRanking() {
  const columns = rankingColumns(), sorted = sortedRows(), open = openRow();
  const pages = Math.max(1, Math.ceil(sorted.length / PAGE_ROWS));
  view.page = Math.min(view.page, pages - 1);
  const shown = sorted.slice(view.page * PAGE_ROWS, (view.page + 1) * PAGE_ROWS);
  const details = el('div', {class: 'details'});
  const turn = (label, page, possible) => el('button', {
    'data-key': label, disabled: possible ? null : '', onclick: () => changeTable({page}),
  }, label);
  keepingFocus(() => {
    closeDetails();
    byId('table').replaceChildren(el('table', {},
      el('thead', {}, el('tr', {}, columns.map(heading))),
      el('tbody', {}, shown.flatMap(row => [
        rankingRow(row, columns, row === open),
        row === open && el('tr', {}, el('td', {class: 'opened', colspan: columns.length}, details)),
      ]))));
    byId('pages').replaceChildren(
      turn('Previous', view.page - 1, view.page > 0),
      `Page ${view.page + 1} of ${pages.toLocaleString('en')}`,
      turn('Next', view.page + 1, view.page < pages - 1));
    if (shown.includes(open)) drawDetails(details, open);
  }, renamedRow);
  rememberView();
  byId('pages').hidden = pages === 1;
  byId('ranking-note').textContent = `Ranked by mean ${scoreName('validation', group.metrics[0])} at each`
    + ' trial’s best epoch, ± its 95% interval. A row opens its curves, settings and commands.'
    + (group.trials.status.levels.includes('diverged') ? ' A configuration with diverged trials comes behind the others.' : '')
    + (group.passedOver.includes(1) ? ' Those that a search or selection passed over come behind those that it confirmed.' : '')
    + (shown.some(row => group.warmUp[row]) ? ' * may include the JVM’s warm-up.' : '');
}

function heading(column) {
  const chosen = column.key === view.sort.key;
  const descending = chosen ? !view.sort.descending : Boolean(column.descending);
  return el('th', {scope: 'col', 'aria-sort': chosen ? (view.sort.descending ? 'descending' : 'ascending') : null},
    el('button', {
      'data-key': `sort ${column.key}`,
      onclick: () => changeTable({sort: {key: column.key, descending}, page: 0}),
    }, column.title));
}

function rankingRow(row, columns, open) {
  // Of a script, a reader first wants the log of the seed that went wrong.
  const troubled = group.replayable ? undefined : trialsOf(row).find(trial => decoded(group.trials.message, trial));
  const id = group.trials.id[troubled ?? doneOf(row)[0] ?? group.firstTrial[row]];
  return el('tr', {
    class: 'row', 'data-row': row,
    onclick: () => changeTable({openTrial: open ? null : id}),
    onpointerenter: () => spotlight(row), onpointerleave: () => spotlight(null),
  },
  el('td', {}, el('button', {
    'aria-expanded': open, 'aria-label': `${group.place[row] ?? 'Unranked'}: ${nameOf(row)}`, 'data-key': rowKey(row),
  }, legendSample({series: group.series[row], hollow: !isRanked(row)}), String(group.place[row] ?? '–'))),
  columns.slice(1).map(column => el('td', {}, column.cell(row))));
}

/** Opens a trial's row, wherever it is, and drops a filter that hides it. */
function reveal(id) {
  const owner = data.groups.find(one => one.trials.id.includes(id));
  if (!owner) return;
  view.openTrial = id;
  if (owner !== group || !rows.includes(openRow())) change({group: owner.name, filter: '', hidden: new Set()});
  turnTo(id);
  drawRanking();
  const button = document.querySelector('.row [aria-expanded=true]');
  button.focus({preventScroll: true});
  button.scrollIntoView();
}
