// One plot. uPlot gives it scales, axes and dragging; marks and lines are drawn on its canvas.
//
// A spec has a title, a caption, the axes x and y as {label, log, least, most, ticks, limit}, and
//   marks: {x, y, series, hollow, halfWidth, row, tip}; one beyond y.limit is an arrow at the edge
//   lines: {points: [[x, y]], series, dash, faint, row, tip}
//   legend: {label, series, dash, marker, hollow, row}

const NEUTRAL = -1;
const COLOURS = 8;
const FONT = '12px system-ui, sans-serif';
const REACH = 24;
const LETTER_WIDTH = 8.5;
const charts = new Set();

const themed = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
const colourName = series => (series === NEUTRAL ? 'faint' : `c${series % COLOURS}`);
const markerOf = series => data.markers[Math.max(0, series) % data.markers.length];
const dashOf = index => data.dashes[(index ?? 0) % data.dashes.length];

function legendSample({series, dash, marker, hollow}) {
  const width = dash == null ? 14 : 36;
  return svg('svg', {class: 'sample', width, height: 12, 'aria-hidden': true, style: `color: var(--${colourName(series)})`},
    dash != null && svg('path', {d: 'M0 6h36', stroke: 'currentColor', 'stroke-width': 2, 'stroke-dasharray': dashOf(dash)}),
    dash == null && svg('path', {d: `M7 6${marker ?? markerOf(series)}`, fill: hollow ? 'none' : 'currentColor', stroke: hollow ? 'currentColor' : null}));
}

/** Shows a row in every plot and in the ranking, or with null no row. */
function spotlight(row) {
  charts.forEach(chart => chart.spotlight(item => row != null && item.row === row));
  document.querySelectorAll('.row').forEach(
    line => line.classList.toggle('lit', line.dataset.row === String(row)));
}

function padded({least, most, log}) {
  if (least > most) return [1, 2];
  const [low, high] = log ? [Math.log(least), Math.log(most)] : [least, most];
  const margin = 0.05 * (high - low || Math.abs(high) || 1);
  return [low - margin, high + margin].map(end => (log ? Math.exp(end) : end));
}

/** Returns 1, 2 and 5 times the powers of ten, or as many of them as fit. */
function logTicks(least, most, room) {
  const first = Math.floor(Math.log10(least));
  const powers = range(Math.ceil(Math.log10(most)) - first + 1).map(at => first + at);
  for (const leading of [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]]) {
    const ticks = powers.flatMap(power => leading.map(lead => Number(`${lead}e${power}`)))
      .filter(tick => tick >= least && tick <= most);
    if (ticks.length <= room) return ticks;
    if (leading.length === 1) return ticks.filter((_, at) => at % Math.ceil(ticks.length / room) === 0);
  }
}

function axisOptions(axis, upright, length) {
  const room = Math.max(3, Math.floor(length / (upright ? 36 : 56)));
  const spell = tick => (axis.spell ? axis.spell(tick, length / LETTER_WIDTH) : digits(tick, 10));
  const options = {
    show: !axis.hidden, label: axis.label && shorten(axis.label, 40), labelSize: 18, labelFont: FONT, font: FONT,
    stroke: themed('faint'), grid: {stroke: themed('rule'), width: 1}, ticks: {show: false},
    space: upright ? 32 : 60,
    filter: (_, ticks) => ticks,
    values: (_, ticks) => ticks.map(spell),
    size: (_, labels) => (upright ? 14 + 7 * Math.max(2, ...(labels ?? []).map(label => label.length)) : 24),
  };
  if (axis.ticks && (axis.spell || axis.ticks.length <= room + 1)) options.splits = () => axis.ticks;
  else if (axis.log) options.splits = (_, __, least, most) => logTicks(least, most, room);
  else if (axis.whole) options.incrs = range(8).flatMap(power => [1, 2, 5].map(lead => lead * 10 ** power));
  return options;
}

class Chart {
  constructor(className = '') {
    this.title = el('h3');
    this.host = el('div', {
      class: 'chart', tabindex: 0, role: 'application',
      onkeydown: event => this.onKey(event), onblur: () => this.point(null),
    });
    this.legend = el('ul', {class: 'legend'});
    this.caption = el('figcaption');
    this.element = el('figure', {class: className}, this.title, this.host, this.legend, this.caption);
  }

  /** Draws the spec. The element must be in the page, which gives it its width. */
  show(spec) {
    this.spec = {marks: [], lines: [], legend: [], height: 260, ...spec};
    this.title.textContent = spec.title;
    this.host.setAttribute('aria-label', `${spec.title}. The arrow keys go through its points.`);
    this.caption.textContent = spec.caption ?? '';
    this.legend.replaceChildren(...this.spec.legend.map(entry => el('li', {
      onpointerenter: () => spotlight(entry.row), onpointerleave: () => spotlight(null),
    }, legendSample(entry), entry.label)));
    const marks = this.spec.marks.map(mark => ({item: mark, x: mark.x, y: mark.y}));
    this.tracks = this.spec.lines.filter(line => line.tip && line.points.length)
      .map(line => line.points.map(([x, y]) => ({item: line, x, y})));
    if (marks.length) this.tracks.unshift(marks.sort((one, other) => one.x - other.x || one.y - other.y));
    this.stop = null;
    charts.add(this);
    this.draw();
  }

