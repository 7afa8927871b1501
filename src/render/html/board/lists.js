// The figures at the top, and the lists of calls, crews and units.

const LAYER = { station: 0, hospital: 1, unit: 2, call: 3 };
const STANDINGS = { available: "Available", busy: "Busy", resting: "On a break", off: "Off duty or past their shift" };
const SHIFT_END_SHOWN = 3600;
const BREAK_SHOWN = 900;

const icon = (symbol, style) => svg("svg", { class: "icon", viewBox: "-12 -12 24 24", "aria-hidden": true }, svg("use", { href: `#${symbol}`, class: style }));
const sought = () => byId("find").value.trim().toLowerCase();
const isSought = (...texts) => texts.join(" ").toLowerCase().includes(sought());
const orNothing = (items, text) => (items.length ? items : html("li", { class: "nothing" }, sought() ? "Nothing matches." : text));

// Each with its mark's id, symbol and style.
function unitsOf(view) {
  return view.marks.filter((mark) => mark.layer === LAYER.unit).map((mark, index) => ({ ...mark, ...view.units[index] }));
}

function row(tag, attributes, symbol, id, text, time) {
  return html(tag, { class: "row", ...attributes }, symbol, html("b", { class: "line" }, id), html("span", { class: "line" }, text), time);
}

function showFigures(view) {
  const onDuty = unitsOf(view).filter((unit) => unit.style !== "off");
  const figures = [
    ["Available", `${onDuty.filter((unit) => unit.style === "available").length}/${onDuty.length}`],
    ["Waiting", new Set(view.calls.map((call) => call.id)).size],
  ];
  if (view.areas.length) figures.push(["Cover", `${Math.floor(100 * coveredShare(view.areas))}%`]);
  show("figures", figures.map(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]));
}

function callItem(call) {
  const symbol = call.isUrgent ? icon("burst", "urgent") : icon("triangle", "call");
  const prospect = call.gets ? `send ${call.gets}` : call.awaits ? `awaits ${call.awaits}` : "no unit";
  const text = `${call.type} · ${prospect}`;
  fill(symbol, { "aria-hidden": false, role: "img", "aria-label": call.isUrgent ? "Urgent" : "Routine" }, []);
  return html("li", { title: call.reason ?? text }, row("div", {}, symbol, call.id, text, callClock(call)), call.reason ? html("p", {}, call.reason) : null);
}

function showCalls(view) {
  const calls = view.calls.filter((call) => isSought(call.id, call.type)).sort((a, b) => b.isUrgent - a.isUrgent);
  show("call-count", new Set(view.calls.map((call) => call.id)).size);
  show("calls", orNothing(calls.map(callItem), "No call is waiting."));
}

// No reason may push a call out of sight.
function fitCalls() {
  const list = byId("calls");
  list.classList.remove("brief");
  list.classList.toggle("brief", list.scrollHeight > list.clientHeight);
}

function showCrews(view) {
  const units = unitsOf(view);
  const dues = [];
  for (const unit of units.filter((each) => isSought(each.id))) {
    if ((unit.shiftEnd ?? Infinity) <= now() + SHIFT_END_SHOWN) dues.push({ unit, end: unit.shiftEnd, text: "Shift ends", preposition: "in" });
    if ((unit.breakFrom ?? Infinity) <= now() + BREAK_SHOWN && unit.style !== "resting") dues.push({ unit, end: unit.breakUntil, text: "Break due", preposition: "within" });
  }
  dues.sort((a, b) => a.end - b.end);
  byId("crews-panel").hidden = !units.some((unit) => (unit.shiftEnd ?? unit.breakFrom ?? null) !== null);
  show("crew-count", dues.length);
  show("crews", orNothing(dues.map(({ unit, end, text, preposition }) => row("li", {}, icon(unit.symbol, unit.style), unit.id, text, countDown(end, preposition))), "None is near."));
}

function showUnits(view) {
  const named = new Set(view.orders.flatMap((order) => [order.unit, order.replaces]));
  const all = unitsOf(view);
  const hasTypes = all.some((unit) => unit.type !== all[0].type);
  const item = (unit) =>
    row("li", { title: unit.detail, class: named.has(unit.id) ? "row named" : "row" }, icon(unit.symbol, unit.style), unit.id,
      `${hasTypes ? `${unit.type} · ` : ""}${unit.status.replace(/^(busy,?|on its way) /, "")}`, (unit.since ?? null) === null ? null : countUp(unit.since));
  const groups = Object.entries(STANDINGS).flatMap(([style, title]) => {
    const units = all.filter((unit) => unit.style === style && isSought(unit.id, unit.type, unit.status));
    return units.length ? [html("li", { class: "group" }, `${title} · ${units.length}`), units.map(item)] : [];
  });
  show("units", orNothing(groups, "None is in service."));
}

function showLists(view) {
  showCalls(view);
  showCrews(view);
  showUnits(view);
}
