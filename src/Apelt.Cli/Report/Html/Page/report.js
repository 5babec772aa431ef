// The page: the overview, and everything about the chosen series.

const find = selector => document.querySelector(selector);
const report = JSON.parse(find("#data").textContent);
const chart = new Chart(find("#chart"), find("#tip"), report.colours);
const chooser = find("#chooser select"), checked = find("#checks select");

async function unpack(base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const data = await new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"))).json();
  for (const steps of [data.position, data.group, data.row]) {
    for (let i = 1; i < steps.length; i++) steps[i] += steps[i - 1];
  }
  data.position = data.position.map(units => units / data.perUnit);
  data.x = data.position.map((position, i) => position + data.groups[data.group[i]].offset);
  data.outlierRows = new Set(data.outlierRows);
  return data;
}

function drawLane(shades) {
  const canvas = element("canvas", { width: 300, height: 1 }), pen = canvas.getContext("2d");
  for (const { mark, edges } of shades) {
    pen.fillStyle = report.colours[mark];
    for (let i = 0; i < edges.length; i += 2) pen.fillRect(edges[i], 0, edges[i + 1] - edges[i], 1);
  }
  return canvas;
}

function showOverview() {
  const { series } = report, column = (name, sort, cell) => ({ name, sort, cells: series.map(cell) });
  find("#overview").hidden = find("#chooser").hidden = false;
  find("#overview h1").textContent = `${number(series.length)} series`;
  showTable(find("#overview .listing"), [
    column("series", "Text", one => one.name),
    column("values", "Number", one => number(one.values)),
    column("episodes", "Number", one => number(one.episodes)),
    column("in episodes", "Number", one => (100 * one.flagged / one.values).toFixed(1) + "%"),
    column("warnings", "Number", one => number(one.warnings.length)),
    column("where", "Place", one => one.lane),
  ], [...series.keys()], async i => {
    await showSeries(i);
    find("#view").scrollIntoView({ block: "nearest" });
  }, cell => Array.isArray(cell) ? drawLane(cell) : cell);
}

function showLegend({ episodes, outliers, shifts, tracks, markNames, curveNames }) {
  const track = tracks.findLast(one => one.fits.mark.length) ?? tracks.at(-1);
  const fitted = track.fits.mark.reduce((a, b) => Math.min(a, b), PLAIN);
  const keys = [...new Set(tracks.flatMap(one => (one.episodes ?? episodes).mark))].sort()
    .filter(mark => mark !== PLAIN).map(mark => ["■", report.colours[mark], markNames[mark]]);
  if (track.baselines.length && track.banded) keys.push(["■", report.colours[PLAIN], "normal"]);
  if (track.baselines.length) keys.push(["- - -", INK.text, track.baselineName]);
  if (track.fits.mark.length) keys.push(["━", report.colours[fitted], track.fitName]);
  if (tracks.some(one => one.normal.length)) keys.push(["━", report.colours[PLAIN], curveNames[0]]);
  if (shifts.from.length) keys.push(["┆", INK.outlier, curveNames[1]]);
  if (outliers.from.length) keys.push(["○", INK.outlier, "outlier"]);
  if (tracks.some(one => one.offScale)) keys.push(["△", INK.outlier, "off the scale"]);
  find("#legend").replaceChildren(...keys.map(([symbol, colour, name]) =>
    element("span", {}, element("b", { style: `color: ${colour}` }, symbol), name)));
}

function showSpans(section, table) {
  section.hidden = table.from.length === 0;
  section.querySelector("h2").textContent = `${table.title} (${number(table.from.length)})`;
  showTable(section.querySelector(".listing"), table.columns, table.from, i => {
    chart.zoomTo(table.from[i], table.to[i]);
    find("#view").scrollIntoView({ block: "nearest" });
  });
}

const showChosenChecks = () => showChecks(chart.data.checks[checked.selectedIndex], report.colours[DOWN]);

function offer(select, items, choose) {
  select.replaceChildren(...items.map(item => new Option(item.name)));
  select.onchange = () => choose(select.selectedIndex);
}

async function showSeries(index) {
  chooser.selectedIndex = index;
  const series = report.series[index], data = await unpack(series.packed);
  // Another series may have been chosen in the meantime.
  if (chooser.selectedIndex !== index) return;
  document.title = `${series.name} – Apelt report`;
  find("#name").textContent = series.name;
  find("#tally").textContent = `${series.tally}, from ${series.file}`;
  for (const list of ["warnings", "summary"])
    find(`#${list}`).replaceChildren(...series[list].map(sentence => element("li", {}, sentence)));
  find("#thinned").textContent = !data.thinned ? "" : `This report holds ${number(data.x.length)} of the rows: ` +
    "the extremes everywhere, and every row around episodes, the strongest first.";
  find("#columns").textContent = data.columns <= data.maxPanels ? "" :
    `Of ${number(data.columns)} columns, it shows up to ${data.maxPanels} that moved in the stretch in view.`;
  showLegend(data);
  showSpans(find("#episodes"), data.episodes);
  showSpans(find("#shifts"), data.shifts);
  showSpans(find("#outliers"), data.outliers);
  find("#checks label").hidden = data.checks.length < 2;
  offer(checked, data.checks, showChosenChecks);
  chart.show(data);
  showChosenChecks();
  document.body.dataset.series = index;
}

followPointer(chart, find("#selection"));
addEventListener("resize", () => {
  if (!chart.data) return;
  chart.draw(chart.range);
  showChosenChecks();
});
find("#wider").onclick = () => chart.zoomOut();
find("#reset").onclick = () => chart.showAll();
find("#save").onclick = () => savePng(find("#chart svg"), find("#name").textContent);
offer(chooser, report.series, showSeries);
if (report.series.length > 1) showOverview();
showSeries(0);
