// Which parameters matter, as Importance worked it out.

/** Returns {parameter, share} for each that varies, the weightiest first; share is null if unknown. */
function importances() {
  const {keys, shares} = group.importance;
  return group.varying.map(parameter => ({parameter, share: shares[keys.indexOf(parameter.key)] ?? null}))
    .sort((one, other) => (other.share ?? -1) - (one.share ?? -1));
}

class ImportanceBars {
  constructor() {
    this.element = el('figure', {id: 'importance'});
  }

  show(shares) {
    const bar = ({parameter, share}) => el('tr', {},
    el('th', {scope: 'row'}, parameter.key),
    el('td', {class: 'track'}, share != null && el('div', {style: `width: ${100 * share / Math.max(0.25, shares[0].share)}%`})),
    el('td', {}, share == null ? '–' : `${Math.round(100 * share)}%`));
    this.element.replaceChildren(
      el('h3', {}, 'Which settings matter'),
      el('table', {class: 'bars'}, shares.map(bar)),
      el('figcaption', {}, `How much of the differences in rank by ${scoreName('validation', group.metrics[0])}`
        + ` is due to each setting, among ${count(group.importance.configurations, 'configuration')}, whatever the filter.`
        + ' 0% means that no effect is clear.'));
  }

  remove() {
    this.element.remove();
  }
}
