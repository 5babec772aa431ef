// The zoomable chart. Every view is drawn afresh from what its pixels can show, so that plotly never holds more
// than a few thousand points, and episodes of one kind share one shape however many they are.

const INK = { text: "#1a1a1a", data: "#8d959c", frame: "#737373", border: "#c4c4c4", outlier: "#8e3b8e" };
const FONT = { family: getComputedStyle(document.body).fontFamily, size: 13, color: INK.text };
const FRAME = { showline: true, linecolor: INK.frame, ticks: "outside", zeroline: false, showgrid: false };
const MARGIN = { l: 90, r: 24, t: 24, b: 72 };
const DOWN = 1, PLAIN = 3; // The marks of episodes below the baseline, and of segments that are not shaded.
const THINNEST = 3; // Pixels.

const atLeast = (from, to, length) =>
  to - from < length ? [(from + to - length) / 2, (from + to + length) / 2] : [from, to];

class Chart {
  constructor(element, colours) {
    Object.assign(this, { element, colours });
    addEventListener("resize", () => this.data && this.draw(this.range));
  }

  async show(data) {
    const isFirst = !this.data;
    this.data = data;
    await this.draw(data.range);
    if (!isFirst) return;
    this.element.on("plotly_relayout", () => this.draw(this.element.layout.xaxis.range));
    this.element.on("plotly_doubleclick", () => this.draw(this.data.range));
  }

  // Shows a stretch with as much again on both sides, and always some neighbouring points.
  zoomTo(from, to) {
    const { x, range, step } = this.data, first = bisect(x, from), last = bisect(x, to);
    const neighbours =
      Math.min((from - x[Math.max(first - 20, 0)] + x[Math.min(last + 20, x.length - 1)] - to) / 2, 200 * step);
    const margin = Math.min(Math.max(to - from, neighbours, step), (range[1] - range[0] - (to - from)) / 4);
    const { room } = this.data.groups.find(group => group.room[1] >= (from + to) / 2);
    return this.draw([Math.max(from - margin, room[0]), Math.min(to + margin, room[1])]);
  }

  zoomOut() {
    const [low, high] = this.range;
    return this.draw([2 * low - high, 2 * high - low]);
  }

  draw([low, high]) {
    const { data } = this;
    [low, high] = atLeast(low, high, data.step / 100);
    const length = Math.min(high - low, data.range[1] - data.range[0]);
    low = Math.max(data.range[0], Math.min(low, data.range[1] - length));
    this.range = [low, low + length];
    this.pixel = length / Math.max(this.element.clientWidth - MARGIN.l - MARGIN.r, 100);
    this.tracks = this.tracksInView();
    const count = this.tracks.length;
    const trackHeight = count === 1 ? 320 : count === 2 ? 200 : 130;
    const axis = horizontalAxis(data, this.range, this.pixel);
    // Names stand in for ticks, or go under them.
    const ticks = axis.ticks.length ? axis.ticks : axis.names;
    const figure = {
      traces: [],
      layout: {
        font: FONT, margin: MARGIN, showlegend: false, hovermode: "closest", shapes: [],
        width: this.element.clientWidth, height: count * trackHeight + MARGIN.t + MARGIN.b,
        hoverlabel: { bgcolor: "#fff", bordercolor: INK.frame, font: FONT },
        xaxis: {
          ...FRAME, type: "linear", range: [...this.range], anchor: count > 1 ? `y${count}` : "y",
          tickvals: ticks.map(tick => tick[0]), ticktext: ticks.map(tick => tick[1]), tickangle: 0,
          ticks: axis.ticks.length ? "outside" : "", title: { text: axis.title, standoff: 8 },
        },
        annotations: (axis.ticks.length ? axis.names : []).map(([x, text]) =>
          ({ x, text, y: 1, yref: "paper", yanchor: "bottom", showarrow: false })),
      },
    };
    const shared = this.shades(data.episodes);
    this.tracks.forEach((track, i) => {
      const suffix = i ? i + 1 : "", top = 1 - i / count, gap = i < count - 1 ? 12 / trackHeight / count : 0;
      const shades = track.episodes ? this.shades(track.episodes) : shared;
      const { range } = new TrackView(this, figure, track, `y${suffix}`, trackHeight).draw(shades, axis.borders);
      const tickvals = multiples(...range, roundStep((range[1] - range[0]) * 30 / trackHeight));
      figure.layout[`yaxis${suffix}`] = {
        ...FRAME, range, fixedrange: true, domain: [Math.max(top - 1 / count + gap, 0), top],
        tickvals, ticktext: tickvals.map(number), automargin: true,
        title: { text: track.title.map(line => plain(clip(line, Math.floor(trackHeight / 7)))).join("<br>") },
      };
    });
    return Plotly.react(this.element, figure.traces, figure.layout, {
      displaylogo: false, doubleClick: false, showTips: false, modeBarButtons: [["zoom2d", "pan2d", "toImage"]],
    });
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
