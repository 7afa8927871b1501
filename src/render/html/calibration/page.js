// Draws a calibration. Each figure sets what was "logged" beside what the "model" gives.

const SIDES = ["logged", "model"];
const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const WIDE = { width: 520, height: 250, right: 22 };
const SHARES = { ticks: [0, 0.25, 0.5, 0.75, 1], label: (tick) => `${100 * tick}%` };
const HOURS = { ticks: [0, 6, 12, 18, 24], label: (hour) => `${hour}:00`, title: "Hour of the day" };

const items = (texts) => texts.map((text) => html("li", {}, text));
const moment = (time) => time.slice(0, 16).replace("T", " ");
const stroke = (role, label) =>
  legendEntry(svg("g", { class: role }, svg("path", { class: "line", d: "M-8 0H8" })), label);
const figure = (title, note, chart) =>
  html("figure", {}, html("h3", {}, title), html("p", { class: "note" }, note), chart.element);

function axisTo(top, count, title) {
  const ticks = ticksTo(top, count);
  return { ticks, label: (tick) => decimal(tick, ticks[1] < 1 ? 1 : 0), title };
}

// Values of successive hours. The line is broken where there is none.
function drawHours(chart, role, values) {
  const pieces = [[]];
  values.forEach((value, hour) => (value === null ? pieces.push([]) : pieces.at(-1).push([hour + 0.5, value])));
  chart.element.append(svg("g", { class: role }, pieces.map(chart.line)));
}

// The share that is over by each time, from every second percentile.
function shareChart(size, curves, across, up) {
  const sides = SIDES.filter((side) => curves[side] !== null);
  const axis = axisTo(most(sides.map((side) => curves[side].at(-3))) / 60, size.width / 65, across);
  const chart = newChart(size, axis, { ...SHARES, title: up });
  for (const side of sides.reverse()) {
    chart.element.append(svg("g", { class: side }, chart.line(curvePoints(curves[side], axis.ticks.at(-1)))));
  }
  return chart;
}

function showVerdict({ verdict, warnings, missing }) {
  byId("finding").classList.add(verdict.level);
  show("headline", verdict.headline);
  show("detail", verdict.evidence);
  const lacking = verdict.level === "unchecked" ? missing : [];
  show("advice", items([...verdict.advice.map(({ text }) => text), ...lacking]));
  byId("advice-heading").hidden = byId("advice").hidden = verdict.advice.length === 0;
  show("warnings", items(warnings));
}

function showResponseTable(rows) {
  const measures = [
    ["mean_s", "Mean"], ["p90_s", "90th percentile"], ["until_sent_s", "Until sent"], ["on_way_s", "Turnout and drive"],
  ];
  const cells = (row) => measures.map(([key, name], i) => {
    const [logged, model] = [row.logged[key], row.simulated?.[key] ?? null];
    const gap = logged && model !== null ? model / logged - 1 : null;
    return [
      html("td", { class: "opens logged", "data-heading": `${name}: log` }, minutes(logged)),
      html("td", { class: "model", "data-heading": "Model" }, minutes(model)),
      i > 1 ? null : html("td", { class: Math.abs(gap) > 0.1 ? "bad" : "", "data-heading": "Gap" },
        gap === null ? "–" : `${decimal(100 * gap, 0, "exceptZero")}%`),
    ];
  });
  show("response-table",
    html("thead", {},
      html("tr", {}, html("th", { colspan: 2 }),
        measures.map(([, name], i) => html("th", { class: "opens", colspan: i > 1 ? 2 : 3 }, name))),
      html("tr", {}, html("th"), html("th", {}, "Calls"), measures.map((_, i) =>
        [html("th", { class: "opens" }, "Log"), html("th", {}, "Model"), i > 1 ? null : html("th", {}, "Gap")]))),
    html("tbody", {}, rows.map((row) => html("tr", {},
      html("th", {}, row.name), html("td", { class: "calls", "data-heading": "Calls" }, decimal(row.calls, 0)), cells(row)))));
}

function showResponses(responses, curves) {
  byId("responses").hidden = !responses;
  if (!responses) return;
  const types = responses.by_type.map((type, i) => ({ ...type, name: `Type ${type.id}`, curves: curves.types[i] }));
  const rows = [{ ...responses, name: "All ambulances", curves: curves.all }, ...(types.length > 1 ? types : [])];
  show("replayed", `The calls of ${moment(responses.from)} to ${moment(responses.to)} were played `,
    `${responses.replications === 1 ? "once" : `${responses.replications} times`}.`);
  showResponseTable(rows);
  show("response-legend", stroke("logged", "log"), stroke("model", "model"));
  const means = SIDES.map((side) => curves.hours[side].map((seconds) => seconds && seconds / 60));
  const byHour = newChart(WIDE, HOURS, axisTo(most(means.flat()), 5, "Minutes"));
  SIDES.forEach((side, i) => drawHours(byHour, side, means[i]));
  const [all, ...others] = rows.filter((row) => row.calls >= 20).map((row) => figure(row.name,
    counted(row.calls, "call"), shareChart(WIDE, row.curves, "Minutes since the call", "Calls reached")));
  show("response-curves", all, figure("Through the day", "The mean response of ambulances", byHour), others);
}

