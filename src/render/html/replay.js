// The replay of one run. A leg is [unit, status, start, x, y], followed by [end, x, y] if the unit
// moves. A call is [type, received, dispatched, reached, late, x, y].

// In the order of the simulator's statuses: the words, and the colour class.
const STATUSES = [
  ["at a station", "available"], ["driving to a station", "available"], ["free", "available"],
  ["driving to a call", "responding"], ["on scene", "busy"], ["driving to hospital", "busy"],
  ["at hospital", "busy"],
];
const WEEKDAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

const unitShape = (kind) => svg("circle", { class: `unit ${kind}`, r: 5 });
const callShape = (late) => svg("path", { class: late ? "call late" : "call", d: "M0 -7L6.5 5H-6.5Z" });

function clockText(secondOfWeek) {
  const minute = Math.floor(secondOfWeek / 60);
  const two = (number) => String(Math.floor(number)).padStart(2, "0");
  return `${WEEKDAYS[Math.floor(minute / 1440) % 7]} ${two((minute / 60) % 24)}:${two(minute % 60)}`;
}

function unitsAt(legs, time) {
  const current = new Map();
  for (const leg of legs) if (leg[2] <= time) current.set(leg[0], leg);
  return [...current.values()].map(([unit, status, start, x, y, end = start, toX = x, toY = y]) => {
    const share = time >= end ? 1 : (time - start) / (end - start);
    const [words, kind] = STATUSES[status];
    return { unit, words, kind, x: x + share * (toX - x), y: y + share * (toY - y), toX, toY };
  });
}

// Moves units that stand on the same spot apart, along a spiral. `gap` is in kilometres.
function fanOut(units, gap) {
  const counts = new Map();
  return units.map((unit) => {
    const spot = `${unit.x},${unit.y}`;
    const before = counts.get(spot) ?? 0;
    counts.set(spot, before + 1);
    const [radius, angle] = [gap * Math.sqrt(before), 2.4 * before];
    return { ...unit, x: unit.x + radius * Math.cos(angle), y: unit.y + radius * Math.sin(angle) };
  });
}

// The calls that have come in and not yet been reached.
function callsAt(calls, time, targets) {
  return calls
    .filter(([, received, , reached]) => received <= time && time < reached)
    .map(([type, received, dispatched, , , x, y]) => ({
      type, x, y,
      waited: time - received,
      queued: time < dispatched,
      late: time - received > (targets[type] ?? Infinity),
    }));
}

// One policy's map. Returns its figure, and a function that draws a moment.
function replayPanel(view, result, atlas, targets) {
  const { replay, stations } = result.map;
  const ground = atlas.places.zones.map((zone) =>
    atlas.pin(svg("circle", { class: "ground", r: atlas.zoneRadius }), zone));
  const layer = svg("g");
  const caption = html("p", { class: "note" });
  const route = (unit) => {
    const [[x1, y1], [x2, y2]] = [atlas.point(unit.x, unit.y), atlas.point(unit.toX, unit.toY)];
    return svg("line", { class: "route", x1, y1, x2, y2 });
  };
  const draw = (time) => {
    const units = fanOut(unitsAt(replay.legs, time), 6.5 / atlas.scale);
    const calls = callsAt(replay.calls, time, targets);
    layer.replaceChildren(
      ...units.filter((unit) => unit.kind === "responding").map(route),
      ...calls.map((call) => atlas.pin(callShape(call.late), call,
        `Call of type ${result.by_type[call.type].type}, ${minutes(call.waited)} min old`)),
      ...units.map((unit) => {
        const { id, type } = atlas.places.units[unit.unit];
        return atlas.pin(unitShape(unit.kind), unit, `${id} (${type}), ${unit.words}`);
      }));
    const reached = replay.calls.filter((call) => call[3] <= time);
    caption.textContent = [
      `${counted(units.filter((unit) => unit.kind === "available").length, "unit")} available`,
      `${counted(calls.filter((call) => call.queued).length, "call")} without a unit`,
      `${reached.length} reached, ${reached.filter((call) => call[4]).length} late`,
    ].join(" · ");
  };
  return { draw, figure: mapFigure(view, result, caption, atlas.draw("Replay", stations, ground, layer)) };
}

class Player {
  constructor() {
    this.panels = [];
    this.timer = null;
    this.slider = byId("time");
    this.slider.addEventListener("input", () => this.draw());
    byId("play").addEventListener("click", () => (this.timer === null ? this.play() : this.pause()));
    show("replay-legend",
      legendEntry(unitShape("available"), "available unit"),
      legendEntry(unitShape("responding"), "on its way to a call"),
      legendEntry(unitShape("busy"), "with a patient"),
      legendEntry(callShape(false), "call"), legendEntry(callShape(true), "call past its target"),
      placeLegend());
  }

  load(view, atlas, targets) {
    const results = view.chosen.filter((result) => result.map.replay !== null);
    const isFirstLoad = this.panels.length === 0;
    byId("replay").hidden = results.length === 0;
    if (results.length === 0) return;
    this.start = results[0].map.replay.start;
    this.panels = results.map((result) => replayPanel(view, result, atlas, targets));
    this.slider.max = least(results.map((result) => result.map.replay.length));
    // The start, with every unit at home, would be a dull first picture.
    if (isFirstLoad) this.slider.value = this.slider.max / 3;
    show("replay-maps", this.panels.map((panel) => panel.figure));
    this.draw();
  }

  draw() {
    byId("clock").textContent = clockText(this.start + this.slider.valueAsNumber);
    for (const panel of this.panels) panel.draw(this.slider.valueAsNumber);
  }

  // Five simulated minutes a second.
  play() {
    const atEnd = () => this.slider.valueAsNumber >= Number(this.slider.max);
    if (atEnd()) this.slider.value = 0;
    byId("play").textContent = "Pause";
    this.timer = setInterval(() => {
      this.slider.value = this.slider.valueAsNumber + 12;
      this.draw();
      if (atEnd()) this.pause();
    }, 40);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    byId("play").textContent = "Play";
  }
}

