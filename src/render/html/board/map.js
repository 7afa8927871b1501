// The map. It is drawn in units of a fifteenth of a rem, so marks grow with the text.

const CHOSEN = 2;
const CROWD = 150;
// It shows "all", follows each "order", or stays where it was "moved".
const camera = { mode: "all", centre: [0, 0], scale: 1, width: 1, height: 1 };

const pixel = ([east, north]) => [
  camera.width / 2 + (east - camera.centre[0]) * camera.scale,
  camera.height / 2 - (north - camera.centre[1]) * camera.scale,
];
const polyline = (pixels) => pixels.map(([x, y], place) => `${place ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
const mapUnit = () => parseFloat(getComputedStyle(document.documentElement).fontSize) / 15;

// The legend covers the foot of the map.
function measureMap() {
  const { clientWidth, clientHeight } = byId("map");
  camera.width = clientWidth / mapUnit();
  camera.height = (clientHeight - byId("legend").offsetHeight) / mapUnit();
  for (const id of ["ground", "marks"]) byId(id).setAttribute("viewBox", `0 0 ${camera.width} ${clientHeight / mapUnit()}`);
}

function frame(points, margin) {
  const LEAST_KM = 3;
  const [east, north] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const fit = (room, values) => Math.max(room - 2 * margin, room / 2, 1) / Math.max(most(values) - least(values), LEAST_KM);
  camera.centre = [east, north].map((values) => (least(values) + most(values)) / 2);
  camera.scale = Math.min(fit(camera.width, east), fit(camera.height, north));
}

// Units that stand together, or on a station or hospital, are set round that place.
function placeMarks(marks) {
  const CELL = 7;
  const crowds = new Map();
  const size = marks.length > CROWD ? 0.72 : 1;
  return marks.map((mark) => {
    let [x, y] = pixel(mark.at);
    const key = [Math.round(x / CELL), Math.round(y / CELL)].join();
    const before = crowds.get(key) ?? 0;
    if (mark.layer === LAYER.unit && before > 0 && mark.prominence < CHOSEN) {
      const reach = size * (7 + 4.5 * Math.sqrt(before));
      x += reach * Math.cos(2.4 * before - 3.2);
      y += reach * Math.sin(2.4 * before - 3.2);
    }
    crowds.set(key, before + 1);
    return { ...mark, x, y, size: mark.prominence === CHOSEN ? 1.25 : size, isFound: sought() !== "" && isSought(mark.id) };
  });
}

function markShapes(mark) {
  const shapes = [svg("use", { href: `#${mark.symbol}`, class: mark.style }, tooltip(mark.detail))];
  if (mark.heading && distance(mark.heading, mark.at) > 0) {
    const degrees = (Math.atan2(mark.heading[0] - mark.at[0], mark.heading[1] - mark.at[1]) * 180) / Math.PI;
    shapes.push(svg("path", { class: "bearing", d: "M-3-9.5 0-13 3-9.5", transform: `rotate(${degrees})` }));
  }
  if (mark.isEvent || mark.isFound) shapes.push(svg("circle", { r: 14, class: mark.isFound ? "ring found" : "ring" }));
  return svg("g", { transform: `translate(${mark.x} ${mark.y})scale(${mark.size})` }, shapes);
}

// The most important marks are named first, each on its first side that has room.
function labels(marks) {
  const MOST_LETTERS = 16;
  const isCrowded = marks.length > CROWD;
  const taken = marks.filter((mark) => !isCrowded || mark.style !== "busy").map(({ x, y, size }) => [x - 6 * size, y - 6 * size, 12 * size, 12 * size]);
  const isClear = ([x, y, width, height]) =>
    x > 0 && y > 0 && x + width < camera.width && y + height < camera.height &&
    !taken.some((box) => x < box[0] + box[2] && box[0] < x + width && y < box[1] + box[3] && box[1] < y + height);
  const rank = (mark) => 100 * mark.isFound + 10 * mark.prominence + mark.layer + (mark.style === "shut" ? 5 : mark.style === "available" ? 0.5 : 0);
  return [...marks].sort((a, b) => rank(b) - rank(a)).flatMap((mark) => {
    const isChosen = mark.prominence === CHOSEN || mark.isFound;
    if (isCrowded && rank(mark) <= LAYER.unit) return [];
    const text = mark.id.length > MOST_LETTERS ? `${mark.id.slice(0, MOST_LETTERS - 1)}…` : mark.id;
    const height = isChosen ? 15 : 11;
    const width = text.length * height * (mark.layer < LAYER.unit && !isChosen ? 0.55 : 0.7);
    const gap = mark.isEvent || mark.isFound ? 20 : isChosen || mark.layer === LAYER.call ? 13 : 9;
    const sides = [[gap, -height / 2], [-gap - width, -height / 2], [-width / 2, gap], [-width / 2, -gap - height]];
    const boxes = sides.map(([dx, dy]) => [mark.x + dx, mark.y + dy, width, height]);
    const box = boxes.find(isClear) ?? (isChosen ? boxes[0] : null);
    if (!box) return [];
    taken.push(box);
    return svg("text", { x: box[0] + width / 2, y: box[1] + 0.85 * height, "text-anchor": "middle", class: isChosen ? "chosen" : mark.style }, text);
  });
}

