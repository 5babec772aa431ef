// One panel of the chart, for the stretch in view.

const FEW_POINTS = 3000; // So many are each drawn.
const REACH = 20; // The pixels within which the pointer finds a point.

// The marks of a value above the scale, of an outlier, and of a value below the scale, from their middles.
const MARKERS = { 1: "m0-5l4.5,8h-9z", 0: "m-4,0a4,4 0 0 0 8,0a4,4 0 0 0-8,0", "-1": "m0,5l4.5-8h-9z" };

// One item of each set whose places, in pixels, fall into the same cell.
function distinct(items, cell, places) {
  return [...new Map(items.map(item => [places(item).map(at => Math.round(at / cell)).join(), item])).values()];
}

class TrackView {
  constructor(chart, track, height) {
    const { data, range: [low, high] } = chart;
    Object.assign(this, { chart, data, track, height });
    // One point beyond each edge lets a line reach it.
    this.first = Math.max(bisect(data.x, low) - 1, 0);
    this.last = Math.min(bisect(data.x, high) + 1, data.x.length);
    this.points = this.outline();
    this.fits = chart.visible(track.fits);
    this.range = this.verticalRange();
    this.yPixel = (this.range[1] - this.range[0]) / height;
    this.ticks = numberTicks(this.range, height / 30);
  }

  // The pixels that the title and the ticks need.
  labelWidth() {
    return LINE * (this.track.title.length + 1.5) + LETTER * Math.max(0, ...this.ticks.map(tick => tick[1].length));
  }

  draw(panel, shades, borders) {
    this.panel = panel;
    const { chart, track } = this, [bottom, top] = this.range;
    const isShaded = chart.visible(track.episodes ?? this.data.episodes).length <= this.data.maxShaded;
    shades.forEach((spans, mark) => {
      const fill = chart.colours[mark];
      const bar = mark === DOWN ? [bottom, bottom + 5 * this.yPixel] : [top - 5 * this.yPixel, top];
      if (isShaded) panel.add(spans.map(span => panel.box(span, this.range)), { fill, opacity: 0.16 });
      panel.add(spans.map(span => panel.box(span, bar)), { fill });
    });
    panel.add(borders.map(x => panel.upright(x)), stroke(INK.border));
    if (track.normal.length) this.drawBand();
    if (this.data.dotted) this.drawDots();
    else this.drawLine();
    if (track.normal.length) this.drawCurve();
    chart.colours.forEach((colour, mark) => this.drawFits(colour, mark));
    panel.add(track.baselines.map(y => panel.level(chart.range, y)), dashes(INK.text));
    this.drawOutliers();
    panel.labelSide(this.ticks, track.title.map(line => clip(line, Math.floor(this.height / 7))).join("\n"));
  }

  // The point nearest to some pixels of the panel, if one is within reach.
  nearest(x, y) {
    const { panel, data, chart: { range: [low, high], pixel } } = this;
    const last = Math.min(low + (x + REACH) * pixel, high);
    let found, least = REACH;
    for (let i = bisect(data.x, low + Math.max(x - REACH, 0) * pixel); data.x[i] <= last; i++) {
      const distance = Math.hypot(panel.x(data.x[i]) - x, panel.y(this.y(i)) - y);
      if (this.track.y[i] !== null && distance < least) [found, least] = [i, distance];
    }
    return found;
  }

  // The points in view. Of many, only the ends and extremes of each column of pixels.
  outline() {
    const { x, group } = this.data, { range: [low, high], element } = this.chart, { y } = this.track, kept = [];
    const width = this.last - this.first > FEW_POINTS ? (high - low) / element.clientWidth : 0;
    for (let i = this.first; i < this.last;) {
      const start = i++;
      if (y[start] === null) continue;
      let least = start, greatest = start, end = start;
      for (; i < this.last && x[i] < x[start] + width && group[i] === group[start]; i++) {
        if (y[i] === null) continue;
        if (y[i] < y[least]) least = i;
        if (y[i] > y[greatest]) greatest = i;
        end = i;
      }
      kept.push(...new Set([start, Math.min(least, greatest), Math.max(least, greatest), end]));
    }
    return kept;
  }

