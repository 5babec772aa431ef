// The zoomable chart. Every view is drawn afresh from what its pixels can show.

const MARGIN = { left: 70, right: 24, top: 24, bottom: 68, between: 12 };
const DOWN = 1, PLAIN = 3; // The marks of episodes below the baseline, and of segments that are not shaded.
const THINNEST = 3; // Pixels.

const atLeast = (from, to, length) =>
  to - from < length ? [(from + to - length) / 2, (from + to + length) / 2] : [from, to];

class Chart {
  constructor(element, tip, colours) {
    Object.assign(this, { element, tip, colours });
  }

  show(data) {
    this.data = data;
    this.showAll();
  }

  showAll() {
    this.draw(this.data.range);
  }

  // Shows a stretch with as much again on both sides, and always some neighbouring points.
  zoomTo(from, to) {
    const { x, range, step } = this.data, first = bisect(x, from), last = bisect(x, to);
    const neighbours =
      Math.min((from - x[Math.max(first - 20, 0)] + x[Math.min(last + 20, x.length - 1)] - to) / 2, 200 * step);
    const margin = Math.min(Math.max(to - from, neighbours, step), (range[1] - range[0] - (to - from)) / 4);
    const { room } = this.data.groups.find(group => group.room[1] >= (from + to) / 2);
    this.draw([Math.max(from - margin, room[0]), Math.min(to + margin, room[1])]);
  }

  zoomOut() {
    const [low, high] = this.range;
    this.draw([2 * low - high, 2 * high - low]);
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
    const { clientWidth } = this.element, pitch = height + MARGIN.between;
    const width = Math.max(clientWidth - left - MARGIN.right, 100);
    this.frame = { x: left, y: MARGIN.top, width, height: count * pitch - MARGIN.between };
    this.pixel = length / width;
    const whole = picture(clientWidth, MARGIN.top + this.frame.height + MARGIN.bottom);
    const { ticks, names, borders, title } = horizontalAxis(data, this.range, this.pixel);
    const shared = this.shades(data.episodes);
    const panels = this.views.map((view, i) => {
      const panel = new Panel(whole, { ...this.frame, y: MARGIN.top + i * pitch, height }, this.range, view.range);
      view.draw(panel, view.track.episodes ? this.shades(view.track.episodes) : shared, borders);
      return panel;
    });

    // Names stand in for ticks, or go above the chart.
    panels.at(-1).labelBottom(ticks.length ? ticks : names, title, ticks.length > 0);
    for (const [x, name] of ticks.length ? names : []) panels[0].write(panels[0].x(x), -6, name, { class: "group" });
    this.element.replaceChildren(whole);
    this.tip.hidden = true;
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
    const shades = [[], [], []];
    for (const i of this.visible(episodes).sort((a, b) => episodes.from[a] - episodes.from[b])) {
      const spans = shades[episodes.mark[i]], span = atLeast(episodes.from[i], episodes.to[i], THINNEST * this.pixel);
      if (spans?.length && span[0] <= spans.at(-1)[1]) spans.at(-1)[1] = Math.max(spans.at(-1)[1], span[1]);
      else spans?.push(span);
    }
    return shades;
  }
}
