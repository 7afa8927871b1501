// The advice, the alerts and the details behind them.

const KINDS = { dispatch: "Dispatch", diversion: "Diversion", swap: "Swap", hold: "Hold", station: "Station", home: "End of shift", break: "Break" };
const MOST_EARLIER = 5;
const earlier = [];

const mainOrder = (view) => view.orders.find((order) => order.isMain) ?? view.orders[0];
const heldUrgent = (view) => view.calls.filter((call) => call.isUrgent && !call.gets);

function eventText({ event, calls }) {
  if (event.kind === "unit_free") return `${event.unit} has cleared`;
  if (event.kind !== "call") return "Review";
  const needs = calls.filter((call) => call.id === event.call);
  return `New ${needs.some((need) => need.isUrgent) ? "urgent " : ""}call ${event.call} (${needs.map((need) => need.type).join(" + ")})`;
}

function shrinkUntil(element, least, fits) {
  for (let fit = 1; fit >= least; fit -= 0.05) {
    element.style.setProperty("--fit", fit);
    if (fits()) break;
  }
}

// Long advice gets smaller, so that it needs no scrolling. The order keeps to one line if it can.
function fitWords() {
  const [words, headline, reason, more] = ["words", "headline", "reason", "more"].map(byId);
  const holdsAll = (box) => box.scrollHeight <= box.clientHeight;
  for (const part of [words, reason]) part.style.setProperty("--fit", 1);
  shrinkUntil(headline, 0.55, () => headline.offsetHeight < 2 * parseFloat(getComputedStyle(headline).fontSize));
  shrinkUntil(reason, 0.7, () => holdsAll(words));
  shrinkUntil(words, 0.5, () => holdsAll(words));
  shrinkUntil(more, 0.7, () => holdsAll(more));
}

// The hospital matters later, so it is set back.
function orderWords({ text, hospital }) {
  const onward = `, then ${hospital}`;
  return hospital && text.endsWith(onward) ? [text.slice(0, -onward.length), html("span", { class: "onward" }, onward)] : text;
}

function showWelcome() {
  byId("advice").className = "none";
  show("kind", "Ready");
  show("headline", "Waiting for the first state");
  const route = new URL("v1/decide", location.href);
  show("reason", `Have the CAD post one to ${route}, or give one to serve or watch as usual, and its advice appears here. For a simulated city, run: sortie demo --live`);
  fitWords();
}

// Orders are to be carried out in sequence, so the main one keeps its number among them.
function furtherOrders(view) {
  if (view.orders.length < 2) return [];
  const items = view.orders.map((order, place) =>
    html("li", { title: order.reason }, html("i", {}, place + 1), orderWords(order), order === mainOrder(view) || view.orders.length > 2 ? null : html("small", {}, order.reason)),
  );
  return [html("h3", {}, `All ${items.length} orders, in sequence`), html("ol", {}, items)];
}

function earlierOrders() {
  const items = earlier.map(({ time, text }) => html("li", { class: "line" }, html("time", {}, timeOfDay(time).slice(0, 5)), text));
  return items.length ? [html("h3", {}, "Earlier advice"), html("ul", {}, items)] : [];
}

function showAdvice(view) {
  const main = mainOrder(view);
  const isPressing = heldUrgent(view).some((call) => call.id === main?.call);
  byId("advice").className = `shown ${main?.kind ?? "none"} ${isPressing ? "pressing" : ""}`;
  show("kind", KINDS[main?.kind] ?? "No change");
  show("event", eventText(view));
  show("headline", main ? orderWords(main) : "No orders");
  show("reason", view.reason);
  show("more", view.orders.length > 1 ? furtherOrders(view) : earlierOrders());
  byId("more").className = view.orders.length > 5 ? "many" : view.orders.length > 1 ? "several" : "";
  byId("more").scrollTop = 0;
  if (main && main.text !== earlier[0]?.text) earlier.unshift({ time: view.timeOfDay, text: main.text });
  earlier.splice(MOST_EARLIER);
  fitWords();
}

const alertItem = (style, title, ...text) => html("li", { class: style }, html("b", {}, title), text);

// However many there are, they take one place, so that a diversion or a warning stays in sight.
function heldAlert(view) {
  const held = heldUrgent(view);
  if (held.length === 0) return null;
  const call = held.reduce((oldest, other) => (other.received < oldest.received ? other : oldest));
  const count = new Set(held.map((need) => need.id)).size;
  const due = (moment) => [moment > call.due ? `overdue by ${span(moment - call.due)}` : `due in ${span(call.due - moment)}`];
  const prospect = call.awaits ? [`${call.awaits} is `, running(due), "."] : "No unit is lined up.";
  const title = count === 1 ? "Urgent call waiting" : `${count} urgent calls waiting`;
  return alertItem("alarm", title, `${call.id} has waited `, countUp(call.received), ". ", prospect, call.missesTarget ? " It misses its target." : "");
}

function recallAlert(view, order) {
  if (order.replaces) return alertItem("recall", "Swap", `${order.replaces} must stop driving to ${order.call}, which gets ${order.unit}.`);
  if (!order.leaves) return null;
  const next = view.orders.find((other) => other.call === order.leaves && other.unit);
  return alertItem("recall", "Diversion", `${order.unit} must stop driving to ${order.leaves}, which ${next ? `gets ${next.unit}` : "waits again"}.`);
}

function showAlerts(view) {
  const { warnings, marks, orders } = view;
  show(
    "alerts",
    heldAlert(view),
    orders.map((order) => recallAlert(view, order)),
    warnings.map((text, place) => alertItem("", warnings.length > 1 ? `Warning ${place + 1} of ${warnings.length}` : "Warning", text)),
    marks.filter((mark) => mark.style === "shut").map((mark) => alertItem("", "Hospital", `${mark.detail.replace(": hospital,", " is")}.`)),
  );
}

function showSolver({ solver }) {
  const extra = (row) => `+${decimal(row.extra, 0)}${row.isExact ? "" : " or more"}`;
  const rows = solver.alternatives.map((row, rank) =>
    html("tr", {}, [row.text, rank ? extra(row) : "best", rank ? decimal(row.error, 0) : ""].map((cell) => html("td", {}, cell))),
  );
  const heading = html("tr", {}, ["Alternative", "Extra cost (weighted s)", "Standard error"].map((cell) => html("th", {}, cell)));
  show(
    "solver",
    html("h2", {}, "How the advice was reached"),
    html("p", {}, `Policy ${solver.policy}, status ${solver.status}, in ${decimal(solver.milliseconds, 0)} ms. `,
      `${counted(solver.scenarios, "sampled future")}, seed ${solver.seed}, ${counted(solver.programs, "program")}, ${counted(solver.pivots, "pivot")}.`),
    rows.length > 1 ? html("table", {}, heading, rows) : html("p", {}, "No alternatives were scored."),
  );
}