  // What is in view, with room for the bars that mark episodes. Points stay off the scale until they are a good
  // part of a close view.
  verticalRange() {
    const { y, normal, fits, range, baselines } = this.track, slack = (range[1] - range[0]) / 1000;
    const [left, right] = this.chart.range, { x } = this.data;
    const values = this.points.filter(i => x[i] >= left && x[i] <= right).map(i => y[i]);
    const limit = value => Math.max(range[0] - slack, Math.min(value, range[1] + slack));
    const isLimited = this.last - this.first > FEW_POINTS
      || values.filter(value => limit(value) !== value).length < Math.max(3, values.length / 10);
    const heights = values
      .concat(this.points.map(i => normal[i] ?? y[i]))
      .concat(baselines, this.fits.flatMap(i => [fits.level[i] - fits.spread[i], fits.level[i] + fits.spread[i]]))
      .map(value => isLimited ? limit(value) : value);
    const [low, high] = heights.length
      ? atLeast(heights.reduce((a, b) => Math.min(a, b)), heights.reduce((a, b) => Math.max(a, b)), slack)
      : range;
    return [low - (high - low) * 20 / this.height, high + (high - low) * 20 / this.height];
  }

  pinned(height) {
    return Math.max(this.range[0] + 10 * this.yPixel, Math.min(height, this.range[1] - 10 * this.yPixel));
  }

  y(i) {
    return this.pinned(this.track.y[i]);
  }

  at(i) {
    return this.panel.at(this.data.x[i], this.y(i));
  }

  // The points in view, in runs that no gap or border breaks.
  runs() {
    const { x, group, gap } = this.data, runs = [];
    for (const i of this.points) {
      const before = runs.at(-1)?.at(-1);
      if (before === undefined || group[i] !== group[before] || x[i] - x[before] > gap) runs.push([]);
      runs.at(-1).push(i);
    }
    return runs;
  }

  // The normal value along a run, moved by some half-widths of its band.
  curve(run, side) {
    return run.map(i => [this.data.x[i], this.track.normal[i] + side * this.track.band[i]]);
  }

  drawBand() {
    const bands = this.runs().map(run => this.panel.line(this.curve(run, -1).concat(this.curve(run, 1).reverse())));
    this.panel.add(bands, { fill: this.chart.colours[PLAIN], opacity: 0.27 });
  }

  drawCurve() {
    const { panel } = this;
    panel.add(this.runs().map(run => panel.line(this.curve(run, 0))), stroke(this.chart.colours[PLAIN], 0.8));
    panel.add(this.track.shifts.map(x => panel.upright(x)), dashes(INK.outlier));
  }

  drawLine() {
    const { panel, points } = this, runs = this.runs();
    const lines = runs.map(run => panel.line(run.map(i => [this.data.x[i], this.y(i)])));
    panel.add(lines, { ...stroke(INK.data), "stroke-linejoin": "bevel" });
    // A line does not show a point that stands alone.
    const dotted = points.length <= 300 ? points : runs.filter(run => run.length === 1).flat();
    panel.add(dotted.map(i => this.at(i) + "h.01"), dots(INK.data, 4));
  }

  drawDots() {
    const { panel, points, data: { x } } = this;
    if (this.last - this.first <= FEW_POINTS)
      return panel.add(points.map(i => this.at(i) + "h.01"), dots(INK.data, points.length <= 500 ? 5 : 3.5));

    // Of so many, each occupied cell gets one square.
    const cells = new Set(), squares = [], size = this.last - this.first > 30000 ? 3 : 2;
    for (let i = this.first; i < this.last; i++) {
      const cell = Math.round(panel.x(x[i]) / size) * this.height + Math.round(panel.y(this.y(i)) / size);
      if (this.track.y[i] === null || cells.has(cell)) continue;
      cells.add(cell);
      squares.push(this.at(i) + "h.01");
    }
    panel.add(squares, { ...stroke(INK.data, 1.2 * size), "stroke-linecap": "square" });
  }

  drawFits(colour, mark) {
    const { panel, yPixel, chart: { pixel }, track: { banded, fits: { from, to, level, spread, mark: marks } } } = this;
    const own = distinct(this.fits.filter(i => marks[i] === mark), THINNEST,
      i => [from[i] / pixel, to[i] / pixel, level[i] / yPixel, spread[i] / yPixel]);
    const span = i => atLeast(from[i], to[i], (THINNEST + 2) * pixel);
    if (banded) {
      const bands = own.map(i => panel.box(span(i), [level[i] - spread[i], level[i] + spread[i]]));
      panel.add(bands, { fill: colour, opacity: 0.27 });
    }
    panel.add(own.map(i => panel.level(span(i), this.pinned(level[i]))), stroke(colour, banded ? 1.5 : 2.5));
  }

  drawOutliers() {
    const { y, marked } = this.track, side = i => Math.sign(y[i] - this.y(i));
    const isShown = i => i >= this.first && i < this.last && (side(i) || this.data.outlierRows.has(this.data.row[i]));
    const shown =
      distinct(marked.filter(isShown), 4, i => [this.data.x[i] / this.chart.pixel, this.y(i) / this.yPixel]);
    this.panel.add(shown.map(i => this.at(i) + MARKERS[side(i)]), stroke(INK.outlier, 1.5));
  }
}