// It stops short of its goal, which the arrowhead would hide.
function tripShape({ line, style }) {
  const SHORT_BY = 17;
  const pixels = line.map(pixel);
  const goal = pixels.at(-1);
  while (pixels.length > 1 && distance(pixels.at(-2), goal) < SHORT_BY) pixels.splice(-2, 1);
  if (pixels.length < 2) return null;
  const from = pixels.at(-2);
  pixels[pixels.length - 1] = goal.map((value, axis) => value + ((from[axis] - value) * (SHORT_BY - 1)) / distance(from, goal));
  return svg("path", { class: `trip ${style}`, d: polyline(pixels) });
}

function scaleBar() {
  const km = roundStep(45 / camera.scale);
  const y = camera.height - 9;
  return [svg("path", { class: "scale", d: `M10 ${y - 4}v4h${km * camera.scale}v-4` }), svg("text", { class: "scale", x: 15, y: y - 5 }, `${km} km`)];
}

function showGround(ground) {
  show("streets", Object.entries(ground.streets ?? {}).map(([style, d]) => svg("path", { class: style, d })));
}

function showLegend(view) {
  const types = new Map(unitsOf(view).map((unit) => [unit.symbol, unit.type]));
  const hatched = svg("svg", { class: "icon", viewBox: "0 0 18 18" }, svg("path", { class: "thin", d: "M1 1h16v16H1z" }));
  const entries = [
    ...(types.size > 1 ? [...types].map(([symbol, type]) => [icon(symbol, "available"), `Free ${type.slice(0, 12)}`]) : [[icon("disc", "available"), "Free"]]),
    [icon("disc", "busy"), "Busy"], [icon("disc", "resting"), "Break"], [icon("burst", "urgent"), "Urgent"], [icon("triangle", "call"), "Routine"],
    [icon("house", "station"), "Station"], [icon("cross", "hospital"), "Hospital"], [hatched, "Thin cover"],
  ];
  show("legend", entries.map((entry) => html("span", {}, entry)));
}

// The whole map stays still from one state to the next, unless a call or the order lies beyond it.
function aimCamera({ marks, trips, areas }) {
  const QUIET = 0.05;
  const chosen = marks.filter((mark) => mark.prominence === CHOSEN);
  const places = (things) => things.map((thing) => thing.at);
  if (camera.mode === "order" && chosen.length > 0) {
    frame([...places(chosen), ...trips.flatMap((trip) => trip.line)], 70);
  } else if (camera.mode !== "moved") {
    frame(places([...marks.filter((mark) => mark.layer !== LAYER.unit), ...chosen, ...areas.filter((area) => area.demand > QUIET)]), 32);
  }
  for (const mode of ["order", "all"]) byId(`zoom-${mode}`).setAttribute("aria-pressed", camera.mode === mode);
}

function drawMap({ view, ground, hasAdvice }) {
  measureMap();
  aimCamera(view);
  show("areas", view.areas.map((area) => areaShapes(area, (points) => polyline(points.map(pixel)), hasAdvice)));
  if (ground.streets) byId("streets").setAttribute("transform", `translate(${pixel(ground.centre)})scale(${ground.step * camera.scale})`);
  const isInView = ({ x, y }) => x > -20 && y > -20 && x < camera.width + 20 && y < camera.height + 20;
  const marks = placeMarks(view.marks).filter(isInView).sort((a, b) => a.prominence - b.prominence);
  const signs = (ground.closures ?? []).map((at) => svg("use", { href: "#closure", transform: `translate(${pixel(at)})` }, tooltip("Closed road")));
  byId("marks").classList.toggle("crowded", marks.length > CROWD);
  show("marks", signs, view.trips.map(tripShape), marks.map(markShapes), labels(marks), scaleBar());
}
