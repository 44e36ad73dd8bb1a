// Shows anyone's week: its heading, its troubles, its grid and its sections. Follows grid.js.
const labelOf = (kind, index) => data.views[kind].labels[index] ?? data.views[kind].names[index];
const nameOf = (event) => `${event.heading ?? event.course} ${event.part ?? ""}`.trim();
const whenOf = (event) => `${event.days.map((day) => data.days[day]).join("/")} ${event.hours}`;
const meetings = (events) => events.reduce((sum, event) => sum + event.days.length, 0);
const everyWeek = Array.from({ length: data.weeks }, (_, at) => at + 1);
const MAX_LAYERS = 3;
// The week that the reader has chosen, with 0 for all of them.
let chosenWeek;

/** The minutes of one week in which any of the events meets. */
function busyMinutes(events, week) {
  const meeting = events.filter((event) => meetsIn(event.pattern, week));
  meeting.sort((a, b) => a.span[0] - b.span[0]);
  const reached = data.days.map(() => 0);
  let minutes = 0;
  for (const { days, span: [start, end] } of meeting) {
    for (const day of days) {
      minutes += Math.max(end - Math.max(start, reached[day]), 0);
      reached[day] = Math.max(reached[day], end);
    }
  }
  return minutes;
}

/** Whether sessions of so many different weeks share an hour that one grid cannot show them. */
function isCrowded(events) {
  return events.some(({ days: [day], span: [start] }) => {
    const there = events.filter(({ days, span }) => days.includes(day) && span[0] <= start && start < span[1]);
    return new Set(there.map((event) => event.pattern)).size > MAX_LAYERS;
  });
}

function fullestWeek(events) {
  const minutes = everyWeek.map((week) => busyMinutes(events, week));
  return 1 + minutes.indexOf(Math.max(...minutes));
}

function load(events, week) {
  const minutes = (week ? [week] : everyWeek).map((one) => busyMinutes(events, one));
  const most = Math.max(...minutes);
  const rest = most % 60 ? ` ${most % 60} min` : "";
  const amount = data.period
    ? counted(Math.round((most * 100) / data.period) / 100, "period")
    : counted(Math.floor(most / 60), "hour") + rest;
  const upTo = minutes.some((one) => one < most) ? "up to " : "";
  return upTo + amount;
}

function warn(lines) {
  byId("missing").replaceChildren(...lines.map((line) => element("p", "", [line])));
  byId("missing").hidden = !lines.length;
}

/** A group or section. Its students are looked up only when it is unfolded. */
function roster([index, size]) {
  const event = data.events[index];
  const summary = element("summary", "", [`${event.part ?? event.course}: ${size}`]);
  const folded = element("details", "", [summary]);
  const fill = () => {
    const { names = [], events } = data.views.student ?? {};
    const members = [
      ...(event.cohorts ?? []).map((name) => link("cohort", name)),
      ...names.filter((_, at) => events[at].includes(index)).map((name) => link("student", name)),
    ];
    folded.append(element("p", "", members.length ? joined(members, ", ") : ["Nobody is named."]));
  };
  folded.addEventListener("toggle", fill, { once: true });
  return folded;
}

function drawWeek(kind, index) {
  const view = data.views[kind];
  const events = view.events[index].map((event) => data.events[event]);
  const placed = events.filter((event) => event.span);
  const week = chosenWeek ?? (data.weeks > 1 && isCrowded(placed) ? fullestWeek(placed) : 0);
  if (data.weeks > 1) byId("which-week").value = week;
  const shown = placed.filter((event) => !week || meetsIn(event.pattern, week));
  const missing = events.filter((event) => !event.span).map(nameOf);
  const clashes = (view.clashes[index] ?? []).map((pair) => pair.map((event) => data.events[event]));
  const facts = [
    (week ? `${meetings(shown)} of ` : "") + counted(meetings(placed), "session"),
    week ? `${load(shown, week)} in week ${week}` : `${load(shown, week)} a week`,
    ...(view.facts[index] ?? []),
    ...Object.entries(view.costs ?? {})
      .filter(([, costs]) => costs[index])
      .map(([rule, costs]) => `${rule}: cost ${costs[index]}`),
  ];
  byId("kind").textContent = kind;
  byId("who").textContent = labelOf(kind, index);
  byId("facts").replaceChildren(...facts.map((fact) => element("span", "", [fact])));
  const told = (event) => `${nameOf(event)} (${[whenOf(event), event.marked].filter(Boolean).join(", ")})`;
  warn([
    ...(missing.length ? [`Not placed: ${missing.join("; ")}`] : []),
    ...clashes.map((pair) => `Clash: ${pair.map(told).join(" and ")}`),
  ]);
  // With no week chosen, an absence shows if it holds in most.
  const away = (view.away[index] ?? []).filter(([, , , pattern]) =>
    week ? meetsIn(pattern, week) : !pattern || 2 * data.patterns[pattern].length > data.weeks,
  );
  const owner = { kind, name: view.names[index], wholes: view.wholes[index] ?? [] };
  const seen = clashes.filter((pair) => pair.every((event) => shown.includes(event)));
  drawGrid(owner, shown, away, seen);
  byId("rosters").replaceChildren(...(view.rosters[index] ?? []).map(roster));
}
