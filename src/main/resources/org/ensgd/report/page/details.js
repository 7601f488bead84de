// What an opened row shows: its curves, trials, settings and commands.

const MOST_TRIALS_LISTED = 100;
let detailCharts = [];

function closeDetails() {
  detailCharts.forEach(chart => chart.remove());
  detailCharts = [];
}

const shellWord = text => (/^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll('\'', '\'\\\'\'')}'`);

/** A page on disk knows better than its writer where the folder is now. */
function folderPath() {
  if (location.protocol !== 'file:' || !location.pathname.endsWith('/report.html') || data.folder.includes('://')) {
    return data.folder;
  }
  try {
    return decodeURIComponent(location.pathname).replace(/\/report\.html$/, '').replace(/^\/(?=[A-Z]:)/, '');
  } catch {
    return data.folder;
  }
}

function commandsOf(trial) {
  const id = group.trials.id[trial], folder = shellWord(folderPath());
  if (!group.replayable) {
    const reader = data.folder.includes('://') ? 'hadoop fs -cat' : 'cat';
    return group.trials.hasLog[trial] ? [`${reader} ${shellWord(`${folderPath()}/logs/${id}.log`)}`] : [];
  }
  const done = statusOf(trial) === 'done';
  return [
    `jobs/ensgd replay ${folder} ${id}${done && !group.trials.hasModel[trial] ? ' --keep-model' : ''}`,
    ...(done ? [
      `jobs/ensgd predict ${folder} ${id} INPUT --out predictions.csv`,
      `jobs/ensgd export ${folder} ${id} model.onnx`,
    ] : []),
  ];
}

function commandLine(command, at) {
  const code = el('code', {}, command);
  const copy = async ({target}) => {
    getSelection().selectAllChildren(code);
    try {
      await navigator.clipboard.writeText(command);
      target.textContent = 'Copied';
    } catch {
      target.textContent = 'Selected';
    }
  };
  return el('p', {class: 'command'}, code, el('button', {onclick: copy, 'data-key': `copy ${at}`}, 'Copy'));
}

function repeatOf(trial) {
  const fold = group.trials.fold[trial];
  return `seed ${decoded(group.trials.seed, trial)}${fold == null ? '' : `, fold ${fold}`}`;
}

function trialTable(row, trials) {
  const parts = part() === 'test' ? ['validation', 'test'] : ['validation'];
  const scores = group.metrics.flatMap(of => parts.map(which => ({of, which})));
  const troubled = trials.some(trial => decoded(group.trials.message, trial));
  const titles = ['Trial', 'Repeat', 'Status', ...(troubled ? ['Cause'] : []),
    ...scores.map(({of, which}) => capital(scoreName(which, of))), 'Best epoch', 'Epochs'];
  return el('div', {class: 'scroll'}, el('table', {},
    el('thead', {}, el('tr', {}, titles.map(title => el('th', {scope: 'col'}, title)))),
    el('tbody', {}, trials.map(trial => {
      const id = group.trials.id[trial];
      return el('tr', {},
        el('td', {}, el('button', {
          'aria-pressed': id === view.openTrial, 'data-key': `trial ${id}`, onclick: () => changeTable({openTrial: id}),
        }, id)),
        el('td', {}, repeatOf(trial)),
        el('td', {}, statusOf(trial)),
        troubled && el('td', {class: 'prose warning'}, decoded(group.trials.message, trial)?.split('\n')[0]),
        scores.map(({of, which}) => el('td', {}, spellScore(
          group.trialCount[row] === 1 ? of[which].mean[row] : of.trials[which][trial], of))),
        el('td', {}, String(group.trials.bestEpoch[trial] ?? '–')),
        el('td', {}, String(group.trials.epochs[trial])));
    }))));
}

function settingsList(row) {
  const pairs = group.parameters
    .filter(parameter => parameter.shared != null || parameter.values[row] != null)
    .sort((one, other) => other.varies - one.varies)
    .map(parameter => [parameter.key, parameter.shared ?? spellValue(parameter, parameter.values[row]), parameter.varies]);
  const sweeps = decoded(group.sweeps, row);
  return el('dl', {}, [...pairs, ...(sweeps ? [['sweep', sweeps]] : [])].map(
    ([key, value, varies]) => el('div', {}, el('dt', {}, key), el('dd', {class: varies ? 'bold' : null}, value))));
}

function drawDetails(host, row) {
  const chosen = group.trials.id.indexOf(view.openTrial);
  const trials = trialsOf(row).filter((trial, at) => at < MOST_TRIALS_LISTED || trial === chosen);
  const figures = el('div', {class: 'plots'});
  const commands = commandsOf(chosen);
  const output = decoded(group.trials.message, chosen)?.split('\n').slice(1).join('\n');
  fill(host, {}, [
    figures,
    chosen >= group.trials.trainLoss.length && el('p', {class: 'aside'},
      'In a folder of this size only the leading rows have all their curves; epochs/ has the rest.'),
    trialTable(row, trials),
    trials.length < group.trialCount[row] && el('p', {class: 'aside'},
      `These are ${trials.length} of ${count(group.trialCount[row], 'trial')}; trials/ has all.`),
    output ? [el('h4', {}, `The end of the output of ${repeatOf(chosen)}`), el('pre', {}, output)] : null,
    el('h4', {}, 'Settings'), settingsList(row),
    el('h4', {}, `Commands for trial ${view.openTrial} (${repeatOf(chosen)})`), commands.map(commandLine),
    !commands.length && el('p', {class: 'aside'}, 'It printed nothing, so it has no log.'),
    commands[0]?.endsWith('--keep-model') && el('p', {class: 'aside'},
      'The folder lacks this trial’s model, which the first command brings back.'),
  ]);
  for (const quantity of curveQuantities()) {
    const lines = trials.slice(0, data.dashes.length)
      .map((trial, dash) => ({label: repeatOf(trial), series: group.series[row], dash, points: curveOf(quantity.curves, trial)}))
      .filter(line => line.points.length);
    if (lines.length) {
      const chart = new Chart();
      chart.host.dataset.key = `curve ${quantity.name}`;
      detailCharts.push(chart);
      figures.append(chart.element);
      chart.show({...curveSpec(quantity, lines), height: 210});
    }
  }
}
