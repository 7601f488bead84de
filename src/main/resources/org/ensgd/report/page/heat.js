// The best score for each pair of values of two parameters. It is a table, so it reads without colour.

const MOST_BINS = 8;
const MOST_NAMES = 20;
const CELL_WIDTH = 52;

/** From the best to the worst. It darkens throughout, which is all that the colour-blind need. */
const SHADES = [[253, 231, 120], [122, 209, 81], [34, 168, 132], [42, 120, 142], [65, 68, 135], [68, 1, 84]];

function shade(share) {
  const place = clamp(share, 0, 1) * (SHADES.length - 1), from = Math.min(Math.floor(place), SHADES.length - 2);
  const mixed = SHADES[from].map((start, at) => Math.round(start + (SHADES[from + 1][at] - start) * (place - from)));
  return `background: rgb(${mixed.join()}); color: ${share < 0.53 ? '#000' : '#fff'}`;
}

class HeatMap {
  constructor() {
    const onchange = () => {
      view.heat = this.selects.map(select => group.varying[select.selectedIndex].key);
      this.show(this.suggested);
    };
    this.selects = range(2).map(() => el('select', {onchange}));
    this.title = el('h3');
    this.host = el('div', {class: 'scroll'});
    this.caption = el('figcaption');
    this.element = el('figure', {id: 'heat'}, this.title,
      el('div', {class: 'choices'}, el('label', {}, 'Across', this.selects[0]), el('label', {}, 'Down', this.selects[1])),
      this.host, this.caption);
  }

  /** Takes the two parameters to show until the reader chooses others. */
  show(suggested) {
    this.suggested = suggested;
    const pair = suggested.map((one, at) => group.varying.find(other => other.key === view.heat[at]) ?? one);
    this.selects.forEach((select, at) => setOptions(select, group.varying.map(one => one.key), group.varying.indexOf(pair[at])));
    const scored = scoredRows(), most = clamp(Math.round(Math.sqrt(scored.length / 1.5)), 3, 5);
    const columns = clamp(Math.floor(this.host.clientWidth / CELL_WIDTH) - 1, 3, MOST_NAMES);
    const [across, down] = pair.map((parameter, at) => {
      const room = at === 0 ? columns : MOST_NAMES;
      const bins = binsOf(parameter, scored, Math.min(most, room - 1), Math.min(MOST_BINS, room - 1));
      const lacking = scored.some(row => parameter.values[row] == null) ? ['–'] : [];
      const labels = [...lacking, ...bins.labels];
      return {labels: labels.slice(0, room), cut: labels.length > room, of: row => bins.of(row) + lacking.length};
    });
    const cells = down.labels.map(() => across.labels.map(() => []));
    scored.forEach(row => cells[down.of(row)]?.[across.of(row)]?.push(row));
    const limit = scoreLimit(scored);
    const costOf = row => cost(withinLimit(scoreOf(row), limit));
    const [best, worst] = extent(cells.flat().filter(cell => cell.length).map(cell => costOf(cell[0])));
    const cell = some => el('td', {}, some.length > 0 && this.button(some, (costOf(some[0]) - best) / (worst - best || 1)));
    this.title.textContent = `${capital(scoreName())} by two settings`;
    keepingFocus(() => this.host.replaceChildren(el('table', {class: 'heat'},
      cells.map((line, at) => el('tr', {}, el('th', {scope: 'row'}, down.labels[at]), line.map(cell))).reverse(),
      el('tr', {}, el('td'), across.labels.map(label => el('th', {scope: 'col'}, label))))));
    this.caption.textContent = 'A cell shows its best configuration on validation. '
      + (metric.directed ? 'Lighter is better.' : 'Lighter is lower.')
      + (across.cut || down.cut ? ' Only the first values of a setting fit.' : '');
  }

  button([row, ...others], share) {
    const enter = ({target}) => {
      const box = target.getBoundingClientRect();
      spotlight(row);
      showTip(`${describe(row)}\nbest of ${count(others.length + 1, 'configuration')}`, box.left + box.width / 2, box.top + 8);
    };
    const leave = () => { spotlight(null); hideTip(); };
    const id = group.trials.id[group.firstTrial[row]];
    return el('button', {
      style: shade(share), 'data-key': `cell ${id}`,
      onpointerenter: enter, onfocus: enter, onpointerleave: leave, onblur: leave,
      onclick: () => { leave(); reveal(id); },
    }, spellScore(scoreOf(row)));
  }

  remove() {
    this.element.remove();
  }
}
