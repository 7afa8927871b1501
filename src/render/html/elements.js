// Building blocks. Text reaches the page only as text nodes, so a name can never become markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat(Infinity)) if (child !== null) element.append(child);
  return element;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

const byId = (id) => document.getElementById(id);

// What the study's figures count: a "call", or with response plans a "need".
const NOUN = document.body.dataset.noun;
const CAPITAL_NOUN = NOUN[0].toUpperCase() + NOUN.slice(1);

function show(id, ...children) {
  byId(id).replaceChildren();
  fill(byId(id), {}, children);
}

const tooltip = (text) => svg("title", {}, text);
const most = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);

// A shape centred on the origin, and what it stands for.
function legendEntry(shape, label) {
  return html("span", {}, svg("svg", { viewBox: "-8 -8 16 16" }, shape), label);
}

function decimal(value, digits, signDisplay = "auto") {
  if (value === null) return "–";
  const options = { minimumFractionDigits: digits, maximumFractionDigits: digits, signDisplay };
  return value.toLocaleString("en", options).replace("-", "−");
}

const minutes = (seconds) => decimal(seconds === null ? null : seconds / 60, 1);
const percent = (share, sign) => (share === null ? "–" : `${decimal(100 * share, 1, sign)}%`);
const counted = (count, noun) => `${decimal(count, 0)} ${noun}${count === 1 ? "" : "s"}`;

// 1, 2 or 5 times a power of ten: the first that is not below `rough`.
function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return [1, 2, 5, 10].map((digit) => digit * power).find((step) => step >= rough);
}

