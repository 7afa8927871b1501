// Every time on the board is in seconds from the state's own, and runs on from when that was
// answered. So the computer that shows the board need not have the right time.

const clock = { age: 0, readAt: 0, speed: 1 };

// Real seconds since the advice was given, and the same on the city's clock.
const realAge = () => clock.age + (performance.now() - clock.readAt) / 1000;
const now = () => realAge() * clock.speed;

const twoDigits = (number) => String(Math.floor(number)).padStart(2, "0");

// "4:05", or "2h 10" from an hour on.
function span(seconds) {
  const whole = Math.max(0, Math.floor(seconds));
  if (whole >= 3600) return `${Math.floor(whole / 3600)}h ${twoDigits((whole / 60) % 60)}`;
  return `${Math.floor(whole / 60)}:${twoDigits(whole % 60)}`;
}

const timeOfDay = (seconds) => [(seconds / 3600) % 24, (seconds / 60) % 60, seconds % 60].map(twoDigits).join(":");

// A clock whose `read` gives its text and its class for any moment.
function running(read) {
  const element = Object.assign(html("time", { "data-running": "" }), { read });
  wind(element, now());
  return element;
}

function wind(element, moment) {
  const [text, style = ""] = element.read(moment);
  if (element.textContent !== text) element.textContent = text;
  if (element.className !== style) element.className = style;
}

function windClocks() {
  const moment = now();
  for (const element of document.querySelectorAll("[data-running]")) wind(element, moment);
}

const countUp = (start) => running((moment) => [span(moment - start)]);

function countDown(end, preposition) {
  const SOON = 900;
  return running((moment) =>
    moment > end ? [`${span(moment - end)} over`, "over"] : [`${preposition} ${span(end - moment)}`, end - moment < SOON ? "soon" : ""],
  );
}

// Late is said in a word as well as in colour.
function callClock({ received, target }) {
  return running((moment) => {
    const share = target === null ? 0 : (moment - received) / target;
    return share > 1 ? [`LATE ${span(moment - received)}`, "over"] : [span(moment - received), share > 0.75 ? "soon" : ""];
  });
}