function driveFigure(drives, correlation) {
  const times = drives.flat().sort((a, b) => a - b);
  const top = times[Math.floor(0.99 * times.length)] / 60;
  const chart = newChart({ ...WIDE, height: 300 }, axisTo(top, 6, "Minutes expected from the distance"), axisTo(top, 6, "Minutes in the log"));
  const end = ticksTo(top, 6).at(-1);
  fill(chart.element, {}, [
    svg("line", { class: "mark", x1: chart.x(0), y1: chart.y(0), x2: chart.x(end), y2: chart.y(end) }),
    drives.map((drive) => drive.map((seconds) => seconds / 60)).filter((drive) => least(drive) >= 0 && most(drive) <= end)
      .map(([model, logged]) => svg("circle", { class: "drive", cx: chart.x(model), cy: chart.y(logged), r: 2.5 })),
  ]);
  return figure("Ambulances' drives to scenes",
    `The nearer the line, the better. Correlation ${decimal(correlation, 2)}`, chart);
}

function trafficFigure(slowness) {
  const speeds = slowness.map((hour) => 100 / hour);
  const chart = newChart({ ...WIDE, height: 300 }, HOURS, axisTo(most(speeds), 7, "% of the mean speed"));
  const [weekday, weekend] = [speeds.slice(0, 24), speeds.slice(24)];
  const differs = weekday.some((speed, hour) => speed !== weekend[hour]);
  if (differs) drawHours(chart, "weekend", weekend);
  drawHours(chart, "model", weekday);
  const note = differs ? html("span", { class: "legend" }, stroke("model", "weekdays"), stroke("weekend", "weekends")) : "On every day of the week";
  return figure("Speed through the day", note, chart);
}

function showTravel({ summary, fitted, drives, slowness }) {
  byId("travel").hidden = fitted.length === 0;
  show("fitted", items(fitted));
  show("travel-figures",
    drives.length > 0 ? driveFigure(drives, summary.fitted.correlation) : null,
    slowness.length > 0 ? trafficFigure(slowness) : null);
}

function showDurations(durations) {
  byId("durations").hidden = durations.length === 0;
  show("duration-legend", stroke("logged", "log"), stroke("model", "fitted"));
  const spans = ["To dispatch", "On scene", "At hospital"];
  const rank = ({ type, span }) => 3 * durations.findIndex((other) => other.type === type) + spans.indexOf(span);
  show("duration-curves", [...durations].sort((a, b) => rank(a) - rank(b)).map((duration) => figure(
    `${duration.span}, type ${duration.type}`,
    `Mean of ${decimal(duration.count, 0)}: ${minutes(duration.mean)} min. ${duration.form}`,
    shareChart({ width: 340, height: 200, right: 14 }, duration, "Minutes", "Share"))));
}

function showDemand({ demand, places, guessed }) {
  const days = { ticks: ticksTo(7, 7).map((day) => 24 * day), label: () => "", title: "" };
  const chart = newChart({ width: 1080, height: 260, right: 14 }, days,
    axisTo(most([...demand.logged, ...demand.model]), 5, "Calls an hour"));
  fill(chart.element, {}, days.ticks.map((hour) =>
    svg("line", { class: "grid", x1: chart.x(hour), x2: chart.x(hour), y1: chart.top, y2: chart.bottom })));
  fill(chart.element, {}, DAYS.map((day, i) =>
    svg("text", { x: chart.x(24 * i + 12), y: chart.bottom + 17, "text-anchor": "middle" }, day)));
  for (const side of SIDES) drawHours(chart, side, demand[side]);
  show("week-legend", stroke("logged", "log"), stroke("model", "fitted"));
  show("week", chart.element);

  const atlas = new Atlas(places);
  const busiest = most(demand.zones);
  const disc = (r) => svg("circle", { class: "zone", r });
  const zones = places.zones.map((zone, i) => atlas.pin(
    disc(Math.max(1.5, 1.4 * atlas.zoneRadius * Math.sqrt(demand.zones[i] / busiest))),
    zone, `Zone ${zone.id}: ${decimal(168 * demand.zones[i], 1)} calls a week`));
  show("map-legend", legendEntry(disc(7), "zone, by its calls"),
    places.stations.length > 0 ? legendEntry(stationShape(), guessed.stations ? "guessed station" : "station") : null,
    places.hospitals.length > 0 ? legendEntry(hospitalShape(), guessed.hospitals ? "guessed hospital" : "hospital") : null);
  show("map", atlas.draw("Calls by zone", places.stations.map((_, i) => i), zones));
}

function startCalibration(data) {
  const { summary } = data;
  document.querySelector("main").hidden = false;
  show("extent", `Fitted by Sortie to ${counted(summary.calls, "call")}, from ${moment(summary.from)} to ${moment(summary.to)}.`);
  showVerdict(summary);
  showResponses(summary.responses, data.curves);
  showTravel(data);
  showDurations(data.durations);
  showDemand(data);
  show("reading", items(data.reading));
  show("assumptions", items(summary.assumptions));
}

startCalibration(JSON.parse(byId("data").textContent));
