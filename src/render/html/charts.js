// The line charts.

// Ticks from 0 to a round number that is not below `top`.
function ticksTo(top, count) {
  const step = roundStep(Math.max(top, 1) / count);
  return Array.from({ length: Math.ceil(Math.max(top, 1) / step) + 1 }, (_, i) => i * step);
}

// An empty chart with its grid. Each axis is { ticks, label, title }.
function newChart({ width, height, right }, across, up) {
  const [left, top, bottom] = [54, 24, height - 40];
  const share = (ticks, value) => (value - ticks[0]) / (ticks.at(-1) - ticks[0]);
  const x = (value) => left + (width - right - left) * share(across.ticks, value);
  const y = (value) => bottom - (bottom - top) * share(up.ticks, value);
  const element = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": up.title },
    up.ticks.map((tick) => [
      svg("line", { class: "grid", x1: left, x2: width - right, y1: y(tick), y2: y(tick) }),
      svg("text", { x: left - 8, y: y(tick) + 4, "text-anchor": "end" }, up.label(tick)),
    ]),
    across.ticks.map((tick) =>
      svg("text", { x: x(tick), y: bottom + 17, "text-anchor": "middle" }, across.label(tick))),
    svg("text", { x: (left + width - right) / 2, y: height - 5, "text-anchor": "middle" }, across.title),
    svg("text", { x: 0, y: 11 }, up.title));
  const line = (points) =>
    svg("polyline", { class: "line", points: points.map(([a, b]) => `${x(a)},${y(b)}`).join(" ") });
  return { element, x, y, line, top, bottom };
}

// Moves labels apart, working upwards from the lowest. Each has a `y`.
function spreadLabels(labels, bottom) {
  let floor = bottom;
  for (const label of [...labels].sort((a, b) => b.y - a.y)) {
    label.y = Math.min(label.y, floor);
    floor = label.y - 14;
  }
  const overflow = Math.max(0, 12 - least(labels.map((label) => label.y)));
  for (const label of labels) label.y += overflow;
}

function showFleetChart(view, allResults) {
  const scored = allResults.filter((result) => result.prt_s !== null);
  const fleets = [...new Set(scored.map((result) => result.fleet))];
  byId("fleet-size").hidden = fleets.length < 2;
  if (fleets.length < 2) return;
  const policies = [...new Set(scored.map((result) => result.policy))];
  const ends = ({ prt_s, margin }) => [Math.max(0, prt_s - margin), prt_s + margin];
  const whole = (tick) => decimal(tick, 0);
  const chart = newChart({ width: 1000, height: Math.max(400, 15 * policies.length + 60), right: 250 },
    { ticks: fleets, label: whole, title: "Units in the fleet" },
    { ticks: ticksTo(most(scored.map((result) => ends(result)[1])), 7), label: whole, title: "Score" });
  const series = policies.map((policy) => {
    const results = scored.filter((result) => result.policy === policy);
    return { name: results[0].name, results, role: view.role(results[0]), y: chart.y(results.at(-1).prt_s) };
  });
  spreadLabels(series, chart.bottom);
  series.sort((a, b) => (b.role === "other") - (a.role === "other"));
  const edge = chart.x(fleets.at(-1));
  for (const { name, results, role, y } of series) {
    const last = results.at(-1);
    chart.element.append(svg("g", { class: role },
      tooltip(name),
      chart.line(results.map((result) => [result.fleet, result.prt_s])),
      svg("line", { class: "grid", x1: chart.x(last.fleet), y1: chart.y(last.prt_s), x2: edge + 22, y2: y }),
      svg("text", { x: edge + 26, y: y + 4 }, name),
      role === "other" ? null : results.map((result) => {
        const [x, [low, high]] = [chart.x(result.fleet), ends(result)];
        return svg("g", {},
          tooltip(`${name}, ${counted(result.fleet, "unit")}: ${whole(result.prt_s)}`),
          svg("line", { class: "bar", x1: x, x2: x, y1: chart.y(low), y2: chart.y(high) }),
          svg("circle", { class: "point", cx: x, cy: chart.y(result.prt_s), r: 4 }));
      })));
  }
  show("fleet-chart", chart.element);
}

// A curve of [minutes, share reached], cut off at `limit` minutes.
function curvePoints(quantiles, limit) {
  const points = quantiles.map((seconds, i) => [seconds / 60, i / (quantiles.length - 1)]);
  const past = points.findIndex(([time]) => time > limit);
  if (past === 0) return [[0, 0], [limit, 0]];
  if (past < 0) return [[0, 0], ...points, [limit, 1]];
  const [[t0, s0], [t1, s1]] = points.slice(past - 1);
  return [[0, 0], ...points.slice(0, past), [limit, s0 + ((s1 - s0) * (limit - t0)) / (t1 - t0)]];
}

function curveFigure(view, type, target) {
  const longest = most([target ?? 0, ...view.chosen.map((result) => result.by_type[type].rt_p90_s ?? 0)]);
  const ticks = ticksTo((1.3 * longest) / 60, 8);
  const chart = newChart({ width: 520, height: 260, right: 14 },
    { ticks, label: (tick) => decimal(tick, ticks[1] < 1 ? 1 : 0), title: "Minutes since the call" },
    { ticks: [0, 0.25, 0.5, 0.75, 1], label: (tick) => `${100 * tick}%`, title: `${CAPITAL_NOUN}s reached` });
  if (target !== null) {
    const x = chart.x(target / 60);
    chart.element.append(
      svg("line", { class: "mark", x1: x, x2: x, y1: chart.top, y2: chart.bottom }),
      svg("text", { x: x + 5, y: chart.bottom - 6 }, "target"));
  }
  const others = view.results.filter((result) => !view.chosen.includes(result));
  for (const result of [...others, ...[...view.chosen].reverse()]) {
    if (result.curves[type].length === 0) continue;
    chart.element.append(svg("g", { class: view.role(result) },
      tooltip(result.name), chart.line(curvePoints(result.curves[type], ticks.at(-1)))));
  }
  const calls = view.chosen[0].by_type[type];
  return html("figure", {},
    html("h3", {}, `${CAPITAL_NOUN} type ${calls.type}`),
    html("p", { class: "note" }, counted(calls.calls, NOUN),
      target === null ? null : `, target ${minutes(target)} min`),
    chart.element);
}

function showCurves(view, targets) {
  const stroke = (role) => svg("g", { class: role }, svg("path", { class: "line", d: "M-8 0H8" }));
  show("curve-legend",
    view.chosen.map((result) => legendEntry(stroke(view.role(result)), result.name)),
    view.results.length > view.chosen.length ? legendEntry(stroke("other"), "other policies") : null);
  show("curves", view.chosen[0].by_type.map((calls, type) =>
    calls.calls > 0 ? curveFigure(view, type, targets[type] ?? null) : null));
}

