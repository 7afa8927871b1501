// Buttons, keys and the pointer. `board` holds what was last received.

const board = { view: null, ground: null, hasAdvice: false };

let isRedrawDue = false;
function redrawSoon() {
  if (isRedrawDue || !board.view) return;
  isRedrawDue = true;
  requestAnimationFrame(() => {
    isRedrawDue = false;
    fitWords();
    fitCalls();
    drawMap(board);
  });
}

function moveMap(right, down, zoom = 1) {
  camera.centre = [camera.centre[0] + right / camera.scale, camera.centre[1] - down / camera.scale];
  camera.scale = Math.min(Math.max(camera.scale * zoom, 0.05), 2000);
  setCamera("moved");
}

function setCamera(mode) {
  camera.mode = mode;
  redrawSoon();
}

// A browser may refuse to store anything.
function remembered(name, value) {
  try {
    if (value !== undefined) localStorage.setItem(name, value);
    return localStorage.getItem(name);
  } catch {
    return null;
  }
}

function toggleDialog(id) {
  if (byId(id).open) byId(id).close();
  else byId(id).showModal();
}

function search() {
  if (board.hasAdvice) showLists(board.view);
  redrawSoon();
}

// Each is a button's id, its keys, and what they do.
const CONTROLS = [
  ["open-details", "d", () => toggleDialog("details")],
  ["open-keys", "?", () => toggleDialog("keys")],
  ["theme", "t", () => remembered("theme", document.documentElement.classList.toggle("light") ? "light" : "dark")],
  ["zoom-in", "+=", () => moveMap(0, 0, 1.5)],
  ["zoom-out", "-", () => moveMap(0, 0, 1 / 1.5)],
  ["zoom-order", "o", () => setCamera("order")],
  ["zoom-all", "a0", () => setCamera("all")],
  ["find", "/", () => byId("find").focus()],
];
const ARROWS = { ArrowLeft: [-60, 0], ArrowRight: [60, 0], ArrowUp: [0, -60], ArrowDown: [0, 60] };

function pressKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target === byId("find")) {
    if (event.key !== "Escape") return;
    event.target.value = "";
    event.target.blur();
    return search();
  }
  const arrow = event.target === byId("map") && ARROWS[event.key];
  const act = arrow ? () => moveMap(...arrow) : CONTROLS.find(([, keys]) => keys.includes(event.key.toLowerCase()))?.[2];
  if (!act) return;
  event.preventDefault();
  act();
}

for (const [id, , act] of CONTROLS) byId(id).addEventListener("click", act);
addEventListener("keydown", pressKey);
byId("find").addEventListener("input", search);
byId("map").addEventListener("pointermove", (event) => {
  if (event.buttons === 1 && !event.target.closest("nav")) moveMap(-event.movementX / mapUnit(), -event.movementY / mapUnit());
});
byId("map").addEventListener("wheel", (event) => {
  event.preventDefault();
  moveMap(0, 0, event.deltaY < 0 ? 1.2 : 1 / 1.2);
}, { passive: false });
new ResizeObserver(redrawSoon).observe(byId("map"));
document.documentElement.classList.toggle("light", remembered("theme") === "light");
