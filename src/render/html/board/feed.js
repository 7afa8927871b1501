// Asks for news, and says when what is shown can no longer be relied on.

const POLL_MS = 250;
const PATIENCE_MS = 4000;
// In real seconds, whatever the speed of a demo.
const OLD_AFTER = Number(new URLSearchParams(location.search).get("old")) || 120;

const feed = { run: null, editions: {}, failures: 0, heardAt: performance.now(), refusal: undefined };

function take({ status, ground, view }) {
  // Another process may have another page.
  if (status.run !== (feed.run ??= status.run)) return location.reload();
  Object.assign(clock, { age: status.age ?? 0, readAt: performance.now(), speed: status.speed ?? 1 });
  board.hasAdvice = status.age !== undefined;
  feed.refusal = status.refusal;
  if (ground) {
    showGround((board.ground = ground.content));
    feed.editions.ground = ground.edition;
  }
  // Only the demo has a speed.
  byId("credit").textContent = status.speed ? "A made-up town" : (board.ground.credit ?? "");
  if (view) {
    showView((board.view = view.content));
    feed.editions.view = view.edition;
  }
}

function showView(view) {
  document.title = view.name ? `${view.name}: Sortie` : "Sortie";
  show("name", view.name);
  outlineAreas(view);
  showLegend(view);
  if (board.hasAdvice) {
    showLists(view);
    showAdvice(view);
    showAlerts(view);
    showFigures(view);
    showSolver(view);
    fitCalls();
  } else {
    showWelcome();
  }
  drawMap(board);
}

// The banner is set only when it changes, since a screen reader says it each time.
function showBanner(title, text) {
  const banner = byId("banner");
  banner.hidden = !title;
  if (title && banner.textContent !== title + text) show("banner", html("b", {}, title), text);
}

function showCondition() {
  const silence = performance.now() - feed.heardAt;
  // One quick failure may be nothing.
  const isLost = feed.failures > (silence > PATIENCE_MS ? 0 : 1);
  const isRefused = !isLost && feed.refusal !== undefined;
  const isOld = board.hasAdvice && realAge() > OLD_AFTER;
  const conditions = { lost: isLost, refused: isRefused, old: isOld, stale: board.hasAdvice && (isLost || isRefused || isOld) };
  for (const [name, holds] of Object.entries(conditions)) document.body.classList.toggle(name, holds);
  if (isLost) showBanner("CONNECTION LOST", "Do not rely on this board. It will come back by itself once Sortie answers.");
  else if (isRefused) showBanner("LATEST STATE REFUSED", `${board.hasAdvice ? "The advice below is for an earlier one. " : ""}${feed.refusal}`);
  else showBanner();
  if (isLost) show("link", `✕ Lost for ${span(silence / 1000)}`);
  else if (feed.run) show("link", clock.speed === 1 ? "● Live" : `● Live ×${clock.speed}`);
  if (!board.hasAdvice) return;
  show("age", `${isOld ? "Old: " : ""}${span(now())} ago`);
  show("clock", timeOfDay(board.view.timeOfDay + now()));
}

async function poll() {
  try {
    const reply = await fetch(`board/news?${new URLSearchParams(feed.editions)}`, { cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MS) });
    if (reply.status === 401) return location.reload();
    if (!reply.ok) throw new Error(reply.statusText);
    take(await reply.json());
    Object.assign(feed, { failures: 0, heardAt: performance.now() });
  } catch (failure) {
    // News that cannot be shown is as bad as none.
    console.error(failure);
    feed.failures += 1;
  }
  setTimeout(poll, POLL_MS);
  showCondition();
}

poll();
setInterval(() => {
  showCondition();
  windClocks();
}, 250);
// A break or the end of a shift may draw near while no state comes.
setInterval(() => board.hasAdvice && showCrews(board.view), 10_000);
