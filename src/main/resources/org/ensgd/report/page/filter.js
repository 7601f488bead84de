// Turns the filter's text, such as "method=nsgd,ensgd 0.001<sigma<0.05 or failed", into a test of rows.

const COMPARISONS = {
  '=': (own, typed) => own === typed,
  '<': (own, typed) => own < typed,
  '<=': (own, typed) => own <= typed,
  '>': (own, typed) => own > typed,
  '>=': (own, typed) => own >= typed,
};
const MIRRORED = {'<': '>', '<=': '>=', '>': '<', '>=': '<=', '=': '=', '!=': '!='};
const OTHER_SPELLINGS = {'==': '=', '≤': '<=', '≥': '>=', '≠': '!=', '=<': '<=', '=>': '>=', '<>': '!='};
const TOKEN = /"((?:\\.|[^"\\])*)"?|(==|!=|<=|>=|=<|=>|<>|[=<>≤≥≠])|(,)|((?:[^\s"=<>≤≥≠,!]|!(?!=))+)/g;
const STATUSES = ['done', 'diverged', 'failed', 'pruned'];

class FilterError extends Error {}

const numberOf = text => (text.trim() === '' ? NaN : Number(text));
const quoted = text => (/^[^\s"=<>≤≥≠,!]+$/.test(text) && !/^(and|or)$/i.test(text)
  ? text : `"${text.replace(/["\\]/g, '\\$&')}"`);

/**
 * Returns the alternatives that 'or' parts, each a list of terms. A term has its sides, each a list
 * of values, and the operators between them; a bare word is a term with one side.
 */
function alternativesOf(text) {
  const tokens = [...text.matchAll(TOKEN)].map(([, inQuotes, operator, comma, bare]) => ({
    operator: OTHER_SPELLINGS[operator] ?? operator, comma, bare, value: bare ?? inQuotes?.replace(/\\(.)/g, '$1'),
  }));
  const alternatives = [[]];
  let term = null;
  tokens.forEach(({operator, comma, bare, value}, at) => {
    const before = tokens[at - 1];
    if (operator) {
      if (!term) throw new FilterError(`${operator} needs a setting before it, as in score${operator}0.1.`);
      term.operators.push(operator);
      term.sides.push([]);
    } else if (term && value != null && (before.operator || (before.comma && !tokens[at + 1]?.operator))) {
      term.sides.at(-1).push(value);
    } else if (/^(and|&&?|or|\|\|?)$/i.test(bare ?? '')) {
      term = null;
      if (/^[o|]/i.test(bare)) alternatives.push([]);
    } else if (!comma) {
      term = {sides: [[value]], operators: []};
      alternatives.at(-1).push(term);
    }
  });
  return alternatives.filter(terms => terms.length);
}

function parseFilter(text) {
  const alternatives = alternativesOf(text).map(terms => terms.flatMap(testsOf));
  return row => !alternatives.length || alternatives.some(tests => tests.every(test => test(row)));
}

/** Returns the settings and scores that a filter can name. */
function filterKeys() {
  const score = (key, of) => ({key, values: (of[part()].mean.some(mean => mean != null) ? of[part()] : of.validation).mean, of});
  return [...group.parameters, score('score', metric), ...group.metrics.map(of => score(of.name, of))];
}

function keyNamed([name, ...more]) {
  const keys = more.length ? [] : filterKeys();
  return keys.find(one => one.key === name)
    ?? keys.find(one => one.symbol === name || one.key.toLowerCase() === name?.toLowerCase());
}

/** The setting may stand on either side, or in the middle of a chain. */
function testsOf({sides, operators}) {
  if (!operators.length) {
    const tests = sides[0].map(typed => word(typed.toLowerCase()));
    return [row => tests.some(test => test(row))];
  }
  return operators.map((operator, at) => {
    const [left, right] = sides.slice(at, at + 2);
    if (keyNamed(left)) return comparison(keyNamed(left), operator, right);
    if (keyNamed(right)) return comparison(keyNamed(right), MIRRORED[operator], left);
    const name = [...left, ...right].find(text => Number.isNaN(numberOf(text))) ?? left[0] ?? operator;
    throw new FilterError(`'${name}' is not a setting; try ${[...group.varying.map(one => one.key), 'score'].join(', ')}.`);
  });
}

function comparison(parameter, operator, typed) {
  if (!typed.length) throw new FilterError(`${parameter.key}${operator} needs a value.`);
  if (operator === '!=') {
    const equals = comparison(parameter, '=', typed);
    return row => !equals(row);
  }
  if (operator !== '=' && typed.length > 1) throw new FilterError(`${operator} takes one number, written with a point.`);
  const tests = typed.map(text => (parameter.levels || parameter.shared != null
    ? comparedAsText(parameter, operator, text) : comparedAsNumber(parameter, operator, text)));
  return row => tests.some(test => test(row));
}

/** A score equals the figure that the table shows for it. */
function comparedAsNumber({key, values, of}, operator, text) {
  const number = numberOf(text);
  if (Number.isNaN(number)) throw new FilterError(`${key} is a number, and '${text}' is not.`);
  const shown = value => (of && Number(spellScore(value, of)) === number ? number : value);
  return row => values[row] != null && COMPARISONS[operator](shown(values[row]), number);
}

function comparedAsText({key, levels, briefs, shared, values}, operator, text) {
  const all = levels ?? [shared], number = numberOf(text);
  // 1 and 1.0 can be two values, so the spelling comes first.
  const ways = operator !== '=' ? [own => COMPARISONS[operator](numberOf(own), number)] : [
    own => own === text, (own, code) => [own, briefs?.[code]].some(one => one?.toLowerCase() === text.toLowerCase()),
    own => numberOf(own) === number];
  const passing = ways.map(way => all.map(way)).find(passes => passes.includes(true));
  if (operator !== '=' && (Number.isNaN(number) || all.every(own => Number.isNaN(numberOf(own))))) {
    throw new FilterError(`${operator} compares numbers; use = or != with ${key}.`);
  }
  if (operator === '=' && !passing) {
    throw new FilterError(`${key} is never '${text}'; try ${(briefs ?? all).slice(0, 8).map(quoted).join(', ')}.`);
  }
  return row => Boolean(passing?.[levels ? values[row] : 0]);
}

/** A bare word finds a status, a value or a sweep; if none is just that, a part of one, or the start of a trial's id. */
function word(typed) {
  if (STATUSES.includes(typed)) return row => trialsOf(row).some(trial => statusOf(trial) === typed);
  if (typed === 'pareto') return row => group.pareto[row];
  for (const exact of [true, false]) {
    const having = (levels = []) => levels.map(level => (exact ? level.toLowerCase() === typed : level.toLowerCase().includes(typed)));
    const tests = group.parameters.map(({levels, briefs, shared, values}) => {
      const [long, short] = [having(levels ?? (shared == null ? [] : [shared])), having(briefs)];
      if (shared != null) return () => long[0];
      return row => (levels ? long[values[row]] || short[values[row]] : values[row] === numberOf(typed));
    });
    const sweeps = having(group.sweeps.levels), isId = !exact && /^[0-9a-f]{4,}$/.test(typed);
    const passes = row => tests.some(test => test(row)) || sweeps[group.sweeps.codes[row]]
      || (isId && trialsOf(row).some(trial => group.trials.id[trial].startsWith(typed)));
    if (group.place.some((_, row) => passes(row))) return passes;
  }
  throw new FilterError(`'${typed}' is no value, sweep, status or trial here. A comparison looks like score<0.1.`);
}

/** Replaces the filter's terms on a parameter by those that keep just these values of it. */
function filterTo({key, levels}, values) {
  const [least, most] = extent(values);
  if (least > most) return;
  const added = levels
    ? `${quoted(key)}=${[...new Set(values)].filter(code => code != null).map(code => quoted(levels[code]))}`
    : `${least}<=${quoted(key)}<=${most}`;
  const spell = ({sides, operators}) => sides.map((side, at) => side.map(quoted).join() + (operators[at] ?? '')).join('');
  const isOther = term => !term.operators.length || term.sides.every(side => keyNamed(side)?.key !== key);
  // A filter with a mistake hides nothing, so nothing of it is kept.
  const kept = filterMistake ? [] : alternativesOf(view.filter);
  const filter = (kept.length ? kept : [[]]).map(terms => [...terms.filter(isOther).map(spell), added].join(' '));
  change({filter: [...new Set(filter)].join(' or '), page: 0});
}
