// Draws a week's grid by the clock. Names only ever enter the page as text nodes.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const HUES = [217, 152, 28, 275, 345, 186, 48, 100, 310, 245];
const MAX_NAMED = 3;

function element(tag, className, children = [], variables = {}) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  for (const child of children) node.append(child);
  for (const [name, value] of Object.entries(variables)) node.style.setProperty(`--${name}`, value);
  return node;
}

const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const address = (kind, name) => `#${new URLSearchParams({ [kind]: name })}`;
const link = (kind, name, text = name) =>
  Object.assign(element("a", "", [text]), { href: address(kind, name) });
const joined = (parts, between) => parts.flatMap((part) => [between, part]).slice(1);
const meetsIn = (pattern, week) => !pattern || data.patterns[pattern].includes(week);
const fewOf = (parts) =>
  parts.length > MAX_NAMED + 1
    ? [...parts.slice(0, MAX_NAMED), `${parts.length - MAX_NAMED} more`]
    : parts;

/**
 * Sessions with the same hours share a stack, unless they clash. Two long ones stay side by side,
 * where they cannot be taken for two short ones in a row.
 */
function inStacks(events, clashing) {
  const alike = new Map();
  for (const event of events) {
    const key = clashing.has(event) ? event : String(event.span);
    alike.set(key, [...(alike.get(key) ?? []), event]);
  }
  return [...alike.values()].flatMap((events) => {
    const [start, end] = events[0].span;
    const isLongPair = events.length === 2 && end - start > (data.period || 60);
    const stacks = isLongPair ? events.map((one) => [one]) : [events];
    return stacks.map((events) => ({ start, end, events }));
  });
}

/** Give overlapping stacks lanes side by side. Each run of overlaps shares a lane count. */
function inLanes(stacks) {
  let ends = [];
  for (const stack of stacks.sort((a, b) => a.start - b.start || b.end - a.end)) {
    if (ends.every((end) => end <= stack.start)) ends = [];
    const free = ends.findIndex((end) => end <= stack.start);
    Object.assign(stack, { lane: free < 0 ? ends.length : free, ends });
    ends[stack.lane] = stack.end;
  }
  return stacks;
}

function sessionCard({ kind, name, wholes }, event, clash, hue) {
  const { room, where, part, title, teachers = [], cohorts = [] } = event;
  const others = teachers.filter(([one]) => kind !== "teacher" || one !== name);
  // A cohort needs to be told who attends only where that is just a part of it.
  const joining = cohorts.some((one) => wholes.includes(one)) ? [] : cohorts;
  const details = [
    ...(!where || (kind === "room" && room === name) ? [] : [room ? link("room", room, where) : where]),
    ...fewOf(others.map((names) => link("teacher", ...names))),
    ...fewOf(joining.map((one) => link("cohort", one))),
    ...(kind === "room" && event.seats ? [counted(event.seats, "student")] : []),
  ];
  const course = element("strong", "", [link("course", event.course, event.heading)]);
  const lines = [
    element("p", data.tellsHours ? "when told" : "when", [event.hours]),
    element("p", "", part ? [course, " ", element("span", "", [part])] : [course]),
    ...(title && kind !== "course" ? [element("p", "title", [title])] : []),
    element("p", "", joined(details, " · ")),
    ...(event.marked ? [element("p", "", [element("span", "weeks", [event.marked])])] : []),
  ];
  return element("div", clash ? "session clash" : "session", lines, { hue });
}

/** The grid has a line at each minute where anything starts or ends, so rows grow to fit text. */
function timeAxis(held, closed) {
  const edges = [...new Set([...data.rows.map((row) => row.slice(0, 2)), ...held, ...closed].flat())];
  edges.sort((a, b) => a - b);
  const lines = new Map(edges.map((minute, at) => [minute, at + 2]));
  const minutes = edges.at(-1) - edges[0];
  // A card that gives its hours needs about 6 rem. Past that, the rows that it spans stretch.
  const shortest = held.reduce((least, [start, end]) => Math.min(least, end - start), Infinity);
  const toFit = data.tellsHours ? 0 : Math.min(6.2 / shortest, 0.09);
  const perMinute = Math.max(toFit, Math.min(3.3 / (data.period || 60), Math.max(38 / minutes, 0.04)));
  // Changeovers and breaks stay thin, unless something is held in one.
  const isPause = (start, end) =>
    !data.rows.some((row) => row[2] && row[0] <= start && end <= row[1]) &&
    !held.some((span) => span[0] < end && start < span[1] && (span[0] >= start || span[1] <= end));
  const sizes = (height) => edges.slice(1).map((end, at) => {
    const length = end - edges[at];
    return isPause(edges[at], end) ? height(Math.min(length / 2, 25)) : `minmax(${height(length)}, auto)`;
  }).join(" ");
  return {
    rows: (start, end) => `${lines.get(start)} / ${lines.get(end)}`,
    onScreen: sizes((length) => `${length * perMinute}rem`),
    onPaper: sizes((length) => `${(length * 120) / minutes}mm`),
  };
}

/** `away` holds [day, start, end], and `clashes` pairs of the `events`. */
function drawGrid(owner, events, away, clashes) {
  const family = (event) => (owner.kind === "course" ? event.part?.split(",")[0] : event.course);
  const families = [...new Set(events.map(family))];
  const hueOf = (event) => HUES[families.indexOf(family(event)) % HUES.length];
  const meetsOn = (day) => (event) => event.days.includes(day);
  const clashing = data.days.map((_, day) => new Set(clashes.filter((pair) => pair.every(meetsOn(day))).flat()));
  const card = (day) => (event) => sessionCard(owner, event, clashing[day].has(event), hueOf(event));
  const closed = [...data.closed, ...away];
  const axis = timeAxis(events.map(({ span }) => span), closed.map((one) => one.slice(1, 3)));
  const at = (start, end) => ({ rows: axis.rows(start, end) });
  const days = clashing.map((own, day) => inLanes(inStacks(events.filter(meetsOn(day)), own)));

  const hours = element("div", "hours", data.rows.map(
    ([start, end, label]) => element("span", "", [label], at(start, end)),
  ));
  hours.setAttribute("aria-hidden", "true");
  hours.classList.toggle("named", data.rows.some((row) => !/^\d\d:\d\d$/.test(row[2])));
  const dayColumn = (stacks, day) => element("div", "day", [
    element("h3", "", [data.days[day]]),
    ...closed.filter((one) => one[0] === day).map(([, start, end]) =>
      element("div", "closed", [], at(start, end)),
    ),
    ...data.rows.map(([start, end]) => element("div", "cell", [], at(start, end))),
    ...stacks.map(({ start, end, events, lane, ends }) =>
      element("div", ends.length > 1 ? "stack narrow" : "stack", events.map(card(day)), { ...at(start, end), lane, lanes: ends.length }),
    ),
    ...(stacks.length ? [] : [element("p", "free", ["No classes"])]),
  ]);

  const widths = days.map((day) => day.reduce((most, { ends }) => Math.max(most, ends.length), 0));
  const columns = (least) =>
    widths.map((n) => `minmax(${(n || 0.6) * least}rem, ${n ? 1 + n : 1.4}fr)`).join(" ");
  const grid = byId("grid");
  grid.style.setProperty("--screen-rows", axis.onScreen);
  grid.style.setProperty("--print-rows", axis.onPaper);
  grid.style.setProperty("--columns", columns(6.5));
  grid.style.setProperty("--print-columns", columns(0));
  grid.replaceChildren(hours, ...days.map(dayColumn));
}
