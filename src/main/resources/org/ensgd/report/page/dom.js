// Builds elements. Text only ever becomes text nodes and attribute values.

const byId = id => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) node.addEventListener(name.slice(2), value);
    else if (value != null) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter(child => child != null && child !== false));
  return node;
}

const el = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

const range = count => Array.from({length: count}, (_, index) => index);
const count = (number, noun) => `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
const capital = text => text[0].toUpperCase() + text.slice(1);
/** Keeps both ends, as long names mostly differ in one of them. */
const shorten = (text, most) => (text.length > most
  ? `${text.slice(0, Math.ceil((most - 1) / 2))}…${text.slice(-Math.floor((most - 1) / 2))}` : text);
const digits = (value, most) => String(Number(value.toPrecision(most)));
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/** Shortens names so that they stay different: where two would look alike, it shows where they part. */
function shortenApart(names, most) {
  const plain = names.map(name => shorten(name, most));
  if (new Set(plain).size === new Set(names).size) return plain;
  const sorted = names.toSorted(), places = new Map(sorted.map((name, at) => [name, at]));
  const shared = (one, other = '') => range(one.length + 1).find(at => at === one.length || one[at] !== other[at]);
  const parted = names.map(name => {
    const parting = Math.max(...[-1, 1].map(side => shared(name, sorted[places.get(name) + side])));
    const from = clamp(parting - Math.floor(most / 3), 0, name.length - most + 1);
    if (name.length <= most) return name;
    const rest = from > 0 ? `…${name.slice(from)}` : name;
    return rest.length > most ? `${rest.slice(0, most - 1)}…` : rest;
  });
  return new Set(parted).size === parted.length ? parted : parted.map((name, at) => `${name} (${at + 1})`);
}

function extent(values) {
  let least = Infinity, most = -Infinity;
  for (const value of values) {
    if (value == null) continue;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

function setOptions(select, labels, chosen) {
  if (labels.join('\n') !== [...select.options].map(option => option.textContent).join('\n')) {
    select.replaceChildren(...labels.map(label => el('option', {}, label)));
  }
  select.selectedIndex = chosen;
}

/** Rebuilds a part of the page; the focus stays on the element with the same data-key, or the one renamed so. */
function keepingFocus(rebuild, renamed = key => key) {
  const key = document.activeElement?.dataset?.key;
  rebuild();
  if (key && document.activeElement === document.body) {
    document.querySelector(`[data-key="${CSS.escape(renamed(key))}"]`)?.focus({preventScroll: true});
  }
}

const tip = document.body.appendChild(el('div', {id: 'tip', role: 'status'}));

function showTip(text, x, y) {
  tip.textContent = text;
  tip.style.left = tip.style.top = '0';
  const {width, height} = tip.getBoundingClientRect();
  const room = document.documentElement.clientWidth;
  tip.style.left = `${clamp(x - width / 2, 4, room - width - 4)}px`;
  tip.style.top = `${y - height - 14 < 0 ? y + 18 : y - height - 14}px`;
}

const hideTip = () => { tip.textContent = ''; };
