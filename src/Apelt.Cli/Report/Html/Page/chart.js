// The zoomable chart. Every view is drawn afresh from what its pixels can show.

const MARGIN = { left: 70, right: 24, top: 24, bottom: 68, between: 12 };
const DOWN = 1, PLAIN = 4; // The marks of episodes below the baseline, and of segments that are not shaded.
const THINNEST = 3; // Pixels.

const atLeast = (from, to, length) =>
  to - from < length ? [(from + to - length) / 2, (from + to + length) / 2] : [from, to];

class Chart {
  // `ondraw` is called after every change of the view.
  constructor(element, colours, ondraw) {
    Object.assign(this, { element, colours, ondraw });
  }

  show(data) {
    Object.assign(this, { data, chosen: null });
    this.showAll();
  }

  showAll() {
    this.draw(this.data.range);
  }

  // Marks a stretch, and shows it with as much again on both sides, and always some neighbouring points.
  choose(from, to) {
    this.chosen = [from, to];
    const { x, range, step } = this.data, first = bisect(x, from), last = bisect(x, to);
    const neighbours =
      Math.min((from - x[Math.max(first - 20, 0)] + x[Math.min(last + 20, x.length - 1)] - to) / 2, 200 * step);
    const margin = Math.min(Math.max(to - from, neighbours, step), (range[1] - range[0] - (to - from)) / 4);
    const { room } = this.data.groups.find(group => group.room[1] >= (from + to) / 2);
    this.draw([Math.max(from - margin, room[0]), Math.min(to + margin, room[1])]);
  }

  // Multiplies the length of the view, and keeps one place where it is.
  zoom(factor, about = (this.range[0] + this.range[1]) / 2) {
    this.draw(this.range.map(end => about + factor * (end - about)));
  }

  draw([low, high]) {
    const { data } = this;
    [low, high] = atLeast(low, high, data.step / 100);
    const length = Math.min(high - low, data.range[1] - data.range[0]);
    low = Math.max(data.range[0], Math.min(low, data.range[1] - length));
    this.range = [low, low + length];
    this.tracks = this.tracksInView();
    const count = this.tracks.length, height = count === 1 ? 320 : count === 2 ? 190 : 120;
    this.views = this.tracks.map(track => new TrackView(this, track, height));

    const left = Math.ceil(Math.max(MARGIN.left, ...this.views.map(view => view.labelWidth())));
    const { clientWidth } = this.element, width = Math.max(clientWidth - left - MARGIN.right, 100);
    // A title that is too long for a panel's side goes above it, and so then do the others.
    const areAbove = this.tracks.some(track => track.title.some(line => textWidth(line) > height));
    const headings = this.tracks.map(track => areAbove ? wrap(track.title.join(" "), width) : []);
    const named = data.groups.length > 1 ? LINE : 0;
    let bottom = MARGIN.top - MARGIN.between;
    const tops = headings.map((lines, i) => {
      const above = lines.length ? LINE * (lines.length - (i ? 0 : 0.5)) + (i ? 0 : named) : 0;
      return (bottom += MARGIN.between + above + height) - height;
    });
    this.frame = { x: left, y: tops[0], width, height: bottom - tops[0] };
    this.pixel = length / width;
    const whole = picture(clientWidth, bottom + MARGIN.bottom, this.tracks.map(track => track.title[0]).join(", "));
    const { ticks, names, borders, title } = horizontalAxis(data, this.range, this.pixel);
    const shared = this.shades(data.episodes), misses = this.shades(data.misses)[PLAIN];
    const panels = this.views.map((view, i) => {
      const panel = new Panel(whole, { ...this.frame, y: tops[i], height }, this.range, view.range);
      view.draw(panel, view.track.episodes ? this.shades(view.track.episodes) : shared, misses, borders);
      panel.labelSide(view.ticks, areAbove ? "" : view.track.title.join("\n"));
      if (areAbove) {
        const y = LINE * (1 - headings[i].length) - 5 - (i ? 0 : named);
        panel.write(0, y, headings[i].join("\n"), { class: "title", "text-anchor": "start" });
      }
      return panel;
    });

    // Names stand in for ticks, or go above the chart.
    panels.at(-1).labelBottom(ticks.length ? ticks : names, title, ticks.length > 0);
    for (const [x, name] of ticks.length ? names : []) panels[0].write(panels[0].x(x), -6, name, { class: "group" });
    this.element.replaceChildren(whole);
    this.ondraw();
  }

  // Of many columns, those that moved in the stretch in view, or else the ones that were shown before.
  tracksInView() {
    const { tracks, columns, maxPanels } = this.data;
    if (columns <= maxPanels) return tracks;
    const moved = tracks.filter(track => !track.episodes || this.visible(track.episodes).length
      || track.shifts.some(x => x >= this.range[0] && x <= this.range[1]));
    return (moved.length ? moved : tracks.includes(this.tracks?.[0]) ? this.tracks : tracks).slice(0, maxPanels);
  }

  // The indices of the spans in view.
  visible({ from, to }) {
    return [...from.keys()].filter(i => to[i] >= this.range[0] && from[i] <= this.range[1]);
  }

  // For each mark, the stretches that its episodes cover, joined where they touch.
  shades(episodes) {
    const shades = this.colours.map(() => []);
    for (const i of this.visible(episodes).sort((a, b) => episodes.from[a] - episodes.from[b])) {
      const spans = shades[episodes.mark[i]], span = atLeast(episodes.from[i], episodes.to[i], THINNEST * this.pixel);
      if (spans.length && span[0] <= spans.at(-1)[1]) spans.at(-1)[1] = Math.max(spans.at(-1)[1], span[1]);
      else spans.push(span);
    }
    return shades;
  }
}