  draw() {
    const {x, y, height,  onDrag, dragUpright} = this.spec;
    const width = Math.max(this.host.clientWidth, 200);
    const scale = axis => ({time: false, auto: false, distr: axis.log ? 3 : 1, range: () => padded(axis)});
    this.colours = Object.fromEntries(
      ['ink', 'paper', 'faint', ...range(COLOURS).map(colourName)].map(name => [name, themed(name)]));
    this.plot?.destroy();
    this.plot = new uPlot({
      width, height, padding: this.spec.padding ?? [10, 16, 0, 0], legend: {show: false},
      scales: {x: scale(x), y: scale(y)},
      axes: [axisOptions(x, false, width - 70), axisOptions(y, true, height - 50)],
      series: [{}, {paths: () => null, points: {show: false}}],
      cursor: {x: false, y: false, points: {show: false},
        drag: {x: Boolean(onDrag && !dragUpright), y: Boolean(dragUpright), setScale: false, dist: 6}},
      hooks: {draw: [plot => this.paint(plot)], setSelect: [plot => this.dragged(plot)]},
    }, [padded(x), padded(y)], this.host);
    this.overlay = this.plot.over.appendChild(el('canvas', {class: 'spotlight'}));
    this.lit = false;
    fill(this.plot.over, {
      onpointermove: event => this.point(this.nearest(event)),
      onpointerdown: event => { this.pressed = event; this.point(this.nearest(event)); },
      onpointerleave: event => event.pointerType === 'mouse' && this.point(null),
      // A finger has no hover, so its tap only shows the tip.
      onclick: event => this.pressed?.pointerType === 'mouse'
        && Math.hypot(event.clientX - this.pressed.clientX, event.clientY - this.pressed.clientY) < 6
        && this.open(),
    }, []);
  }

  remove() {
    this.plot?.destroy();
    charts.delete(this);
    this.element.remove();
  }

  /** Returns CSS pixels from the frame's corner. */
  place(x, y) {
    return [this.plot.valToPos(x, 'x'), this.plot.valToPos(y, 'y')];
  }

  /** Returns 1 for a value beyond the top of the axis, -1 beyond its foot, and else 0. */
  beyond(value) {
    const {limit, maximize} = this.spec.y;
    if (limit == null) return 0;
    return maximize ? -(value < limit) : Number(value > limit);
  }

  paint(plot) {
    const pen = plot.ctx, {left, top, width, height} = plot.bbox, ratio = uPlot.pxRatio;
    pen.save();
    pen.translate(left, top);
    pen.scale(ratio, ratio);
    pen.save();
    pen.beginPath();
    pen.rect(0, 0, width / ratio, height / ratio);
    pen.clip();
    this.spec.lines.toReversed().forEach(line => this.stroke(pen, line, line.faint ? 1.1 : 1.8, line.faint));
    this.spec.marks.filter(mark => mark.halfWidth && !this.beyond(mark.y)).forEach(
      ({x, y, halfWidth, series}) => this.bar(pen, series, x, [y - halfWidth, y + halfWidth]));
    pen.restore();
    const crowded = this.spec.marks.length > 300;
    pen.globalAlpha = crowded ? 0.6 : 0.9;
    this.spec.marks.toReversed().forEach(mark => this.dot(pen, mark, crowded ? 0.55 : 1));
    pen.globalAlpha = 1;
    this.spec.paint?.(pen, this);
    pen.restore();
  }

  /** A bar often stands on a grid line, so it has a full stroke and caps. */
  bar(pen, series, x, ends) {
    this.stroke(pen, {series, points: ends.map(end => [x, end])}, 1.5);
    pen.fillStyle = pen.strokeStyle;
    ends.map(end => this.place(x, end)).forEach(([left, top]) => pen.fillRect(left - 4, top - 0.75, 8, 1.5));
  }

  stroke(pen, line, width, alpha, colour = this.colours[colourName(line.series)]) {
    pen.beginPath();
    line.points.forEach(([x, y]) => pen.lineTo(...this.place(x, y)));
    if (line.points.length === 1) pen.arc(...this.place(...line.points[0]), 2.5, 0, 2 * Math.PI);
    pen.setLineDash(dashOf(line.dash).split(' ').filter(Boolean).map(Number));
    Object.assign(pen, {strokeStyle: colour, lineWidth: width, lineJoin: 'round', globalAlpha: alpha ?? 1});
    pen.stroke();
  }

