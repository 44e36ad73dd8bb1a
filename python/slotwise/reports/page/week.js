// Draws anyone's week. Names only ever enter the page as text nodes.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const periods = data.clock.length - 1;
const HUES = [217, 152, 28, 275, 345, 186, 48, 100, 310, 245];

function element(tag, className, children = [], variables = {}) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  for (const child of children) node.append(child);
  for (const [name, value] of Object.entries(variables)) node.style.setProperty(`--${name}`, value);
  return node;
}

const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const capitalised = (word) => word[0].toUpperCase() + word.slice(1);
const address = (kind, name) => `#${new URLSearchParams({ [kind]: name })}`;
const link = (kind, name, text = name) =>
  Object.assign(element("a", "", [text]), { href: address(kind, name) });
const joined = (parts, between) => parts.flatMap((part) => [between, part]).slice(1);

/** Give overlapping sessions lanes side by side. Each run of overlaps shares a lane count. */
function inLanes(events) {
  const placed = [];
  let run = { ends: [] };
  for (const event of [...events].sort((a, b) => a.start - b.start || b.stop - a.stop)) {
    if (run.ends.every((end) => end <= event.start)) run = { ends: [] };
    let lane = run.ends.findIndex((end) => end <= event.start);
    if (lane < 0) lane = run.ends.length;
    run.ends[lane] = event.stop;
    placed.push({ event, lane, run });
  }
  return placed.map(({ event, lane, run }) => ({ event, lane, lanes: run.ends.length }));
}

function sessionCard(kind, { event, lane, lanes }, hue) {
  const room = /^\d+$/.test(event.room) ? `Room ${event.room}` : event.room;
  const details = [
    kind === "room" ? counted(event.seats, "student") : link("room", event.room, room),
    ...(kind === "teacher" ? [] : event.teachers.map((name) => link("teacher", name))),
  ];
  const title = element("strong", "", [link("course", event.course)]);
  const lines = [
    element("p", "when", [event.hours]),
    element("p", "", [title, " ", element("span", "", [event.part])]),
    element("p", "", joined(details, " · ")),
  ];
  const rows = `${(event.start % periods) + 2} / span ${event.stop - event.start}`;
  // A course's groups may well meet at once. Nobody else can be in two places.
  const clash = lanes > 1 && kind !== "course";
  return element("div", clash ? "session clash" : "session", lines, { rows, lane, lanes, hue });
}

function dayColumn(day, cards, closed) {
  const cells = Array.from({ length: periods }, (_, period) => {
    const cell = element("div", "cell", [], { rows: period + 2 });
    cell.classList.toggle("closed", closed.has(day * periods + period));
    cell.classList.toggle("last", period === periods - 1);
    return cell;
  });
  if (!cards.length) cards.push(element("p", "free", ["No classes"]));
  return element("div", "day", [element("h3", "", [data.days[day]]), ...cells, ...cards]);
}

function drawGrid(kind, events, away) {
  const family = (event) => (kind === "course" ? event.part : event.course);
  const families = [...new Set(events.map(family))];
  const hueOf = (event) => HUES[families.indexOf(family(event)) % HUES.length];
  const closed = new Set([...data.closed, ...away]);
  const days = data.days.map((_, day) =>
    inLanes(events.filter((event) => Math.floor(event.start / periods) === day)),
  );
  const hours = element("div", "hours", ["", ...data.clock.slice(0, -1)].map(
    (time) => element("span", "", [time]),
  ));
  hours.setAttribute("aria-hidden", "true");

  const widths = days.map((day) => day.reduce((most, { lanes }) => Math.max(most, lanes), 1));
  const columns = (least) => widths.map((n) => `minmax(${n * least}rem, ${1 + n}fr)`).join(" ");
  const grid = byId("grid");
  grid.style.setProperty("--periods", periods);
  grid.style.setProperty("--row", `${Math.max(1.2, Math.min(3.3, data.minutes / 18))}rem`);
  grid.style.setProperty("--columns", columns(5.5));
  grid.style.setProperty("--print-columns", columns(0));
  const cards = (day) => days[day].map((one) => sessionCard(kind, one, hueOf(one.event)));
  grid.replaceChildren(hours, ...days.map((_, day) => dayColumn(day, cards(day), closed)));
}

function warn(text) {
  Object.assign(byId("missing"), { textContent: text, hidden: !text });
}

function drawWeek(kind, index) {
  const view = data.views[kind];
  const events = view.events[index].map((event) => data.events[event]);
  const placed = events.filter((event) => "start" in event);
  const missing = events.filter((event) => !("start" in event));
  const minutes = placed.reduce((sum, event) => sum + event.stop - event.start, 0) * data.minutes;
  const facts = [
    counted(placed.length, "session"),
    `${counted(Math.round(minutes / 0.6) / 100, "hour")} a week`,
    ...(view.facts?.[index] ?? []),
    ...Object.entries(view.costs ?? {})
      .filter(([, costs]) => costs[index])
      .map(([rule, costs]) => `${data.rules[rule]}: cost ${costs[index]}`),
  ];
  byId("kind").textContent = kind;
  byId("who").textContent = view.names[index];
  byId("facts").replaceChildren(...facts.map((fact) => element("span", "", [fact])));
  const titles = missing.map((event) => `${event.course} ${event.part}`.trim());
  warn(titles.length ? `Not placed: ${titles.join("; ")}` : "");
  drawGrid(kind, placed, view.away?.[index] ?? []);
}
