// The tiles and the tables. A `view` holds the results at one fleet size, the one or two of them
// that the reader has chosen, and `role`, which gives a result's colour class.

function showTiles(view) {
  const inMinutes = (seconds) => `${minutes(seconds)} min`;
  const tiles = [
    ["Score (lower is better)", (result) => decimal(result.prt_s, 0)],
    ["Average response", (result) => inMinutes(result.rt_s)],
    ["9 in 10 reached within", (result) => inMinutes(result.rt_p90_s)],
    ["Late calls", (result) => percent(result.late_share)],
  ];
  if (view.hasMismatch) tiles.push(["Less suitable unit", (result) => percent(result.mismatch_share)]);
  show("tiles", tiles.map(([title, text]) =>
    html("div", { class: "tile" },
      html("h3", {}, title),
      view.chosen.map((result, i) =>
        html("p", { class: view.role(result) }, (i > 0 ? "against " : "") + text(result))))));
}

// `columns` is a list of [heading, the cell of a result].
function showTable(id, view, results, columns) {
  show(id,
    html("thead", {}, html("tr", {},
      html("th", {}, "Policy"), columns.map(([heading]) => html("th", {}, heading)))),
    html("tbody", {}, results.map((result) =>
      html("tr", { class: view.role(result) },
        html("th", { scope: "row" }, result.policy),
        columns.map(([, cell]) => html("td", {}, cell(result)))))));
}

const scoreRatio = (result) => result.against_reference?.prt_s.ratio ?? { value: null };

// The change in score, in words and as a bar on a scale that all the rows share.
function changeColumn(view) {
  const ends = view.results.map(scoreRatio).flatMap((r) => [r.low ?? r.value ?? 1, r.high ?? r.value ?? 1]);
  const [low, high] = [Math.min(0.95, least(ends)), Math.max(1.05, most(ends))];
  const x = (ratio) => 5 + (140 * (ratio - low)) / (high - low);
  const cell = (result) => {
    const ratio = scoreRatio(result);
    const marks = [svg("line", { class: "mark", x1: x(1), x2: x(1), y1: 0, y2: 20 })];
    let words = html("span", {}, result.policy === view.reference ? "reference" : "–");
    if (ratio.value !== null) {
      const [from, to] = [ratio.low ?? ratio.value, ratio.high ?? ratio.value];
      const judgement = ratio.low === null ? "" : to < 1 ? "good" : from > 1 ? "bad" : "";
      words = html("b", { class: judgement }, percent(ratio.value - 1, "exceptZero"));
      marks.push(
        tooltip(`${percent(from - 1, "exceptZero")} to ${percent(to - 1, "exceptZero")}`),
        svg("line", { class: "bar", x1: x(from), x2: x(to), y1: 10, y2: 10 }),
        svg("circle", { class: "point", cx: x(ratio.value), cy: 10, r: 3 }));
    }
    return [words, svg("svg", { viewBox: "0 0 150 20" }, marks)];
  };
  return [`Change in score from ${view.reference}`, cell];
}

// `type` is the position of a call type, or -1 for all calls.
function showPolicies(view, type) {
  const calls = (result) => (type < 0 ? result : result.by_type[type]);
  const showsChange = type < 0 && view.results.some((result) => result.against_reference);
  const columns = [
    ["Score", (result) => decimal(calls(result).prt_s, 0)],
    showsChange ? changeColumn(view) : ["Calls", (result) => decimal(calls(result).calls, 0)],
    ["Average (min)", (result) => minutes(calls(result).rt_s)],
    ["Half within (min)", (result) => minutes(calls(result).rt_median_s)],
    ["9 in 10 within (min)", (result) => minutes(calls(result).rt_p90_s)],
    ["Longest (min)", (result) => minutes(calls(result).rt_max_s)],
    ["Late", (result) => percent(calls(result).late_share)],
  ];
  if (view.hasMismatch) {
    columns.push(["Less suitable unit", (result) => percent(calls(result).mismatch_share)]);
  }
  const ranked = [...view.results].sort((a, b) => calls(a).prt_s - calls(b).prt_s);
  showTable("policies", view, ranked, columns);
  byId("interval-note").hidden = !showsChange;
}

const GLOSSARY = {
  closest: "Sends the nearest available unit, whatever its type. By default a freed unit goes to the nearest station.",
  andersson: "Sends the nearest unit to an urgent call, and otherwise the one that can best be spared.",
  lee: "Weighs a unit's distance against how well it can be spared. A freed unit takes the nearest call.",
  mayorga: "Keeps units in districts. Sends the nearest to an urgent call, and otherwise the one least in demand.",
  bandara: "Sends the nearest unit to an urgent call, and otherwise the one that is least in demand.",
  jagtenberg: "Among the units that arrive in time, sends the one whose absence leaves the smallest gap.",
  matching: "Pairs waiting calls with units by type and distance, and may wait for one that is nearly free. " +
    "By default a freed unit goes where cover is thinnest.",
  rollout: "Tries each choice in many possible futures, with the named rule deciding from then on.",
  itinerary: "Tries each choice in many possible futures, with the best plan of jobs for every unit.",
  arc: "Tries each choice in many possible futures, with the best flow of units from period to period.",
  default: "The policy that Sortie uses unless it is told otherwise.",
};

function showGlossary(results) {
  const used = new Set(results.flatMap((result) => result.policy.split("@")[0].split(":")));
  show("glossary", Object.entries(GLOSSARY)
    .filter(([name]) => used.has(name))
    .map(([name, meaning]) => [html("dt", {}, name), html("dd", {}, meaning)]));
}

function showDetails(view) {
  const difference = (figure, scale, digits) => (result) => {
    const { value = null, high = null } = result.against_reference?.[figure].difference ?? {};
    if (value === null) return "–";
    const margin = high === null ? "" : ` ± ${decimal(scale * (high - value), digits)}`;
    return decimal(scale * value, digits, "exceptZero") + margin;
  };
  const latency = (quantile) => (result) => decimal(result.latency_ms?.[quantile] ?? null, 3);
  showTable("details", view, [...view.results].sort((a, b) => a.prt_s - b.prt_s), [
    ["Runs", (result) => decimal(result.runs, 0)],
    ["Calls", (result) => decimal(result.calls, 0)],
    ["Score difference", difference("prt_s", 1, 0)],
    ["SDIFF", (result) => decimal(result.against_reference?.prt_s.sdiff ?? null, 1)],
    ["Response difference (s)", difference("rt_s", 1, 0)],
    ["Late difference (points)", difference("late_share", 100, 1)],
    ["Units busy", (result) => percent(result.utilisation)],
    ["Median decision (ms)", latency("p50")],
    ["99th percentile (ms)", latency("p99")],
  ]);
}