  spot({item, x, y}) {
    const side = item.points ? 0 : this.beyond(y);
    const [left, top] = this.place(x, y), height = this.plot.bbox.height / uPlot.pxRatio;
    return [left, side ? (side > 0 ? 0 : height - 5) : clamp(top, 0, height)];
  }

  dot(pen, mark, size) {
    const side = this.beyond(mark.y);
    const shape = side ? data.arrows[side > 0 ? 0 : 1] : markerOf(mark.series);
    const path = (this.paths ??= {})[shape] ??= new Path2D(`M0 0${shape}`);
    const [x, y] = this.spot({item: mark, x: mark.x, y: mark.y});
    pen.save();
    pen.transform(size, 0, 0, size, x, y);
    if (mark.hollow) {
      pen.setLineDash([]);
      Object.assign(pen, {strokeStyle: this.colours[colourName(mark.series)], lineWidth: 1.1}).stroke(path);
    } else {
      Object.assign(pen, {fillStyle: this.colours[colourName(mark.series)]}).fill(path);
    }
    pen.restore();
  }

  spotlight(isLit) {
    const lines = this.spec.lines.filter(isLit), marks = this.spec.marks.filter(isLit);
    if (!this.lit && !lines.length && !marks.length) return;
    this.lit = lines.length + marks.length > 0;
    const ratio = uPlot.pxRatio, margin = 8;
    const width = this.plot.bbox.width / ratio + 2 * margin, height = this.plot.bbox.height / ratio + 2 * margin;
    Object.assign(this.overlay, {width: width * ratio, height: height * ratio, style: `width: ${width}px; height: ${height}px`});
    const pen = this.overlay.getContext('2d');
    pen.setTransform(ratio, 0, 0, ratio, margin * ratio, margin * ratio);
    for (const line of lines) {
      this.stroke(pen, {...line, dash: 0}, 7, 0.9, this.colours.paper);
      this.stroke(pen, line, 3.2);
    }
    for (const mark of marks) {
      this.dot(pen, mark, 1.2);
      pen.beginPath();
      pen.setLineDash([]);
      pen.arc(...this.spot({item: mark, x: mark.x, y: mark.y}), 7, 0, 2 * Math.PI);
      Object.assign(pen, {strokeStyle: this.colours.ink, lineWidth: 1.5}).stroke();
    }
  }

  /** Returns the [track, index] under the pointer. A line counts between its points too. */
  nearest(event) {
    const frame = this.plot.over.getBoundingClientRect();
    const x = event.clientX - frame.left, y = event.clientY - frame.top;
    let best = null, least = REACH;
    this.tracks.forEach((track, number) => {
      let before;
      track.forEach((stop, index) => {
        const [left, top] = this.spot(stop);
        let distance = Math.hypot(left - x, top - y), at = index;
        if (stop.item.points && before && before[0] <= x && x < left) {
          const share = (x - before[0]) / (left - before[0]);
          distance = Math.abs(before[1] + share * (top - before[1]) - y);
          at -= share < 0.5 ? 1 : 0;
        }
        if (distance < least) [best, least] = [[number, at], distance];
        before = [left, top];
      });
    });
    return best;
  }

  point(stop) {
    this.stop = stop;
    const found = stop && this.tracks[stop[0]][stop[1]];
    spotlight(found?.item.row);
    this.plot.over.style.cursor = found?.item.row == null ? '' : 'pointer';
    if (!found) return hideTip();
    this.spotlight(item => item === found.item || (item.row != null && item.row === found.item.row));
    const frame = this.plot.over.getBoundingClientRect(), [x, y] = this.spot(found);
    showTip(found.item.tip(found.x, found.y), frame.left + x, frame.top + y);
  }

  onKey(event) {
    const move = {ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1]}[event.key];
    if (event.key === 'Enter') {
      // The key would go on to press the row's button, which gets the focus.
      event.preventDefault();
      this.open();
    }
    if (event.key === 'Escape') this.point(null);
    if (!move || !this.tracks.length) return;
    event.preventDefault();
    const track = this.stop ? clamp(this.stop[0] + move[0], 0, this.tracks.length - 1) : 0;
    this.point([track, this.stop ? clamp(this.stop[1] + move[1], 0, this.tracks[track].length - 1) : 0]);
  }

  open() {
    const row = this.stop && this.tracks[this.stop[0]][this.stop[1]].item.row;
    this.point(null);
    if (row != null) reveal(group.trials.id[group.firstTrial[row]]);
  }

  dragged(plot) {
    const {left, top, width, height} = plot.select;
    if (!width || !height) return;
    const xs = [left, left + width].map(at => plot.posToVal(at, 'x'));
    const ys = [top + height, top].map(at => plot.posToVal(at, 'y'));
    const x = plot.posToVal(this.pressed.clientX - plot.over.getBoundingClientRect().left, 'x');
    plot.setSelect({left: 0, top: 0, width: 0, height: 0}, false);
    this.point(null);
    this.spec.onDrag(this.spec.dragUpright ? ys : xs, x);
  }
}
