// One panel of the chart, for the stretch in view.

const FEW_POINTS = 3000; // Plotly draws this many markers at once without a pause.

const box = (x0, x1, y0, y1) => `M${x0},${y0}H${x1}V${y1}H${x0}Z`;

// One item of each set whose places, in pixels, fall into the same cell.
function distinct(items, cell, places) {
  return [...new Map(items.map(item => [places(item).map(at => Math.round(at / cell)).join(), item])).values()];
}

class TrackView {
  constructor(chart, figure, track, yaxis, height) {
    const { data, pixel, range: [low, high] } = chart;
    Object.assign(this, { chart, data, pixel, figure, track, yaxis, height });
    // One point beyond each edge lets a line reach it.
    this.first = Math.max(bisect(data.x, low) - 1, 0);
    this.last = Math.min(bisect(data.x, high) + 1, data.x.length);
    this.points = this.outline();
    this.fits = chart.visible(track.fits);
    this.range = this.verticalRange();
    this.yPixel = (this.range[1] - this.range[0]) / height;
  }

  draw(shades, borders) {
    const [bottom, top] = this.range, [left, right] = this.chart.range;
    const isShaded = this.chart.visible(this.track.episodes ?? this.data.episodes).length <= this.data.maxShaded;
    shades.forEach((spans, mark) => {
      const fillcolor = this.chart.colours[mark];
      const bar = mark === DOWN ? [bottom, bottom + 5 * this.yPixel] : [top - 5 * this.yPixel, top];
      if (isShaded) this.shape(spans.map(span => box(...span, bottom, top)), "below", { fillcolor, opacity: 0.16 });
      this.shape(spans.map(span => box(...span, ...bar)), "below", { fillcolor });
    });
    this.shape(borders.map(x => `M${x},${bottom}V${top}`), "below", { line: { color: INK.border, width: 1 } });
    if (this.data.dotted) this.drawDots();
    else this.drawLine();
    if (this.track.normal.length) this.drawCurve();
    this.chart.colours.forEach((colour, mark) => this.drawFits(colour, mark));
    const dashes = { line: { color: INK.text, width: 1, dash: "5px,3px" } };
    this.shape(this.track.baselines.map(y => `M${left},${y}H${right}`), "above", dashes);
    this.shape([box(left, right, bottom, top)], "above", { line: { color: INK.frame, width: 1 } });
    this.drawOutliers();
    return this;
  }

  // The points in view. Of many, only the ends and extremes of each column of pixels.
  outline() {
    const { x, group } = this.data, { tracks } = this.chart, { y } = this.track, kept = [];
    const width = this.last - this.first > FEW_POINTS ? this.pixel * Math.ceil(tracks.length / 2) : 0;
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

  shape(parts, layer, style) {
    if (!parts.length) return;
    this.figure.layout.shapes.push(
      { type: "path", path: parts.join(""), xref: "x", yref: this.yaxis, layer, line: { width: 0 }, ...style });
  }

  // A null among the indices breaks a line.
  trace(indices, style) {
    const each = value => indices.map(i => i === null ? null : value(i));
    this.figure.traces.push({
      yaxis: this.yaxis, x: each(i => this.data.x[i]), y: each(i => this.y(i)), hoverinfo: "text",
      text: each(i => `<b>${number(this.track.y[i])}</b><br>${plain(placeOf(this.data, i))}`), ...style,
    });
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

  drawCurve() {
    const { normal, band, shifts } = this.track, { x } = this.data, colour = this.chart.colours[PLAIN];
    const edge = (run, side) => run.map(i => `${x[i]},${normal[i] + side * band[i]}`);
    const runs = this.runs(), [bottom, top] = this.range;
    const bands = runs.map(run => `M${edge(run, -1).concat(edge(run, 1).reverse()).join("L")}Z`);
    this.shape(bands, "below", { fillcolor: colour, opacity: 0.27, fillrule: "nonzero" });
    this.shape(runs.map(run => `M${edge(run, 0).join("L")}`), "above", { line: { color: colour, width: 0.8 } });
    const dashes = { line: { color: INK.outlier, width: 1, dash: "5px,3px" } };
    this.shape(shifts.map(at => `M${at},${bottom}V${top}`), "above", dashes);
  }

  drawLine() {
    const { points } = this;
    this.trace(this.runs().flatMap((run, k) => k ? [null, ...run] : run), {
      mode: points.length <= 300 ? "lines+markers" : "lines", line: { color: INK.data, width: 1 }, marker: { size: 4 },
    });
  }

  drawDots() {
    const { points, pixel, data: { x } } = this;
    if (this.last - this.first <= FEW_POINTS)
      return this.trace(points, { mode: "markers", marker: { color: INK.data, size: points.length <= 500 ? 5 : 3.5 } });

    // As markers these would take seconds, so each occupied cell gets a stroke, and an unseen line answers the mouse.
    const cells = new Set(), dots = [], size = this.last - this.first > 30000 ? 3 : 2;
    for (let i = this.first; i < this.last; i++) {
      const column = Math.round((x[i] - this.chart.range[0]) / pixel / size);
      const cell = column * this.height + Math.round((this.y(i) - this.range[0]) / this.yPixel / size);
      if (this.track.y[i] === null || cells.has(cell)) continue;
      cells.add(cell);
      dots.push(`M${x[i] - 0.6 * size * pixel},${this.y(i)}H${x[i] + 0.6 * size * pixel}`);
    }
    this.shape(dots, "below", { line: { color: INK.data, width: 1.2 * size } });
    this.trace(points, { mode: "lines", line: { width: 0 } });
  }

  drawFits(colour, mark) {
    const { pixel, yPixel, track: { banded, fits: { from, to, level, spread, mark: marks } } } = this;
    const own = distinct(this.fits.filter(i => marks[i] === mark), THINNEST,
      i => [from[i] / pixel, to[i] / pixel, level[i] / yPixel, spread[i] / yPixel]);
    const span = i => atLeast(from[i], to[i], (THINNEST + 2) * pixel);
    if (banded) {
      const bands = own.map(i => box(...span(i), level[i] - spread[i], level[i] + spread[i]));
      this.shape(bands, "above", { fillcolor: colour, opacity: 0.27, fillrule: "nonzero" });
    }
    const line = { color: colour, width: banded ? 1.5 : 2.5 };
    this.shape(own.map(i => `M${span(i)[0]},${this.pinned(level[i])}H${span(i)[1]}`), "above", { line });
  }

  drawOutliers() {
    const { y, marked } = this.track, side = i => Math.sign(y[i] - this.y(i));
    const isShown = i => i >= this.first && i < this.last && (side(i) || this.data.outlierRows.has(this.data.row[i]));
    const shown = distinct(marked.filter(isShown), 4,
      i => [this.data.x[i] / this.pixel, this.y(i) / this.yPixel]);
    const symbol = shown.map(i => ["triangle-down-open", "circle-open", "triangle-up-open"][side(i) + 1]);
    this.trace(shown, { mode: "markers", marker: { color: INK.outlier, size: 8, symbol, line: { width: 1.5 } } });
  }
}
